"""AWX cannot run here. Its parts can: ansible-runner, which runs its jobs, and ansible-builder."""

import json
import os

import ansible_runner
import jinja2
import pytest
import yaml
from ansible_collections.storageops.netapp.plugins.module_utils._astra import client
from ansible_collections.storageops.netapp.plugins.module_utils._ontap import login

from tests.support import ROOT, SECRET_KEY, installed
from tests.support.role_examples import EXAMPLES

AWX = ROOT / "extensions/awx"


def injected(product, values, folder):
    """The environment that AWX makes of a credential: blank fields are empty, and booleans false."""
    credential_type = yaml.safe_load((AWX / f"credential_types/{product}.yml").read_text())
    fields = {field["id"]: field for field in credential_type["inputs"]["fields"]}
    assert set(credential_type["inputs"]["required"]) <= values.keys() <= fields.keys()
    inputs = {name: field.get("default", False if field["type"] == "boolean" else "") for name, field in fields.items()}
    inputs.update(values, tower={"filename": {}})

    def render(template):
        return jinja2.Template(template, undefined=jinja2.StrictUndefined).render(inputs)

    for key, template in credential_type["injectors"]["file"].items():
        path = folder / f"{product}.{key}"
        path.write_text(render(template))
        inputs["tower"]["filename"][key.partition(".")[2]] = str(path)
    return {name: render(template) for name, template in credential_type["injectors"]["env"].items()}


def test_the_playbooks_run_as_jobs_and_no_secret_reaches_their_events(sim, tmp_path, monkeypatch):
    logins = {name.lower(): os.environ[name] for name in sim.environment()}
    for name in sim.environment():
        monkeypatch.delenv(name)
    env = {}
    for product in ("astra", "ontap"):
        values = {
            name[6:]: value for name, value in logins.items() if name.startswith(product) and "ca_path" not in name
        }
        env.update(injected(product, {**values, "ca_certificate": sim.ca_path.read_text()}, tmp_path))
    sim.ontap.svm.add_user("backup")
    credential = sim.astra.credentials.add("backup", {}, keyType="s3")
    sim.astra.buckets.add("older backups", credential)
    events = []

    for role, variables in EXAMPLES.items():
        job = tmp_path / role
        (job / "project").mkdir(parents=True)
        (job / "project/job.yml").write_text(f"- ansible.builtin.import_playbook: storageops.netapp.{role}\n")
        extra = {f"{role}_{name}": value for name, value in variables.items()}
        run = ansible_runner.run(
            private_data_dir=str(job),
            playbook="job.yml",
            envvars=env,
            extravars=extra,
            verbosity=4,
            quiet=True,
            cmdline="--diff",
        )
        assert run.status == "successful", run.stdout.read()
        assert run.stats["changed"]
        events += run.events

    made = [key["secret_key"] for user in sim.ontap.svm.users.values() for key in user["keys"].values()]
    assert sim.astra.credentials.secret(credential["id"])["accessSecret"] in made
    secrets = [logins["astra_api_token"], logins["ontap_password"], SECRET_KEY, *made]
    assert [secret for secret in secrets if secret in json.dumps(events)] == []


@pytest.mark.parametrize("product", ["astra", "ontap"])
def test_credential_types_inject_only_variables_that_we_read(product):
    options = {"astra": client, "ontap": login}[product].SPEC.options
    credential_type = yaml.safe_load((AWX / f"credential_types/{product}.yml").read_text())
    assert set(credential_type["injectors"]["env"]) <= {f"{product}_{name}".upper() for name in options}
    hidden = {field["id"] for field in credential_type["inputs"]["fields"] if field.get("secret")}
    assert {name for name, option in options.items() if option.get("no_log")} <= hidden


def test_ansible_builder_accepts_the_execution_environment(shell, tmp_path):
    shell.command("ansible-galaxy", "collection", "build", ROOT).ok()
    definition = tmp_path / "execution-environment.yml"
    definition.write_text((AWX / definition.name).read_text())
    shell.command("ansible-builder", "create").ok()
    assert list((tmp_path / "context/_build").rglob("storageops-netapp-*.tar.gz"))
    found = shell.command("ansible-builder", "introspect", installed().parents[2]).ok().output
    assert "requests" in found
    assert "jsonschema" in found
