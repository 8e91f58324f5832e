"""One browser for all tests, each of which must leave its console empty."""

import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[1] / "cli"))

from chromium import resize, start_chromium  # noqa: E402
from page import Page  # noqa: E402
from program import Workspace  # noqa: E402


@pytest.fixture(scope="session")
def driver():
    with start_chromium() as browser:
        yield browser


@pytest.fixture
def page(driver, tmp_path):
    resize(driver, 1280, 720)
    page = Page(driver, Workspace(tmp_path))
    yield page
    assert page.console() == []
