"""netapp.ontap against the simulator, and in agreement with our modules on what is unchanged."""

import os

import pytest

from tests.support import ROOT
from tests.support.ansible import task

CONDITIONS = [{"operator": "ip_address", "source_ips": ["10.0.0.1"]}]
STATEMENT = {"sid": "1", "effect": "allow", "actions": ["GetObject", "ListBucket"], "principals": ["root"]}
BUCKET = {
    "comment": "both",
    "size": 2**30,
    "aggregates": ["aggr1"],
    "constituents_per_aggregate": 4,
    "versioning_state": "enabled",
    "snapshot_policy": "default",
    "qos_policy": {"max_throughput_iops": 100},
    "audit_event_selector": {"access": "read", "permission": "all"},
    "policy": {"statements": [{**STATEMENT, "resources": ["*"], "conditions": CONDITIONS}]},
}
SERVER = {"name": "s3.example.org", "comment": "both", "certificate_name": "s3-cert", "enabled": True}


@pytest.fixture
def play(sim, shell):
    sim.ontap.jobs.reads_to_finish = 0  # The peer would wait 20 seconds between two looks at a job.
    env = {
        "ANSIBLE_COLLECTIONS_PATH": f"{os.environ['TEST_COLLECTIONS']}:{ROOT / '.venv/peer'}",
        "ANSIBLE_DEPRECATION_WARNINGS": "false",
        "REQUESTS_CA_BUNDLE": str(sim.ca_path),
    }
    return lambda *tasks: [result.ok()["changed"] for result in shell.play(list(tasks), env=env)]


@pytest.fixture
def peer(sim):
    host, port = sim.hostname.split(":")
    login = {"hostname": host, "http_port": port, "username": "admin", "password": sim.ontap.passwords["admin"]}
    login.update(https=True, use_rest="always", vserver="svm1")
    return lambda module, **args: {f"netapp.ontap.na_ontap_s3_{module}": {**login, **args}}


def test_what_one_made_is_unchanged_for_the_other(sim, play, peer):
    other = sim.ontap.add_svm("svm2", has_s3=False)
    sim.ontap.svm.server = None
    changes = play(
        peer("services", **SERVER),
        task("ontap_s3_server", **SERVER),
        task("ontap_s3_server", vserver="svm2", **SERVER),
        peer("services", vserver="svm2", **SERVER),
        peer("buckets", name="theirs", **BUCKET),
        task("ontap_s3_bucket", name="theirs", **BUCKET),
        task("ontap_s3_bucket", name="ours", **BUCKET),
        peer("buckets", name="ours", **BUCKET),
        peer("buckets", name="ours", state="absent"),
        peer("services", vserver="svm2", name="s3.example.org", state="absent"),
    )
    assert changes == [True, False] * 4 + [True, True]
    assert (list(sim.ontap.svm.buckets), other.server) == (["theirs"], None)
