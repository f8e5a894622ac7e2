"""The type of a JSON object: a task's options, a reply, or a record in a result."""

from __future__ import annotations

from typing import Any

Record = dict[str, Any]

# What stands in the place of a secret.
MASK = "********"
