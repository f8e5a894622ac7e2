"""Credentials. Their secret cannot be read back, so a revision label says when to send it again."""

from __future__ import annotations

import base64
from dataclasses import dataclass, field

from .._core.errors import Failure
from .._core.reconcile import Plan, Resource
from .._core.record import Record
from .._core.request import Request
from .._core.task import Task
from .._core.values import check_length, exact_text, tag_text
from . import records
from .client import AstraClient, Collection, Stored, check_id
from .search import find

_VALIDITY = ("validFromTimestamp", "validUntilTimestamp")
CREDENTIALS = Collection("credential", "1.1", {"name": str, **{f"{name}?": str for name in _VALIDITY}}, "continue")
REVISION_LABEL = f"{records.OUR_PREFIX}revision"

_PARTS_BY_TYPE = {
    "generic": (),
    "passwordHash": ("cleartext", "change"),
    "apikey": ("apikey",),
    "kubeconfig": ("base64",),
    "certificate": ("certificate",),
    "privkey": ("privkey",),
    "s3": ("accessKey", "accessSecret"),
}
KEY_TYPES = list(_PARTS_BY_TYPE)


@dataclass(frozen=True)
class Wanted:
    name: str | None = None
    state: str = "present"
    key_type: str | None = None
    encoded_key_store: Record = field(default_factory=dict, repr=False)
    # With the revision among them.
    labels: records.LabelChanges = field(default_factory=dict)


def parse(task: Task) -> Wanted:
    params = task.params
    check_id(params["id"])
    if params["name"] == "":
        raise Failure("name is empty. Leave it out to keep the name of the credential with this id.")
    check_length(params["name"] or "", "name", 127)
    encoded = {
        part: base64.b64encode(exact_text(value, f"key_store.{part}").encode()).decode()
        for part, value in (params["key_store"] or {}).items()
    }
    task.secrets.update(encoded.values())
    labels = dict(records.parse_labels(params["labels"]))
    if params["revision"] is not None:
        labels[REVISION_LABEL] = tag_text(params["revision"], "revision") or None
    return Wanted(params["name"], params["state"], params["key_type"], encoded, labels)


def key_type_of(item: Record) -> str:
    return item.get("keyType") or "generic"


def to_record(item: Record) -> Record:
    record = records.to_record({name: value for name, value in item.items() if name != "keyStore"})
    return {**record, "key_type": key_type_of(item), "revision": records.labels_of(item).get(REVISION_LABEL)}


def plan(wanted: Wanted, stored: Stored) -> Plan:
    item = stored.item or {}
    if wanted.state == "absent":
        return Plan(None, CREDENTIALS.write("DELETE", item["id"], etag=stored.etag) if item else None)
    name, key_type = wanted.name or item["name"], wanted.key_type or key_type_of(item)
    retyped = key_type != key_type_of(item)
    if retyped and item.get("keyType"):  # A credential without a type may be given one.
        raise Failure(
            f"Credential {name} has key_type {item['keyType']}, which Astra cannot change. "
            "Create another credential, or delete this one first."
        )
    if item and name == item["name"] and not retyped and not records.labels_differ(item, wanted.labels):
        return Plan(to_record(item))
    if not wanted.encoded_key_store:
        raise Failure(f"Credential {name} has to be {'updated' if item else 'created'}, and that needs key_store.")
    if missing := [part for part in _PARTS_BY_TYPE.get(key_type, ()) if part not in wanted.encoded_key_store]:
        raise Failure(f"key_store of a credential of type {key_type} needs {' and '.join(missing)}.")
    body: Record = {"name": name, "valid": item.get("valid", "true")}
    body.update({time: records.sendable_time(item[time]) for time in _VALIDITY if item.get(time)})
    stays_untyped = not item.get("keyType") and not retyped and (item or not wanted.key_type)
    if not stays_untyped:
        body["keyType"] = key_type
    after = records.relabelled({**item, **body}, wanted.labels)
    body.update(keyStore=wanted.encoded_key_store, metadata=records.merged_metadata(item, wanted.labels))
    return Plan(to_record(after), CREDENTIALS.write("PUT" if item else "POST", item.get("id"), body, stored.etag))


class Credential(Resource[Stored]):
    def __init__(self, client: AstraClient, wanted: Wanted, credential_id: str | None) -> None:
        self.client, self.wanted, self.credential_id = client, wanted, credential_id

    def read(self) -> Stored:
        read = self.client.get if self.wanted.state == "absent" else self.client.existing
        if self.credential_id is not None:
            return read(CREDENTIALS, self.credential_id)
        ids = [item["id"] for item in find(self.client, CREDENTIALS, {"name": self.wanted.name})]
        if len(ids) > 1:
            raise Failure(f"Several credentials are named {self.wanted.name}: {', '.join(ids)}. Set id to choose one.")
        return read(CREDENTIALS, ids[0]) if ids else Stored()

    def to_record(self, current: Stored) -> Record | None:
        return current.item and to_record(current.item)

    def plan(self, current: Stored) -> Plan:
        return plan(self.wanted, current)

    def send(self, write: Request, current: Stored) -> None:
        if created := self.client.send(CREDENTIALS, write):
            self.credential_id = created["id"]
