"""Credentials. Their secret cannot be read back, so a revision label says when to send it again."""

from __future__ import annotations

import base64
from collections.abc import Mapping
from dataclasses import dataclass, field

from .._core.errors import Failure, NotCreatedYet
from .._core.reconcile import Plan, Resource, read_unless_pretended
from .._core.record import Record
from .._core.request import Request
from .._core.task import Task
from .._core.values import check_length, exact_text, tag_text
from .._credentials_file.saved_key import SavedKey, read_key
from . import records
from .client import AstraClient, Collection, Stored, check_id
from .key_store import check_key_store
from .search import find

_VALIDITY = ("validFromTimestamp", "validUntilTimestamp")
CREDENTIALS = Collection("credential", "1.1", {"name": str, **{f"{name}?": str for name in _VALIDITY}}, "continue")
REVISION_LABEL = f"{records.OUR_PREFIX}revision"

# NetApp's own client puts these on a credential, and offers no other credential for a bucket.
_NETAPP_PREFIX = "astra.netapp.io/labels/read-only/"
# Under check mode, this stands for a key that an earlier task would have saved.
_NEW_KEY = "(new key)"


@dataclass(frozen=True)
class Wanted:
    name: str | None = None
    state: str = "present"
    key_type: str | None = None
    key_store: Mapping[str, str] = field(default_factory=dict, repr=False)
    # With the revision among them.
    labels: records.LabelChanges = field(default_factory=dict)


def parse(task: Task) -> Wanted:
    params = task.params
    check_id(params["id"] or None)
    check_length(params["name"] or "", "name", 127)
    key_store = {part: exact_text(value, f"key_store.{part}") for part, value in (params["key_store"] or {}).items()}
    key_type = params["key_type"]
    revision = None if params["revision"] is None else tag_text(params["revision"], "revision")
    if params["credentials_file"] and params["state"] == "present":
        pretended = SavedKey(revision or _NEW_KEY, _NEW_KEY)
        key = read_unless_pretended(task, lambda: _saved_key(params, revision), pretended)
        key_type, key_store, revision = (
            "s3",
            {"accessKey": key.access_key, "accessSecret": key.secret_key},
            key.access_key,
        )
        task.secrets.update({key.secret_key} - {_NEW_KEY})
    task.secrets.update(_encoded(key_store).values())
    labels = dict(records.parse_labels(params["labels"]))
    if revision is not None:
        labels[REVISION_LABEL] = revision or None
    return Wanted(params["name"] or None, params["state"], key_type, key_store, labels)


def _saved_key(params: Record, expected: str | None) -> SavedKey:
    path, profile = params["credentials_file"], params["profile"] or params["name"]
    if params["key_type"] not in (None, "s3"):
        raise Failure("credentials_file gives an S3 key, so key_type must be s3 or left out.")
    if not profile:
        raise Failure("Set profile, to say which key of credentials_file is meant.")
    key = read_key(path, profile)
    if expected and expected != key.access_key:
        raise NotCreatedYet(
            f"Profile [{profile}] in {path} has the access key {key.access_key}, and revision is {expected}."
        )
    return key


def _encoded(key_store: Mapping[str, str]) -> dict[str, str]:
    return {part: base64.b64encode(value.encode()).decode() for part, value in key_store.items()}


def key_type_of(item: Record) -> str:
    return item.get("keyType") or "generic"


def to_record(item: Record) -> Record:
    record = records.to_record({name: value for name, value in item.items() if name != "keyStore"})
    return {
        **record,
        "valid": record.get("valid", True),
        "key_type": key_type_of(item),
        "revision": records.labels_of(item).get(REVISION_LABEL),
    }


def plan(wanted: Wanted, stored: Stored) -> Plan:
    item = stored.item or {}
    if wanted.state == "absent":
        return Plan(None, CREDENTIALS.write("DELETE", item["id"]) if item else None)
    name, key_type = wanted.name or item["name"], wanted.key_type or key_type_of(item)
    retyped = key_type != key_type_of(item)
    if retyped and item.get("keyType"):  # A credential without a type may be given one.
        raise Failure(
            f"Credential {name} has key_type {item['keyType']}, which Astra cannot change. "
            "Create another credential, or delete this one first."
        )
    if item and name == item["name"] and not retyped and not records.labels_differ(item, wanted.labels):
        return Plan(to_record(item))
    if key_type == "passwordHash" and item and name != item["name"]:
        raise Failure(f"Credential {item['name']} is a user's password, and cannot be renamed. Leave out name.")
    if not wanted.key_store:
        raise Failure(f"Credential {name} has to be {'updated' if item else 'created'}, and that needs key_store.")
    check_key_store(key_type, wanted.key_store)
    body: Record = {"name": name, "valid": item.get("valid", "true")}
    body.update({time: records.sendable_time(item[time]) for time in _VALIDITY if item.get(time)})
    gets_type = retyped or (wanted.key_type is not None and not item)
    if gets_type or item.get("keyType"):
        body["keyType"] = key_type
    labels = {**(_netapps_labels(key_type) if gets_type else {}), **wanted.labels}
    after = records.relabelled({**item, **body}, labels)
    body.update(keyStore=_encoded(wanted.key_store), metadata=records.merged_metadata(item, labels))
    return Plan(to_record(after), CREDENTIALS.write("PUT" if item else "POST", item.get("id"), body, stored.etag))


def _netapps_labels(key_type: str) -> dict[str, str]:
    labels = {f"{_NETAPP_PREFIX}credType": key_type}
    return {**labels, f"{_NETAPP_PREFIX}cloudName": "s3"} if key_type == "s3" else labels


def _without_netapps_labels(write: Request) -> Request:
    body = write.body or {}
    labels = [label for label in body["metadata"]["labels"] if not label["name"].startswith(_NETAPP_PREFIX)]
    return write._replace(body={**body, "metadata": {"labels": labels}})


class Credential(Resource[Stored]):
    kind = "credential"

    def __init__(self, client: AstraClient, wanted: Wanted, credential_id: str | None) -> None:
        self.client, self.wanted, self.credential_id = client, wanted, credential_id

    def read(self) -> Stored:
        if self.credential_id is not None:
            return self.client.find(CREDENTIALS, self.credential_id, must_exist=self.wanted.state != "absent")
        named = list(find(self.client, CREDENTIALS, {"name": self.wanted.name}))
        return self.client.the_only(CREDENTIALS, named, f"are named {self.wanted.name}")

    def to_record(self, current: Stored) -> Record | None:
        return current.item and to_record(current.item)

    def plan(self, current: Stored) -> Plan:
        return plan(self.wanted, current)

    def send(self, write: Request, current: Stored) -> None:
        if write.method == "PUT":
            self._put(write)
        elif created := self.client.send(CREDENTIALS, write):
            self.credential_id = created["id"]

    def _put(self, write: Request) -> None:
        """Whether a PUT may send NetApp's read-only labels back is unconfirmed. If it may not, Astra keeps them."""
        try:
            self.client.send(CREDENTIALS, write)
        except Failure as failure:
            objects_to_labels = failure.status in (400, 403, 409) and "label" in failure.msg.lower()
            if not objects_to_labels or _without_netapps_labels(write) == write:
                raise
            self.client.send(CREDENTIALS, _without_netapps_labels(write))
