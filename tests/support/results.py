"""A module's result, held against the module's own documentation."""

from functools import cache
from importlib import import_module

import yaml

_ANSIBLES_OWN = {"changed", "failed", "msg", "diff", "warnings", "invocation", "exception", "ansible_facts"}
_ANSIBLES_OWN |= {
    "changed_when_result",
    "failed_when_result",
    "failed_when_suppressed_exception",
    "timedout",
    "attempts",
}


def load(module):
    return import_module(f"ansible_collections.storageops.netapp.plugins.modules.{module}")


def module_util(name):
    """For a conftest.py, which is imported before the collection is installed."""
    return import_module(f"ansible_collections.storageops.netapp.plugins.module_utils.{name}")


def forget_clients():
    """As when a task starts in a new worker."""
    for login in ("_astra.client", "_ontap.rest.login"):
        module_util(login).shared_client.cache_clear()


@cache
def _documented(module):
    return yaml.safe_load(load(module).RETURN)


_TYPES = {"str": str, "int": int, "float": (int, float), "bool": bool, "list": list, "dict": dict}


def _check_documented(record, documented, where):
    for name, value in record.items():
        assert name in documented, f"RETURN lacks {where}.{name}"
        assert value is None or isinstance(value, _TYPES[documented[name]["type"]]), f"{where}.{name} is {value!r}"
        if "contains" in documented[name] and value:
            for one in value if isinstance(value, list) else [value]:
                _check_documented(one, documented[name]["contains"], f"{where}.{name}")


class Result(dict):
    def check_against_docs(self, module):
        own = {name: value for name, value in self.items() if name not in _ANSIBLES_OWN and name[0] != "_"}
        _check_documented(own, _documented(module), module)
        if not self.get("failed"):
            promised = {name for name, entry in _documented(module).items() if entry["returned"].startswith("success")}
            assert promised <= own.keys()
        assert "Unexpected" not in self.get("msg", "")[:10], self["msg"]

    @property
    def warned(self):
        return " ".join(self.get("warnings", ()))

    def ok(self, changed=None):
        assert not self.get("failed"), self.get("msg")
        assert changed in (None, self["changed"]), self
        return self

    def fails(self, *words, changed=False):
        assert self.get("failed"), self
        for word in words:
            assert word in self["msg"], self["msg"]
        assert self["changed"] == changed, self
        return self
