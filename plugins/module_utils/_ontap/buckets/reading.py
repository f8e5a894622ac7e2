"""Reading buckets, and showing them in the spelling of the options."""

from __future__ import annotations

from ..._core.data import Record
from ..rest import named
from ..rest.client import OntapClient
from ..rest.svm import name_query
from ..server import lock_periods
from . import cors, lifecycle, policy

QOS_LIMITS = ("min_throughput_iops", "min_throughput_mbps", "max_throughput_iops", "max_throughput_mbps")
NAS_SWITCHES = ("is_nas_path_mutable", "is_consistent_etag")
# What a field means where ONTAP leaves it out.
UNSET: Record = {
    "comment": "",
    "type": "s3",
    "versioning_state": "disabled",
    "policy": {"statements": []},
    "lifecycle_rules": [],
    "cors_rules": [],
    "retention": {"mode": "no_lock", "default_period": ""},
    "snapshot_policy": "none",
    "qos_policy": {"name": "none", **dict.fromkeys(QOS_LIMITS, 0)},
    "audit_event_selector": {"access": "none", "permission": "none"},
}

_AS_THEY_ARE = (
    *("name", "uuid", "svm", "comment", "type", "size", "logical_used_size", "nas_path", *NAS_SWITCHES),
    *("versioning_state", "volume", "role", "encryption", "protection_status"),
)
# The other fields that release 9.19.1 can send.
_PASSED_OVER = ("_links", "aggregates", "constituents_per_aggregate", "storage_service_level", "snapshot_restore")
_KNOWN = {*_AS_THEY_ARE, *UNSET, *_PASSED_OVER, "cors", "lifecycle_management", "allowed", "use_mirrored_aggregates"}
_SHAPE = {
    "uuid": str,
    "size?": int,
    "logical_used_size?": int,
    "policy?": {"statements?": [policy.SHAPE]},
    "lifecycle_management?": {"rules?": [lifecycle.SHAPE]},
    "cors?": {"rules?": [cors.SHAPE]},
    **{f"{name}?": dict for name in ("retention", "snapshot_policy", "qos_policy", "audit_event_selector")},
}


def find(client: OntapClient, name: str | None = None) -> list[Record]:
    # With `*`, ONTAP leaves out the conditions of a policy. Written back, that policy would allow more.
    query = name_query(name, "**")
    return [to_record(found) for found in client.listing("buckets", query, _SHAPE) if name in (None, found["name"])]


def to_record(found: Record) -> Record:
    def part(name: str) -> Record:
        return found.get(name) or {}

    def filled(name: str) -> Record:
        return {field: part(name).get(field, unset) for field, unset in UNSET[name].items()}

    held = [{**one, "sid": one.get("sid", "")} for one in part("policy").get("statements") or ()]
    rules = [
        lifecycle.normalised({"enabled": True, **rule}) for rule in part("lifecycle_management").get("rules") or ()
    ]
    retention = filled("retention")
    unknown = {name: value for name, value in found.items() if name not in _KNOWN}
    return {
        **UNSET,
        **({"other_settings": unknown} if unknown else {}),
        **named.to_record({name: found[name] for name in _AS_THEY_ARE if found.get(name) is not None}),
        "policy": {"statements": [policy.normalised(statement, found["name"]) for statement in held]},
        "lifecycle_rules": sorted(rules, key=lambda rule: rule["name"]),
        "cors_rules": [cors.normalised(rule) for rule in part("cors").get("rules") or ()],
        "retention": {**retention, "default_period": lock_periods.from_ontap(retention["default_period"])},
        "snapshot_policy": part("snapshot_policy").get("name", "none"),
        "qos_policy": filled("qos_policy"),
        "audit_event_selector": filled("audit_event_selector"),
    }
