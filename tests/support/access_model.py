"""Who may do what on a simulated SVM, worked out without any of the collection's code."""

from fnmatch import fnmatchcase
from itertools import product

ACTIONS = ("GetObject", "PutObject")


def _statements_for(svm, user):
    groups = [group for group in svm.groups.values() if user in group["users"]]
    for group in groups:
        for policy in svm.policies if "*" in group["policies"] else group["policies"]:
            yield from svm.policies[policy]["statements"]
    own = {"*", user, *(f"group/{group['name']}" for group in groups)}
    for bucket in svm.buckets.values():
        yield from (one for one in bucket["statements"] if not one["principals"] or own & set(one["principals"]))


def _applies(statement, action, bucket):
    names_action = any(fnmatchcase(action, pattern) for pattern in statement["actions"])
    return names_action and any(fnmatchcase(f"{bucket}/x", pattern) for pattern in statement["resources"])


def allowed(svm):
    """Each user, bucket and action, for a request that meets no condition."""
    found = set()
    for user, bucket, action in product(svm.users, svm.buckets, ACTIONS):
        applying = [one for one in _statements_for(svm, user) if _applies(one, action, bucket)]
        if {one["effect"] for one in applying if not one.get("conditions")} == {"allow"}:
            found.add((user, bucket, action))
    return found


def watch(sim):
    """What is allowed at each request from now on."""
    states = []
    sim.inject(times=10**6, meanwhile=lambda: states.append(allowed(sim.ontap.svm)))
    return states
