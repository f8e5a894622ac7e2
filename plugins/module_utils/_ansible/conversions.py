"""The conversions that ansible-core has, for the code that may not import it."""

from __future__ import annotations

from functools import lru_cache

from ansible.module_utils.common.dict_transformations import camel_dict_to_snake_dict
from ansible.module_utils.parsing.convert_bool import boolean


@lru_cache(maxsize=512)
def snake_case(name: str) -> str:
    (converted,) = camel_dict_to_snake_dict({name.replace("IDs", "Ids"): None})  # Not i_ds.
    return converted


def read_boolean(value: object) -> bool | None:
    """`yes`, `off`, `1` and their like. None for anything else."""
    try:
        return boolean(value)
    except TypeError:
        return None
