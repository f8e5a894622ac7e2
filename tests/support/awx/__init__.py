"""A stand-in for AWX: what setup.yml makes there, and how AWX launches it. Jobs run under the real ansible-runner."""

import json
import os
import shutil
from pathlib import Path

import ansible_runner
import yaml

from .. import ROOT, installed

_KINDS = ("project", "inventory", "credential", "credential_type", "execution_environment", "job_template", "schedule")
_KINDS += ("workflow_job_template", "workflow_job_template_node")


class BadRequest(Exception):
    """AWX answers a launch with 400."""


class _Unsafe(str):
    pass


yaml.SafeDumper.add_representer(_Unsafe, lambda dumper, text: dumper.represent_scalar("!unsafe", text))


def _never_templated(value):
    if isinstance(value, dict):
        return {name: _never_templated(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return [_never_templated(inner) for inner in value]
    return _Unsafe(value) if isinstance(value, str) else value


def accepted_variables(template, given):
    """A required question must be answered even if it has a default. Other variables need the template's prompt."""
    questions = template["survey_spec"]["spec"] if template.get("survey_enabled") else []
    if missing := [one["variable"] for one in questions if one["required"] and one["variable"] not in given]:
        raise BadRequest(f"'{missing[0]}' value missing")
    asked = {one["variable"] for one in questions}
    taken = {name: value for name, value in given.items() if name in asked or template.get("ask_variables_on_launch")}
    return {**{one["variable"]: one["default"] for one in questions if "default" in one}, **taken}


class Awx:
    def __init__(self, shell):
        self.shell, self.folder = shell, shell.folder
        self.kept, self._file = self.folder / "kept", self.folder / "awx.json"
        self.objects, self.inventory, self.environment = [], "", {}
        actions = self.folder / "others/ansible_collections/awx/awx/plugins/action"
        actions.mkdir(parents=True)
        for kind in _KINDS:
            shutil.copy(Path(__file__).with_name("modules.py"), actions / f"{kind}.py")
        self.playbooks = shutil.copytree(installed() / "playbooks", self.folder / "project/playbooks")
        (self.playbooks / "group_vars").mkdir()

    def add_organization(self, name, kinds=("project", "inventory")):
        for kind in kinds:
            self.objects.append({"kind": kind, "id": len(self.objects) + 1, "name": "Storage", "organization": name})

    def set_up(self, organization="Default"):
        self._file.write_text(json.dumps(self.objects))
        paths = f"{os.environ['TEST_COLLECTIONS']}:{self.folder / 'others'}"
        run = self.shell.command(
            *("ansible-playbook", ROOT / "extensions/awx/setup.yml"),
            *("-e", f"awx_kept_folder={self.kept} awx_organization={organization}"),
            env={"ANSIBLE_COLLECTIONS_PATH": paths, "TEST_AWX": str(self._file)},
        )
        self.objects = json.loads(self._file.read_text())
        return run

    def all(self, kind, **fields):
        return [one for one in self.objects if one["kind"] == kind and fields.items() <= one.items()]

    def set_group_vars(self, variables):
        (self.playbooks / "group_vars/all.json").write_text(json.dumps(variables))

    def launch(self, template, variables=None, limit=None, job_type="run", handed_on=None, verbosity=0):
        """What a template does not prompt for is ignored. `handed_on` needs no prompt."""
        at_launch = _never_templated({**accepted_variables(template, variables or {}), **(handed_on or {})})
        (self.folder / "extra.yml").write_text(yaml.safe_dump({**template["extra_vars"], **at_launch}))
        is_check = job_type == "check" and template["ask_job_type_on_launch"]
        run = ansible_runner.run(
            private_data_dir=str(self.folder),
            playbook=template["playbook"],
            inventory=self.inventory,
            envvars=self.environment,
            limit=limit if template.get("ask_limit_on_launch") else None,
            cmdline=f"--diff -e @{self.folder / 'extra.yml'}{' --check' * is_check}",
            verbosity=verbosity,
            quiet=True,
            suppress_env_files=True,
        )
        # AWX keeps only the statistics that are not set for each host.
        ends = [event["event_data"] for event in run.events if event["event"] == "playbook_on_stats"]
        run.artifacts, run.output = ends[0].get("artifact_data", {}) if ends else {}, run.stdout.read()
        return run

    def run_workflow(self, while_waiting=lambda: None, **at_launch):
        """Approves, and returns the jobs. Each gets the artifacts of those before it as extra variables."""
        nodes = {one["identifier"]: one for one in self.all("workflow_job_template_node")}
        (name,) = nodes.keys() - {following for one in nodes.values() for following in one.get("success_nodes", ())}
        jobs, artifacts = [], {}
        while name and all(job.status == "successful" for job in jobs):
            node = nodes[name]
            if "approval_node" in node:
                while_waiting()
            else:
                (template,) = self.all("job_template", id=node["unified_job_template"])
                given = {"variables": node.get("extra_data"), "job_type": node["job_type"], "handed_on": artifacts}
                jobs.append(self.launch(template, **given, **at_launch))
                artifacts = {**artifacts, **jobs[-1].artifacts}
            (name,) = node.get("success_nodes", [None])
        return jobs
