"""An SVM as a declaration, which changes nothing there and builds the same on an empty one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..._ansible.masking import Masker
from ..._core.data import Record, Task
from ..._core.suggestions import in_prose
from ..._core.times import format_duration
from ..buckets import lifecycle
from ..buckets import policy as bucket_policy
from ..buckets.limits import NOT_FOR_NAS
from ..buckets.reading import NAS_SWITCHES, QOS_LIMITS, UNSET
from ..buckets.resource import KIND as BUCKET
from ..group import KIND as GROUP
from ..rest.inventory import Inventory
from ..statements import statements
from ..users.keys import keys_of, lifetime_of
from ..users.wanted import ROOT

# ONTAP makes a QoS policy with this in its name for a bucket that was given limits.
_GENERATED_QOS = "auto_gen_policy"


def declaration_of(task: Task, inventory: Inventory) -> Record:
    def in_order(kind: str) -> list[Record]:
        return [record for _name, record in sorted(inventory.of(kind).items())]

    declared = {
        "policies": [_policy(task, policy) for policy in in_order("policy") if not policy["read_only"]],
        "users": [_user(user) for user in in_order("user") if user["name"] != ROOT],
        "groups": [_group(task, group) for group in in_order("group")],
        "buckets": [_bucket(task, bucket) for bucket in in_order("bucket")],
    }
    for kind in (GROUP, BUCKET):
        for record in in_order(kind.name):
            if gone := [" ".join(named) for named in kind.named_in(record) if inventory.lacks(*named)]:
                task.warn(
                    f"{kind.name.title()} {record['name']} names what does not exist: the {', the '.join(gone)}. "
                    "Take that out of its entry before you change it, or apply it to another SVM."
                )
    masker = Masker(task.secrets)
    for entries in declared.values():
        for entry in entries:
            # A comment that holds a secret gets masked, and declaring the mask would change it.
            has_secret = masker.prose(entry["comment"]) != entry["comment"]
            if has_secret:
                task.warn(f"The comment of {entry['name']} is left out of declared, since it holds a secret.")
            if has_secret or not entry["comment"]:
                del entry["comment"]
    return declared


def _named(record: Record) -> Record:
    return {"name": record["name"], "comment": record["comment"]}


def _user(user: Record) -> Record:
    lifetime = lifetime_of(keys_of(user).get(1, {}))
    return {**_named(user), **({"key_time_to_live": format_duration(lifetime)} if lifetime else {})}


def _group(task: Task, group: Record) -> Record:
    if not group["users"]:
        task.warn(f"Group {group['name']} has no users, so ONTAP would refuse to create it on another SVM.")
    return {**_named(group), "users": group["users"], "policies": group["policies"]}


def _policy(task: Task, policy: Record) -> Record:
    declared = _statements(task, f"policy {policy['name']}", policy["statements"], statements.OPTIONS)
    return {**_named(policy), **declared}


def _statements(task: Task, holder: str, held: Sequence[Record], fields: Mapping[str, Record]) -> Record:
    if any(statements.known_part(statement, fields) != statement for statement in held):
        task.warn(_left_out(f"statements of {holder}"))
        return {}
    listed = [{field: one[field] for field in fields if one[field] or fields[field].get("required")} for one in held]
    return {"statements": listed}


def _left_out(what: str) -> str:
    return (
        f"The {what} are left out of declared. They have a field that this collection does not know, and cannot copy."
    )


def _bucket(task: Task, bucket: Record) -> Record:
    entry = _named(bucket)
    for option in (
        "size",
        "type",
        "nas_path",
        "versioning_state",
        "retention",
        "snapshot_policy",
        "audit_event_selector",
    ):
        if bucket.get(option) not in (None, UNSET.get(option)):
            entry[option] = bucket[option]
    if bucket["type"] == "nas":
        entry = {option: value for option, value in entry.items() if option not in NOT_FOR_NAS}
        entry.update({option: bucket[option] for option in NAS_SWITCHES if option in bucket})
    elif qos_policy := _qos_policy(bucket["qos_policy"]):
        entry["qos_policy"] = qos_policy
    if policy := _statements(task, f"bucket {bucket['name']}", bucket["policy"]["statements"], bucket_policy.OPTIONS):
        entry["policy"] = policy
    if any(lifecycle.known_part(rule) != rule for rule in bucket["lifecycle_rules"]):
        task.warn(_left_out(f"lifecycle rules of bucket {bucket['name']}"))
    elif bucket["lifecycle_rules"]:
        entry["lifecycle_rules"] = bucket["lifecycle_rules"]
    if bucket["cors_rules"]:
        entry["cors_rules"] = bucket["cors_rules"]
    uncarried = [name for name, value in bucket.get("other_settings", {}).items() if value]
    if bucket.get("protection_status", {}).get("is_protected"):
        uncarried.append("its SnapMirror protection")
    if uncarried:
        task.warn(f"declared has no option for {in_prose(uncarried)} of bucket {bucket['name']}. Set that up yourself.")
    return entry


def _qos_policy(held: Record) -> Record:
    if held["name"] != "none" and _GENERATED_QOS not in held["name"]:
        return {"name": held["name"]}
    return {limit: held[limit] for limit in QOS_LIMITS if held[limit]}
