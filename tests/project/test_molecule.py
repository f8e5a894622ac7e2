import shutil

import pytest

from tests.support import ROLES, ROOT


@pytest.mark.parametrize("role", ROLES)
def test_scenario(sim, shell, tmp_path, role):
    sim.astra.events.fill(50)
    # Outside the checkout, Molecule takes the installed collection instead of installing its own copy.
    shutil.copytree(ROOT / "extensions/molecule", tmp_path / "molecule")
    env = {"MOLECULE_EPHEMERAL_DIRECTORY": str(tmp_path / "ephemeral"), "ANSIBLE_CALLBACK_PLUGINS": ""}
    run = shell.command("molecule", "--base-config", "molecule/config.yml", "test", "-s", role, env=env).ok()
    assert sim.writes()
    assert "All assertions passed" in run.output
