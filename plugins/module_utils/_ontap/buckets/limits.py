"""What ONTAP refuses of a bucket's settings, and what NetApp's guide only advises against."""

from __future__ import annotations

from ..._core.data import Record
from ..._core.errors import Failure

NOT_FOR_NAS = ("size", "aggregates", "storage_service_level", "qos_policy", "audit_event_selector", "lifecycle_rules")


def refuse_impossible_changes(current: Record, after: Record) -> None:
    def refuse(option: str, held: str) -> Failure:
        return Failure(
            f"Bucket {current['name']} has {option}: {held}, which ONTAP cannot change. "
            "Leave the option out, or create another bucket."
        )

    if after["type"] != current["type"]:
        raise refuse("type", current["type"])
    if after["retention"]["mode"] != current["retention"]["mode"]:
        raise refuse("retention.mode", current["retention"]["mode"])
    if after.get("nas_path") != current.get("nas_path") and current.get("is_nas_path_mutable") is False:
        raise refuse("nas_path", current.get("nas_path", ""))
    if after["versioning_state"] == "disabled" and current["versioning_state"] != "disabled":
        raise Failure(f"Versioning of bucket {current['name']} can never be disabled again. Set it to suspended.")
    used = current.get("logical_used_size", 0)
    if after.get("size") != current.get("size") and after["size"] < used:
        raise Failure(f"Bucket {current['name']} holds {used} bytes, which is more than size. Set a larger one.")


def check_combination(wanted: Record, after: Record) -> None:
    is_locked = after["retention"]["mode"] != "no_lock"
    if after["retention"]["default_period"] and not is_locked:
        raise Failure("retention.default_period needs a bucket that was created with a retention.mode that locks.")
    if after["type"] != "nas":
        if "nas_path" in wanted:
            raise Failure("nas_path is only for a bucket of type: nas.")
        return
    if not after.get("nas_path"):
        raise Failure("A bucket of type: nas needs nas_path.")
    unfitting = [option for option in NOT_FOR_NAS if wanted.get(option)] + ["retention"] * is_locked
    if unfitting:
        raise Failure(f"A bucket of type: nas takes no {unfitting[0]}. Leave it out.")
