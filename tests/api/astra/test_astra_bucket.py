import pytest

NEW = {"name": "backups", "server_url": "s3.example.org", "credential": "key"}


@pytest.fixture
def key(sim):
    return sim.astra.credentials.add("key", {}, keyType="s3")


def test_a_new_bucket_gets_the_defaults_and_is_waited_for(sim, key, call):
    sim.astra.buckets.reads_to_discover = 5
    bucket = call("astra_bucket", **{**NEW, "server_url": "https://s3.example.org/"}).ok(changed=True)["bucket"]
    fields = ("provider", "server_url", "bucket_name", "credential_id", "state")
    assert [bucket[field] for field in fields] == ["ontap-s3", "s3.example.org", "backups", key["id"], "available"]
    call("astra_bucket", **{**NEW, "credential": key["id"].upper()}).ok(changed=False)


def test_labels_hold_though_the_listing_lacks_them(sim, key, call):
    sim.astra.buckets.lists_tersely = True
    for changed in (True, False):
        assert call("astra_bucket", **NEW, labels={"a": "b"}).ok(changed)["bucket"]["labels"] == {"a": "b"}
    assert call("astra_bucket_info", name="backups").ok()["buckets"][0]["state_details"] == []
    sim.log.clear()  # The OpenAPI document promises the fields.


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ({"provider": "aws"}, "has provider: ontap-s3"),
        ({"server_url": "other.example.org"}, "has server_url"),
        ({"bucket_name": "other"}, "has bucket_name"),
        ({"name": "new"}, "needs server_url and credential"),
        ({"credential": "twice"}, "Several credentials"),
        ({"credential": "api"}, "key_type apikey"),
    ],
)
def test_what_cannot_work_fails_before_any_write(sim, key, call, args, cause, check):
    sim.astra.buckets.add("backups", key)
    for name, key_type in (("twice", "s3"), ("twice", "s3"), ("api", "apikey")):
        sim.astra.credentials.add(name, {}, keyType=key_type)
    call("astra_bucket", check, **{"name": "backups", **args}).fails(cause)
    assert not sim.writes()


def test_a_missing_credential_only_warns_under_check_mode(sim, call):
    assert "no credential key" in call("astra_bucket", True, **NEW).ok(changed=True).warned
    call("astra_bucket", **NEW).fails("no credential key")
    assert not sim.writes()


def test_of_credentials_that_share_a_name_the_one_in_use_is_meant(sim, key, call):
    sim.astra.buckets.add("backups", sim.astra.credentials.add("key", {}, keyType="s3"))
    call("astra_bucket", name="backups", credential="key").ok(changed=False)


def test_a_state_from_before_the_new_credential_is_not_taken_for_its_outcome(sim, key, call):
    sim.astra.buckets.stale_reads, sim.astra.buckets.reads_to_discover = 3, 5
    sim.astra.buckets.add("backups", sim.astra.credentials.add("old", {}), "svm1.example.org")
    result = call("astra_bucket", name="backups", credential="key").fails("has failed", "refused", changed=True)
    assert (result["bucket"]["state"], sim.writes()[0].body.keys()) == ("failed", {"type", "version", "credentialID"})


def test_a_bucket_that_is_out_of_reach_is_waited_for_unless_asked_not_to(sim, key, call):
    sim.astra.buckets.add("backups", key, state="removed")
    call("astra_bucket", name="backups").fails("still removed after wait_timeout")
    call("astra_bucket", name="backups", wait=False).ok(changed=False)


@pytest.mark.parametrize(("problem", "advice"), [(83, "Delete its backups"), (84, "another bucket the default")])
def test_a_bucket_in_use_stays(sim, key, call, problem, advice):
    sim.astra.buckets.in_use[sim.astra.buckets.add("backups", key)["id"]] = problem
    call("astra_bucket", name="backups", state="absent").fails(advice)
    assert len(sim.writes()) == 1


def test_a_bucket_that_is_out_of_reach_says_what_to_check(sim, call):
    sim.astra.buckets.add("far", sim.astra.credentials.add("far", {}), state="removed")
    result = call("astra_bucket", name="far", wait_timeout=1).fails("its address, elsewhere.example.org", "key")
    assert "carries on" not in result["msg"]


def test_a_later_task_does_not_trust_the_state_from_before_a_move(sim, call):
    buckets = sim.astra.buckets
    buckets.stale_reads, buckets.reads_to_discover = 6, 8
    key = sim.ontap.svm.add_user("backup")
    old = sim.astra.credentials.add("old", {"accessKey": key["access_key"], "accessSecret": key["secret_key"]})
    buckets.add("moved", old, "svm1.example.org"), sim.astra.credentials.add("dead", {})
    moved = call("astra_bucket", name="moved", credential="dead", wait=False).ok(changed=True)["bucket"]
    call("astra_bucket", name="moved", stale_state=moved["state"]).fails("has failed")
