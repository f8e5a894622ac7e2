"""The adapter between Ansible and a module's logic, for the ordinary module and the controller alike."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from ansible.module_utils import basic
from ansible.module_utils.common.arg_spec import ArgumentSpecValidator
from ansible.module_utils.common.parameters import remove_values
from ansible.module_utils.common.validation import check_type_list

from ._errors import Failure
from ._json import Record
from ._task import Task
from ._values import Spec, check_as_typed


class Arguments:
    """A task's arguments as typed, and what ansible-core's validation makes of them."""

    def __init__(self, spec: Spec, typed: Record) -> None:
        self.spec, self.typed = spec, typed
        self.validation = ArgumentSpecValidator(spec).validate(typed)

    @property
    def draw_remarks(self) -> bool:
        """Whether AnsibleModule would fail or warn."""
        return bool(self.validation.error_messages or self.validation._warnings)

    def task(self, check_mode: bool = False) -> Task:
        explicit = frozenset(
            name
            for name, option in self.spec.items()
            if any(self.typed.get(key) not in (None, "") for key in (name, *option.get("aliases", ())))
        )
        return Task(self.validation.validated_parameters, check_mode, explicit, set(self.validation._no_log_values))

    def check(self) -> None:
        if self.validation.error_messages:
            raise Failure(f"Invalid arguments: {'; '.join(dict.fromkeys(self.validation.error_messages))}")
        check_as_typed(self.spec, self.typed)


@dataclass(frozen=True)
class Module:
    options: Spec
    run: Callable[[Task], Record]
    libraries: tuple[str, ...] = ("urllib3",)
    # List options that take names or dictionaries, which an argument spec cannot say, and their suboptions.
    entries: Mapping[str, Spec] = field(default_factory=dict)

    def missing_library(self) -> str | None:
        for name in self.libraries:
            try:
                import_module(name)
            except ImportError:
                return name
        return None

    def arguments(self, typed: Record) -> Arguments:
        spec, typed = dict(self.options), dict(typed)
        for name, options in self.entries.items():
            spec[name] = {**spec[name], "elements": "dict", "options": options, "no_log": False}
            if typed.get(name) is not None:
                listed = check_type_list(typed[name]) if isinstance(typed[name], (str, list)) else [typed[name]]
                typed[name] = [entry if isinstance(entry, dict) else {"name": entry} for entry in listed]
        return Arguments(spec, typed)

    def execute(self, arguments: Arguments, check_mode: bool, diff_mode: bool) -> Record:
        """Run the logic, and turn its outcome or failure into a masked result."""
        task = arguments.task(check_mode)
        try:
            arguments.check()
            if library := self.missing_library():
                raise Failure(basic.missing_required_lib(library))
            result = self.run(task)
        except Failure as failure:
            result = {**failure.fields, "failed": True, "msg": failure.msg}
        except Exception as error:  # A traceback would drop keys that were just made, and could show a secret.
            result = {"failed": True, "msg": f"Unexpected {type(error).__name__}: {error}. Please report this."}
        if diff_mode and task.changed:
            result["diff"] = {"before": task.before, "after": task.after}
        if task.warnings:
            result["warnings"] = task.warnings
        # In arguments that failed validation, a secret may sit under a mistyped name.
        result["invocation"] = {"module_args": {} if arguments.validation.error_messages else task.params}
        masked = {name: mask(value, task.secrets) for name, value in result.items()}
        return {"changed": task.changed, **masked, **task.verbatim}

    def main(self) -> None:
        """Run as an ordinary module."""

        class PlainModule(basic.AnsibleModule):
            def add_path_info(self, kwargs: Record) -> Record:
                """Add no owner and mode to a result with `dest`: the controller would not."""
                return kwargs

        ansible = PlainModule(argument_spec=self.options, supports_check_mode=True)
        # `ansible.params` is already converted, and no longer shows what YAML made of a value.
        args = {name: value for name, value in basic._load_params().items() if not name.startswith("_ansible_")}
        result = self.execute(self.arguments(args), ansible.check_mode, ansible._diff)
        for warning in result.pop("warnings", ()):
            ansible.warn(warning)
        ansible.no_log_values.clear()  # The result is masked already, except for new keys, which must stay whole.
        if result.pop("failed", False):
            ansible.fail_json(**result)
        ansible.exit_json(**result)


def mask(value: Any, secrets: set[str]) -> Any:
    if isinstance(value, bool):
        return value
    # One search through the text spares the slow walk through a large result, which rarely holds a secret.
    text = json.dumps(value)
    present = [secret for secret in secrets if secret and json.dumps(secret)[1:-1] in text]
    return remove_values(value, sorted(present, key=len, reverse=True)) if present else value
