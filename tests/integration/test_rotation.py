import os
import signal
import subprocess
from datetime import timedelta

import pytest

from tests.support.credentials import saved_pairs

VARIABLES = {"user": "backup", "astra_credential": "backup", "credentials_file": "credentials"}


class Scene:
    """A key that is due, which Astra holds."""

    def __init__(self, sim, release, days_left=3):
        sim.reset(release)
        self.sim, self.svm = sim, sim.ontap.svm
        key = self.svm.add_user("backup", time_to_live="P90D", expires_in=timedelta(days=days_left))
        labels = [{"name": "storageops.netapp/revision", "value": key["access_key"]}]
        secret = {"accessKey": key["access_key"], "accessSecret": key["secret_key"]}
        self.credential = sim.astra.credentials.add("backup", secret, labels, keyType="s3")
        self.old = self.in_astra()

    def in_astra(self):
        secret = self.sim.astra.credentials.secret(self.credential["id"])
        return secret["accessKey"], secret["accessSecret"]

    def astra_has_a_valid_key(self):
        return self.in_astra() in [self.svm.pair("backup", key_id) for key_id in self.svm.users["backup"]["keys"]]

    def rotations(self):
        return len(self.sim.requests("PATCH"))


def kill_at(sim, ansible, **fault):
    """Run the role, and kill all of it when the request arrives."""
    command = ansible.playbook_command("s3_key_rotation", VARIABLES)
    quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}

    def kill():
        # From ansible-core 2.19, each worker has a session of its own.
        listed = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True, text=True).stdout
        for pid in (process.pid, *map(int, listed.split())):
            os.kill(pid, signal.SIGKILL)

    sim.inject(meanwhile=kill, drop=True, **fault)
    process = subprocess.Popen(command, cwd=ansible.folder, env=ansible.environment(), **quiet)
    assert process.wait(120) == -signal.SIGKILL
    with sim.lock:
        sim.faults.clear()


# Where the run is killed, and how many keys are made in all.
STEPS = {
    "checking Astra": ({"path": "/credentials"}, 1),
    "reading the user": ({"path": "/users"}, 1),
    "before the key is made": ({"method": "PATCH"}, 2),
    "before the secret is saved": ({"method": "PATCH", "applied": True}, 2),
    "after the secret is saved": ({"method": "GET", "path": "/users/backup", "skip": 1}, 1),
    "before Astra is updated": ({"method": "PUT"}, 1),
    "after Astra is updated": ({"method": "PUT", "applied": True}, 1),
}


@pytest.mark.parametrize("release", ["9.14.1", "9.19.1"])
@pytest.mark.parametrize("step", STEPS)
def test_the_next_run_finishes_an_interrupted_one(sim, controller, tmp_path, release, step):
    scene, (fault, patches) = Scene(sim, release), STEPS[step]
    kill_at(sim, controller, **fault)
    assert scene.astra_has_a_valid_key() or release != "9.19.1"

    output = controller.role("s3_key_rotation", VARIABLES, "--diff", "-vvvv").ok().output

    assert (scene.astra_has_a_valid_key(), scene.rotations()) == (True, patches)
    assert saved_pairs(tmp_path / "credentials")["backup"] == scene.in_astra() != scene.old
    assert scene.in_astra()[1] not in output
    assert (scene.svm.pair("backup") == scene.old) == (release == "9.19.1")


def test_a_missing_file_rotates_only_if_astra_lacks_the_key_too(sim, ansible):
    scene = Scene(sim, "9.14.1", days_left=60)
    ansible.role("s3_key_rotation", VARIABLES).ok(changed=False)
    scene.svm.make_key("backup", expires_in=timedelta(days=60))
    ansible.role("s3_key_rotation", VARIABLES, "--check").ok(changed=True)
    assert not sim.writes()
    ansible.role("s3_key_rotation", VARIABLES).ok(changed=True)
    assert (scene.astra_has_a_valid_key(), scene.rotations()) == (True, 1)


@pytest.mark.parametrize(
    ("variables", "env", "cause"),
    [
        ({"astra_credential": "typo"}, {}, "Found 0 Astra credentials"),
        ({"user": "back*"}, {}, "0 S3 users"),
        ({}, {"ASTRA_API_TOKEN": "expired"}, "did not accept api_token"),
        ({"credentials_file": ""}, {}, "Set credentials_file"),
    ],
)
def test_the_key_is_untouched_unless_it_can_be_delivered(sim, controller, variables, env, cause):
    Scene(sim, "9.19.1")
    run = controller.role("s3_key_rotation", {**VARIABLES, **variables}, env=env)
    assert (run.code, cause in run.output, sim.writes()) == (2, True, []), run.output


def test_a_failed_save_says_how_to_go_on_and_shows_no_secret(sim, controller, tmp_path):
    scene = Scene(sim, "9.14.1")
    sim.inject(method="PATCH", meanwhile=(tmp_path / "credentials").mkdir)
    run = controller.role("s3_key_rotation", VARIABLES, "-vvvv")
    assert (run.code, "make the key again" in run.output) == (2, True), run.output
    assert scene.svm.pair("backup")[1] not in run.output
