import pytest

from tests.support import ACCESS_KEY, SECRET_KEY, UNKNOWN_ID


@pytest.mark.parametrize("users", [{"name": "ann"}, '{"name": "ann"}'])
def test_a_dictionary_in_place_of_a_list_purges_nothing(sim, call, users):
    sim.ontap.svm.add_user("bob")
    call("ontap_s3_user_batch", users=users, purge=True).fails("users must be a list")
    assert not sim.log


def test_false_and_empty_options_exclude_nothing(call):
    call("ontap_s3_user", name="bob", delete_keys=False, regenerate_keys=True, access_key="").ok(changed=True)
    call("ontap_s3_user", name="bob", delete_keys=True, regenerate_keys="no", rotate_within="").ok(changed=True)


@pytest.mark.parametrize(
    ("module", "args", "message"),
    [
        ("astra_asup", {"id": UNKNOWN_ID, "data_window_end": 0}, "id cannot go with data_window_end"),
        ("ontap_s3_user", {"name": "a", "secret_key": SECRET_KEY}, "access_key and secret_key go together"),
        (
            "ontap_s3_user_batch",
            {"users": [{"name": "a", "access_key": ACCESS_KEY, "secret_key": SECRET_KEY, "delete_keys": True}]},
            "delete_keys cannot go with access_key",
        ),
    ],
)
def test_the_spec_says_what_goes_together(sim, call, module, args, message):
    assert SECRET_KEY not in str(call(module, **args).fails(message))
    assert not sim.log
