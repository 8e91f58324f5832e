"""The stored studies that need their Python plugin."""

import shutil

import pytest

import gossipsim as gs
from samples import command
from stored import WITH_PLUGIN, assert_has_the_finished_tables


@pytest.fixture(params=WITH_PLUGIN, ids=lambda path: path.name)
def stored(work, request):
    shutil.copytree(request.param, work.folder, dirs_exist_ok=True)
    return work


@pytest.mark.parametrize("folder", ["unfinished", "mid-tuning"])
def test_an_unfinished_study_resumes(stored, folder):
    gs.run("study.yaml", plugins=["plugin.py"], out=folder, resume=True, plots=False)
    assert_has_the_finished_tables(stored, folder)


def test_a_missing_shard_is_made_and_merged(stored):
    behavior = gs.load("finished").summary["behavior"]
    command("run", "study.yaml", "--plugin", "plugin.py", "--shard", "1/2", "--out", "new",
            "--set", f"behavior={behavior}")
    for second in ("shard-1", "new"):
        stored.call("merge", "shard-0", second, "--out", f"with-{second}", "--no-plots")
        assert_has_the_finished_tables(stored, f"with-{second}")


def test_finished_results_are_drawn(stored):
    gs.load("finished").save("copy")
    assert "Training loss" in (stored.folder / "copy/report.html").read_text()
