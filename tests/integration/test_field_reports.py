"""What users of similar modules have reported. Every playbook run is also checked for deprecation warnings."""

import trustme

from tests.simulator.ontap import OAUTH_TOKEN, SELF_SERVICE
from tests.simulator.server import Simulator
from tests.support import ACCESS_KEY, SECRET_KEY
from tests.support.ansible import task


def user(**args):
    return task("ontap_s3_user", **{"name": "bob", **args})


def test_keys_are_untouched_under_check(sim, ansible):
    key = sim.ontap.svm.add_user("bob")
    for result in ansible.play([user(regenerate_keys=True), user(delete_keys=True)], "--check"):
        assert "secret_key" not in result.ok(changed=True)
    assert (sim.ontap.svm.users["bob"]["keys"], sim.writes()) == ({1: key}, [])


def test_new_keys_and_a_new_comment_take_a_patch_each(sim, ansible):
    sim.ontap.svm.add_user("bob")
    sim.ontap.svm.fails_after_regenerating = True
    (result,) = ansible.play([user(regenerate_keys=True, comment="new")])
    assert (result["access_key"], result["secret_key"]) == sim.ontap.svm.pair("bob")
    assert [(write.query, write.body) for write in sim.writes()] == [
        ({}, {"comment": "new"}),
        ({"regenerate_keys": "true"}, {"key_id": 1}),
    ]


def test_an_empty_comment_clears_and_a_null_one_leaves_alone(sim, ansible):
    sim.ontap.svm.add_user("bob", "old")
    run = ansible.play([user(comment=None, state=None, regenerate_keys=None), user(comment=""), user(comment="")])
    assert [result.ok()["changed"] for result in run] == [False, True, False]
    assert sim.ontap.svm.users["bob"]["comment"] == ""


def test_the_same_supplied_keys_on_a_second_cluster(sim, ansible):
    with Simulator("9.16.1") as second:
        second.ontap.svm.add_user("bob")
        here = user(access_key=ACCESS_KEY, secret_key=SECRET_KEY)
        there = user(
            access_key=ACCESS_KEY, secret_key=SECRET_KEY, hostname=second.hostname, ca_path=str(second.ca_path)
        )
        assert [result.ok()["changed"] for result in ansible.play([here, there, there])] == [True, True, False]
        assert sim.ontap.svm.pair("bob") == second.ontap.svm.pair("bob") == (ACCESS_KEY, SECRET_KEY)


def test_the_only_match_is_on_a_later_page(sim, ansible):
    sim.ontap.lister.searched_per_page = 1
    svm = sim.ontap.add_svm("svm2")
    svm.add_user("bob")
    for number, name in enumerate(("other", "team")):
        svm.groups[name] = {"id": number, "name": name, "comment": "", "users": [], "policies": []}
    found, group = ansible.play(
        [task("ontap_s3_user_info", svm="svm2", name="bob"), task("ontap_s3_group", svm="svm2", name="team")]
    )
    assert [one["name"] for one in found["users"]] == ["bob"]
    group.ok(changed=False)


def test_a_stall_a_503_and_a_locked_svm_are_tried_again(sim, ansible):
    faults = [
        sim.inject(path="/svm/svms", stall=3),
        sim.inject(method="GET", path="/users", status=503),
        sim.inject(method="POST", status=400, body={"error": {"code": 2621573, "message": "locked"}}),
    ]
    (result,) = ansible.play([user(request_timeout=1)])
    assert (result.ok(changed=True)["secret_key"], result.warned) == (sim.ontap.svm.pair("bob")[1], "")
    assert [fault.hits for fault in faults] == [1, 1, 1]


def test_awkward_passwords(sim, ansible):
    sim.ontap.passwords.update(umlaut="Grün£9", short="a_")
    sim.ontap.svm.secret_prefix = "xa_ya_"
    short = {"username": "short", "password": "a_"}
    accepted, single, batch = ansible.play(
        [
            user(name="root", username="umlaut", password="Grün£9"),
            user(**short),
            task("ontap_s3_user_batch", users=["ann"], **short),
        ]
    )
    accepted.ok()
    assert single["secret_key"] == sim.ontap.svm.pair("bob")[1]
    assert batch["credentials"][0]["secret_key"] == sim.ontap.svm.pair("ann")[1]
    assert single["invocation"]["module_args"]["password"] != "a_"


