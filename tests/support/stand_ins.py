"""Modules of other collections, which only record the arguments that they get."""

import json
import os

_ACTION = """
import json
from ansible.plugins.action import ActionBase

class ActionModule(ActionBase):
    def run(self, tmp=None, task_vars=None):
        with open({record!r}, "a") as file:
            print(json.dumps(self._task.args), file=file)
        return {{}}
"""


class StandIns:
    def __init__(self, folder, *modules):
        self.folder = folder / "others"
        self.environment = {"ANSIBLE_COLLECTIONS_PATH": f"{os.environ['TEST_COLLECTIONS']}:{self.folder}"}
        for module in modules:
            namespace, collection, name = module.split(".")
            plugins = self.folder / f"ansible_collections/{namespace}/{collection}/plugins/action"
            plugins.mkdir(parents=True, exist_ok=True)
            (plugins / f"{name}.py").write_text(_ACTION.format(record=str(self.folder / module)))

    def calls(self, module):
        return [json.loads(line) for line in (self.folder / module).read_text().splitlines()]
