"""Each shipped scenario shows what its comment and the manual say."""

import math
import statistics
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import linalg, stats

from laws import RISK, gossip_gradient_limit
from program import ROOT, read_csv, under_two_gigabytes

SCENARIOS = ROOT / "scenarios"
pytestmark = pytest.mark.slow


def median_error(results, label, table="runs", **where):
    return statistics.median(results.column(table, "error", algorithm=label, **where))


def test_heart_over_abilene(work):
    results = work.run(SCENARIOS / "examples/heart-abilene.yaml")
    point, = results.summary["points"]
    assert (point["graph"]["agents"], point["graph"]["edges"]) == (11, 14)
    assert point["optimum"]["objective"] == pytest.approx(98.2267995, abs=1e-7)
    for run in results.table("runs"):
        assert int(run["lost"]) > 0
        assert (run["status"] == "reached") == (run["algorithm"] != "gossip-gradient")
    for run in results.table("runs", algorithm="sync-admm"):
        # A round is 11 updates and needs 28 messages. Sending always would take nine times that.
        assert int(run["messages"]) < 2.5 * 28 * int(run["updates"]) / 11


def median_time(results, label):
    return statistics.median(results.column("runs", "time", algorithm=label))


def test_a_partition_stalls_every_method_until_it_heals(work):
    results = work.run(SCENARIOS / "examples/partition.yaml")
    for label in ("async-admm", "daspdsds", "sync-admm"):
        stalled = median_error(results, label, "curves", time=200)
        assert stalled == pytest.approx(median_error(results, label, "curves", time=150), rel=0.1)
        assert median_error(results, label) < stalled / 1e6


def test_a_slow_agent_holds_back_the_synchronous_methods(work):
    results = work.run(SCENARIOS / "examples/slow-agent.yaml")
    for label in ("sync-admm", "distributed-admmds+"):
        assert 2.5 * median_time(results, "daspdsds") < median_time(results, label)
        passes = [results.column("statistics", "passes_to_error", algorithm=each)[0]
                  for each in ("daspdsds", label)]
        assert passes[0] > 4 * passes[1]
    flooded = work.run(SCENARIOS / "examples/slow-agent.yaml", "algorithms=[async-admm]", out="a")
    assert "times the requests that it can answer" in flooded.stderr
    assert median_time(flooded, "async-admm") > 2.5 * median_time(results, "daspdsds")


def test_steps_per_agent_win_with_one_stiff_agent(work):
    scenario = SCENARIOS / "examples/stiff-agent.yaml"
    results = work.run(scenario)
    assert 1.5 * median_time(results, "distributed-cdpd") < median_time(results, "daspdsds")
    for algorithm, key in zip(work.check(scenario)["algorithms"], ("mu", "sigma")):
        label, step = algorithm["label"], algorithm["parameters"][key]
        for factor in (0.5, 2):
            other = work.run(scenario, f"algorithms.{label}.{key}={factor * step}", out="other")
            assert median_time(results, label) < median_time(other, label)


def test_debias_removes_the_floor(work):
    results = work.run(SCENARIOS / "examples/debias.yaml")
    centers = [5, -1, 0, 1, -2, 0.5, -0.5, 0]
    wakeups = {(1, leaf): 1 + 1 / 7 for leaf in range(2, 9)}
    for debias, algorithm in zip((True, False), results.summary["points"][0]["algorithms"]):
        limit, deviation = gossip_gradient_limit(wakeups, centers, algorithm["parameters"]["step"],
                                                 debias, 1e5)
        floor = abs(limit - statistics.mean(centers))
        assert (floor < deviation) == debias
        scores = [(math.sqrt(error) - floor) / deviation
                  for error in results.column("runs", "error", algorithm=algorithm["label"])]
        assert math.hypot(*scores) ** 2 < stats.chi2.isf(RISK, len(scores))


def statistic(results, column):
    return {row["algorithm"]: float(row[column]) for row in results.table("statistics")}


