"""A small file that says up to which event an export or an event source has come."""

from __future__ import annotations

import json
import os
from pathlib import Path

from ..._core.errors import Failure
from ..._core.files import check_writable, decode, explained, locked, replacing

# Users' stored files depend on this, and on the names of the fields.
_FORMAT = 1


class Bookmark:
    def __init__(self, path: str, account_id: str) -> None:
        check_writable(path, "bookmark")
        self.path, self.account_id = os.path.abspath(path), account_id

    def read(self) -> int | None:
        """None where the file is missing or empty."""
        with explained(f"read bookmark {self.path}"):
            text = decode(Path(self.path).read_bytes()) if os.path.exists(self.path) else ""
        if not text.strip():
            return None
        try:
            held = json.loads(text)
            version, account_id, sequence = held["format"], str(held["account_id"]), held["sequence_count"]
        except (ValueError, KeyError, TypeError, RecursionError):
            raise self._refusal("is not a bookmark") from None
        if version != _FORMAT or type(sequence) is not int or sequence < 0:
            raise self._refusal("is not a bookmark that this release can read")
        if account_id.lower() != self.account_id:
            raise self._refusal(f"belongs to another account, {account_id}")
        return sequence

    def _refusal(self, cause: str) -> Failure:
        return Failure(f"bookmark: {self.path} {cause}. It was left untouched. Name another file.")

    def write(self, sequence: int) -> None:
        held = {"format": _FORMAT, "account_id": self.account_id, "sequence_count": sequence}
        with explained(f"save bookmark {self.path}"), locked(self.path), replacing(self.path, keep_access=True) as file:
            file.write(json.dumps(held).encode() + b"\n")
