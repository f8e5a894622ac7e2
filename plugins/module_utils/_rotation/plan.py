"""What is left of a key rotation, from what ONTAP, the credentials file and Astra hold.

A credential's revision is the access key that it holds. So the three together show where a stopped run ended, and a
rotation needs no state of its own.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from .._core.data import Record
from .._core.errors import Failure, NotCreatedYet
from .._ontap.users.keys import access_keys_of, is_due, keys_of, other_key_id

# On each credential that a rotation made: whose keys it holds. Users' stored credentials depend on this name.
MADE_FOR_LABEL = "storageops.netapp.rotation/user"
_SUMMARIES = {
    "none": "Astra has a key of user {user} that is not due.",
    "deliver": "Astra lacked the key {access_key} of user {user}, and gets it.",
    "rotate": "User {user} gets a new key {key_id}, which goes to Astra.",
}
_ADVICE = "No key was touched. Correct the name, or create what is missing."


@dataclass(frozen=True)
class Wanted:
    user: str
    # One of these two, each a name or an id.
    bucket: str | None
    credential: str | None
    rotate_within: timedelta
    second_key: bool = True


@dataclass(frozen=True)
class Found:
    """As the info modules return them."""

    users: Sequence[Record]
    buckets: Sequence[Record]
    credentials: Sequence[Record]


def nothing_to_do(action: str) -> Record:
    return {
        "action": action,
        "summary": "Something that the rotation needs does not exist yet.",
        "writes_credential": False,
        "buckets": [],
        "old_credentials": [],
    }


def plan_rotation(wanted: Wanted, found: Found, now: datetime) -> tuple[Record, list[str]]:
    """The plan, and warnings."""
    user = _the_only([one for one in found.users if one["name"] == wanted.user], f"S3 users named {wanted.user}")
    bucket = _bucket(wanted.bucket, found) if wanted.bucket else None
    live = _credential_of(bucket, found) if bucket else _credential(wanted.credential or "", found)
    owner = f"{user.get('svm', {}).get('uuid')}/{user['name']}"
    made = [one for one in found.credentials if bucket and one["labels"].get(MADE_FOR_LABEL) == owner]
    made_by_key = {one["revision"]: one["id"] for one in made}
    profiles = user.get("profiles", {})
    step = next_step(
        user, live.get("revision"), {*profiles, *made_by_key}, wanted.rotate_within, wanted.second_key, now
    )
    if step["action"] == "rotate":
        _check_no_other_bucket_has(access_keys_of(user).get(step["key_id"]), live["id"], found)

    plan = {**nothing_to_do(step["action"]), **step}
    access_key = live.get("revision") if step["action"] == "none" else step.get("access_key")
    if bucket is None:
        plan["credential_id"] = live["id"]
    else:
        plan.update(_moving(bucket, found, made, access_key))
        plan["credential_id"] = live["id"] if step["action"] == "none" else made_by_key.get(access_key)
        plan.update(credential_prefix=bucket["name"][:100], labels={MADE_FOR_LABEL: owner})
    is_delivered = step["action"] == "none" or (bucket is not None and plan["credential_id"] is not None)
    plan.update(writes_credential=not is_delivered, profile=profiles.get(access_key))
    plan["summary"] = _SUMMARIES[step["action"]].format(user=wanted.user, **step)
    return plan, _about_lasting_keys(user, step)


def _the_only(matches: Sequence[Record], what: str) -> Record:
    if not matches:
        raise NotCreatedYet(f"Found 0 {what}. {_ADVICE}")
    if len(matches) > 1:
        ids = ", ".join(one["id"] for one in matches)
        raise Failure(f"Found {len(matches)} {what}: {ids}. No key was touched. Give the id of one.")
    return matches[0]


def _called(records: Sequence[Record], name_or_id: str) -> list[Record]:
    return [one for one in records if name_or_id == one.get("name") or name_or_id.lower() == one["id"]]


def _s3_buckets(found: Found) -> list[Record]:
    return [bucket for bucket in found.buckets if bucket["server_url"] is not None]


def _bucket(name_or_id: str, found: Found) -> Record:
    return _the_only(_called(_s3_buckets(found), name_or_id), f"S3 buckets in Astra named {name_or_id}")


def _credential_of(bucket: Record, found: Found) -> Record:
    """Someone may have deleted it. The bucket then gets a new one."""
    in_use = bucket.get("credential_id")
    return next((one for one in found.credentials if one["id"] == in_use), {"id": in_use})


def _credential(name_or_id: str, found: Found) -> Record:
    """NetApp's tools keep an old credential under the name of the new one. Only a bucket says which is live."""
    named = [one for one in _called(found.credentials, name_or_id) if one["key_type"] == "s3"]
    buckets = _s3_buckets(found)
    in_use = [one for one in named if any(bucket.get("credential_id") == one["id"] for bucket in buckets)]
    if named and buckets and not in_use:
        uses = "; ".join(f"{one['name']} uses {_credential_of(one, found).get('name', 'none')}" for one in buckets)
        raise Failure(
            f"No bucket uses the credential {name_or_id} ({uses}), so a new key there could end the one that backups "
            "use. No key was touched. Name the bucket instead."
        )
    return _the_only(in_use or named, f"Astra credentials of type s3 named {name_or_id}")