def test_choco_saves_bits_where_naive_compression_fails(work):
    results = work.run(SCENARIOS / "learning/choco.yaml")
    bits = statistic(results, "bits_to_error")
    assert bits["CHOCO 16 levels"] < bits["CHOCO top-25"] < bits["plain gossip"] < math.inf
    assert min(median_error(results, f"naive {name}") for name in ("top-25", "16 levels")) > 1


def test_ad_psgd_does_not_wait_for_the_straggler(work):
    scenario = SCENARIOS / "learning/ad-psgd.yaml"
    results = work.run(scenario)
    assert "warning" not in results.stderr
    others = work.run(scenario, "algorithms=[{type: sync-gradient, batch: 4, power: 0}]",
                      "sweep={algorithms.0.step: [1e-5, 4e-5, 2e-4, 1e-3, 5e-3]}",
                      "record.points=1", out="others")
    assert (max(others.column("runs", "test_accuracy")) + 0.04
            < min(results.column("runs", "test_accuracy", algorithm="AD-PSGD")))


def test_quasi_global_momentum_bears_an_unequal_split(work):
    results = work.run(SCENARIOS / "learning/momentum.yaml",
                       "sweep={problem.split.alpha: [10, 0.01]}")
    even, unequal = np.reshape(results.column("statistics", "test_accuracy"), (2, 3))
    assert even.min() > 0.95 and unequal[2] > 0.92 > 0.8 > unequal[:2].max()


def test_a_server_is_sooner_than_gossip_over_narrow_uplinks(work):
    time = statistic(work.run(SCENARIOS / "learning/servers.yaml"), "time_to_error")
    assert 2 * time["fedbuff"] < time["fedavg"] < time["ad-psgd"] < time["D-PSGD"] / 1.5
    assert time["D-PSGD"] < math.inf


@pytest.mark.skipif(not Path("/usr/share/datasets/fashion-mnist").is_dir(),
                    reason="needs Debian's dataset-fashion-mnist")
def test_fashion_mnist_is_learnt_within_two_gigabytes(work):
    work.call("run", SCENARIOS / "learning/fashion-mnist.yaml", "--out", "out", "--no-plots",
              preexec_fn=under_two_gigabytes)
    run, = read_csv(work.folder / "out/runs.csv")
    assert run["status"] == "reached" and float(run["test_accuracy"]) >= 0.84


def test_async_pg_extra_is_sooner_and_sends_more(work):
    results = work.run(SCENARIOS / "learning/async-pg-extra.yaml")
    time, messages = (statistic(results, f"{cost}_to_error") for cost in ("time", "messages"))
    assert 3 * time["async-pg-extra"] < time["pg-extra"] < time["pg-extra with a barrier"] < 20000
    assert messages["async-pg-extra"] > messages["pg-extra"]


def test_apapc_wins_only_where_the_optimum_is_badly_conditioned(work):
    scenario = SCENARIOS / "learning/apapc.yaml"
    rounds = statistic(work.run(scenario), "time_to_error")
    assert 3 * rounds["apapc"] < rounds["nids"] < rounds["pg-extra"] < math.inf
    rounds = statistic(work.run(scenario, "problem.test.share=0.01", "tune=false"), "time_to_error")
    assert rounds["nids"] < rounds["apapc"]


def expected_error_on_a_ring(values, drift, step, time):
    """Of `accelerated-gossip`, from the linear flow of E x², E xz and E z² at each frequency."""
    agents = len(values)
    modes = 2 - 2 * np.cos(2 * np.pi * np.arange(1, agents) / agents)
    flow = (np.kron(drift * np.array([[-2, 2, 0], [1, -2, 1], [0, 2, -2]]), np.eye(agents - 1))
            - np.kron([[1, 0, 0], [step, 1 / 2, 0], [0, 2 * step, 0]], np.diag(modes))
            + np.outer(np.kron([1 / 4, step / 2, step ** 2], modes),
                       np.kron([1, 0, 0], modes)) / agents)
    start = np.tile(abs(np.fft.fft(values)[1:] / agents) ** 2, 3)
    return (linalg.expm(time * flow) @ start)[:agents - 1].sum()


