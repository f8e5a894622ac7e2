"""The adapter between Ansible and a module's logic, for the ordinary module and the controller alike."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from ansible.module_utils import basic
from ansible.module_utils.common.arg_spec import ArgumentSpecValidator, ValidationResult
from ansible.module_utils.common.parameters import remove_values

from ._errors import Failure
from ._json import Record
from ._task import Task
from ._values import Spec, check_as_typed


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

    def validate(self, args: Record) -> ValidationResult:
        spec, args = self._with_entries(args)
        return ArgumentSpecValidator(spec).validate(args)

    def _with_entries(self, args: Record) -> tuple[Spec, Record]:
        spec, args = dict(self.options), dict(args)
        for name, options in self.entries.items():
            spec[name] = {**spec[name], "elements": "dict", "options": options, "no_log": False}
            if (value := args.get(name)) is not None:
                names = (value.split(",") if value else []) if isinstance(value, str) else [value]
                listed = value if isinstance(value, list) else names
                args[name] = [entry if isinstance(entry, dict) else {"name": entry} for entry in listed]
        return spec, args

    def execute(self, args: Record, validation: ValidationResult, check_mode: bool, diff_mode: bool) -> Record:
        """Run the logic, and turn its outcome or failure into a masked result."""
        task = self.task(args, validation, check_mode)
        try:
            self.check(args, validation)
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
        result["invocation"] = {"module_args": {} if validation.error_messages else task.params}
        masked = {name: mask(value, task.secrets) for name, value in result.items()}
        return {"changed": task.changed, **masked, **task.verbatim}

    def task(self, args: Record, validation: ValidationResult, check_mode: bool = False) -> Task:
        explicit = frozenset(
            name
            for name, option in self.options.items()
            if any(args.get(key) not in (None, "") for key in (name, *option.get("aliases", ())))
        )
        return Task(validation.validated_parameters, check_mode, explicit, set(validation._no_log_values))

    def check(self, args: Record, validation: ValidationResult) -> None:
        if validation.error_messages:
            raise Failure(f"Invalid arguments: {'; '.join(dict.fromkeys(validation.error_messages))}")
        check_as_typed(*self._with_entries(args))
        if library := self.missing_library():
            raise Failure(basic.missing_required_lib(library))

    def main(self) -> None:
        """Run as an ordinary module."""

        class PlainModule(basic.AnsibleModule):
            def add_path_info(self, kwargs: Record) -> Record:
                """Add no owner and mode to a result with `dest`: the controller would not."""
                return kwargs

        ansible = PlainModule(argument_spec=self.options, supports_check_mode=True)
        # `ansible.params` is already converted, and no longer shows what YAML made of a value.
        args = {name: value for name, value in basic._load_params().items() if not name.startswith("_ansible_")}
        result = self.execute(args, self.validate(args), ansible.check_mode, ansible._diff)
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
