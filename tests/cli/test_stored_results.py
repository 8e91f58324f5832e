"""What each released format left on users' disks still opens. Never rewrite tests/stored."""

import json
import re
import shutil

import pytest

from program import ROOT, read_csv
from stored import STUDIES, TABLES, WITH_PLUGIN, assert_has_the_finished_tables

# Where the stored studies were made.
OLD_FOLDER = "/stored/"


@pytest.fixture(params=sorted({*STUDIES} - {*WITH_PLUGIN}), ids=lambda path: path.name)
def stored(work, request):
    shutil.copytree(request.param, work.folder, dirs_exist_ok=True)
    summary = json.loads((work.folder / "finished/summary.json").read_text())
    work.behavior = f"behavior={summary.get('behavior', 1)}"
    work.flags = ["--no-plots", *(["--trace"] * (work.folder / "finished/events.csv").exists())]
    return work


@pytest.mark.slow
def test_results_are_drawn(stored):
    stored.call("plot", "finished")
    assert list(stored.folder.glob("finished/figures/*.png"))
    label = read_csv(stored.folder / "finished/runs.csv")[-1]["algorithm"]
    assert label in (stored.folder / "finished/report.html").read_text()


@pytest.mark.parametrize("scenario", ["study.yaml", "finished/scenario.yaml"])
def test_scenarios_give_their_results(stored, scenario):
    text = (stored.folder / scenario).read_text().replace(OLD_FOLDER, f"{stored.folder}/")
    stored.run(text, stored.behavior, flags=stored.flags)
    assert_has_the_finished_tables(stored, "out")


def test_with_its_steps_given_a_scenario_keeps_its_numbers(work):
    shutil.copytree(ROOT / "tests/stored/format-1-traced", work.folder, dirs_exist_ok=True)
    point, = json.loads((work.folder / "finished/summary.json").read_text())["points"]
    added = {"sync-admm": {"resend": "always"}, "gossip-gradient": {"gain": 0.5}}
    algorithms = [{"type": each["type"], "label": each["label"], **each["parameters"],
                   **added.get(each["type"], {})} for each in point["algorithms"]]
    work.run(work.folder / "study.yaml", f"algorithms={json.dumps(algorithms)}",
             flags=["--no-plots", "--trace"])
    assert_has_the_finished_tables(work, "out", set(TABLES) - {"statistics.csv"})


def test_an_unfinished_study_resumes(stored):
    process = stored.call("run", "study.yaml", "--out", "unfinished", "--resume", *stored.flags)
    assert re.search(r"resuming: .*\b[1-9]\d* runs are saved, and [1-9]", process.stderr)
    assert_has_the_finished_tables(stored, "unfinished")
    stored.run(stored.folder / "unfinished/scenario.yaml", flags=stored.flags)
    assert_has_the_finished_tables(stored, "out")


def test_a_search_goes_on_to_its_old_choice(work):
    shutil.copytree(ROOT / "tests/stored/format-2-tuned", work.folder, dirs_exist_ok=True)
    process = work.call("run", "study.yaml", "--out", "mid-tuning", "--resume", "--no-plots")
    assert "resuming: 22 trials and 0 runs" in process.stderr
    assert_has_the_finished_tables(work, "mid-tuning")


def test_a_finished_study_is_not_made_again(stored):
    process = stored.call("run", "study.yaml", "--out", "finished", "--resume", *stored.flags)
    assert "already complete" in process.stderr


def test_a_finished_study_is_presented_anew_from_its_tables(stored):
    shutil.copytree(stored.folder / "finished", stored.folder / "out")
    process = stored.call("run", "study.yaml", "--out", "out", "--resume", "--set", "name=other",
                          *stored.flags)
    assert "and 0 remain" in process.stderr
    assert_has_the_finished_tables(stored, "out")


def test_a_changed_study_does_not_resume(stored):
    process = stored.call("run", "study.yaml", "--out", "unfinished", "--resume", "--set", "seed=2",
                          *stored.flags, status=2)
    assert "the scenario has changed" in process.stderr


def test_shards_merge(stored):
    stored.call("merge", "shard-0", "shard-1", "--out", "out", "--no-plots")
    assert_has_the_finished_tables(stored, "out")
    text = (stored.folder / "out/scenario.yaml").read_text()
    stored.run(text.replace(OLD_FOLDER, f"{stored.folder}/"), out="again", flags=stored.flags)
    assert_has_the_finished_tables(stored, "again")


def test_a_missing_shard_is_made_with_the_same_behavior(stored):
    stored.call("run", "study.yaml", "--shard", "1/2", "--set", stored.behavior, "--out", "new",
                *stored.flags)
    stored.call("merge", "shard-0", "new", "--out", "out", "--no-plots")
    assert_has_the_finished_tables(stored, "out")


@pytest.mark.parametrize("study, other", [("format-1", 2), ("format-2-tuned", 3)])
def test_two_behaviors_are_never_mixed(work, study, other):
    shutil.copytree(ROOT / "tests/stored" / study, work.folder, dirs_exist_ok=True)
    work.call("run", "study.yaml", "--shard", "1/2", "--out", "new")
    assert "behavior" in work.call("merge", "shard-0", "new", "--out", "out", status=2).stderr
    assert "behavior" in work.call("run", "study.yaml", "--out", "unfinished", "--resume", "--set",
                                   f"behavior={other}", status=2).stderr


def test_saved_runs_of_another_study_are_refused(work):
    shutil.copytree(ROOT / "tests/stored/format-1", work.folder, dirs_exist_ok=True)
    work.call("run", "study.yaml", "--shard", "0/2", "--set", "problem.dimension=3", "--out", "3")
    shutil.copy(work.folder / "3/runs.journal", work.folder / "shard-0")
    process = work.call("merge", "shard-0", "shard-1", "--out", "out", status=2)
    assert "do not belong" in process.stderr
