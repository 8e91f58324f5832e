"""What building the site does to its folder, and to text that looks like markup."""

import html
import re

import pytest

from website.output import replace_site
from website.pages import code_block, plain
from website.project import SiteError


def folder_with(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def files_of(folder):
    return {path.relative_to(folder).as_posix(): path.read_text()
            for path in folder.rglob("[!.]*") if path.is_file()}


def test_a_new_site_replaces_the_old_one_and_nothing_else(tmp_path):
    out = tmp_path / "out"
    replace_site(folder_with(tmp_path / "old", {"index.html": "old", "a/b/gone.html": ""}), out)
    folder_with(out, {"CNAME": "mine"})
    replace_site(folder_with(tmp_path / "new", {"index.html": "new"}), out)
    assert files_of(out) == {"index.html": "new", "CNAME": "mine"}
    assert not (out / "a").exists()


def test_a_folder_of_other_files_is_refused(tmp_path):
    out = folder_with(tmp_path / "out", {"notes.txt": "mine"})
    with pytest.raises(SiteError, match="not an earlier site"):
        replace_site(folder_with(tmp_path / "new", {"index.html": "new"}), out)
    assert files_of(out) == {"notes.txt": "mine"}


def test_a_page_never_takes_the_place_of_a_users_file(tmp_path):
    out = tmp_path / "out"
    replace_site(folder_with(tmp_path / "old", {"index.html": "old"}), out)
    folder_with(out, {"more.html": "mine"})
    with pytest.raises(SiteError, match="more.html is not from an earlier site"):
        replace_site(folder_with(tmp_path / "new", {"index.html": "new", "more.html": ""}), out)
    assert files_of(out) == {"index.html": "old", "more.html": "mine"}


def test_text_keeps_its_meaning_and_no_mark():
    text = '# <b>ρ</b> & "x*" is *not* [a](link), `code` or __bold__'
    assert html.unescape(plain(text)) == text
    assert re.fullmatch(r"([^\W_]| |&#\d+;)*", plain(text))


def test_code_cannot_end_its_own_block():
    assert code_block("```\n", "yaml") == "````yaml\n```\n````"
