"""The exact expected error and its rate, against closed forms, NumPy and the runs."""

import itertools
import math
import statistics

import numpy as np
import pytest

from program import BASIC, KITE, ROOT, read_csv

SEED_METHODS = ("async-admm, daspdsds, distributed-cdpd, distributed-admmds+, "
                "{type: gossip-gradient, power: 0, step: 0.2}")
LOSSY_METHODS = SEED_METHODS.replace("distributed-admmds+", "gradient-tracking")
ROUNDS = ("sync-admm, pg-extra, {type: sync-gradient, power: 0, step: 0.3}, "
          "{type: distributed-admmds+, barrier: true, relaxation: 0.8}")
HALF_OF_THE_TICKS = "clocks={type: bernoulli, probability: 0.5}"
UNEVEN = "[0.9, 0.3, 0.5, 1, 0.6]"


def test_the_expected_error_matches_numpy(work):
    golden = ROOT / "tests/golden"
    results = work.run(golden / "expected-error.yaml", "record.expected=true", "replications=1")
    for row in read_csv(golden / "expected-error.csv"):
        assert results.column("expected", "error", time=row["time"]) == pytest.approx(
            [float(row["error"])], rel=1e-6)


def test_expected_averaging_on_a_complete_graph_has_its_closed_form(work):
    results = work.run("topology: {type: complete, agents: 21}\nproblem: average\n"
                       "algorithms: [gossip-average]\nrecord: {expected: true}")
    start = results.column("curves", "error")[0]
    assert results.column("expected", "error") == pytest.approx(
        [start * math.exp(-21 * time / 20) for time in results.column("curves", "time")],
        rel=1e-9, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize("methods, sets", [
    (SEED_METHODS, []),
    (SEED_METHODS, ["clocks={type: bernoulli, probability: 0.4}"]),
    (SEED_METHODS, [f"clocks.rate={UNEVEN}", "problem={dimension: 2, curvature: [9, 1, 2, 1, 0]}"]),
    (SEED_METHODS, [f"clocks={{type: bernoulli, probability: {UNEVEN}}}",
                    "neighbor_selection={type: fastest, floor: 0.5}"]),
    (LOSSY_METHODS, ["neighbor_selection=metropolis", "network.loss=0.2",
                     "network.links=[{between: [3, 4], loss: 0.8}]"]),
    (LOSSY_METHODS, ["clocks={type: bernoulli, probability: 0.7}", "network.loss=0.3"]),
    (ROUNDS, []),
    (ROUNDS, [HALF_OF_THE_TICKS]),
    (ROUNDS, [f"clocks.rate={UNEVEN}"]),
    ("{type: async-admm, relaxation: 0.7}",
     ["topology={type: star, agents: 60}", "problem.dimension=2"]),
    ("async-admm", ["neighbor_selection=metropolis",
                    "network.links=[{between: [3, 4], loss: 0.8}]"]),
    ("gossip-average", ["problem=average", "network.loss=0.3"]),
    ("gossip-average", ["problem=average", "clocks={type: bernoulli, probability: 1}"])])
def test_the_expected_error_is_the_simulated_mean(work, methods, sets):
    results = work.run(KITE + f"algorithms: [{methods}]\nreplications: 3000\nstop: {{time: 6}}\n"
                       "record: {expected: true, points: 3}", *sets)
    samples = {}
    for row in results.table("curves"):
        samples.setdefault((row["algorithm"], row["time"]), []).append(float(row["error"]))
    exact = {(row["algorithm"], row["time"]): float(row["error"])
             for row in results.table("expected")}
    assert exact.keys() == samples.keys()
    for (label, time), errors in samples.items():
        spread = 4 * statistics.stdev(errors) / 3000 ** 0.5
        assert exact[label, time] == pytest.approx(statistics.mean(errors), abs=spread + 1e-12)
        assert time == "0" or 0 < spread < 0.25 * exact[label, time]


def test_where_nothing_is_random_the_expectation_is_the_run(work):
    results = work.run(KITE + f"algorithms: [daspdsds, gradient-tracking, {ROUNDS}]\n"
                       "clocks: {type: bernoulli, probability: 1}\nstop: {time: 20}\n"
                       "record: {expected: true, points: 40}")
    assert results.column("expected", "error") == pytest.approx(
        results.column("curves", "error"), rel=1e-9)


def test_the_expected_error_falls_past_the_rounding_of_its_start(work):
    errors = work.run(BASIC, "record={expected: true, points: 4}", "stop.time=400").column(
        "expected", "error")
    assert errors[4] < 1e-60 and errors[4] / errors[3] == pytest.approx(errors[3] / errors[2], 0.05)


def expected_rate(work, scenario, *sets):
    return work.run(scenario, "record={expected: true, points: 2}", *sets).column(
        "statistics", "expected_rate")


def test_the_rate_of_averaging_on_a_complete_graph_has_its_closed_form(work):
    assert expected_rate(work, "topology: {type: complete, agents: 21}\nproblem: average\n"
                         "algorithms: [gossip-average]") == pytest.approx([21 / 20], rel=1e-8)


def test_the_rate_of_averaging_is_an_eigenvalue_of_the_kronecker_form(work):
    agents, rates = 7, [1, 0.2, 3, 1, 1, 0.5, 2]
    unit, generator = np.eye(agents), 0
    centring = np.kron(*[unit - 1 / agents] * 2)
    for v, side in itertools.product(range(agents), (-1, 1)):
        difference = unit[v] - unit[(v + side) % agents]
        exchange = unit - np.outer(difference, difference) / 2
        generator += rates[v] / 2 * (np.eye(agents ** 2) - np.kron(exchange, exchange))
    decays = np.linalg.eigvalsh(centring @ generator @ centring)
    assert expected_rate(work, "topology: {type: ring, agents: 7}\nproblem: average\n"
                         f"algorithms: [gossip-average]\nclocks: {{rate: {rates}}}"
                         ) == pytest.approx([decays[decays > 1e-9].min()], rel=1e-6)


@pytest.mark.parametrize("agents, step", [(4, 0.1), (9, 0.6), (30, 0.3)])
def test_the_rate_of_extra_on_a_ring_has_its_closed_form(work, agents, step):
    mixing = (1 + 2 * np.cos(2 * np.pi * np.arange(1, agents) / agents)) / 3
    slowest = max(1 - step, *(max(abs(np.roots([1, step - 1 - w, (1 + w) / 2 - step])))
                              for w in mixing))
    assert expected_rate(work, f"topology: {{type: ring, agents: {agents}}}\n"
                         f"algorithms: [{{type: pg-extra, step: {step}}}]\n"
                         "problem: {curvature: 1}\nclocks: {type: bernoulli, probability: 1}"
                         ) == pytest.approx([-2 * math.log(slowest)], rel=1e-5)


def test_the_rate_of_rounds_behind_a_barrier_has_its_closed_form(work):
    scenario = KITE + "algorithms: [{type: pg-extra, barrier: true}]"
    per_round, = expected_rate(work, scenario, "clocks={type: bernoulli, probability: 1}")
    rate, = expected_rate(work, scenario)
    # A round takes the longest of five exponential times, T, and E[exp(rate T)] undoes its gain.
    assert math.prod(k / (k - rate) for k in range(1, 6)) == pytest.approx(math.exp(per_round))


@pytest.mark.parametrize("sets", [
    ["network.loss=0.3"], ["clocks={type: bernoulli, probability: 0.7}"],
    ["problem.curvature=1e-9"], ["problem.curvature=1e9"],
    ["problem.center=[1e6, 1e6, 1000001, 1e6, 1e6]"]])
@pytest.mark.slow
def test_the_rate_is_the_late_slope_of_the_expectation(work, sets):
    results = work.run(KITE + "algorithms: [async-admm, daspdsds, gradient-tracking]\n"
                       "stop: {time: 500}\nrecord: {expected: true, points: 2}", *sets)
    middle, end = (results.column("expected", "error", time=time) for time in (250, 500))
    assert results.column("statistics", "expected_rate") == pytest.approx(
        [math.log(early / late) / 250 for early, late in zip(middle, end)], rel=2e-3)


def test_the_rate_is_zero_at_a_floor_and_negative_in_a_blow_up(work):
    floors = expected_rate(work, KITE + "problem: average\nnetwork: {loss: 0.1}\nalgorithms: "
                           "[gossip-average, {type: gossip-gradient, power: 0, step: 0.1}]")
    assert floors == [0, 0]
    results = work.run(KITE + "algorithms: [{type: daspdsds, tau: 1.2, mu: 1}]\nstop: {time: 60}\n"
                       "record: {expected: true, points: 2}")
    _, middle, end = results.column("expected", "error")
    assert end > 1e6 * middle
    assert results.column("statistics", "expected_rate") == pytest.approx(
        [math.log(middle / end) / 30], rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("method, graph, sets", [
    ("async-admm", "grid, agents: 16", [HALF_OF_THE_TICKS]),
    ("async-admm", "ring, agents: 50", []),
    ("distributed-admmds+", "ring, agents: 10", []),
    ("{type: pg-extra, barrier: true}", "torus, agents: 100", [])])
def test_the_sizes_of_the_manual_fit(work, method, graph, sets):
    results = work.run(f"topology: {{type: {graph}}}\nalgorithms: [{method}]\n"
                       "record: {expected: true, points: 1}\nstop: {time: 30}",
                       "replications=1000", *sets)
    errors = results.column("runs", "error")
    assert results.column("expected", "error", time=30) == pytest.approx(
        [statistics.mean(errors)], abs=4 * statistics.stdev(errors) / 1000 ** 0.5)
    assert results.column("statistics", "expected_rate")[0] > 0


@pytest.mark.parametrize("method, sets, condition", [
    ("async-admm", ["network.delay=1", "problem.l1=1"], "no penalty; no delay"),
    ("daspdsds", ["clocks=periodic"], "Poisson or Bernoulli clocks"),
    ("gossip-gradient", [], "constant steps"),
    ("sync-gradient", [], "constant steps"),
    ("{type: daspdsds, tau: {start: 0.2, end: 0.1}}", [], "constant steps"),
    ("{type: async-admm, components: all}", ["topology={type: star, agents: 4}"],
     "components: edges"),
    ("push-sum", ["problem=average"], "a built-in networked method that is linear"),
    ("distributed-admmds+", ["network.loss=0.1"], "no loss, being synchronous"),
    ("distributed-admmds+", ["topology={type: ring, agents: 30}"], "fewer agents, or barrier"),
    ("async-admm", ["topology={type: star, agents: 30}", HALF_OF_THE_TICKS],
     "Poisson clocks, or fewer agents and links"),
    ("daspdsds", ["topology={type: ring, agents: 700}"], "a smaller network")])
def test_unmet_conditions_of_the_expectation_are_named(work, method, sets, condition):
    results = work.run(KITE + f"algorithms: [{method}]\nrecord: {{expected: true}}\n"
                       "stop: {time: 3}", *sets)
    assert f", which needs {condition}" in results.stderr
    assert not (results.folder / "expected.csv").exists()
    assert [row["expected_rate"] for row in results.table("statistics")] == [""]
