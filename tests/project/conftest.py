"""These tests hold the collection against other people's tools."""

import pytest

from tests.support.ansible import Ansible


@pytest.fixture
def shell(sim, tmp_path):
    return Ansible(tmp_path)
