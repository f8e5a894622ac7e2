"""Writes each task's result as a line of JSON, beside Ansible's usual output."""

import json
import os
from collections.abc import Mapping

from ansible.plugins.callback import CallbackBase


def _plain(value):
    if isinstance(value, Mapping):
        return dict(value)
    return getattr(getattr(value, "event", None), "msg", None) or str(value)


class CallbackModule(CallbackBase):
    CALLBACK_VERSION = 2.0
    CALLBACK_TYPE = "aggregate"
    CALLBACK_NAME = "record"

    def _record(self, result, failed):
        task, fields = (result.task, result.result) if hasattr(result, "task") else (result._task, result._result)
        host = result.host if hasattr(result, "task") else result._host
        line = {"action": task.action, "result": {"changed": False, **fields, "failed": failed, "_host": host.name}}
        with open(os.environ["TEST_RESULTS"], "a") as file:
            print(json.dumps(line, default=_plain), file=file)

    def v2_runner_on_ok(self, result):
        self._record(result, False)

    def v2_runner_on_failed(self, result, ignore_errors=False):
        self._record(result, True)
