"""The SVM's UUID, remembered from task to task."""

import pytest


@pytest.fixture
def run_folder(tmp_path):
    return str(tmp_path)


@pytest.fixture
def remembered(sim, call):
    sim.ontap.svm.add_user("bob", "old")
    sim.ontap.svm.add_bucket("data", comment="old")
    call("ontap_s3_user", name="bob").ok(changed=False)
    sim.log.clear()
    return sim.ontap.svm


TASKS = [("ontap_s3_user", "bob"), ("ontap_s3_bucket", "data")]


@pytest.mark.parametrize(("module", "name"), TASKS)
def test_a_later_task_needs_no_look_up(sim, call, remembered, module, name):
    call(module, name=name).ok(changed=False)
    assert len(sim.log) == 1


@pytest.mark.parametrize(("module", "name"), TASKS)
@pytest.mark.parametrize("fate", ["renamed", "deleted"])
@pytest.mark.parametrize("in_one_loop", [False, True])
def test_the_name_leads_to_the_svm_that_has_it_now(sim, call, remembered, module, name, fate, in_one_loop):
    remembered.name = "before"
    if fate == "deleted":
        del sim.ontap.svms[remembered.uuid]
    call(module, name=name, state="absent", in_a_new_worker=not in_one_loop).fails("no SVM named svm1")

    new = sim.ontap.add_svm("svm1")
    new.add_user("bob"), new.add_bucket("data")
    call(module, name=name, state="absent", in_a_new_worker=not in_one_loop).ok(changed=True)
    assert (name in {*new.users, *new.buckets}, name in {*remembered.users, *remembered.buckets}) == (False, True)


def test_a_refused_login_is_still_tried_once(sim, call, remembered):
    call("ontap_s3_user", name="bob", password="wrong").fails("401")
    assert len(sim.log) == 1


def test_a_spoilt_hint_is_passed_over(sim, call, remembered, tmp_path):
    (hint,) = tmp_path.glob("storageops-netapp-*")
    hint.write_bytes(b"../\xff")
    call("ontap_s3_user", name="bob").ok(changed=False)
    assert hint.read_text() == remembered.uuid
