"""These tests run the real ansible-playbook. Those that take `ansible` run both ways."""

import pytest

from tests.support import EVERY_VARIANT
from tests.support.ansible import Ansible

WAYS = ["in the controller", "as a module"]


@pytest.fixture(params=WAYS)
def ansible(request, sim, tmp_path):
    return Ansible(tmp_path, request.param == "in the controller")


@pytest.fixture(params=WAYS if EVERY_VARIANT else WAYS[:1])
def roles(request, sim, tmp_path):
    """A role has many tasks, and ordinary modules are slow, so only `make test-all` runs roles both ways."""
    return Ansible(tmp_path, request.param == "in the controller")


@pytest.fixture
def controller(sim, tmp_path):
    return Ansible(tmp_path)
