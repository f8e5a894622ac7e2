"""What Astra holds: which bucket and credential a name means, and whose key each credential has."""

from __future__ import annotations

from collections.abc import Sequence

from .._astra.bucket import bare_url
from .._core.data import Record
from .._core.errors import Failure, NotCreatedYet
from .._ontap.users.keys import access_keys_of

# On each credential that a rotation made: whose keys it holds. Users' stored credentials depend on this name.
MADE_FOR_LABEL = "storageops.netapp.rotation/user"


def owner_id(user: Record) -> str:
    """As the label has it."""
    return f"{user.get('svm', {}).get('uuid')}/{user['name']}"


def server_of(bucket: Record) -> str:
    return bare_url(bucket["server_url"]).lower().removesuffix(":443")


class Holdings:
    """Takes records as the info modules return them."""

    def __init__(self, users: Sequence[Record], buckets: Sequence[Record], credentials: Sequence[Record]) -> None:
        self.users, self.all_buckets, self.credentials = users, buckets, credentials
        self.buckets = [bucket for bucket in buckets if bucket["server_url"] is not None]
        self._by_id = {credential["id"]: credential for credential in credentials}
        self._owner_by_key = {key: owner_id(user) for user in users for key in access_keys_of(user).values()}

    def user(self, name: str) -> Record:
        return _the_only([user for user in self.users if user["name"] == name], f"S3 users named {name}")

    def bucket(self, name_or_id: str) -> Record:
        return _the_only(_called(self.buckets, name_or_id), f"S3 buckets in Astra named {name_or_id}")

    def credential(self, name_or_id: str) -> Record:
        """NetApp's tools keep an old credential under the name of the new one. Only a bucket says which is live."""
        named = [one for one in _called(self.credentials, name_or_id) if one["key_type"] == "s3"]
        in_use = [one for one in named if self.buckets_with(one)]
        if named and self.buckets and not in_use:
            uses = "; ".join(f"{one['name']} uses {self.credential_of(one)['name']}" for one in self.buckets)
            raise Failure(
                f"No bucket uses the credential {name_or_id} ({uses}), so a new key there could end the one that "
                "backups use. Name the bucket instead."
            )
        return _the_only(in_use or named, f"Astra credentials of type s3 named {name_or_id}")

    def credential_of(self, bucket: Record) -> Record:
        """Someone may have deleted it. The bucket then gets a new one."""
        gone: Record = {"id": bucket.get("credential_id"), "name": "none", "labels": {}, "revision": None}
        return self._by_id.get(gone["id"], gone)

    def buckets_with(self, credential: Record) -> list[Record]:
        return [bucket for bucket in self.buckets if bucket.get("credential_id") == credential["id"]]

    def owner_of(self, credential: Record) -> str | None:
        """A revision that is someone's key now is the surer sign, since a label outlasts a change by hand."""
        return self._owner_by_key.get(credential["revision"]) or credential["labels"].get(MADE_FOR_LABEL)


def _the_only(matches: Sequence[Record], what: str) -> Record:
    if not matches:
        raise NotCreatedYet(f"Found 0 {what}. Correct the name, or create what is missing.")
    if len(matches) > 1:
        raise Failure(f"Found {len(matches)} {what}: {', '.join(one['id'] for one in matches)}. Give the id of one.")
    return matches[0]


def _called(records: Sequence[Record], name_or_id: str) -> list[Record]:
    return [one for one in records if name_or_id == one.get("name") or name_or_id.lower() == one["id"]]