def test_the_systems_store_and_the_tasks_options_win_over_requests_ca_bundle(sim, ansible, tmp_path):
    other, company = str(tmp_path / "other.pem"), str(sim.ca_path)
    trustme.CA().cert_pem.write_to_path(other)
    tasks = [
        task("ontap_s3_user_info", **args)
        for args in ({}, {"ca_path": other}, {"ca_path": other, "validate_certs": False})
    ]
    for system, variable in ((company, other), (other, company)):
        env = {"ONTAP_CA_PATH": "", "SSL_CERT_FILE": system, "REQUESTS_CA_BUNDLE": variable}
        by_default, wrong_ca, unverified = ansible.play(tasks, env=env)
        by_default.ok()
        wrong_ca.fails("could not be verified")
        unverified.ok()


def test_each_login_works_and_each_refusal_has_its_own_remedy(sim, ansible, tmp_path):
    def certificate(ca, name):
        issued = ca.issue_cert("admin")
        issued.cert_chain_pems[0].write_to_path(tmp_path / f"{name}.pem")
        issued.private_key_pem.write_to_path(tmp_path / f"{name}.key")
        return {"cert_filepath": str(tmp_path / f"{name}.pem"), "key_filepath": str(tmp_path / f"{name}.key")}

    logins = [
        certificate(sim.client_ca, "trusted"),
        {"api_token": OAUTH_TOKEN},
        {"user": "admin", "pass": sim.ontap.passwords["admin"]},
        certificate(trustme.CA(), "unknown"),
        {"password": "mistyped"},
        {"username": SELF_SERVICE, "password": sim.ontap.passwords[SELF_SERVICE]},
    ]
    *accepted, rejected, unauthorised, forbidden = ansible.play([task("ontap_s3_user_info", **one) for one in logins])
    assert [result.ok()["users"][0]["name"] for result in accepted] == ["root"] * 3
    rejected.fails("rejected the client certificate", "client CA")
    assert unauthorised.fails("did not accept the login")["status"] == 401
    assert (forbidden.fails("role does not allow")["status"], forbidden["code"]) == (403, "6")


def test_what_yaml_makes_of_unquoted_values(sim, ansible):
    for time in ("2026-05-18T23:00:00Z", "2026-05-19T11:49:51Z", "2026-05-19T11:49:52Z"):
        sim.astra.events.add(eventTime=time)
    times = ["'2026-05-19T11:49:52Z'", "2026-05-19T11:49:52Z", "2026-05-19 13:49:52+02:00", "2026-05-19"]
    lost = ["name: 0123", "name: 1.10", "name: bob, comment: no", "name: bob, password: 0123"]
    run = ansible.play(
        "".join(f"- storageops.netapp.astra_event_info: {{since: {time}}}\n" for time in times)
        + "".join(f"- storageops.netapp.ontap_s3_user: {{{args}}}\n  ignore_errors: true\n" for args in lost)
    )
    assert [len(result["events"]) for result in run.results[:4]] == [1, 1, 1, 2]
    assert all("in quotes" in result.fails()["msg"] for result in run.results[4:])
    assert (len(run.results), sim.writes()) == (8, [])


def test_an_empty_group_and_a_numeric_sid_are_unchanged_the_second_time(sim, ansible):
    sim.ontap.svm.add_group("g")
    statements = [{"sid": 1, "effect": "allow", "actions": ["*"], "resources": ["*"]}]
    tasks = [task("ontap_s3_group", name="g", users=[]), task("ontap_s3_policy", name="p", statements=statements)]
    assert [result.ok()["changed"] for result in ansible.play(tasks * 2)] == [False, True, False, False]


def test_a_certificate_for_another_name_is_refused(sim, ansible):
    # 127.1 is the simulator's address too, but its certificate does not list that spelling.
    (result,) = ansible.play([task("ontap_s3_user_info", hostname=sim.hostname.replace("127.0.0.1", "127.1"))])
    result.fails("could not be verified")
    assert not sim.log


def test_a_wrong_password_in_a_loop_is_tried_once(sim, ansible):
    looped = task("ontap_s3_user", {"loop": list("abcdefgh")}, name="{{ item }}", svm="{{ item }}", password="wrong")
    retried = task("ontap_s3_user_info", {"retries": 1, "delay": 0, "until": "false"}, password="wrong")
    result, _retried = ansible.play([looped, retried])
    assert [(item["status"], "did not accept" in item["msg"]) for item in result["results"]] == [(401, True)] * 8
    assert len(sim.log) == 1 + 2
