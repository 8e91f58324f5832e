"""Sweeps, in what only the program shows. tests/sim/scenario has the rest."""

import pytest

from program import data_files


def test_a_sweep_that_renames_its_algorithm_is_saved_with_absolute_paths(work):
    work.write("links", "a b\nb c\n")
    first = work.run("topology: {type: file, path: links}\nalgorithms: [async-admm]\n"
                     "sweep: {algorithms.async-admm.type: [daspdsds, sync-admm]}")
    assert [run["algorithm"] for run in first.table("runs")] == ["daspdsds", "sync-admm"]
    again = work.run(first.folder / "scenario.yaml", out="again")
    assert data_files(first.folder) == data_files(again.folder)


@pytest.mark.slow
def test_points_too_large_to_keep_are_solved_only_once(work):
    scenario = ("topology: {type: ring, agents: 1100}\nproblem: {dimension: 10000}\n"
                "algorithms: [{type: fista, step: 1e-4}]\nstop: {time: 1}\n")
    results = work.run(scenario, "sweep={seed: [1, 2]}", flags=["--no-plots", "--verbose"])
    assert results.stderr.count("solving for the reference optimum") == 2
    alone = work.run(scenario, "seed=2", out="alone")
    assert results.column("runs", "error", seed=2) == alone.column("runs", "error")
