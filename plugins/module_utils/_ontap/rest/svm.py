"""From the option `svm`, a name or a UUID, to the UUID that every URL needs."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path

from ..._core.data import Record
from ..._core.errors import Failure, Unavailable
from ..._core.suggestions import did_you_mean, some_of
from ..._core.values import is_uuid
from .error_codes import is_forbidden


def name_query(name: str | None, fields: str = "*") -> Record:
    """A query that narrows a listing to `name`, unless ONTAP would read the name as a pattern."""
    plain = name and re.fullmatch(r"[\w+=.@-]+", name, re.ASCII) and ".." not in name
    return {"fields": fields, **({"name": name} if plain else {})}


class SvmLookUp:
    def __init__(
        self, svm: str, seen_from: str, list_svms: Callable[[Record], Iterator[Record]], run_folder: str | None
    ) -> None:
        """`seen_from` names the cluster and the login. `list_svms` takes a query."""
        self._svm, self._list_svms = svm, list_svms
        self._uuid = svm.lower() if is_uuid(svm) else None
        # Each task has a process of its own, so this file hands the UUID on. It may be stale or half written.
        digest = hashlib.sha256(f"{svm} for {seen_from}".encode(errors="replace")).hexdigest()
        self._hint = Path(run_folder, f"storageops-netapp-{digest}") if run_folder else Path(os.devnull)

    @property
    def uuid(self) -> str:
        if self._uuid is None:
            self._uuid = self._look_up()
            with suppress(OSError):
                self._hint.write_text(self._uuid)
        return self._uuid

    def exists(self) -> bool:
        return not is_uuid(self._svm) or any(svm["uuid"] == self.uuid for svm in self._list_svms({"uuid": self.uuid}))

    def read_with(self, read: Callable[[str], Iterator[Record]]) -> Iterator[Record]:
        """`read` takes the UUID. One that an earlier task found saves the look-up, if the reply names our SVM.

        Any other reply could come from an SVM that has been renamed or deleted since, so the look-up decides then.
        """
        remembered = ""
        with suppress(OSError, ValueError):
            remembered = self._hint.read_text()
        if self._uuid or not is_uuid(remembered):
            return read(self.uuid)
        try:
            records = read(remembered)
            first = list(islice(records, 1))
        except Failure as failure:
            may_be_the_uuid = failure.status not in (None, 401) and not isinstance(failure, Unavailable)
            if not may_be_the_uuid or self.uuid == remembered:
                raise
            return read(self.uuid)
        if first and svm_name_in(first[0]) == self._svm:
            self._uuid = remembered
        return chain(first, records) if self.uuid == remembered else read(self.uuid)

    def _look_up(self) -> str:
        try:
            for record in self._list_svms(name_query(self._svm, "uuid,name")):
                if record["name"] == self._svm:
                    return record["uuid"]
            names = sorted(record["name"] for record in self._list_svms({"fields": "uuid,name"}))
        except Failure as failure:
            if is_forbidden(failure):
                failure.msg += " Or give svm as a UUID, which needs no look-up."
            raise
        raise Failure(_no_such_svm(self._svm, names))


def svm_name_in(record: Record) -> str | None:
    svm = record.get("svm")
    return svm.get("name") if isinstance(svm, dict) else None


def _no_such_svm(svm: str, names: Sequence[str]) -> str:
    message = f"The cluster has no SVM named {svm} that this login may see."
    # After a MetroCluster switchover, the SVM runs under its name with -mc.
    if partner := next((name for name in names if name.removesuffix("-mc") == svm.removesuffix("-mc")), None):
        return f"{message} It has {partner}, as after a MetroCluster switchover or switchback. Set svm to that."
    if not names:
        return f"{message} It sees none at all: check hostname and the login's role."
    return f"{message}{did_you_mean(svm, names)} It has {some_of(names)}. Check svm and hostname."
