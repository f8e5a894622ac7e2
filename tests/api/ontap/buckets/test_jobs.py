import pytest


@pytest.mark.parametrize("reads", [0, 1, 9])
def test_the_task_ends_when_the_job_has(sim, svm, bucket, clock, reads):
    sim.ontap.jobs.reads_to_finish = reads
    assert bucket(request_timeout=8).ok(changed=True)["bucket"]["uuid"] == svm.buckets["data"]["uuid"]
    assert (clock.sleeps == sorted(clock.sleeps), sim.writes()[0].query) == (True, {"return_timeout": "4"})


@pytest.mark.parametrize("state", ["failure", "error"])
def test_a_failed_job_is_a_failure_with_its_message(sim, bucket, state):
    sim.ontap.jobs.failures, sim.ontap.jobs.failed_state = [(92733688, "No aggregate has room")], state
    assert bucket().fails("No aggregate has room")["code"] == "92733688"
    assert len(sim.writes()) == 1


def test_a_failed_job_that_left_a_bucket_is_a_change(sim, svm, bucket):
    sim.ontap.jobs.failures = [(92405863, "The policy was not created")]
    sim.inject(path="/jobs/", meanwhile=lambda: svm.add_bucket("data"))
    bucket().fails("policy was not created", changed=True)


def test_a_job_that_says_to_try_again_is_tried_again(sim, bucket):
    sim.ontap.jobs.failures = [(92405811, "Wait a few minutes")]
    bucket().ok(changed=True)
    assert len(sim.writes()) == 2


def test_on_timeout_ontap_carries_on(sim, bucket):
    sim.ontap.jobs.reads_to_finish = 1000
    bucket(wait_timeout=30).fails("ONTAP carries on", "wait_timeout", changed=True)
    sim.ontap.jobs.finish_all()
    bucket().ok(changed=False)


@pytest.mark.parametrize("status", [403, 404, 200])
def test_where_the_job_cannot_be_read_the_bucket_is(sim, bucket, status):
    sim.ontap.jobs.reads_to_finish = 12
    sim.inject(path="/jobs/", status=status, times=999)
    bucket().ok(changed=True)
    sim.ontap.jobs.failures = [(92405778, "No")]
    bucket(comment="new").fails("may have failed", changed=True)
    assert len(sim.writes()) == 2


@pytest.mark.parametrize("reads", [3, 14])
def test_after_a_lost_reply_a_slow_job_still_makes_one_bucket(sim, svm, bucket, reads):
    sim.ontap.jobs.reads_to_finish = reads
    sim.inject(method="POST", drop=True, applied=True)
    bucket().ok(changed=True)
    assert list(svm.buckets) == ["data"]


def test_a_bucket_that_someone_else_created_first_is_changed(sim, svm, bucket):
    sim.inject(method="POST", meanwhile=lambda: svm.add_bucket("data"))
    bucket(comment="ours").ok(changed=True)
    assert svm.buckets["data"]["comment"] == "ours"
