"""Every role, in each combination of the flag --check and the keyword check_mode."""

import re
from datetime import timedelta

import pytest

from tests.support import SECRET_KEY
from tests.support.ansible import OWN_LOGINS, PREFIX, logins
from tests.support.credentials import saved_pairs
from tests.support.role_examples import EXAMPLES, LDAP


def set_the_scene(sim):
    sim.astra.events.fill(3)
    sim.ontap.svm.add_user("backup", expires_in=timedelta(days=1))
    sim.astra.buckets.add("main", sim.astra.credentials.add("backup", {}, keyType="s3"), "svm1.example.org")


def astra_has_the_saved_key(sim, folder):
    secret = sim.astra.credentials.secret(sim.astra.buckets.all()[0]["credentialID"])
    return tuple(secret.values()) == saved_pairs(folder / "credentials")["backup"] == sim.ontap.svm.pair("backup", 2)


BY_BUCKET = {**EXAMPLES["s3_key_rotation"], "astra_credential": "", "astra_bucket": "main"}
CASES = [
    (
        "astra_config",
        {},
        lambda sim, _: (
            sim.astra.settings.named(LDAP["name"])["currentConfig"]["credentialId"] in sim.astra.credentials.items
        ),
    ),
    ("astra_support_case", {}, lambda _, folder: (folder / "case/report.html").exists()),
    (
        "ontap_s3_access",
        {},
        lambda sim, folder: saved_pairs(folder / "credentials")["ann"] == sim.ontap.svm.pair("ann"),
    ),
    ("ontap_s3_audit", {}, lambda _, folder: (folder / "audit/report.html").exists()),
    ("s3_key_rotation", {}, astra_has_the_saved_key),
    ("s3_key_rotation", BY_BUCKET, astra_has_the_saved_key),
]


@pytest.mark.parametrize("flags", [[], ["--check"]], ids=["no flag", "flag"])
def test_the_keyword_decides(controller, new_sim, tmp_path, flags):
    plays, hosts, scenes = [], {}, []
    for keyword in (True, False):
        for number, (role, more, holds) in enumerate(CASES):
            host, sim = f"{role}-{number}-{keyword}", new_sim()
            set_the_scene(sim)
            (tmp_path / host).mkdir()
            variables = {f"{role}_{name}": value for name, value in {**EXAMPLES[role], **more}.items()}
            hosts[host] = {**logins(sim), **variables, "storageops_netapp_base_dir": str(tmp_path / host)}
            imported = {"ansible.builtin.import_role": {"name": PREFIX + role}, "check_mode": keyword}
            plays.append({"hosts": host, "module_defaults": OWN_LOGINS, "tasks": [imported]})
            scenes.append((host, sim, keyword, holds))

    output = controller.plays(plays, hosts, *flags, "--diff", "-vvvv").ok().output

    assert SECRET_KEY not in output
    for host, sim, keyword, holds in scenes:
        assert re.search(rf"{host} +: ok=\d+ +changed=[1-9]", output), host
        if keyword:
            assert (sim.writes(), list((tmp_path / host).iterdir())) == ([], []), host
        else:
            assert holds(sim, tmp_path / host), host


def test_on_an_empty_system_an_earlier_role_may_have_pretended(sim, controller):
    controller.role("s3_key_rotation", EXAMPLES["s3_key_rotation"], "--check").ok(changed=True)
    assert not sim.writes()
