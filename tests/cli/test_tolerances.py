"""Targets other than the error, and samples where a tolerance is first met."""

import pytest

from program import BASIC, ROOT

# x_k = 2 (1 - 2^-k). Its gap is 2^(1 - 2k), and its relative change 1/(2^k - 2).
HALVING = "problem: {curvature: 1, center: 2}\nalgorithms: [{type: forward-backward, tau: 0.5}]\n"
SVM = (f"problem: {{type: svm, data: {{path: '{ROOT / 'scenarios/data/heart_scale'}'}}}}\n"
       "algorithms: [cdpd, sdca]\n")


@pytest.mark.parametrize("stop, time, cause", [
    ("gap: 1e-3", 6, "gap"), ("gap: 1e-3, hold: 2", 6, "gap"), ("gap: 0.03125", 3, "gap"),
    ("gap: 1e-3, error: 0.1", 3, "error"), ("gap: 1e-3, error: 1e-9", 6, "gap"),
    ("gap: 1e-3, check_every: 4", 8, "gap"), ("gap: 1e-3, check_every: 4, time: 7", 7, "gap")])
def test_the_first_target_that_is_met_ends_the_run(work, stop, time, cause):
    results = work.run(HALVING + f"stop: {{{stop}}}")
    assert results.column("runs", "time", stopped_by=cause, status="reached") == [time]
    assert results.column("statistics", "time_to_error", censored=0) == [time]
    assert f"reached {cause} " in results.stdout


def test_a_gap_that_dips_does_not_hold(work):
    scenario = ("problem: {type: least-squares, l1: 1, data: {type: sparse-signal, features: 64}}\n"
                "algorithms: [{type: fista, restart: false}]\n")
    gaps = work.run(scenario, "stop.time=400", "record.points=400").column("curves", "gap")
    dip = next(k for k in range(1, 150) if gaps[k] < min(gaps[:k]) and gaps[k + 1] > gaps[k] * 1.1)
    target = gaps[dip] * 1.01
    lasting = next(k for k in range(1, 200) if max(gaps[k:2 * k + 1]) <= target)
    assert [work.run(scenario, f"stop={{gap: {target}, hold: {hold}}}").column("runs", "time")[0]
            for hold in (0, 1)] == [dip, lasting] and dip < lasting


def test_a_gap_that_a_limit_cuts_short_is_not_reached(work):
    results = work.run(HALVING + "stop: {gap: 1e-3, hold: 2, time: 10}")
    assert results.column("statistics", "censored") == [1]
    assert "within stop.gap when a limit ended them" in results.stderr


@pytest.mark.slow
def test_a_network_stops_at_the_gap_of_its_mean(work):
    results = work.run(BASIC, "network={delay: 0.3, loss: 0.1}", "replications=5",
                       "stop={time: 1000, gap: 1e-9}", "sweep={seed: [1, 2]}",
                       "plots=[{x: seed, y: time_to_error}]", flags=[])
    gaps = results.column("runs", "gap", stopped_by="gap")
    assert len(gaps) == 10 and max(gaps) <= 1e-9
    assert "to reach gap 1e-9" in (results.folder / "report.html").read_text()


def test_the_duality_gap_needs_no_reference(work):
    gaps = work.run(SVM, "stop.time=300", "record.points=300").column(
        "curves", "duality_gap", algorithm="cdpd")
    results = work.run(SVM, "problem.reference=false", "stop={time: 300, duality_gap: 0.1}")
    assert [(run["stopped_by"], int(run["time"])) for run in results.table("runs")] == [
        ("duality_gap", next(k for k, gap in enumerate(gaps) if gap <= 0.1)), ("time", 300)]
    assert results.column("statistics", "censored") == [0, 1]
    assert "reached duality gap 0.1" in results.stdout


def test_tuning_makes_the_cost_of_a_gap_least(work):
    results = work.run(HALVING + "stop: {time: 100, gap: 1e-12}",
                       "algorithms.0.tune={tau: [0.01, 1.9]}")
    assert results.column("tuning", "cost", trial=0) == [21]
    assert results.column("tuning", "tau", chosen=1) == results.column("runs", "time") == [1]


def test_a_sigma_of_one_class_is_tuned_by_name(work):
    results = work.run(SVM + "stop: {time: 2000, duality_gap: 1}", "tune={replications: 1}",
                       "algorithms=[{type: cdpd, sigma: {1: 9, -1: 9}, tune: {sigma.-1: [1, 99]}}]")
    assert results.summary["points"][0]["algorithms"][0]["parameters"]["sigma"] == {
        "1": 9, "-1": results.column("tuning", "sigma.-1", chosen=1)[0]}
    assert len(set(results.column("tuning", "cost", status="reached"))) > 1


def test_a_sample_is_taken_where_each_relative_change_is_met(work):
    results = work.run(HALVING + "stop: {time: 20}",
                       "record={points: 2, relative_change: [1e-3, 0.1, 0.09, 1e-5, 1e-9]}")
    assert results.column("curves", "time") == [0, 4, 10, 17, 20]
    assert results.column("curves", "relative_change")[1:] == pytest.approx(
        [1 / (2 ** k - 2) for k in (4, 10, 17, 20)])


@pytest.mark.parametrize("sets", [
    ["network={delay: 2, loss: 0.2}"], ["record.by=updates"],
    ["algorithms=[smpdsds]", "stop.check_every=1"], ["algorithms=[lbfgs]", "problem.l1=0.1"]])
def test_those_samples_are_the_ends_of_separate_runs(work, sets):
    def state(row):
        return [row[key] for key in ("time", "updates", "messages", "error")]

    scenario = BASIC + "stop: {time: 5000, relative_change: 1e-9}\n"
    results = work.run(scenario, *sets, "record.relative_change=[1e-2, 1e-4, 1e-6]", out="one")
    samples = [state(row) for row in results.table("curves")]
    plain = [state(row) for row in work.run(scenario, *sets).table("curves")]
    ends = [state(work.run(scenario, *sets, f"stop.relative_change={tolerance}").table("runs")[0])
            for tolerance in (1e-2, 1e-4, 1e-6)]
    assert {*map(tuple, samples)} == {*map(tuple, plain + ends)}
    times = results.column("curves", "time")
    assert times == sorted(times)


def test_shards_keep_the_new_endings_and_samples(work):
    path = work.scenario(SVM + "stop: {time: 300, duality_gap: 1}\nreplications: 2\n"
                         "record: {relative_change: [0.1]}")
    whole = work.run(path)
    for shard in (0, 1):
        work.run(path, out=f"shard-{shard}", flags=["--no-plots", "--shard", f"{shard}/2"])
    work.call("merge", "shard-0", "shard-1", "--out", "merged", "--no-plots")
    work.run(path, "replications=1", out="grown")
    work.run(path, out="grown", flags=["--no-plots", "--resume"])
    assert whole.table("runs", stopped_by="duality_gap")
    for folder in ("merged", "grown"):
        for name in ("curves.csv", "runs.csv", "statistics.csv"):
            assert (work.folder / folder / name).read_text() == (whole.folder / name).read_text()


@pytest.mark.parametrize("sets, message", [
    (["stop={gap: 1}", "problem.reference=false"], "stop.gap: needs the optimum"),
    (["stop={duality_gap: 1}"], "the problem quadratic has no duality gap"),
    (["stop={check_every: 0}"], "stop.check_every"),
    (["record.relative_change=[]"], "record.relative_change")])
def test_a_tolerance_that_cannot_be_checked_is_refused(work, sets, message):
    assert message in work.refuse(HALVING, *sets)