def test_accelerated_gossip_on_a_ring(work):
    scenario = SCENARIOS / "learning/accelerated-gossip.yaml"
    values = work.run(scenario, "stop.time=0", "replications=1", "record.states=true").column(
        "states", "x1", algorithm="gossip-average")
    results = work.run(scenario)
    chosen = results.summary["points"][0]["algorithms"][0]["parameters"]
    steps = chosen["drift"], chosen["step"]
    for label, keys, time in (("gossip-average", (0, 0), 300), ("accelerated-gossip", steps, 15)):
        errors = results.column("curves", "error", algorithm=label, time=time)
        exact = expected_error_on_a_ring(values, *keys, time)
        assert stats.ttest_1samp(errors, exact).pvalue > RISK
    # Later a few runs carry the mean. By Markov, a run is above 7 times that with a chance of 1/7,
    # and 10 of the 20 with less than RISK.
    assert median_error(results, "accelerated-gossip") < 7 * expected_error_on_a_ring(
        values, *steps, 300)


def test_only_tracking_is_linear_on_changing_directed_graphs(work):
    results = work.run(SCENARIOS / "graphs/diging.yaml")
    early, middle, late = (math.log(median_error(results, "push-diging", "curves", time=time))
                           for time in (300, 450, 600))
    assert late - middle == pytest.approx(middle - early, rel=0.1) and late < math.log(1e-16)
    assert min(results.column("runs", "error")[1:]) > 1e-5


def test_averaging_over_the_generated_contacts(work):
    generated = subprocess.check_output([sys.executable, ROOT / "scripts/contact_trace.py"])
    assert generated == (SCENARIOS / "data/walkers.txt").read_bytes()
    results = work.run(SCENARIOS / "graphs/contacts.yaml")
    assert (median_error(results, "gossip-average", "curves", time=1080)
            < median_error(results, "push-sum", "curves", time=1080))
    push_sum, admm, pairwise = (median_error(results, label)
                                for label in ("push-sum", "async-admm", "gossip-average"))
    assert push_sum < admm < pairwise
    assert max(results.column("runs", "consensus", algorithm="gossip-average")) < 1e-15 * pairwise


@pytest.mark.parametrize("name", ["rules-in-rounds", "rules-under-delay"])
def test_no_rule_is_best_under_every_attack(work, name):
    results = work.run(SCENARIOS / f"hostile/{name}.yaml")
    constant, _, _, alie, dissensus = np.reshape(results.column("statistics", "error"), (5, 5))
    assert constant[0] > 1e4 and constant[1:4].max() < 5 and constant[4] < 0.02
    assert alie.argmax() == 4 and alie[0] < alie[4] / 2
    assert dissensus.argmin() == 4 and dissensus.argmax() == 0


def test_exact_methods_follow_those_who_come_and_go(work):
    results = work.run(SCENARIOS / "hostile/coming-and-going.yaml")
    ends = results.column("statistics", "error")
    assert max(ends[:3]) < 1e-14 and 1e-4 < min(ends[3:]) < max(ends[3:]) < 1e-2
    assert len(set(results.column("curves", "optimum_shift", algorithm="daspdsds"))) == 5


def test_tracking_error_grows_with_the_square_of_the_drift(work):
    errors = np.reshape(work.run(SCENARIOS / "hostile/tracking.yaml").column(
        "statistics", "mean_error"), (5, 5))
    drifts = 10.0 ** np.arange(-4, 1)[:, None]
    np.testing.assert_allclose(errors[:, :4] / drifts ** 2, [[1.3, 1.2, 2.2, 4.6]] * 5, rtol=0.1)
    assert errors[:3, 4] == pytest.approx([0.01] * 3, rel=0.3)


def test_the_cheapest_plant_runs_at_its_limit_and_the_dearest_stands_still(work):
    results = work.run(SCENARIOS / "hostile/dispatch.yaml")
    assert set(results.column("states", "output", agent="hydro")) == {90}
    assert set(results.column("states", "output", agent="oil")) == {0}
    time = statistic(results, "time_to_error")
    assert min(time, key=time.get) == "daspdsds" and 5 * time["daspdsds"] < time["nids"] < math.inf
