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


@pytest.fixture
def offline(page):
    """The page, in a browser that has no network."""
    def set_offline(is_offline):
        page.driver.execute_cdp_cmd("Network.emulateNetworkConditions", {
            "offline": is_offline, "latency": 0, "downloadThroughput": -1, "uploadThroughput": -1})
    set_offline(True)
    yield page
    set_offline(False)
