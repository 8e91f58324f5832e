"""What makes two studies the same, for --resume and merge."""

import json
import shutil

import pytest

from program import KITE, data_files

STUDY = KITE + """
algorithms: [async-admm, daspdsds]
replications: 3
problem: {curvature: {1: 2, 2: 3, default: 1}}
stop: {time: 20}
"""
PLAN = "out/.gossipsim-unfinished/plan.json"


@pytest.fixture
def unfinished(work):
    """A study in `out` with about half of its runs saved."""
    work.write("s.yaml", STUDY)
    work.call("run", "s.yaml", "--shard", "0/1", "--jobs", 1, "--out", "whole")
    journal = (work.folder / "whole/runs.journal").read_bytes()
    work.write("out/.gossipsim-unfinished/runs.journal", journal[:len(journal) // 2])
    shutil.copy(work.folder / "whole/plan.json", work.folder / PLAN)
    return work


def resume(work, *sets, status=0):
    return work.call("run", "s.yaml", "--out", "out", "--resume", "--no-plots",
                     *(f"--set={each}" for each in sets), status=status).stderr


def edit_plan(path, change):
    plan = json.loads(path.read_text())
    change(plan["summary"]["points"][0]["algorithms"][0]["parameters"])
    path.write_text(json.dumps(plan))


@pytest.mark.parametrize("change, remaining", [
    ("name=other", 3), ("plots=[{x: updates, y: gap}]", 3), ("algorithms.0.label=mine", 3),
    ("replications=5", 7), ("network={loss: 0, fifo: false}", 3), ("behavior=3", 3),
    ("algorithms.0.relaxation=0.50", 3), ("clocks={type: poisson, rate: 1}", 3),
    ("problem.curvature={default: 1, 2: 3, 1: 2}", 3), ("record.by=time", 3)])
def test_only_the_missing_runs_are_made(unfinished, change, remaining):
    assert f"3 runs are saved, and {remaining} remain" in resume(unfinished, change)
    assert data_files(unfinished.folder / "out") == data_files(
        unfinished.run(STUDY, change, out="afresh").folder)


@pytest.mark.parametrize("change, cause", [
    ("replications=2", "would discard"), ("network.loss=0.1", "the scenario has changed"),
    ("record.points=5", "the scenario has changed"), ("algorithms.0.rho=1", "has changed"),
    ("algorithms=[daspdsds, async-admm]", "the scenario has changed")])
def test_another_study_is_refused_and_nothing_is_lost(unfinished, change, cause):
    assert cause in resume(unfinished, change, status=2)
    assert "3 runs are saved" in resume(unfinished)


@pytest.mark.parametrize("change, remaining", [
    ("replications=5", 8), ("name=other", 0), ("plots=[{x: updates, y: consensus}]", 0)])
@pytest.mark.parametrize("more", [
    ["record.states=true", 'topology.edges=[["=a,\\n\\"b", "\'c"]]', "problem=quadratic"],
    ["algorithms.0={type: pg-extra, step: 50, label: \"-a,\\nb\"}", "network.loss=0.2"],
    ["problem={type: least-squares, reference: false, data: {type: sparse-signal, features: 32}}"]])
def test_a_finished_study_grows_without_making_its_runs_again(work, more, change, remaining):
    sets, flags = ["sweep={seed: [1, 2]}", *more], ["--no-plots", "--trace"]
    timing = work.run(STUDY, *sets, flags=flags).table("timing")
    grown = work.run(STUDY, *sets, change, flags=[*flags, "--resume"])
    assert f"12 runs are saved, and {remaining} remain" in grown.stderr
    assert [row for row in grown.table("timing") if int(row["replication"]) < 3] == timing
    assert data_files(grown.folder) == data_files(
        work.run(STUDY, *sets, change, out="afresh", flags=flags).folder)


def test_finished_results_neither_shrink_nor_grow_from_edited_tables(work):
    folder = work.run(STUDY).folder
    assert "would discard" in resume(work, "replications=2", status=2)
    lines = (folder / "runs.csv").read_text().splitlines(keepends=True)
    work.write("out/runs.csv", "".join(lines[:2] + lines[3:]))
    before = data_files(folder)
    assert "not as gossipsim wrote it" in resume(work, "replications=5", status=2)
    assert data_files(folder) == before and not (folder / ".gossipsim-unfinished").exists()


def test_a_study_goes_on_with_the_steps_that_it_saved(unfinished):
    edit_plan(unfinished.folder / PLAN, lambda steps: steps.update(rho=7))
    resumed = unfinished.run(STUDY, flags=["--resume", "--no-plots"])
    first, _ = resumed.summary["points"][0]["algorithms"]
    assert (first["parameters"]["rho"], first["steps"]["rho"]) == (7, "auto")
    given = unfinished.run(STUDY, "algorithms.0.rho=7", out="given")
    assert resumed.table("runs", replication=2) == given.table("runs", replication=2)


def test_with_resample_the_steps_may_differ_only_by_rounding(work):
    work.run(STUDY, "resample=true", out="whole", flags=["--shard", "0/1"])
    plan = work.write(PLAN, (work.folder / "whole/plan.json").read_text())
    edit_plan(plan, lambda steps: steps.update(rho=steps["rho"] * 1.01))
    assert 'rho of "async-admm" has changed' in resume(work, "resample=true", status=2)
    edit_plan(plan, lambda steps: steps.update(rho=steps["rho"] / 1.01 * (1 + 1e-12)))
    assert "6 remain" in resume(work, "resample=true")


@pytest.mark.parametrize("sets", [[], ["sweep={algorithms.async-admm.label: [a, b]}"]])
def test_the_behavior_is_always_saved(work, sets):
    assert "\nbehavior: 3\n" in (work.run(STUDY, *sets).folder / "scenario.yaml").read_text()


def test_shards_with_other_steps_or_replications_are_not_merged(work):
    work.write("s.yaml", STUDY)
    for out, shard, count in (("a", 0, 3), ("b", 1, 3), ("more", 1, 4)):
        work.call("run", "s.yaml", "--shard", f"{shard}/2", "--out", out, "--set",
                  f"replications={count}")
    assert "replications" in work.call("merge", "a", "more", "--out", "m", status=2).stderr
    edit_plan(work.folder / "b/plan.json", lambda steps: steps.update(rho=7))
    assert "rho" in work.call("merge", "a", "b", "--out", "m", status=2).stderr


def test_expected_errors_survive_a_merge(work):
    sets = ["record.expected=true", 'algorithms.0.label="=a,\\nb"', "sweep={seed: [1, 2]}"]
    whole = work.run(STUDY, *sets)
    work.run(STUDY, *sets, out="shard", flags=["--shard", "0/1"])
    work.call("merge", "shard", "--out", "merged", "--no-plots")
    assert len(whole.table("expected")) == 2 * 2 * 201
    assert data_files(work.folder / "merged") == data_files(whole.folder)
