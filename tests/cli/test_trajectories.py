"""record.states: all."""

import numpy as np
import pytest

from program import KITE, data_files

STUDY = KITE + """
problem: {type: quadratic, dimension: 2}
algorithms: [async-admm, pg-extra, fista]
network: {delay: 0.3, loss: 0.1}
compute: 0.1
replications: 2
stop: {error: 1e-5, hold: 0.5, time: 300}
record: {states: all, points: 12}
"""


@pytest.mark.parametrize("sets", [[], ["record.by=updates", "tune=true"]])
def test_the_states_at_every_sample_give_that_sample_s_error(work, sets):
    results = work.run(STUDY, *sets)
    assert list(results.table("trajectories")[0]) == [
        "point", "algorithm", "replication", "time", "agent", "x1", "x2"]
    best = results.summary["points"][0]["optimum"]["x"]
    for label, agents in (("async-admm", 5), ("pg-extra", 5), ("fista", 1)):
        run = {"algorithm": label, "replication": 1}
        x, final = (np.transpose([results.column(name, column, **run) for column in ("x1", "x2")])
                    for name in ("trajectories", "states"))
        errors = ((x - best) ** 2).sum(1).reshape(-1, agents).mean(1)
        np.testing.assert_allclose(errors, results.column("curves", "error", **run), atol=1e-25)
        assert results.column("trajectories", "time", **run)[::agents] == results.column(
            "curves", "time", **run)
        assert (x[-agents:] == final).all()


def test_recording_them_changes_no_run_and_leaves_no_stale_file(work):
    with_them = work.run(STUDY).table("curves")
    results = work.run(STUDY, "record.states=true")
    assert results.table("curves") == with_them
    assert not (results.folder / "trajectories.csv").exists()


def test_they_survive_resuming_and_merging(work):
    sweep = "sweep={problem.dimension: [1, 3], record.states: [all, false]}"
    whole = data_files(work.run(STUDY, sweep).folder)
    work.run(STUDY, sweep, "replications=1", out="grown")
    grown = work.run(STUDY, sweep, out="grown", flags=["--no-plots", "--resume"])
    for shard in (0, 1):
        work.run(STUDY, sweep, out=f"s{shard}", flags=["--no-plots", "--shard", f"{shard}/2"])
    work.call("merge", "s0", "s1", "--out", "merged", "--no-plots")
    for folder in (grown.folder, work.folder / "merged"):
        assert data_files(folder)["trajectories.csv"] == whole["trajectories.csv"]


def test_plots_takes_the_states(work):
    results = work.run(STUDY, "plots=[{x: time, y: states}]", flags=())
    assert (results.folder / "figures/states-vs-time.pdf").exists()
    assert "add record: {states: all}" in work.refuse(
        STUDY, "plots=[{x: time, y: states}]", "record.states=true")
    assert "against time" in work.refuse(STUDY, "plots=[{x: bits, y: states}]")


def test_more_than_memory_holds_is_refused(work):
    assert "every sample's states" in work.refuse(
        STUDY, "record.points=1000000", "problem.dimension=100000")
