"""Whoever has access before and after a plan has it throughout, by the judge's verdict on single requests."""

import pytest

from tests.support import judge
from tests.support.random_svms import DIRECTORY, PURGES, before_and_after, fill

TODAY = pytest.mark.xfail(strict=True, reason="The order compares patterns on samples, and remembers stale verdicts.")


def says(resources, actions=("GetObject",), effect="allow", **more):
    return {"sid": "", "effect": effect, "actions": list(actions), "resources": resources.split(), **more}


@pytest.fixture
def svm(sim):
    sim.ontap.jobs.reads_to_finish = 0
    svm = sim.ontap.svm
    for name in ("ann", "bob", "cy"):
        svm.add_user(name)
    for name in ("b01", "b02", "b03"):
        svm.add_bucket(name)
    return svm


@pytest.fixture
def applies_without_a_cut(sim, call):
    def apply(**declared):
        states = judge.watch(sim, DIRECTORY)
        result = call("ontap_s3_access", **declared).ok(changed=True)
        states.append(judge.allowed(sim.ontap.svm, DIRECTORY))
        assert states[0] & states[-1], "Nobody keeps any access, so this shows nothing."
        assert judge.cut(states) == set()
        return result

    return apply


MOVE = [{"name": "g1", "users": ["bob"]}, {"name": "g2", "users": ["ann", "cy"]}]


@TODAY
@pytest.mark.parametrize(
    ("old", "new"),
    [(says("b01/log/*"), says("b01/*.csv")), (says("b01/*", ["Get*"]), says("b01/*", ["*Object"]))],
)
def test_a_user_moves_between_patterns_that_overlap(svm, applies_without_a_cut, old, new):
    svm.add_policy("p1", [old]), svm.add_group("g1", ["ann", "bob"], ["p1"])
    svm.add_policy("p2", [new]), svm.add_group("g2", ["cy"], ["p2"])
    applies_without_a_cut(groups=MOVE)


@TODAY
def test_a_write_is_judged_on_the_state_that_it_meets(svm, applies_without_a_cut):
    svm.add_policy("p", [says("b01/* b02/*")]), svm.add_policy("q", [says("b01/*")])
    svm.add_group("g", ["bob"], ["q"]), svm.add_group("h", ["cy"], ["q"]), svm.add_group("k", ["ann"], ["p", "q"])
    applies_without_a_cut(
        policies=[{"name": "p", "statements": [says("b03/*")]}],
        groups=[
            {"name": "g", "users": ["bob"], "policies": ["p"]},
            {"name": "h", "users": ["ann", "bob"], "policies": ["q"]},
            {"name": "k", "users": ["cy"], "policies": ["q"]},
        ],
    )


@TODAY
def test_buckets_that_the_login_cannot_read_may_name_any_group(sim, svm, applies_without_a_cut):
    svm.add_group("g1", ["ann", "bob"]), svm.add_group("g2", ["cy"])
    svm.buckets["b01"]["statements"] = [says("b01/*", principals=["group/g1", "group/g2"])]
    sim.inject(path="/buckets", status=403, times=9)
    applies_without_a_cut(groups=MOVE)


@TODAY
def test_random_plans(sim, call):
    cutting, refused = [], []
    for seed in range(120):
        before, after = before_and_after(seed)
        sim.reset()
        sim.ontap.jobs.reads_to_finish = 0
        fill(sim.ontap.svm, before)
        states = judge.watch(sim, DIRECTORY)
        if call("ontap_s3_access", **after, **PURGES).get("failed"):
            refused.append(seed)
        if judge.cut([*states, judge.allowed(sim.ontap.svm, DIRECTORY)]):
            cutting.append(seed)
    assert (cutting, refused) == ([], [])
