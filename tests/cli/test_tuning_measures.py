"""What decides between trials."""

import math
import os
from pathlib import Path

import pytest

from program import BASIC

CLASSES = """
topology: {type: ring, agents: 6}
problem:
  type: logistic
  l2: 1
  data: {type: clusters, rows: 120, features: 6, distance: 2}
  split: by-label
  test: {share: 0.3}
clocks: periodic
algorithms: [{type: sync-gradient, power: 0}]
tune: {replications: 1}
stop: {time: 30}
"""
STEP = "algorithms.0.step"


def tuning(results):
    return results.summary["points"][0]["algorithms"][0]["tuning"]


def test_a_gap_is_not_reached_by_a_step_that_diverges(work):
    scenario = """{topology: {type: ring, agents: 20}, problem: {curvature: 1}, clocks: periodic,
        algorithms: [diging], tune: true, stop: {time: 5000, gap: 1e-10}}"""
    assert work.run(scenario, "behavior=2").column("runs", "error")[0] > 1
    step, = work.run(scenario).column("tuning", "step", chosen=1)
    error, = work.run(scenario, "tune=false", f"{STEP}={step}", "stop={time: 5000}"
                      ).column("runs", "error")
    assert error < 1e-20


@pytest.mark.skipif("GOSSIPSIM_CORPUS" not in os.environ, reason="GOSSIPSIM_CORPUS is not set")
@pytest.mark.slow
def test_tuning_without_a_target_gives_a_good_model(work):
    sets = [f"problem.data={{path: {Path(os.environ['GOSSIPSIM_CORPUS']).absolute()}/a1a}}",
            "problem.test.share=0.2", "topology.agents=9", "algorithms.0.batch=8", "tune=true",
            "stop.time=500", "record.points=1"]
    old, new = (work.run(CLASSES, *sets, f"behavior={behavior}").column("runs", "test_loss")[0]
                for behavior in (2, 3))
    assert old > math.log(2) and new == pytest.approx(0.41, abs=0.01)


@pytest.mark.parametrize("by, best", [("test_accuracy", max), ("train_loss", min),
                                      ("agent_gap", min), ("consensus", min)])
def test_a_measure_at_the_end_decides(work, by, best):
    results = work.run(CLASSES, f"tune.by={by}")
    trials = [row for row in results.table("tuning") if row["status"] != "diverged"]
    ends = work.run(CLASSES, "tune=false", f"record.measures=[{by}]",
                    f"sweep={{{STEP}: [{', '.join(row['step'] for row in trials)}]}}", out="each"
                    ).column("runs", by)
    assert [float(row["cost"]) for row in trials] == pytest.approx(ends, rel=1e-12)
    assert results.column("runs", by) == [best(ends)] and len(set(ends)) > 3
    assert results.summary["points"][0]["main_outcome"] == by
    assert ("optimistic" in results.stderr) == (by == "test_accuracy")


@pytest.mark.parametrize("sets, final", [
    ([], "agent_gap"), (["problem.reference=false"], "train_loss"),
    (["problem=quadratic"], "error"), (["stop.gap=0"], "agent_gap"), (["stop.error=0"], "error"),
    (["stop.target={consensus: 1, test_accuracy: 1}"], "test_accuracy"),
    (["problem={type: svm, reference: false, data: {type: clusters, rows: 30, features: 2}}",
      "algorithms=[cdpd]", "stop={time: 5, duality_gap: 0}"], "duality_gap")])
def test_where_nothing_is_reached_the_targets_own_measure_decides(work, sets, final):
    results = work.run(CLASSES, *sets)
    assert tuning(results)["final"] == final and results.column("runs", final)
    best = max if final == "test_accuracy" else min
    assert results.column("tuning", "error", chosen=1) == [best(results.column("tuning", "error"))]


def test_of_several_bounds_the_first_that_a_trial_misses_ranks_it(work):
    results = work.run(CLASSES, "stop.target={consensus: 1e-30, train_loss: 0.6}")
    trials = tuning(results)["trials"]
    assert tuning(results)["final"] == "consensus"
    assert {trial["met"] for trial in trials if trial["status"] == "limit"} == {0, 1}
    assert trials[tuning(results)["choice"]]["error"] == min(
        trial["error"] for trial in trials if trial["met"] == 1)
    assert results.column("runs", "train_loss")[0] <= 0.6


def test_tuning_by_a_measure_beside_a_target_draws_a_warning(work):
    def warnings(*sets):
        return "".join(work.check(BASIC + "tune: true", "tune.by=consensus", *sets)["warnings"])

    assert "not to reach the target soon" in warnings("stop.error=1e-6") and not warnings()


@pytest.mark.parametrize("record", ["{by: updates}", "{points: 3, spacing: log}",
                                    "{measures: [gradient_norm], relative_change: [0.1]}"])
@pytest.mark.parametrize("stop", ["{time: 50, error: 1e-20}", "{updates: 300}"])
def test_record_plays_no_part(work, record, stop):
    sets = ["algorithms=[gossip-gradient]", "tune=true", f"stop={stop}"]
    plain = work.run(BASIC, *sets, "record.by=time").table("tuning")
    assert {row["status"] for row in plain} <= {"limit", "diverged"}
    assert work.run(BASIC, *sets, f"record={record}").table("tuning") == plain


def test_passes_decide_where_a_method_reads_data(work):
    results = work.run(BASIC, "problem=average", "algorithms=[sync-admm, gossip-average]",
                       "clocks=periodic", "tune={by: passes}",
                       "stop={time: 900, error: 1e-8, hold: 0.25}")
    admm, average = results.table("tuning", chosen=1)
    assert (admm["by"], average["by"]) == ("passes", "time")
    assert float(admm["cost"]) == pytest.approx(results.column("runs", "passes")[0])
    assert results.table("tuning", algorithm="sync-admm", status="cut")
    assert results.stdout.split()[1] == "passes_to_error"
