"""S3 policies: a name for a list of statements, which groups give to their users."""

from __future__ import annotations

from dataclasses import replace

from .._ansible.arguments import ArgumentSpec
from .._core.data import Plan, Record
from .._core.errors import Failure
from .rest import named
from .rest.client import OntapClient
from .rest.releases import GROUPS_AND_POLICIES
from .statements import statements

SPEC = named.SPEC + ArgumentSpec({"statements": {"type": "list", "elements": "dict", "options": statements.OPTIONS}})

_BUILT_IN = ("FullAccess", "ReadOnlyAccess", "NoS3Access")
_SHAPE = {"statements?": [statements.SHAPE]}


def parse(params: Record) -> Record:
    named.check_name_and_comment(params)
    if params["statements"] is None:
        return params
    return {**params, "statements": [statements.normalised(one) for one in params["statements"]]}


def to_record(found: Record) -> Record:
    held = [statements.normalised({**one, "sid": one.get("sid", "")}) for one in found.get("statements") or ()]
    return {"read_only": False, **named.to_record(found), "statements": held}


def find(client: OntapClient, name: str | None = None) -> list[Record]:
    with client.since(GROUPS_AND_POLICIES, "Managing S3 groups and policies"):
        if name is not None and named.is_name(name):  # Any other must not reach a URL.
            found = client.get("policies", name, _SHAPE)
            return [to_record(found)] if found else []
        return [to_record(found) for found in client.listing("policies", {}, _SHAPE) if name in (None, found["name"])]


def plan(wanted: Record, current: Record | None) -> Plan:
    name = wanted["name"]
    if wanted["state"] == "absent":
        planned = named.plan_deletion("policies", name, current)
    else:
        planned = _plan_present(wanted, current)
    if planned.write and current and current["read_only"]:
        raise Failure(f"Policy {name} is built in and read-only. Create a policy under another name instead.")
    return planned


def _plan_present(wanted: Record, current: Record | None) -> Plan:
    name, held = wanted["name"], (current or {}).get("statements", [])
    body = named.comment_change(wanted["comment"], current)
    after = {"name": name, "comment": "", "read_only": False, "statements": [], **(current or {}), **body}
    if wanted["statements"] is not None:
        after["statements"] = statements.resulting(wanted["statements"], held, statements.OPTIONS)
    if after["statements"] != held:
        body["statements"] = [statements.to_body(one) for one in after["statements"]]
    warnings = statements.check_new(after["statements"], held)
    return replace(named.plan_write("policies", name, current, after, body), warnings=warnings)


class Policy(named.NamedResource):
    kind = "policy"

    def read(self) -> Record | None:
        return next(iter(find(self.client, self.wanted["name"])), None)

    def plan(self, current: Record | None) -> Plan:
        return plan(self.wanted, current)


KIND = named.AccessKind(
    Policy.kind,
    "policies",
    SPEC,
    parse,
    find,
    purge_option="purge_policies",
    built_in=[to_record({"name": name, "read_only": True}) for name in _BUILT_IN],
    plan=plan,
    resource=Policy,
    named_in=lambda _policy: (),
)