def _check_no_other_bucket_has(ending_key: str | None, credential_id: str | None, found: Found) -> None:
    for bucket in _s3_buckets(found):
        credential = _credential_of(bucket, found)
        if ending_key and credential["id"] != credential_id and credential.get("revision") == ending_key:
            raise Failure(
                f"A new key would end the one that bucket {bucket['name']} uses through the credential "
                f"{credential['name']}. No key was touched. Give both buckets one credential, or each its own S3 user."
            )


def _moving(bucket: Record, found: Found, made: Sequence[Record], access_key: str | None) -> Record:
    """The named bucket moves last: until then its credential shows which others still have to."""
    sharing = [one for one in _s3_buckets(found) if one.get("credential_id") == bucket.get("credential_id")]
    staying_in_use = {one.get("credential_id") for one in found.buckets if one not in sharing}
    return {
        "buckets": [*(one["id"] for one in sharing if one != bucket), bucket["id"]],
        "old_credentials": [
            one["id"] for one in made if one["id"] not in staying_in_use and one["revision"] != access_key
        ],
    }


def _about_lasting_keys(user: Record, step: Record) -> list[str]:
    spared = [key for key_id, key in keys_of(user).items() if step["action"] == "rotate" and key_id != step["key_id"]]
    return [
        f"Key {key['id']} of {user['name']} never expires, and stays valid until the next rotation. "
        "To end it sooner, use ontap_s3_user with delete_keys and key_id."
        for key in spared
        if not key.get("expiry_time")
    ]


def next_step(
    user: Record, in_astra: str | None, saved: Collection[str], within: timedelta, second_key: bool, now: datetime
) -> Record:
    """`action` is none, deliver (a saved key that Astra lacks), or rotate (key `key_id`)."""
    keys = keys_of(user)
    sound = [key for key in keys.values() if not is_due(key, within, now)]
    if any(key["access_key"] == in_astra for key in sound):
        return {"action": "none"}
    for key in sound:
        if key["access_key"] in saved and (second_key or key["id"] == 1):
            return {"action": "deliver", "access_key": key["access_key"]}
    if not (second_key and "access_keys" in user and keys):
        return {"action": "rotate", "key_id": 1}
    # Spare the key that backups use. Where Astra does not say which, that is key 1 if there is one.
    in_use = next((key_id for key_id, key in keys.items() if key["access_key"] == in_astra), min(keys))
    return {"action": "rotate", "key_id": other_key_id(in_use)}
