"""Decides single S3 requests on a simulated SVM. It shares no code and no method with the collection.

The collection compares sets of rules. The judge matches patterns against concrete requests.
"""

import ipaddress
import json
from fnmatch import fnmatchcase
from functools import cache
from itertools import product
from typing import NamedTuple

ANONYMOUS = "*"
ACTIONS = ("GetObject", "PutObject", "GetObjectAcl", "DeleteObject", "ListBucket")
# An empty key asks for the bucket itself.
KEYS = ("", "x", "a.csv", "log/a.csv", "log/a.txt", "{user}/x", "{user}/a.csv")
OFFICE, LAB, HOME = "10.1.0.1", "10.2.0.1", "192.0.2.1"


class Ask(NamedTuple):
    user: str
    bucket: str
    action: str
    key: str
    address: str


def _holds(condition, user, address):
    if condition["operator"].endswith("ip_address"):
        found = any(ipaddress.ip_address(address) in ipaddress.ip_network(one) for one in condition["source_ips"])
    else:
        found = any(fnmatchcase(user, one) for one in condition.get("usernames", ()))
    return found != ("not" in condition["operator"])


@cache
def _matched_by(statement_as_json, user, bucket):
    statement = json.loads(statement_as_json)
    resources = [one.replace("${aws:username}", user) for one in statement["resources"]]
    actions = [one for one in ACTIONS if any(fnmatchcase(one.lower(), it.lower()) for it in statement["actions"])]
    keys = [key.format(user=user) for key in KEYS]
    keys = [key for key in keys if any(fnmatchcase(f"{bucket}/{key}".rstrip("/"), one) for one in resources)]
    conditions = statement.get("conditions") or ()
    addresses = [one for one in (OFFICE, LAB, HOME) if all(_holds(it, user, one) for it in conditions)]
    return frozenset(Ask(user, bucket, *rest) for rest in product(actions, keys, addresses))


def matched_by(statement, user, bucket):
    """The requests of one user to one bucket that a statement is about, whatever its effect."""
    said = {field: statement.get(field) for field in ("actions", "resources", "conditions")}
    return _matched_by(json.dumps(said), user, bucket)


def _statements_for(svm, user, bucket, directory):
    groups = [group for group in svm.groups.values() if user in group["users"]]
    for group in groups:
        for policy in svm.policies if "*" in group["policies"] else group["policies"]:
            yield from svm.policies[policy]["statements"]
    own = {ANONYMOUS, user, *(f"group/{group['name']}" for group in groups), *directory.get(user, ())}
    for statement in svm.buckets[bucket]["statements"]:
        if own & set(statement["principals"]) or (user != ANONYMOUS and not statement["principals"]):
            yield statement


def allowed(svm, directory=None):
    """Every request that would succeed. `directory` gives the nasgroup/ principals that a user belongs to."""
    found = set()
    for user, bucket in product([*svm.users, ANONYMOUS], svm.buckets):
        matches = {"allow": set(), "deny": set()}
        for statement in _statements_for(svm, user, bucket, directory or {}):
            matches[statement["effect"]] |= matched_by(statement, user, bucket)
        found |= matches["allow"] - matches["deny"]
    return found


def watch(sim, directory=None):
    """What is allowed at each request from now on."""
    states = []
    sim.inject(times=10**6, meanwhile=lambda: states.append(allowed(sim.ontap.svm, directory)))
    return states


def cut(states):
    """The requests that are allowed at the start and at the end, and not all along."""
    kept = states[0] & states[-1]
    return {ask for state in states for ask in kept - state}
