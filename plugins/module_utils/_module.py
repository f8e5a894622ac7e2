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
from ._values import Spec, check_as_typed, secrets_in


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
        params = self.validation.validated_parameters
        return Task(params, check_mode, explicit, {*self.validation._no_log_values, *secrets_in(self.spec, params)})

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
        spec, typed = dict(self.options), without_nulls(typed)
        for name, options in self.entries.items():
            spec[name] = {**spec[name], "elements": "dict", "options": options, "no_log": False}
            if name in typed:
                typed[name] = [
                    without_nulls(one) if isinstance(one, dict) else {"name": one} for one in _listed(typed[name])
                ]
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
        # A failed task's arguments may hold a secret where no masking looks for one, such as under a typo.
        result["invocation"] = {"module_args": {} if result.get("failed") else task.params}
        masked = {name: mask(value, task.secrets) for name, value in result.items()}
        return {"changed": task.changed, **masked, **task.verbatim}

    def main(self) -> None:
        """Run as an ordinary module."""

        def arguments() -> Arguments:
            # AnsibleModule's own params are converted, and no longer show what YAML made of a value.
            typed = basic._load_params()
            return self.arguments({name: value for name, value in typed.items() if not name.startswith("_ansible_")})

        class PlainModule(basic.AnsibleModule):
            def add_path_info(self, kwargs: Record) -> Record:
                """Add no owner and mode to a result with `dest`: the controller would not."""
                return kwargs

            def fail_json(self, msg: str, **kwargs: Any) -> None:
                if "invocation" not in kwargs:  # Its own validation failed, so mask as `execute` would have.
                    self.no_log_values = arguments().task().secrets
                super().fail_json(msg, **{"invocation": {"module_args": {}}, **kwargs})

        ansible = PlainModule(argument_spec=self.options, supports_check_mode=True)
        result = self.execute(arguments(), ansible.check_mode, ansible._diff)
        for warning in result.pop("warnings", ()):
            ansible.warn(warning)
        ansible.no_log_values.clear()  # The result is masked already, except for new keys, which must stay whole.
        if result.pop("failed", False):
            ansible.fail_json(**result)
        ansible.exit_json(**result)


def without_nulls(args: Mapping[str, Any]) -> Record:
    """A null means the same as leaving the option out, also where the option has a default."""
    return {name: value for name, value in args.items() if value is not None}


def _listed(value: Any) -> list[Any]:
    if isinstance(value, str) and value.lstrip().startswith(("[", "{")):
        # Split at its commas, JSON from a command line would turn its secrets into names.
        try:
            value = json.loads(value)
        except ValueError:
            value = "(text that is not valid JSON)"
    return check_type_list(value) if isinstance(value, (str, list)) else [value]


def mask(value: Any, secrets: set[str]) -> Any:
    if isinstance(value, bool):
        return value
    # One search through the text spares the slow walk through a large result, which rarely holds a secret.
    text = json.dumps(value)
    present = [secret for secret in secrets if secret and json.dumps(secret)[1:-1] in text]
    return remove_values(value, sorted(present, key=len, reverse=True)) if present else value
