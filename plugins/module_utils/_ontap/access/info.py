"""An SVM as a declaration, as grants and as findings, from one listing of each kind."""

from __future__ import annotations

from ..._core import clock
from ..._core.record import Record
from ..._core.task import Task
from ..._core.times import format_time, parse_duration, server_time
from ..inventory import PLURAL
from ..rest.client import OntapClient
from ..users.keys import keys_of
from .export import declaration_of
from .findings import findings_of
from .grants import grants_of
from .reach import Reach
from .snapshot import LISTINGS, Records


def describe_access(task: Task, client: OntapClient) -> Record:
    within = parse_duration(task.params["expiring_within"], "expiring_within")
    held = {kind: LISTINGS[kind](client) for kind in PLURAL}
    reach, users = Reach(held), held["user"]
    keys, grants = _keys(users), grants_of(reach, users)
    return {
        "svm": next((user["svm"] for user in users.values() if "svm" in user), {"name": client.svm}),
        "declared": declaration_of(task, held),
        "grants": grants,
        "access_keys": keys,
        "findings": findings_of(reach, users, keys, grants, within, clock.now()),
    }


def _keys(users: Records) -> list[Record]:
    return [
        {
            "user": name,
            "key_id": key_id,
            "access_key": key["access_key"],
            "expiry_time": _in_utc(key.get("expiry_time")),
        }
        for name in sorted(users)
        for key_id, key in keys_of(users[name]).items()
    ]


def _in_utc(time: str | None) -> str | None:
    return format_time(server_time(time)) if time else None
