"""How runs that fail are counted, ranked and spoken of."""

import math
import re

import pytest

RING = "topology: {type: ring, agents: 20}\n"
LOGISTIC = """
topology: {type: ring, agents: 6}
problem: {type: logistic, l2: 1, data: {type: clusters, rows: 90, features: 3}, test: {share: 0.3}}
"""
TRACE = "topology: {type: contacts, path: trace.txt}\nalgorithms: [async-admm]\n"


def warnings(results):
    return [line for line in results.stderr.splitlines() if line.startswith("warning")]


def printed(results):
    header, *rows = (re.split(r"  +", line) for line in results.stdout.splitlines())
    return [dict(zip(header, row)) for row in rows if len(row) == len(header)]


@pytest.mark.parametrize("flags", [["--no-plots"], pytest.param([], marks=pytest.mark.slow)])
def test_a_method_that_diverges_early_does_not_look_fast(work, flags):
    results = work.run("""{seed: 5, topology: {type: erdos-renyi, agents: 10, probability: 0.4},
        resample: true, algorithms: [{type: daspdsds, mu: 1.43, tau: 1.17}, async-admm],
        replications: 30, stop: {time: 3000, error: 1e-8}}""", flags=flags)
    bold, sound = results.table("statistics")
    assert float(bold["time"]) < float(sound["time"]) < float(bold["time_to_error"])
    row = printed(results)[0]
    assert list(row)[:4] == ["algorithm", "time_to_error", "95% interval", "failed"]
    assert "time" not in row and round(float(row["time_to_error"])) == 73
    assert row["95% interval"] == f"[{float(bold['time_to_error_low']):.6g}, inf]"
    assert row["failed"] == f"{bold['censored']} of 30" and int(bold["diverged"]) > 5
    assert len(warnings(results)) == 1
    if not flags:
        report = (results.folder / "report.html").read_text()
        assert "72.9<small>30.2 to ∞" in report and f"{float(bold['time']):.3g}<" not in report


def test_a_diverged_run_has_the_worst_accuracy(work):
    results = work.run(LOGISTIC, "algorithms=[{type: diging, step: 1000}]", "replications=6")
    row, = results.table("statistics")
    assert row["diverged"] == "6"
    assert (float(row["test_accuracy"]), float(row["test_loss"])) == (-math.inf, math.inf)
    assert float(results.table("quantiles")[-1]["test_accuracy_median"]) == -math.inf
    again = work.run(LOGISTIC, "algorithms=[{type: diging, step: 1000}]", "replications=6",
                     flags=["--resume", "--no-plots"])
    assert "already complete" in again.stderr and again.stdout == results.stdout


@pytest.mark.parametrize("target", ["error: 1e-12", "gap: 1e-12", "target: {consensus: 1e-14}"])
def test_a_run_that_settles_short_of_its_target_has_not_reached(work, target):
    scenario = RING + "algorithms: [async-admm]\nreplications: 6\n"
    results = work.run(scenario, f"stop={{time: 3000, {target}, relative_change: 0.001}}")
    assert {(run["status"], run["stopped_by"]) for run in results.table("runs")} == {
        ("limit", "relative_change")}
    row, = results.table("statistics")
    assert [row[key] for key in ("runs", "reached", "censored")] == ["6", "0", "6"]
    assert "settled by stop.relative_change" in results.stderr
    row, = work.run(scenario, "stop={time: 3000, relative_change: 0.001}").table("statistics")
    assert [row[key] for key in ("runs", "reached", "censored")] == ["6", "6", "0"]


def test_identical_runs_are_said_to_be_so(work):
    sets = ["clocks=periodic", "algorithms=[nids, pg-extra, async-admm]", "replications=10",
            "problem.split={type: dirichlet, alpha: 1}", "stop={time: 5000, error: 1e-6}"]
    results = work.run(LOGISTIC, *sets)
    warning, = warnings(results)
    assert '"nids", "pg-extra" are identical' in warning and "resample" in warning
    assert [row["95% interval"] == "identical runs" for row in printed(results)] == [
        True, True, False]
    assert "identical" not in work.run(LOGISTIC, *sets, "resample=true").stderr


@pytest.mark.parametrize("algorithm, key, more", [
    ("push-sum", "passes", []), ("gossip-average", "passes", []), ("fista", "bits", []),
    ("async-admm", "messages", ["topology.agents=1"])])
def test_a_limit_that_cannot_be_met_soon_ends_the_run(work, algorithm, key, more):
    results = work.run(RING + "problem: average", f"algorithms=[{algorithm}]",
                       f"stop={{{key}: 100}}", *more)
    run, = results.table("runs")
    assert (run["status"], run["stopped_by"]) == ("limit", "out_of_reach")
    assert int(run["events"]) < 200_000 and int(run["updates"]) < 200_000
    assert f"stop.{key} cannot be met" in results.stderr and "run longer" not in results.stderr


@pytest.mark.parametrize("stop", ["{error: 1e-30}", "{gap: 1e-30, updates: 1e9}", "{}"])
def test_a_run_without_a_time_limit_ends_with_its_trace(work, stop):
    work.write("trace.txt", "start end a b\n0 8 1 2\n3 12.5 2 3\n")
    results = work.run(TRACE, f"stop={stop}", "tune=true")
    run, = results.table("runs")
    assert (run["time"], run["status"], run["stopped_by"]) == ("12.5", "limit", "trace_end")
    assert "where the trace ends" in results.stderr


def test_later_draws_bring_each_warning_once(work):
    results = work.run("""{topology: {type: erdos-renyi, agents: 10, probability: 0.4},
        resample: true, replications: 30, stop: {time: 5},
        algorithms: [{type: pg-extra, step: 0.4}, {type: nids, step: 1.01}]}""")
    assert [re.match(r"warning: in replication \d+: .*?algorithms.(\d)", line)[1]
            for line in sorted(warnings(results), key=lambda line: "algorithms.1" in line)
            ] == ["0", "1"]
