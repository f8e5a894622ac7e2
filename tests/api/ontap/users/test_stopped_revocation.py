import pytest

from tests.simulator.faults import Fault
from tests.support.credentials import saved_pairs


@pytest.fixture
def file(tmp_path):
    return tmp_path / "credentials"


@pytest.fixture
def svm(sim, call, file):
    """As after one rotation: the profile bob has key 2, and bob-1 has key 1."""
    call("ontap_s3_user", name="bob", key_time_to_live="90d", credentials_file=str(file)).ok()
    call("ontap_s3_user", name="bob", key_id=2, regenerate_keys=True, credentials_file=str(file)).ok()
    return sim.ontap.svm


def stopped_revocation(sim, svm, call, file):
    args = {"name": "bob", "revoked_keys": [svm.pair("bob", 2)[0]], "credentials_file": str(file)}
    sim.inject(
        method="PATCH", drop=True, applied=True, meanwhile=lambda: sim.faults.insert(0, Fault(status=401, times=99))
    )
    failure = call("ontap_s3_user", **args).fails("never arrived", changed=True)
    sim.faults.clear()
    return args, failure["msg"]


def test_the_run_after_a_stopped_revocation_of_key_2_mends_the_profile_or_warns(sim, svm, call, file):
    args, _said = stopped_revocation(sim, svm, call, file)
    warned = call("ontap_s3_user", **args).ok().warned
    assert warned or saved_pairs(file)["bob"] in (svm.pair("bob", 1), svm.pair("bob", 2))


@pytest.mark.parametrize("option", ["rotate_unsaved", "regenerate_keys"])
def test_the_advice_after_a_stopped_revocation_of_key_2_replaces_that_key(sim, svm, call, file, option):
    sound = svm.pair("bob", 1)
    args, said = stopped_revocation(sim, svm, call, file)
    call("ontap_s3_user", **args, **{option: True}, **({"key_id": 2} if "key_id" in said else {})).ok()
    assert (svm.pair("bob", 1) == sound, svm.pair("bob", 2) in saved_pairs(file).values()) == (True, True), said


def test_with_a_stale_file_the_users_profile_is_not_left_dead_in_silence(svm, call, file):
    leaked = svm.make_key("bob", 2)["access_key"]
    warned = call("ontap_s3_user", name="bob", revoked_keys=[leaked], credentials_file=str(file)).ok().warned
    assert warned or saved_pairs(file)["bob"] == svm.pair("bob", 2), list(saved_pairs(file))


def test_a_key_that_the_same_task_ends_is_not_said_to_stay_valid(svm, call):
    users = [{"name": "bob", "revoked_keys": [svm.add_user("ann")["access_key"]]}, {"name": "ann", "delete_keys": True}]
    result = call("ontap_s3_user_batch", users=users).ok(changed=True)
    assert not svm.users.get("ann", {}).get("keys")
    assert "stays valid" not in result.warned
