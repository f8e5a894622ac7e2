"""AWX cannot run here. Its parts can: its credential injector, ansible-runner and ansible-builder."""

import json
import shutil

import ansible_runner
import jinja2
import pytest
import yaml
from ansible_collections.storageops.netapp.plugins.module_utils._astra import client
from ansible_collections.storageops.netapp.plugins.module_utils._ontap.rest import login
from awx_plugins.interfaces._temporary_private_api import Credential, ManagedCredentialType
from awx_plugins.interfaces._temporary_private_inject_api import inject_credential

from tests.support import ROLES, ROOT, SECRET_KEY, installed
from tests.support.role_examples import EXAMPLES
from tests.support.stand_ins import StandIns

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
def awx(shell, tmp_path):
    """What setup.yml asks of AWX."""
    kinds = ("credential", "credential_type", "execution_environment", "job_template", "schedule")
    stand_ins = StandIns(tmp_path, *(f"awx.awx.{kind}" for kind in kinds))
    kept = f"awx_kept_folder={tmp_path / 'kept'}"
    shell.command("ansible-playbook", AWX / "setup.yml", "-e", kept, env=stand_ins.environment).ok()
    return stand_ins


def test_the_job_templates_run_and_no_secret_reaches_their_events(sim, awx, tmp_path, monkeypatch):
    logins = {product: sim.options(product) for product in ("astra", "ontap")}
    for name in sim.environment():
        monkeypatch.delenv(name)
    env = {}
    for product, login_options in logins.items():
        # As in a fleet, the inventory has the hostnames.
        values = {name: value for name, value in login_options.items() if name not in ("ca_path", "hostname")}
        env.update(injected(product, {**values, "ca_certificate": sim.ca_path.read_text()}, tmp_path))
    sim.ontap.svm.add_user("backup")
    (tmp_path / "kept").mkdir()
    playbooks = shutil.copytree(installed() / "playbooks", tmp_path / "project/playbooks")
    variables = {f"{role}_{name}": value for role in EXAMPLES for name, value in EXAMPLES[role].items()}
    del variables["s3_key_rotation_astra_credential"]
    (playbooks / "group_vars").mkdir()
    (playbooks / "group_vars/all.json").write_text(json.dumps(variables))
    events = []

    templates = awx.calls("awx.awx.job_template")
    for template in templates:
        run = ansible_runner.run(
            private_data_dir=str(tmp_path),
            playbook=template["playbook"],
            inventory=f"cluster1 astra_hostname={sim.hostname} ontap_hostname={sim.hostname}",
            envvars=env,
            extravars={"storageops_netapp_hosts": "all", **template.get("extra_vars", {})},
            verbosity=5,
            quiet=True,
            cmdline="--diff",
            suppress_env_files=True,
        )
        assert run.status == "successful", run.stdout.read()
        assert run.stats["changed"]
        events += run.events

    assert sorted(template["playbook"] for template in templates) == [f"playbooks/{role}.yml" for role in ROLES]
    pages = sorted(str(page.parent.relative_to(tmp_path / "kept")) for page in (tmp_path / "kept").rglob("report.html"))
    assert pages == ["audit/cluster1", "cases/2010012345"]
    assert [schedule["enabled"] for schedule in awx.calls("awx.awx.schedule")] == [False]
    (bucket,) = sim.astra.buckets.all()
    made = [key["secret_key"] for user in sim.ontap.svm.users.values() for key in user["keys"].values()]
    assert sim.astra.credentials.secret(bucket["credentialID"])["accessSecret"] in made
    secrets = [logins["astra"]["api_token"], logins["ontap"]["password"], SECRET_KEY, *made]
    assert [secret for secret in secrets if secret in json.dumps(events)] == []


@pytest.mark.parametrize("product", ["astra", "ontap"])
def test_credential_types_inject_only_variables_that_we_read(product):
    options = {"astra": client, "ontap": login}[product].SPEC.options
    credential_type = yaml.safe_load((AWX / f"credential_types/{product}.yml").read_text())
    assert set(credential_type["injectors"]["env"]) <= {f"{product}_{name}".upper() for name in options}
    hidden = {field["id"] for field in credential_type["inputs"]["fields"] if field.get("secret")}
    assert {name for name, option in options.items() if option.get("no_log")} <= hidden


def test_the_type_for_eda_injects_what_the_one_for_awx_does():
    for_eda = yaml.safe_load((ROOT / "extensions/eda/credential_type.yml").read_text())
    for_awx = yaml.safe_load((AWX / "credential_types/astra.yml").read_text().replace("tower.", "eda."))
    assert for_eda["injectors"] == for_awx["injectors"]
    ca_path = jinja2.Template(for_eda["injectors"]["env"]["ASTRA_CA_PATH"], undefined=jinja2.StrictUndefined)
    assert ca_path.render(ca_certificate="PEM", eda={"filename": {"astra_ca": "/tmp/ca"}}) == "/tmp/ca"


def test_ansible_builder_accepts_both_environments(shell, tmp_path):
    shell.command("ansible-galaxy", "collection", "build", ROOT).ok()
    for definition in (AWX / "execution-environment.yml", ROOT / "extensions/eda/decision-environment.yml"):
        shutil.copy(definition, tmp_path)
        shell.command("ansible-builder", "create", "--file", definition.name, "--context", definition.stem).ok()
        assert list((tmp_path / definition.stem / "_build").rglob("storageops-netapp-*.tar.gz"))
    found = shell.command("ansible-builder", "introspect", installed().parents[2]).ok().output
    assert "requests" in found
    assert "jsonschema" in found
