"""Files with a date in their path, which take turns as one export on one bookmark."""

from __future__ import annotations

import os
import re

_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
_MONTHS = "January February March April May June July August September October November December"
_WORDS = "|".join(spelling for name in f"{_DAYS} {_MONTHS}".split() for spelling in (name, name[:3]))
_DATE = re.compile(rf"\d+|(?<![a-z])(?:{_WORDS})(?![a-z])", re.IGNORECASE)


def differ_only_in_date(path: str, other: str) -> bool:
    return _DATE.sub("0", path) == _DATE.sub("0", other)


def may_be_dated(path: str, bookmark: str | None = None) -> bool:
    """The folders that it shares with its bookmark stay the same. Without one, its name and its folder's decide."""
    lasting = os.path.dirname(bookmark or os.path.dirname(path))
    return bool(_DATE.search(os.path.relpath(path, lasting)))
