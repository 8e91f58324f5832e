"""Each test works in an empty folder. CTest puts the built package and tests/cli on the path."""

import pytest

from program import Workspace


@pytest.fixture(autouse=True)
def work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Workspace(tmp_path)
