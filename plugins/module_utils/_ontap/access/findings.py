"""What an auditor would ask about on an SVM."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from ..._core.record import Record
from ..._core.times import server_time
from ..buckets.policy import ANONYMOUS, named_in
from .reach import Reach
from .snapshot import Records

# The most pressing first.
KINDS = (
    "anonymous_access",
    "key_expired",
    "key_expiring",
    "all_users_access",
    "unknown_principal",
    "key_never_expires",
    "user_without_access",
    "unused_policy",
)


def findings_of(
    reach: Reach, users: Records, keys: Sequence[Record], grants: Sequence[Record], within: timedelta, now: datetime
) -> list[Record]:
    findings = [
        *_about_keys(keys, within, now),
        *_about_buckets(reach, users),
        *_users_without_access(users, grants),
        *_unused_policies(reach),
    ]
    return sorted(findings, key=lambda finding: (KINDS.index(finding["kind"]), finding["name"]))


def _finding(kind: str, name: str, msg: str) -> Record:
    return {"kind": kind, "name": name, "msg": msg}


def _about_keys(keys: Sequence[Record], within: timedelta, now: datetime) -> Iterator[Record]:
    for key in keys:
        user, subject = key["user"], f"Key {key['key_id']} of user {key['user']}"
        expiry = key["expiry_time"] and server_time(key["expiry_time"])
        if not expiry:
            yield _finding("key_never_expires", user, f"{subject} never expires.")
        elif expiry <= now:
            yield _finding("key_expired", user, f"{subject} expired on {expiry:%Y-%m-%d at %H:%M} UTC.")
        elif expiry <= now + within:
            yield _finding("key_expiring", user, f"{subject} expires on {expiry:%Y-%m-%d at %H:%M} UTC.")


def _about_buckets(reach: Reach, users: Records) -> Iterator[Record]:
    existing = {"user": users, "group": reach.held["group"]}
    for name, bucket in reach.held["bucket"].items():
        statements = bucket["policy"]["statements"]
        allows = [statement for statement in statements if statement["effect"] == "allow"]
        if actions := _actions([one for one in allows if ANONYMOUS in one["principals"]]):
            yield _finding("anonymous_access", name, f"Bucket {name} allows {actions} to anyone, without a key.")
        if actions := _actions([one for one in allows if not one["principals"]]):
            yield _finding("all_users_access", name, f"Bucket {name} allows {actions} to every user of the SVM.")
        for kind, principal in sorted(named_in(statements)):
            if principal not in existing[kind]:
                message = f"Bucket {name} names the {kind} {principal}, which does not exist."
                yield _finding(
                    "unknown_principal", principal, f"{message} A new {kind} of that name would inherit this."
                )


def _actions(statements: Sequence[Record]) -> str:
    actions = sorted({action for statement in statements for action in statement["actions"]})
    text = "every action" if "*" in actions else ", ".join(actions)
    return f"{text}, under conditions," if statements and all(one["conditions"] for one in statements) else text


def _users_without_access(users: Records, grants: Sequence[Record]) -> Iterator[Record]:
    with_access = {"root", *(grant["user"] for grant in grants if grant["effect"] == "allow")}
    for name in users.keys() - with_access:
        yield _finding("user_without_access", name, f"No statement allows user {name} anything.")


def _unused_policies(reach: Reach) -> Iterator[Record]:
    for name, policy in reach.held["policy"].items():
        if not policy["read_only"] and not reach.groups_with_policy(name):
            yield _finding("unused_policy", name, f"No group has the policy {name}.")
