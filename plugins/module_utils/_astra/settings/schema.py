"""Merges, converts and validates a setting's config by the schema that the setting carries."""

from __future__ import annotations

import re
from typing import Any

from ..._ansible.conversions import read_boolean
from ..._core.data import Record
from ..._core.errors import Failure
from ..._core.values import tag_text

_FLAGS = ("true", "false")


def merge(base: Record, changes: Record, schema: Record, root: Record | None = None, where: str = "config") -> Record:
    """`changes` over `base`, in the schema's types. A None removes its key."""
    root = root or schema
    known = schema.get("properties") or {}
    merged = dict(base)
    for key, value in changes.items():
        if key not in known and key not in base and _is_closed(schema):
            raise Failure(f"{where}: there is no key {key}. Choose from: {', '.join(sorted(known))}.")
        if value is None:
            merged.pop(key, None)
        else:
            merged[key] = _convert(value, base.get(key), known.get(key), root, f"{where}.{key}")
    return merged


def _is_closed(schema: Record) -> bool:
    return schema.get("additionalProperties") is False and not schema.get("patternProperties")


def _convert(value: Any, held: Any, schema: Any, root: Record, where: str) -> Any:
    """Leaves a value that it cannot convert for `validate` to report."""
    schema = _followed(schema, root)
    if isinstance(value, dict):
        return merge(held if isinstance(held, dict) else {}, value, schema, root, where)
    if isinstance(value, list):
        return [_convert(item, None, schema.get("items"), root, where) for item in value]
    kinds = schema["type"] if isinstance(schema.get("type"), list) else [schema.get("type")]
    if "string" in kinds and (isinstance(value, str) or _type_of(value) not in kinds):
        return _as_text(value, held, schema, where)
    if "boolean" in kinds and isinstance(value, str) and read_boolean(value) is not None:
        return read_boolean(value)
    numeric = "integer" in kinds or "number" in kinds
    if numeric and re.fullmatch(r"\s*-?[0-9]+(\.[0-9]+)?\s*", str(value)):
        whole, _point, fraction = str(value).strip().partition(".")
        return float(value) if fraction.strip("0") else int(whole)
    return value


def _type_of(value: Any) -> str | None:
    return {bool: "boolean", int: "integer", float: "number"}.get(type(value))


def _as_text(value: Any, held: Any, schema: Record, where: str) -> str:
    is_flag = held in _FLAGS or set(map(str, schema.get("enum") or ())) == set(_FLAGS)
    # Where other text is held, a boolean is a word such as `no` that YAML misread.
    takes_boolean = is_flag or (isinstance(value, bool) and held is None)
    if takes_boolean and read_boolean(value) is not None:
        return str(read_boolean(value)).lower()
    return tag_text(value, where)


def _followed(schema: Any, root: Record) -> Record:
    reference = schema.get("$ref") if isinstance(schema, dict) else None
    if isinstance(reference, str) and reference.startswith("#/"):
        schema = root
        for name in reference[2:].split("/"):
            schema = schema.get(name) if isinstance(schema, dict) else None
    return schema if isinstance(schema, dict) else {}


def _offline(schema: Any) -> Any:
    """The schema without anything that would make the validator fetch a URL."""
    if isinstance(schema, list):
        return [_offline(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    return {
        key: _offline(value)
        for key, value in schema.items()
        if not (key in ("$ref", "$id", "$schema") and isinstance(value, str) and not value.startswith("#"))
    }


def validate(config: Record, schema: Record, name: str) -> None:
    from jsonschema import Draft7Validator  # Slow to import, and only a change needs it.

    try:
        errors = list(Draft7Validator(_offline(schema)).iter_errors(config))
    except Exception as error:  # What a broken schema raises depends on the keyword and on the library's release.
        raise Failure(f"The schema that Astra gives for {name} cannot be used ({error}). Check Astra.") from None
    if errors:
        found = sorted(f"{'.'.join(map(str, ('config', *error.path)))}: {error.message}" for error in errors)
        raise Failure(f"The config does not fit the schema of {name}. {'; '.join(found)}. Correct it in config.")
