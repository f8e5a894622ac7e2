"""The simulator must refuse what the vendor's documents refuse, or passing against it would mean little."""

import pytest
import urllib3

from tests.simulator.astra import ACCOUNT_ID, TOKEN
from tests.simulator.ontap import OAUTH_TOKEN
from tests.simulator.server import Simulator
from tests.support import ACCESS_KEY, SECRET_KEY

ASUP = {"type": "application/astra-asup", "version": "1.0", "upload": "false"}
ASUP_TYPE = "application/astra-asup+json"


@pytest.fixture(scope="module")
def simulator():
    with Simulator("9.13.1") as started:
        yield started


def ask(simulator, method, path, token, body=None, content_type="application/json"):
    with urllib3.PoolManager(ca_certs=str(simulator.ca_path)) as pool:
        headers = {"Authorization": f"Bearer {token}", "Content-Type": content_type}
        return pool.request(method, f"https://{simulator.hostname}{path}", json=body, headers=headers)


@pytest.mark.parametrize(
    ("target", "body", "content_type", "problem"),
    [
        ("asups?skip=1", None, "", 6),
        ("settings?continue=AAAA", None, "", 6),
        ("events?limit=0", None, "", 5),
        ("events?filter=a eq 'b',c eq 'd'", None, "", 5),
        ("asups", ASUP, "application/json", 12),
        ("asups", {**ASUP, "extra": 1}, ASUP_TYPE, 8),
        ("asups", {**ASUP, "upload": False}, ASUP_TYPE, 8),
        ("asups", {**ASUP, "metadata": {"labels": []}}, ASUP_TYPE, 8),
        ("asups", {**ASUP, "dataWindowStart": "2020-01-01T00:00:00Z"}, ASUP_TYPE, 9),
    ],
)
def test_astra_is_strict(simulator, target, body, content_type, problem):
    reply = ask(
        simulator, "POST" if body else "GET", f"/accounts/{ACCOUNT_ID}/core/v1/{target}", TOKEN, body, content_type
    )
    assert (reply.status, reply.json()["type"].rpartition("/")[2]) == (400, str(problem))


@pytest.mark.parametrize(
    ("method", "target", "body"),
    [
        ("GET", "users?fields=key_expiry_time", None),
        ("POST", "users", {"name": "a", "key_time_to_live": "P1D"}),
        ("PATCH", "users/root?delete_keys=true", {}),
        ("PATCH", "users/root?regenerate_keys=true", {"key_id": 1}),
    ],
)
def test_ontap_knows_only_the_fields_of_its_release(simulator, method, target, body):
    reply = ask(simulator, method, f"/api/protocols/s3/services/{simulator.ontap.svm.uuid}/{target}", OAUTH_TOKEN, body)
    assert (reply.status, reply.json()["error"]["code"]) == (400, "262179")


def test_it_can_be_steered_over_https(simulator):
    assert ask(simulator, "POST", "/simulator/events", "", {"severity": "critical"}).json()["severity"] == "critical"
    ask(simulator, "POST", "/simulator/faults", "", {"path": "/api/cluster", "status": 503})
    assert [ask(simulator, "GET", "/api/cluster", OAUTH_TOKEN).status for _ in range(2)] == [503, 200]
    assert ask(simulator, "GET", "/simulator/requests", "").json()[-1] == {"method": "GET", "target": "/api/cluster"}


def rule(code, method, target, **body):
    return pytest.param(method, target, body, str(code), id=f"{code} {method}")


def names(*listed):
    return [{"name": name} for name in listed]


PAIR = {"access_key": ACCESS_KEY, "secret_key": SECRET_KEY}
ALLOW = {"effect": "allow", "actions": ["*"], "resources": ["*"]}


@pytest.mark.parametrize(
    ("method", "target", "body", "code"),
    [
        rule(92406083, "POST", "users", name="a", key_time_to_live="P1096DT0S"),
        rule(92406200, "POST", "users", name="a", **PAIR),
        rule(92406201, "POST", "users", name="a", access_key=ACCESS_KEY),
        rule(92406205, "POST", "users", name="a", **{**PAIR, "access_key": ACCESS_KEY.lower()}),
        rule(92406082, "PATCH", "users/bob?regenerate_keys=true&delete_keys=true"),
        rule(92406088, "PATCH", "users/bob", key_time_to_live="P1W"),
        rule(92406108, "PATCH", "users/bob", key_id=1),
        rule(92406202, "PATCH", "users/bob?delete_keys=true", **PAIR),
        rule(92406308, "PATCH", "users/bob?delete_keys=true"),
        rule(92406207, "POST", "groups", name="g"),
        rule(92405942, "POST", "groups", name="team", users=names("bob")),
        rule(92405931, "POST", "groups", name="a b", users=names("bob")),
        rule(92405896, "PATCH", "groups/1", users=[]),
        rule(262222, "PATCH", "groups/1", users=names("bob", "bob")),
        rule(92406154, "PATCH", "groups/1", users=names("nobody")),
        rule(92406307, "PATCH", "groups/1", users=names("root")),
        rule(92405937, "PATCH", "groups/1", policies=names("none")),
        rule(92405954, "POST", "policies", name="FullAccess"),
        rule(92405953, "PATCH", "policies/FullAccess", comment="mine"),
        rule(92405906, "POST", "policies", name="p", statements=[{**ALLOW, "actions": ["Read"]}]),
        rule(92405863, "POST", "policies", name="p", statements=[{**ALLOW, "resources": ["arn:aws:s3:::a"]}]),
    ],
)
def test_ontap_refuses_with_the_codes_of_its_error_tables(sim, method, target, body, code):
    sim.ontap.svm.add_user("bob", **PAIR)
    sim.ontap.svm.add_group("team", ["bob"])
    reply = ask(sim, method, f"/api/protocols/s3/services/{sim.ontap.svm.uuid}/{target}", OAUTH_TOKEN, body)
    assert reply.json()["error"]["code"] == code
