"""What the info modules share: choosing fields, naming an order, and taking a slice."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from .data import Record
from .errors import Failure
from .values import check_range


class Order(NamedTuple):
    field: str
    descending: bool = False


def check_fields(names: Iterable[str] | None, known: Collection[str], option: str = "fields") -> None:
    if unknown := [name for name in names or () if name not in known]:
        raise Failure(f"{option}: there is no field {', '.join(unknown)}. Choose from: {', '.join(sorted(known))}.")


def parse_order(text: str, known: Collection[str]) -> Order:
    field, *direction = text.lower().split() or [""]
    if direction not in ([], ["asc"], ["desc"]):
        raise Failure(f"order_by: {text!r} must be one field, which asc or desc may follow.")
    check_fields([field], known, "order_by")
    return Order(field, direction == ["desc"])


def window(records: Iterable[Record], skip: int, limit: int) -> Iterator[Record]:
    """A limit of 0 means all."""
    check_range(skip, "skip", 0)
    check_range(limit, "limit", 0)
    return islice(records, skip, skip + limit if limit else None)


def select(record: Record, fields: Sequence[str] | None) -> Record:
    return {name: record[name] for name in fields if name in record} if fields else record
