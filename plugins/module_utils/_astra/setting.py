"""Settings: asked for in `desiredConfig`, and done when `currentConfig` shows it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from .. import _clock
from .._errors import Failure, InDoubt
from .._json import Record
from .._reconcile import NotYet, Plan, Resource, Unread
from .._transport import Request
from . import config_schema, records
from .client import AstraClient, Collection, Stored
from .search import find

SETTINGS = Collection(
    "setting",
    "1.1",
    {
        "name": str,
        "state": str,
        "currentConfig": dict,
        "desiredConfig?": dict,
        "configSchema": {"properties?": dict},
        "stateUnready?": [str],
    },
    paging="skip",
)
FIELDS = records.by_snake_name("id name currentConfig desiredConfig configSchema state stateUnready metadata")

# Just after a PUT, `state` can still be the one from before it.
GRACE_SECONDS = 10
_LDAP, _LDAP_HOST = "astra.account.ldap", "connectionHost"


@dataclass(frozen=True)
class Wanted:
    name: str
    config: Record = field(default_factory=dict)
    labels: records.LabelChanges = field(default_factory=dict)
    force: bool = False


def _base(item: Record) -> Record:
    return (item["state"] == "pending" and item.get("desiredConfig")) or item["currentConfig"]


def _merged(wanted: Wanted, config: Record, item: Record) -> Record:
    return config_schema.merge(config, wanted.config, item["configSchema"])


def _reasons(item: Record) -> str:
    return "; ".join(item.get("stateUnready") or ()).rstrip(".") or "Astra gave no reason"


def plan(wanted: Wanted, stored: Stored) -> Plan:
    item = stored.item or {}
    config = _merged(wanted, _base(item), item)
    changes_config = config != _base(item)
    if not changes_config and not records.labels_differ(item, wanted.labels):
        failed = f"{wanted.name} is as asked, but an earlier change left it in the state error: {_reasons(item)}."
        return Plan(records.present(item), warnings=(failed,) if item["state"] == "error" else ())
    body: Record = {"version": item.get("version", SETTINGS.version)}
    body["metadata"] = records.merged_metadata(item, wanted.labels)
    after = records.relabelled(item, wanted.labels)
    if changes_config:
        clears_host = _base(item).get(_LDAP_HOST) and not str(config.get(_LDAP_HOST, "")).strip()
        if wanted.name == _LDAP and clears_host and not wanted.force:
            raise Failure(f"Clearing {_LDAP_HOST} of {_LDAP} deletes every LDAP user. Set force: true to do that.")
        config_schema.validate(config, item["configSchema"], wanted.name)
        body["desiredConfig"] = config
        after.update(currentConfig=config, desiredConfig=config, state="valid", stateUnready=[])
    elif item.get("desiredConfig"):
        # A PUT replaces, so send back what was asked for, but never again a config that failed.
        body["desiredConfig"] = config if item["state"] == "error" else item["desiredConfig"]
    return Plan(records.present(after), SETTINGS.write("PUT", item["id"], body, stored.etag))


def _alike(one: Any, other: Any) -> bool:
    """Whether two values differ at most as a server might respell them."""
    first, second = ("".join(str(value).split()).rstrip("./").casefold() for value in (one, other))
    return first == second


def _may_be_pending(item: Record) -> bool:
    held, asked = item["currentConfig"], item.get("desiredConfig") or {}
    return item["state"] == "valid" and not all(_alike(held.get(key), value) for key, value in asked.items())


class Setting(Resource[Stored]):
    def __init__(self, client: AstraClient, wanted: Wanted, timeout: float | None, warn: Callable[[str], None]) -> None:
        self.client, self.wanted, self.timeout, self.warn = client, wanted, timeout, warn
        self.setting_id: str | None = None
        self.grace = _clock.polls(GRACE_SECONDS)
        # The setting as it was before the PUT that landed.
        self.replaced: Record | None = None

    def read(self) -> Stored:
        self.setting_id = self.setting_id or self._look_up()
        return self.client.existing(SETTINGS, self.setting_id)

    def _look_up(self) -> str:
        for item in find(self.client, SETTINGS, {"name": self.wanted.name}):
            return item["id"]
        names = sorted(item["name"] for item in self.client.listing(SETTINGS))
        raise Failure(f"There is no setting named {self.wanted.name}. Choose from: {', '.join(names)}.")

    def view(self, current: Stored) -> Record:
        return records.present(current.item or {})

    def plan(self, current: Stored) -> Plan:
        # After our PUT the state may be stale, and planning by it would send the PUT again.
        return Plan(self.view(current)) if self.replaced else plan(self.wanted, current)

    def send(self, write: Request, current: Stored) -> Unread:
        # A change made a moment ago may not show as pending yet, and this PUT would undo it.
        if _may_be_pending(current.item or {}) and next(self.grace, None) is not None:
            raise NotYet
        self.client.send(SETTINGS, write)
        self.replaced = current.item
        return Unread.STATE

    def recover(self, write: Request, doubt: Failure, before: Stored, now: Stored) -> bool:
        item, asked = now.item or {}, (write.body or {}).get("desiredConfig")
        shows = item.get("desiredConfig") == asked and not records.labels_differ(item, self.wanted.labels)
        if isinstance(doubt, InDoubt) and now != before and shows:
            self.replaced = before.item
        return self.replaced is not None

    def settle(self, current: Stored) -> Stored:
        if self.timeout is None:
            return current
        start = self.replaced or current.item or {}
        stale = start["state"] if self.replaced else None
        for elapsed in chain([0.0], _clock.polls(self.timeout)):
            current = self.read() if elapsed else current
            item = current.item or {}
            if item["state"] != stale:
                stale = None
            if self._is_applied(item, start, elapsed if stale else None):
                return current
        if stale and self._is_applied(item, start, None):
            return current
        raise Failure(
            f"{self.wanted.name} was not applied after wait_timeout, and its state is {item['state']}. "
            "Astra carries on: run the task again to wait longer.",
            setting=self.view(current),
        )

    def _is_applied(self, item: Record, start: Record, stale_for: float | None) -> bool:
        """`stale_for` is the time for which the state has been the one from before the PUT, while it still is."""
        held, old = item["currentConfig"], start["currentConfig"]
        asked = _merged(self.wanted, held, item)
        differing = [key for key in self.wanted.config if held.get(key) != asked.get(key)]
        if not differing:
            return True
        if item["state"] == "pending" or (stale_for is not None and stale_for < GRACE_SECONDS):
            return False
        if item["state"] == "error":
            moves_ldap = _LDAP_HOST in differing and old.get(_LDAP_HOST) and asked.get(_LDAP_HOST)
            advice = "To move LDAP to another server, first disable and reset it." if moves_ldap else "Correct config."
            raise Failure(
                f"Astra could not apply {self.wanted.name}: {_reasons(item)}. {advice} The next run tries again.",
                setting=records.present(item),
            )
        holds = ", ".join(f"{key}: {held.get(key)!r}" for key in differing)
        still_ours = all((item.get("desiredConfig") or {}).get(key) == asked.get(key) for key in differing)
        if all(
            _alike(held.get(key), asked.get(key)) or (still_ours and held.get(key) != old.get(key)) for key in differing
        ):
            self.warn(f"Astra applied {self.wanted.name} with another spelling. For an unchanged run, write {holds}.")
            return True
        if stale_for is not None and stale_for < 3 * GRACE_SECONDS:
            return False
        raise Failure(
            f"Astra reports {self.wanted.name} as valid, but holds {holds}. "
            "Someone else may have changed it meanwhile: check it, and run the task again.",
            setting=records.present(item),
        )
