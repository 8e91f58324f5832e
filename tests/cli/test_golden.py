"""Against results computed in NumPy straight from the papers' formulas."""

import statistics

import pytest

from program import ROOT, read_csv

GOLDEN = ROOT / "tests" / "golden"


@pytest.mark.parametrize("case", [
    "async-admm", "sync-admm", "distributed-admmds", "daspdsds", "gossip-gradient",
    "async-admm-components", "distributed-cdpd"])
def test_final_states(work, case):
    states = work.run(GOLDEN / f"{case}.yaml").table("states")
    expected = read_csv(GOLDEN / f"{case}.csv")
    assert [row["agent"] for row in states] == [row["agent"] for row in expected]
    for row, truth in zip(states, expected):
        for column in ("x1", "x2"):
            assert float(row[column]) == pytest.approx(float(truth[column]), abs=1e-12, rel=0)


@pytest.mark.parametrize("case", ["async-admm", "daspdsds", "gossip-gradient", "sync-admm"])
def test_dimension_one_gives_the_first_coordinate(work, case):
    results = work.run(GOLDEN / f"{case}.yaml", "problem.dimension=1",
                       "problem.center=[3.48, 2.38, 3.61, -1.98, -1.8]")
    expected = [float(row["x1"]) for row in read_csv(GOLDEN / f"{case}.csv")]
    assert results.column("states", "x1") == pytest.approx(expected, abs=1e-12, rel=0)


def test_mean_error_matches_the_exact_expectation(work):
    curves = work.run(GOLDEN / "expected-error.yaml", "record.points=10").table("curves")
    for exact in read_csv(GOLDEN / "expected-error.csv"):
        errors = [float(row["error"]) for row in curves if row["time"] == exact["time"]]
        assert len(errors) == 4000
        standard_error = statistics.stdev(errors) / len(errors) ** 0.5
        assert abs(statistics.mean(errors) - float(exact["error"])) < 4 * standard_error
