"""These tests read what scripts/site has built."""

import sys

import pytest

from site_links import ROOT, SITE, read_documents

sys.path += [str(ROOT / "tests/web"), str(ROOT / "scripts")]


@pytest.fixture(scope="session")
def site():
    assert (SITE / "index.html").is_file(), "there is no site; run scripts/site first"
    return SITE


@pytest.fixture(scope="session")
def documents(site):
    return read_documents(site)
