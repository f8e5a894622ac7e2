"""NetApp's own clients against the simulator."""

import json
import os
import subprocess
import tarfile

import pytest
from netapp_ontap import HostConnection, NetAppRestError
from netapp_ontap.resources import S3Bucket, S3BucketLifecycleRule, S3BucketSvm, S3Group, S3Policy, S3Service, S3User

from tests.simulator.astra import ACCOUNT_ID, TOKEN
from tests.support import ROOT, openapi


@pytest.fixture
def uuid(sim, monkeypatch):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(sim.ca_path))
    host, port = sim.hostname.split(":")
    with HostConnection(host, "admin", sim.ontap.passwords["admin"], port=int(port)):
        yield sim.ontap.svm.uuid


def test_netapp_ontap_manages_a_user(sim, uuid):
    svm = sim.ontap.svm
    sim.ontap.lister.page_size = 1
    user = S3User(uuid, name="user-1@example.org", comment="first", key_time_to_live="P6DT1H5M")
    (issued,) = user.post().http_response.json()["records"]
    assert (issued["access_key"], issued["secret_key"]) == svm.pair(user.name)
    assert [one.name for one in S3User.get_collection(uuid, fields="*")] == ["root", user.name]

    second = S3User(uuid, name=user.name)
    second.key_id = 2
    second.patch(regenerate_keys=True)
    S3User(uuid, name=user.name).patch(delete_keys=True)
    read = S3User(uuid, name=user.name)
    read.get()
    assert (read.comment, [key["id"] for key in read.to_dict()["keys"]]) == ("first", [2])

    read.delete()
    with pytest.raises(NetAppRestError, match="doesn't exist"):
        read.get()


def test_netapp_ontap_manages_a_policy_and_a_group(sim, uuid):
    sim.ontap.svm.make_key("root")
    statement = {"sid": "All", "effect": "allow", "actions": ["*"], "resources": ["*"]}
    S3Policy(uuid, name="Policy1", statements=[statement]).post()
    S3Group(uuid, name="Group1", users=[S3User(name="root")], policies=[S3Policy(name="Policy1")]).post()
    assert S3Group.find(uuid, name="Group1").policies[0].name == "Policy1"
    assert sim.ontap.svm.policies["Policy1"]["statements"] == [statement]


def test_netapp_ontap_manages_a_server_and_its_buckets(sim, uuid):
    svm, quickly = sim.ontap.svm, {"poll_interval": 0.01}
    svm.server = None
    S3Service(svm={"uuid": uuid}, name="s3.example.org", certificate={"name": "s3-cert"}).post(**quickly)
    service = S3Service(svm={"uuid": uuid})
    service.comment = "new"
    service.patch(**quickly)
    assert S3Service.find(**{"svm.name": "svm1"}).comment == "new"

    condition = {"operator": "ip_address", "source_ips": ["10.0.0.1"]}
    statement = {"effect": "allow", "actions": ["*"], "principals": ["root"], "conditions": [condition]}
    S3BucketSvm(uuid, name="one", size=2**30, policy={"statements": [statement]}).post(**quickly)
    S3Bucket(svm={"name": "svm1"}, name="two", retention={"mode": "governance", "default_period": "P1Y"}).post(
        **quickly
    )
    one = S3BucketSvm(uuid, uuid=svm.buckets["one"]["uuid"])
    S3BucketLifecycleRule(uuid, one.uuid, name="r", expiration={"object_age_days": 3}).post(**quickly)
    one.get(fields="**")
    assert one.policy.statements[0].conditions[0].source_ips == ["10.0.0.1/32"]
    assert one.lifecycle_management.rules[0].expiration.object_age_days == 3
    one.versioning_state = "enabled"
    one.patch(**quickly)
    svm.buckets["one"]["objects"] = 1
    with pytest.raises(NetAppRestError, match="holds objects"):
        one.delete(**quickly)

    svm.buckets["one"]["objects"] = 0
    one.delete(**quickly)
    assert list(svm.buckets) == ["two"]
    service.delete(**quickly)
    assert (svm.server, svm.buckets) == (None, {})


ACTOOLKIT = """
import json
from astraSDK import asups, settings
created = asups.createAsup().main("false")
while asups.getAsups().main()["items"][0]["creationState"] == "running":
    pass
print(json.dumps([asups.downloadAsup().main(created["id"]), settings.getLdapSettings().main()["items"][0]["name"]]))
"""


def test_actoolkit_collects_a_bundle_and_reads_settings(sim, tmp_path):
    config = {"astra_project": sim.hostname, "uid": ACCOUNT_ID, "headers": {"Authorization": f"Bearer {TOKEN}"}}
    (tmp_path / "config.yaml").write_text(json.dumps(config))
    command = [ROOT / ".venv/actoolkit/bin/python", "-c", ACTOOLKIT]
    env = {**os.environ, "REQUESTS_CA_BUNDLE": str(sim.ca_path)}
    bundle, setting = json.loads(subprocess.check_output(command, cwd=tmp_path, env=env, timeout=60))
    assert tarfile.is_tarfile(tmp_path / bundle)
    assert setting == "astra.account.ldap"


@pytest.mark.skipif(not os.environ.get("ASTRA_OPENAPI"), reason="ASTRA_OPENAPI does not name the vendor's document")
def test_the_openapi_check_can_fail(sim, shell):
    sim.astra.subscriptions.add(appLimit="many")
    shell.command("ansible", "localhost", "-m", "storageops.netapp.astra_subscription_info", "-a", "fields=id").ok()
    with pytest.raises(AssertionError, match="breaks the OpenAPI document"):
        openapi.validate(sim.log)
    sim.log.clear()
