"""Guards for option values that Ansible's own validation would convert without a word."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from ._errors import Failure

Spec = Mapping[str, Mapping[str, Any]]

_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)


def is_uuid(text: str) -> bool:
    return bool(_UUID.fullmatch(text))


def exact_text(value: object, option: str) -> str:
    """Refuse what YAML read as another type. The value stays out of the message, as it may be a secret."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        cause = "a boolean (as it does yes, no, on and off)"
    elif isinstance(value, (int, float)):
        cause = "a number (it turns 0123 into 83, and 1.10 into 1.1)"
    else:
        cause = "empty" if value is None else "a list or dictionary"
    raise Failure(
        f"{option} must be text, but YAML read it as {cause}. "
        'Put the value in quotes where it is written, as in "0123", or add | string to a template.'
    )


def tag_text(value: object, option: str) -> str:
    """Like `exact_text`, for tags such as a revision or a case number, which are often whole numbers."""
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else exact_text(value, option)


def check_as_typed(spec: Spec, args: Mapping[str, Any], prefix: str = "") -> None:
    """Check the arguments as the task gave them, before any conversion."""
    for name, option in spec.items():
        given = [args[key] for key in (name, *option.get("aliases", ())) if args.get(key) is not None]
        if len(given) > 1 and any(value != given[0] for value in given):
            raise Failure(f"{name} and its alias {option['aliases'][0]} have different values. Keep one of them.")
        if not given:
            continue
        kind, values = option["type"], given[:1]
        if kind == "list":
            kind, values = option["elements"], given[0] if isinstance(given[0], list) else values
        for index, value in enumerate(values):
            label = f"{prefix}{name}[{index}]" if option["type"] == "list" else prefix + name
            if kind in ("str", "path"):
                exact_text(value, label)
            elif kind in ("int", "float") and isinstance(value, bool):
                raise Failure(f"{label} must be a number, but YAML read it as a boolean.")
            elif "options" in option and isinstance(value, dict):
                check_as_typed(option["options"], value, f"{label}.")


def secrets_in(spec: Spec, params: Mapping[str, Any]) -> Iterator[str]:
    """The no_log values after conversion. ansible-core notes them before, and so misses a dictionary given as text."""
    for name, option in spec.items():
        if option.get("no_log") and isinstance(params.get(name), dict):
            yield from map(str, params[name].values())


def check_range(value: float, option: str, lowest: float, highest: float = float("inf")) -> None:
    if not lowest <= value <= highest:
        bounds = f"at least {lowest}" if highest == float("inf") else f"from {lowest} to {highest}"
        raise Failure(f"{option} must be {bounds}, not {value}.")


def check_length(text: str, option: str, longest: int) -> None:
    if len(text) > longest:
        raise Failure(f"{option} has {len(text)} characters, and the API takes at most {longest}. Shorten it.")
