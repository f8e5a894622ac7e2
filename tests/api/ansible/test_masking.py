"""Secrets stay out of what a task prints, and the names, ids and paths of its result stay whole."""

import pytest

from tests.support import ACCESS_KEY, SECRET_KEY


@pytest.mark.parametrize("password", ["netapp", "netapp-backup"])
def test_a_name_that_holds_the_password_stays_whole(sim, call, password):
    sim.ontap.passwords["admin"] = password
    name, login = "netapp-backup", {"password": password}
    assert call("ontap_s3_user_batch", users=[name], **login).ok()["created"] == [name]
    assert call("ontap_s3_user", name=name, **login).ok()["user"]["name"] == name
    group = call("ontap_s3_group", name=name, users=[name], **login).ok()
    assert (group["group"]["name"], group["group"]["users"], group["diff"]["after"]["users"]) == (name, [name], [name])
    assert group["invocation"]["module_args"]["password"] != password


def test_a_short_secret_leaves_ids_paths_and_prose_whole(sim, call, tmp_path):
    subscription = call("astra_subscription", terms="paid", payment_address={"street_address2": "4"}).ok()
    assert subscription["subscription"]["id"] in sim.astra.subscriptions.items
    sim.ontap.passwords["admin"] = "netapp"
    assert call("ontap_s3_user", name="a", comment="for netapp", password="netapp")["user"]["comment"] == "for netapp"
    dest = tmp_path / (sim.environment()["ASTRA_API_TOKEN"] + ".jsonl")
    assert call("astra_event_export", dest=str(dest)).ok()["dest"] == str(dest)


def test_a_secret_that_was_copied_into_prose_is_masked(sim, call):
    password, token = sim.ontap.passwords["admin"], sim.environment()["ASTRA_API_TOKEN"]
    entry = {"name": "bob", "access_key": ACCESS_KEY, "secret_key": SECRET_KEY, "comment": f"{password} {SECRET_KEY}"}
    result = call("ontap_s3_user_batch", users=[entry]).ok(changed=True)
    assert (password in str(result), SECRET_KEY in str(result)) == (False, False)
    sim.astra.events.add(description=f"Signed in with {token}")
    assert call("astra_event_info")["events"][0]["description"] == "Signed in with ********"


def test_each_error_of_a_batch_is_masked_among_many_secrets(sim, call):
    users = [{"name": f"u{n}", "access_key": f"{n:020}", "secret_key": f"{n:x>40}"} for n in range(400)]
    for user in users[1:]:
        sim.ontap.svm.add_user(user["name"], access_key=user["access_key"])
    sim.inject(method="POST", status=400, body={"error": {"code": 2, "message": f"Bad {users[0]['secret_key']}"}})
    result = call("ontap_s3_user_batch", users=users).fails("Bad ********")
    assert (result["errors"][0]["name"], users[0]["secret_key"] in str(result)) == ("u0", False)
