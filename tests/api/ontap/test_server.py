import signal
import threading

import pytest

from tests.support import UNKNOWN_ID


@pytest.fixture
def svm(sim):
    return sim.ontap.svm


@pytest.fixture
def server(call):
    return lambda check=False, **args: call("ontap_s3_server", check, **args)


@pytest.mark.parametrize("release", ["9.7", "9.8", "9.15.1", "9.19.1"])
@pytest.mark.parametrize("knows_release", [True, False])
def test_a_servers_life_on_each_release(sim, svm, call, server, release, knows_release):
    sim.ontap.set_release(release)
    sim.inject(path="/api/cluster?", status=403, times=0 if knows_release else 99)
    svm.server = None
    assert call("ontap_s3_server_info").ok()["servers"] == []
    args = {"name": "S3.example.org", **({} if release == "9.7" else {"is_https_enabled": False})}
    created = server(**args).ok(changed=True)["server"]
    assert call("ontap_s3_server_info").ok()["servers"] == [created]
    assert ("max_key_time_to_live" in created) == (release in ("9.15.1", "9.19.1"))
    server(**args).ok(changed=False)
    server(state="absent").ok(changed=True)
    server(state="absent").ok(changed=False)


def test_no_default_overwrites_a_setting(sim, svm, server):
    svm.server.update(secure_port=8443, is_http_enabled=True, enabled=False)
    server(comment="new").ok(changed=True)
    assert [write.body for write in sim.writes()] == [{"comment": "new"}]


def test_limits_are_set_in_any_spelling_and_cleared(svm, server):
    limits = ("max_key_time_to_live", "min_lock_retention_period", "max_lock_retention_period")
    for values, changed in ((("2w", "7d", "1y"), True), (("P14D", "P7D", "365 days"), False), (("", "", "none"), True)):
        assert not server(**dict(zip(limits, values))).ok(changed).warned
    assert [svm.server[limit] for limit in limits] == ["PT0S", "none", "none"]


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ({"state": "absent"}, "still has buckets: data"),
        ({"name": "data.example.org"}, "name of a bucket"),
        ({"name": "s3_1"}, "not a domain name"),
        ({"port": 0}, "from 1 to 65535"),
        ({"min_lock_retention_period": "2y", "max_lock_retention_period": "1y"}, "must not be above"),
        ({"max_lock_retention_period": "7d"}, "Bucket data locks objects for P30D"),
        ({"svm": "bare"}, "Set name"),
        ({"svm": "bare", "name": "s3.example.org"}, "needs certificate_name"),
        ({"svm": UNKNOWN_ID, "state": "absent"}, "Check svm"),
    ],
)
def test_what_cannot_work_fails_before_any_write(sim, svm, server, args, cause, check):
    svm.add_bucket("data", retention={"mode": "governance", "default_period": "P30D"})
    sim.ontap.add_svm("bare", has_s3=False)
    server(check, **args).fails(cause)
    assert not sim.writes()


def test_a_limit_needs_its_release(sim, server):
    sim.ontap.set_release("9.14.1")
    server(comment="new", max_key_time_to_live="1d").fails("needs ONTAP 9.15.1")
    assert not sim.writes()


@pytest.mark.parametrize("lists_jobs", [False, True])
def test_deleting_never_takes_a_user_along(sim, svm, server, lists_jobs):
    sim.ontap.lists_server_jobs, sim.ontap.jobs.reads_to_finish = lists_jobs, 4
    sim.inject(method="DELETE", meanwhile=lambda: svm.add_user("late"))
    server(state="absent").ok(changed=True)
    assert (svm.server, "late" in svm.users, sim.writes()[0].query) == (None, True, {"delete_all": "false"})
    svm.set_server(svm.new_server())
    server(state="absent").fails("still has users: late")


def test_a_restart_needs_permission(sim, svm, server):
    assert "allow_restart" in server(True, certificate_name="renewed-cert").ok(changed=True).warned
    server(certificate_name="renewed-cert").fails("allow_restart: true")
    result = server(certificate_name="renewed-cert", allow_restart=True).ok(changed=True)
    assert (result["diff"]["after"]["enabled"], result["server"]["enabled"]) == (True, True)
    assert (svm.server["certificate"], svm.server["enabled"]) == ({"name": "renewed-cert"}, True)


def test_no_restart_where_ontap_needs_none(sim, svm, server):
    server(port=8080, enabled=False).ok(changed=True)
    server(port=8081, enabled=True).ok(changed=True)
    svm.changed_only_when_stopped = ()
    server(port=8082, allow_restart=True).ok(changed=True)
    bodies = [{"enabled": False}, {"port": 8080}, {"port": 8081}, {"enabled": True}, {"port": 8082}]
    assert [write.body for write in sim.writes()] == bodies


def test_the_server_is_started_again_when_the_change_fails_or_is_interrupted(sim, svm, server):
    sim.inject(method="PATCH", skip=2, status=400, body={"error": {"code": 92405903, "message": "Bad certificate"}})
    server(port=8080, allow_restart=True).fails("Bad certificate", "running again", changed=True)
    assert svm.server["enabled"]
    sim.inject(
        method="PATCH",
        skip=1,
        stall=0.1,
        meanwhile=lambda: signal.pthread_kill(threading.main_thread().ident, signal.SIGINT),
    )
    server(port=8080, allow_restart=True).fails("interrupted", "running again", changed=True)
    assert (svm.server["enabled"], svm.server["port"]) == (True, 80)


def test_a_server_that_stays_stopped_is_named(sim, server):
    sim.inject(method="PATCH", skip=3, status=403)
    server(port=8080, allow_restart=True).fails("may still be stopped", changed=True)


@pytest.mark.parametrize(
    ("kind", "args"),
    [
        ("user", {"name": "bob"}),
        ("user_batch", {"users": ["bob"]}),
        ("policy", {"name": "p"}),
        ("group", {"name": "g", "users": ["bob"]}),
        ("bucket", {"name": "data"}),
    ],
)
def test_under_check_mode_the_server_may_only_have_been_pretended(svm, call, kind, args):
    svm.server = None
    assert "earlier task" in call(f"ontap_s3_{kind}", True, **args).ok(changed=True).warned
    call(f"ontap_s3_{kind}", **args).fails("Create an S3 server")
