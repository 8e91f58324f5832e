"""What each released format left on users' disks still opens. Never rewrite tests/stored."""

import shutil

import pytest

from program import ROOT, read_csv

TABLES = ["runs.csv", "curves.csv", "states.csv", "statistics.csv", "quantiles.csv"]


@pytest.fixture(params=sorted((ROOT / "tests/stored").iterdir()), ids=lambda path: path.name)
def stored(work, request):
    shutil.copytree(request.param, work.folder, dirs_exist_ok=True)
    return work


def cell(text):
    try:
        return float(text)
    except ValueError:
        return text


def assert_has_the_finished_tables(work, out):
    """Later versions may add columns, and another machine may round differently."""
    for name in TABLES:
        old, new = (read_csv(work.folder / folder / name) for folder in ("finished", out))
        assert len(new) == len(old) > 0
        for old_row, new_row in zip(old, new):
            assert {key: cell(new_row[key]) for key in old_row} == pytest.approx(
                {key: cell(text) for key, text in old_row.items()}, rel=1e-6, nan_ok=True)


def test_results_are_drawn(stored):
    stored.call("plot", "finished")
    assert list(stored.folder.glob("finished/figures/*.png"))
    assert "daspdsds" in (stored.folder / "finished/report.html").read_text()


@pytest.mark.parametrize("scenario", ["study.yaml", "finished/scenario.yaml"])
def test_scenarios_give_their_results(stored, scenario):
    stored.run(stored.folder / scenario)
    assert_has_the_finished_tables(stored, "out")


def test_an_unfinished_study_resumes(stored):
    process = stored.call("run", "study.yaml", "--out", "unfinished", "--resume", "--no-plots")
    assert "resuming: 9 " in process.stderr
    assert_has_the_finished_tables(stored, "unfinished")


def test_shards_merge(stored):
    stored.call("merge", "shard-0", "shard-1", "--out", "out", "--no-plots")
    assert_has_the_finished_tables(stored, "out")


def test_saved_runs_of_another_study_are_refused(stored):
    stored.call("run", "study.yaml", "--shard", "0/2", "--set", "problem.dimension=3", "--out", "3")
    shutil.copy(stored.folder / "3/runs.journal", stored.folder / "shard-0")
    process = stored.call("merge", "shard-0", "shard-1", "--out", "out", status=2)
    assert "do not belong" in process.stderr
