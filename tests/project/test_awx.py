"""The recipes for AWX, against a stand-in and AWX's own parts: its credential injector, ansible-runner and -builder."""

import copy
import json
import shutil

import pytest
import yaml
from ansible_collections.storageops.netapp.plugins.module_utils._astra import client
from ansible_collections.storageops.netapp.plugins.module_utils._ontap.rest import login
from ansible_rulebook.util import substitute_variables
from awx_plugins.interfaces._temporary_private_api import Credential, ManagedCredentialType
from awx_plugins.interfaces._temporary_private_inject_api import inject_credential

from tests.support import ROLES, ROOT, SECRET_KEY, installed
from tests.support.awx import Awx, accepted_variables
from tests.support.role_examples import EXAMPLES

AWX = ROOT / "extensions/awx"


def injected(product, values, folder):
    """The environment that AWX's own injector makes of a credential."""
    definition = yaml.safe_load((AWX / f"credential_types/{product}.yml").read_text())
    assert set(definition["inputs"]["required"]) <= values.keys()
    env = {}
    (folder / "env").mkdir(exist_ok=True)
    credential_type = ManagedCredentialType(namespace=product, kind="cloud", **definition)
    inject_credential(credential_type, Credential(values), env, {}, [], str(folder))
    return {name: value.replace("/runner/", f"{folder}/") for name, value in env.items()}  # There is no container.


@pytest.fixture
def awx(sim, shell, tmp_path, monkeypatch):
    """Set up as the manual says. As in a fleet, the inventory has the hostnames."""
    awx = Awx(shell)
    awx.add_organization("Default")
    awx.set_up().ok()
    awx.kept.mkdir()
    for product in ("astra", "ontap"):
        values = {
            name: value for name, value in sim.options(product).items() if name not in ("ca_path", "hostname", "svm")
        }
        awx.environment.update(injected(product, {**values, "ca_certificate": sim.ca_path.read_text()}, tmp_path))
    for name in sim.environment():
        monkeypatch.delenv(name)
    sim.ontap.add_svm("svm2")
    addresses = f"astra_hostname={sim.hostname} ontap_hostname={sim.hostname}"
    awx.inventory = f"[clusters]\none {addresses} ontap_svm=svm1\ntwo {addresses} ontap_s3_access_svm=svm2\n"
    return awx


def template_for(awx, role):
    return awx.all("job_template", playbook=f"playbooks/{role}.yml")[0]


def test_each_job_says_its_outcome_and_hands_it_on_without_a_secret(sim, awx):
    sim.ontap.svm.add_user("nightly")
    variables = {f"{role}_{name}": value for role in EXAMPLES for name, value in EXAMPLES[role].items()}
    variables = {
        name: value for name, value in variables.items() if not name.endswith(("_dest", "_file", "_credential"))
    }
    awx.set_group_vars({**variables, "s3_key_rotation_user": "nightly", "s3_key_rotation_astra_bucket": "backups"})
    # The survey's other questions are left to their defaults, as by the rulebook.
    answers = {"astra_support_case": {"astra_support_case_name": "2010012345"}}
    events = []

    for role in ROLES:
        job = awx.launch(template_for(awx, role), answers.get(role), limit="one", verbosity=5)
        assert (job.status, list(job.stats["changed"])) == ("successful", ["one"]), job.output
        ((outcome,),) = (by_host.values() for by_host in job.artifacts.values())
        assert [line for line in outcome["summary"] if line not in job.output] == []
        assert "has no variable" not in job.output
        events += job.events

    files = sorted(
        str(file.relative_to(awx.kept)) for file in awx.kept.rglob("*") if file.suffix in (".html", ".credentials")
    )
    assert files == ["audit/one/report.html", "cases/2010012345/one/report.html", "one.credentials"]
    (bucket,) = sim.astra.buckets.all()
    assert sim.astra.credentials.secret(bucket["credentialID"])["accessKey"] == sim.ontap.svm.pair("nightly", 2)[0]
    made = [key["secret_key"] for user in sim.ontap.svm.users.values() for key in user["keys"].values()]
    secrets = [sim.options("astra")["api_token"], sim.options("ontap")["password"], SECRET_KEY, *made]
    assert [secret for secret in secrets if secret in json.dumps(events)] == []


def test_the_workflow_applies_on_each_host_only_the_plan_that_was_approved(sim, awx):
    svm1, svm2 = sim.ontap.svms.values()
    awx.set_group_vars({"ontap_s3_access_users": ["ann"], "ontap_s3_access_purge": True})

    def while_waiting():
        assert not sim.writes()
        svm2.add_user("unseen")
        awx.inventory += f"three ontap_hostname={sim.hostname} ontap_svm={sim.ontap.add_svm('svm3').name}\n"

    checked, applied = awx.run_workflow(while_waiting, limit="clusters")

    plans = checked.artifacts["storageops_netapp_plans"]
    assert [plans[host]["summary"][0][:4] for host in ("one", "two")] == ["svm1", "svm2"]
    assert (applied.status, sorted(applied.stats["failures"])) == ("failed", ["three", "two"]), applied.output
    assert (set(svm1.users), set(svm2.users), len(sim.writes())) == ({"root", "ann"}, {"root", "unseen"}, 1)


