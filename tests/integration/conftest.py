"""These tests run the real ansible-playbook. Those that take `ansible` run both ways."""

import pytest

from tests.support.ansible import Ansible


@pytest.fixture(params=["in the controller", "as a module"])
def ansible(request, sim, tmp_path):
    return Ansible(tmp_path, request.param == "in the controller")


@pytest.fixture
def controller(sim, tmp_path):
    return Ansible(tmp_path)
