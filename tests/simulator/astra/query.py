"""Astra's query parameters."""

import base64
import operator
import re
from datetime import datetime

_OPERATORS = {"eq": operator.eq, "lt": operator.lt, "gt": operator.gt, "lte": operator.le, "gte": operator.ge}
_FORMS = {
    "filter": r"""([0-9A-Za-z.]+) (eq|lt|gt|lte|gte) '([,-_a-z {}"]+)'""",
    "orderBy": r"[0-9A-Za-z]+( desc)?",
    "include": r"[0-9A-Za-z]+(,[0-9A-Za-z]+)*",
    "limit": r"[1-9][0-9]*",
    "skip": r"[1-9][0-9]*",
    "count": "true",
    "continue": r"\+\+\+/[A-Za-z0-9+/]+={0,2}",
}


def malformed(query):
    return [name for name, value in query.items() if not re.fullmatch(_FORMS[name], value)]


def token_for(offset):
    """A plain offset, so it shifts when events come or go. The + and / break a client that does not URL-encode."""
    return "+++/" + base64.b64encode(str(offset).encode()).decode()


def offset_of(token):
    return int(base64.b64decode(token[4:]))


def _comparable(field, value, as_text):
    if not as_text and field == "sequenceCount":
        return float(value)
    if not as_text and field == "eventTime":
        return datetime.fromisoformat(value)
    return str(value)


def select(items, condition, order, compares_as_text, sorts_as_text):
    if condition:
        field, name, text = re.fullmatch(_FORMS["filter"], condition).groups()
        bound, holds = _comparable(field, text, compares_as_text), _OPERATORS[name]
        items = [
            one for one in items if field in one and holds(_comparable(field, one[field], compares_as_text), bound)
        ]
    if order:
        key, _space, descending = order.partition(" ")
        items = sorted(items, key=lambda item: _comparable(key, item.get(key, ""), sorts_as_text))
        return items[::-1] if descending else items
    return items
