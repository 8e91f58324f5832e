"""Runs the built program as a user would."""

import pytest

from program import Workspace


@pytest.fixture
def work(tmp_path):
    return Workspace(tmp_path)
