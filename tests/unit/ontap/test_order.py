"""The order of writes, on many more SVMs than the simulator has time for."""

from ansible_collections.storageops.netapp.plugins.module_utils._core.errors import Failure
from ansible_collections.storageops.netapp.plugins.module_utils._ontap import group, policy
from ansible_collections.storageops.netapp.plugins.module_utils._ontap.access.order import in_safe_order
from ansible_collections.storageops.netapp.plugins.module_utils._ontap.access.targets import change_for
from hypothesis import given, settings
from hypothesis import strategies as st

POLICIES, GROUPS = ["p1", "p2", "p3"], ["g1", "g2", "g3"]


def states(effects):
    statement = st.fixed_dictionaries(
        {
            "sid": st.just(""),
            "effect": st.sampled_from(effects),
            "actions": st.sampled_from([["GetObject"], ["*"]]),
            "resources": st.sampled_from([["a/*"], ["b/*"], ["*"]]),
        }
    )
    policies = st.fixed_dictionaries({"statements": st.lists(statement, max_size=2)})
    members = {"users": st.sets(st.sampled_from("xyz"), min_size=1), "policies": st.sets(st.sampled_from(POLICIES))}
    groups = st.fixed_dictionaries({field: names.map(sorted) for field, names in members.items()})
    return st.fixed_dictionaries(
        {
            "policy": st.fixed_dictionaries(dict.fromkeys(POLICIES, policies)),
            "group": st.fixed_dictionaries(dict.fromkeys(GROUPS, groups)),
        }
    )


def records(state):
    common = {"comment": "", "read_only": False, "id": 1}
    held = {kind: {name: {**common, "name": name, **one} for name, one in state[kind].items()} for kind in state}
    return {**held, "bucket": {}}


def order(held, target):
    changes = []
    for kind, rules in (("policy", policy), ("group", group)):
        for name, fields in target[kind].items():
            wanted = rules.parse({**group.left_alone(name), **fields})
            changes.append(change_for(kind, name, wanted, held[kind][name]))
    return [change for wave in in_safe_order(list(filter(None, changes)), held) for change in wave.changes.values()]


@settings(max_examples=200)
@given(states(["allow"]), states(["allow"]))
def test_without_a_deny_there_is_always_an_order(current, target):
    held = records(current)
    for change in order(held, target):
        held[change.kind][change.name] = change.after
    assert order(held, target) == []


@settings(max_examples=300)
@given(states(["allow", "allow", "deny"]), states(["allow", "allow", "deny"]))
def test_after_any_write_the_rest_of_the_order_is_found_again(current, target):
    held = records(current)
    try:
        remaining = order(held, target)
    except Failure:
        return
    while remaining:
        first, *remaining = remaining
        held[first.kind][first.name] = first.after
        assert [(one.kind, one.name) for one in order(held, target)] == [(one.kind, one.name) for one in remaining]