def test_a_job_that_could_do_nothing_fails(sim, awx):
    audit = template_for(awx, "ontap_s3_audit")
    for hosts in ("clustres", "one,twoo"):
        job = awx.launch(audit, {"storageops_netapp_hosts": hosts})
        assert (job.status, "Did you mean" in job.output) == ("failed", True), job.output
    assert awx.launch(audit, {"storageops_netapp_hosts": "one"}, limit="two").status == "failed"
    awx.kept.rmdir()
    job = awx.launch(audit, {"storageops_netapp_hosts": "clusters"})
    assert (job.status, "Mount lasting storage" in job.output, awx.kept.exists()) == ("failed", True, False)
    assert sim.requests() == []
    awx.kept.mkdir()
    audits = awx.launch(audit, {"storageops_netapp_hosts": "clusters"}).artifacts["storageops_netapp_audits"]
    assert [audits[host]["summary"][0][:4] for host in ("one", "two")] == ["svm1", "svm2"]


def test_the_set_up_says_first_what_is_missing_and_keeps_edits_and_organizations_apart(shell):
    awx = Awx(shell)
    awx.add_organization("Default", ["project"])
    assert ("has no inventory named Storage" in awx.set_up().output, len(awx.objects)) == (True, 1)
    awx.add_organization("Default", ["inventory"]), awx.add_organization("Other")
    awx.set_up().ok()
    assert [schedule["enabled"] for schedule in awx.all("schedule")] == [False]
    accepted_variables(template_for(awx, "astra_support_case"), {"astra_support_case_name": "as the rulebook does"})
    template_for(awx, "s3_key_rotation").update(extra_vars={"s3_key_rotation_user": "mine"}, credentials=[])
    edited = copy.deepcopy(awx.objects)

    awx.set_up("Other").ok(changed=True)
    awx.set_up().ok(changed=False)

    assert awx.objects[: len(edited)] == edited
    others = {one["id"] for one in awx.objects if one.get("organization") == "Other"}
    templates = awx.all("job_template", organization="Other")
    assert len(templates) == len(ROLES)
    assert all({one["project"], one["inventory"], *one["credentials"]} <= others for one in templates)


@pytest.mark.parametrize("product", ["astra", "ontap"])
def test_credential_types_inject_only_variables_that_we_read(product):
    options = {"astra": client, "ontap": login}[product].SPEC.options
    credential_type = yaml.safe_load((AWX / f"credential_types/{product}.yml").read_text())
    assert set(credential_type["injectors"]["env"]) <= {f"{product}_{name}".upper() for name in options}
    hidden = {field["id"] for field in credential_type["inputs"]["fields"] if field.get("secret")}
    assert {name for name, option in options.items() if option.get("no_log")} <= hidden


@pytest.mark.parametrize("optional", [{}, {"ca_certificate": ""}, {"ca_certificate": "PEM", "skip_verification": True}])
def test_the_type_for_eda_renders_as_the_controller_and_ansible_rulebook_do_it(optional):
    """The three steps are those of eda-server's wsapi/consumers.py and ansible-rulebook's websocket.py and app.py."""
    for_eda = yaml.safe_load((ROOT / "extensions/eda/credential_type.yml").read_text())
    for_awx = yaml.safe_load((AWX / "credential_types/astra.yml").read_text())
    injectors, filled_in = for_eda["injectors"], {"hostname": "h", "account_id": "a", "api_token": "t", **optional}
    unset = {field["id"]: "" if field["type"] == "string" else False for field in for_eda["inputs"]["fields"]}

    files = {
        key.split(".")[1]: "/file" for key, text in injectors["file"].items() if substitute_variables(text, filled_in)
    }
    sent = {
        name: text if "eda.filename" in text else substitute_variables(text, unset | filled_in)
        for name, text in injectors["env"].items()
    }
    environment = substitute_variables(sent, {"eda": {"filename": files}, **sent})

    assert environment.keys() == for_awx["injectors"]["env"].keys()
    assert str(environment["ASTRA_CA_PATH"]) == ("/file" if optional.get("ca_certificate") else "")
    assert environment["ASTRA_VALIDATE_CERTS"] == ("false" if optional.get("skip_verification") else "true")


def test_ansible_builder_accepts_both_environments(shell, tmp_path):
    shell.command("ansible-galaxy", "collection", "build", ROOT).ok()
    for definition in (AWX / "execution-environment.yml", ROOT / "extensions/eda/decision-environment.yml"):
        shutil.copy(definition, tmp_path)
        shell.command("ansible-builder", "create", "--file", definition.name, "--context", definition.stem).ok()
        assert list((tmp_path / definition.stem / "_build").rglob("storageops-netapp-*.tar.gz"))
    found = shell.command("ansible-builder", "introspect", installed().parents[2]).ok().output
    assert "requests" in found
    assert "jsonschema" in found
