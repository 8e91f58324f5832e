"""The site needs nothing outside itself, and says nothing of where it was built."""

import re
import tempfile

import pytest

from site_links import ROOT, faults, read_documents, target_of


def test_every_address_leads_inside_the_site(site, documents):
    assert faults(site, documents) == []


def test_every_page_can_be_reached_from_home(site, documents):
    reached, waiting = set(), {site / "index.html"}
    while waiting:
        reached.add(page := waiting.pop())
        waiting |= {target_of(page, link) for link in documents[page].links
                    } & documents.keys() - reached
    assert set(site.rglob("*.html")) - reached == set()


def test_no_file_names_a_folder_of_this_machine(site):
    folders = [f"{ROOT}/".encode(), f"{tempfile.gettempdir()}/tmp".encode()]
    # Only at the start of a path: a tree in /src is not named by theme/src/.
    named = re.compile(b"|".join(re.escape(each) + rb"(?<![\w.]" + re.escape(each) + b")"
                                 for each in folders))
    assert [path for path in site.rglob("*")
            if path.is_file() and named.search(path.read_bytes())] == []


@pytest.mark.parametrize("markup, reason", [
    ('<a href="gone.html">', "no such file"),
    ('<img src="gone.png">', "no such file"),
    ('<a href="part/">', "no such file"),
    ('<a href="part/page.html#gone">', "no such anchor"),
    ('<a href="#there">', "no such anchor"),
    ('<a href="/part/page.html">', "outside the site"),
    ('<a href="../site/index.html">', "outside the site"),
    ('<script src="https://example.invalid/a.js"></script>', "another host"),
    ('<link rel="stylesheet" href="//example.invalid/a.css">', "another host"),
    ("<style>@font-face { src: url(https://example.invalid/a.woff) }</style>", "another host"),
    ('<style>@import "https://example.invalid/a.css";</style>', "another host"),
])
def test_the_checker_finds_a_broken_address_among_sound_ones(tmp_path, markup, reason):
    site = tmp_path / "site"
    (site / "part").mkdir(parents=True)
    (site / "part/page.html").write_text('<p id="there"><a href="../index.html">')
    (site / "index.html").write_text(
        f'<a href="part/page.html#there"><a href="https://example.invalid"><img src="data:,">'
        f"{markup}")
    assert [(page, why) for page, _, why in faults(site, read_documents(site))] == [
        ("index.html", reason)]
