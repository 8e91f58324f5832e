"""What a run is said to have done: reached, diverged, how fast, and at what cost."""

import json
import math
import statistics

import numpy as np
import pytest

from laws import Z, rounding_error
from program import BASIC, ROOT, data_files

RING = "topology: {type: ring, agents: 10}\n"
PAIR = """
topology: {type: path, agents: 2}
problem: {type: average, values: [0, 1]}
network: {delay: 2}
algorithms: [{type: gossip-average, gain: 0.5}]
replications: 20
stop: {time: 5000, error: 1e-10}
"""
BARBELL = """
topology: {type: barbell, agents: 16}
problem: average
algorithms: [gossip-average]
replications: 10
stop: {time: 500, error: 1e-6}
"""


def statuses(results):
    return [run["status"] for run in results.table("runs")]


def is_exact(run):
    return float(run["error"]) < rounding_error(int(run["messages"]), agents=10)


def gain(work, *sets):
    return work.check(RING + "problem: average\nalgorithms: [gossip-average]",
                      *sets)["algorithms"][0]["parameters"]["gain"]


def test_pairwise_methods_converge_where_a_half_diverges(work):
    scenario = RING + """problem: average
network: {delay: 1.25}
algorithms: [gossip-average, gossip-gradient]
stop: {time: 5000}"""
    average, gradient = work.run(scenario).table("runs")
    assert is_exact(average) and float(gradient["error"]) < 1e-2
    halves = work.run(scenario, "algorithms.0.gain=0.5", "algorithms.1.gain=0.5")
    assert statuses(halves) == ["diverged"] * 2 and "may diverge" in halves.stderr


@pytest.mark.parametrize("sets, expected", [
    ([], 1 / 2), (["network.loss=0.5"], 1 / 2), (["clocks=periodic"], 1 / 4),
    (["network.delay=1.25"], 1 / 7),
    (["network.delay={type: exponential, mean: 2}", "clocks.rate=3"], 1 / 26),
    (["network.delay=1", "clocks={type: bernoulli, probability: 0.5}"], 1 / 6),
    (["network.delay=1", "clocks={type: script, wakeups: [[1, 1], [4, 1], [7, 2]]}"], 1 / 2),
    (["clocks={type: script, wakeups: [[1, 1], [1, 2]]}"], 1 / 4)])
def test_the_gain_follows_the_lag(work, sets, expected):
    assert gain(work, *sets) == pytest.approx(expected)


def test_a_slow_link_gets_its_own_gain(work):
    results = work.run(RING + "problem: average\nalgorithms: [gossip-average]",
                       "network.links=[{between: [1, 2], delay: 12}]", "stop={time: 3000}")
    assert "from 0.02 to 0.5" in results.stderr
    assert is_exact(*results.table("runs"))


def test_the_exact_expectation_follows_the_gain(work):
    # Two agents exchange at rate 2, and each exchange multiplies the error by (1 - 2 gain)².
    results = work.run(PAIR, "network={}", "algorithms.0.gain=0.1", "stop={time: 4}",
                       "record={points: 4, expected: true}")
    assert results.column("expected", "error") == pytest.approx(
        [0.25 * math.exp(-2 * (1 - 0.8 ** 2) * time) for time in range(5)], rel=1e-6)


def test_a_round_is_sent_once_where_nothing_is_lost(work):
    run, = work.run("topology: {type: ring, agents: 20}\nalgorithms: [sync-admm]",
                    "stop={time: 2000, error: 1e-8}").table("runs")
    assert run["status"] == "reached" and int(run["messages"]) == 2 * int(run["updates"])


def test_a_dip_is_not_convergence(work):
    assert statuses(work.run(PAIR)) == ["diverged"] * 20
    assert "reached" in statuses(work.run(PAIR, "behavior=1"))


def test_a_held_run_is_reported_as_it_was_at_the_start_of_the_stretch(work):
    def files(*sets):
        results = work.run(BASIC, "algorithms=[{type: sync-admm, rho: 0.2}]", "network.delay=0.3",
                           "stop={time: 5000, error: 1e-9}", "record.states=true", *sets,
                           flags=["--no-plots", "--trace"])
        run, = results.table("runs")
        assert run["status"] == "reached" and int(run["in_flight"]) > 0
        assert len(results.table("events", event="send")) == int(run["messages"])
        return {name: content for name, content in data_files(results.folder).items()
                if name.endswith(".csv")}

    assert files() == files("stop.hold=2")


def test_hold_passes_over_a_spell_within_the_target(work):
    sets = ["stop={time: 1000, error: 1e-6}", "network.agent_failures={state: reset}",
            "network.events=[{time: 60, agent_down: 3}, {time: 61, agent_up: 3}]"]
    early, = work.run(BASIC, *sets, "stop.hold=0.5").column("runs", "time")
    assert early < 60
    short, long = (work.run(BASIC, *sets, f"stop.hold={until / early - 1}", out=f"to-{until}")
                   for until in (59, 63))
    assert short.column("runs", "time") == [early]
    assert statuses(long) == ["reached"] and long.column("runs", "time")[0] > 61


def test_a_stretch_that_a_limit_cuts_short_is_not_reached(work):
    results = work.run(BASIC, "stop={time: 100, error: 1e-6, hold: 50}")
    assert statuses(results) == ["limit"] and results.column("runs", "error")[0] < 1e-6
    assert "before it was seen to hold" in results.stderr


def test_a_message_that_will_be_dropped_is_not_waited_for(work):
    def outcome(loss):
        return statuses(work.run(RING + "problem: average\nalgorithms: [gossip-average]",
                                 f"network.links=[{{between: [1, 2], delay: 5000, loss: {loss}}}]",
                                 "stop={time: 2000, error: 1e-8}"))

    assert (outcome(1), outcome(0)) == (["reached"], ["limit"])


def test_hold_needs_an_error(work):
    assert "needs stop.error" in work.refuse(BASIC, "stop={time: 5, hold: 1}")


def test_divergence_is_noticed_when_it_happens(work):
    # x* = 1/8 and F(0)/L = 1/2, so the threshold is 1e16 itself. It is checked every 8 updates.
    scenario = ("topology: {type: ring, agents: 8}\nalgorithms: [{type: pg-extra, step: 5}]\n"
                "problem: {curvature: 1, center: {1: 1, default: 0}}")
    unchecked = work.run(scenario, "stop={updates: 400, check_every: 1000}", "record.points=50")
    first = next(row for row in unchecked.table("curves") if float(row["error"]) > 1e16)
    for stop in ("{time: 60}", "{time: 1e6}", "{updates: 1e5}", "{time: 60, error: 1e-9}"):
        run, = work.run(scenario, f"stop={stop}").table("runs")
        assert run["status"] == "diverged" and float(run["rate"]) < 0, stop
        assert (run["time"], run["updates"]) == (first["time"], first["updates"]), stop


def test_the_rate_depends_on_neither_limits_nor_samples(work):
    rates = [work.run(BARBELL, *sets).column("runs", "rate") for sets in (
        [], ["stop.time=1e5"], ["record.points=3"], ["record={spacing: log, by: updates}"])]
    assert all(each == rates[0] for each in rates)


def test_the_rate_is_the_slope_of_the_last_four_fifths(work):
    results = work.run(BARBELL, "replications=1", "stop={updates: 6400}", "record.points=400")
    times, errors = (results.column("curves", name)[1:] for name in ("time", "error"))
    even = times[-1] * (1 + 4 * (np.arange(200) + 0.5) / 200) / 5
    slope, _ = np.polyfit(even, np.interp(even, times, np.log(errors)), 1)
    assert results.column("runs", "rate") == pytest.approx([-slope], rel=1e-9)


@pytest.mark.parametrize("offset", [1e3, 1e5])
def test_the_rate_does_not_depend_on_an_offset(work, offset):
    def rate(shift, time):
        values = [shift + value for value in (1, -2, 0.5, 3, -1, 2, 0, -3, 1.5, -0.5)]
        return work.run("topology: {type: complete, agents: 10}\nalgorithms: [push-sum]",
                        f"problem={{type: average, values: {values}}}",
                        f"stop.time={time}").column("runs", "rate")[0]

    assert rate(offset, 1000) == pytest.approx(rate(0, 100), rel=1e-3)


def test_the_rate_is_that_of_the_closed_form(work):
    # Alone, a gradient step of 0.25 multiplies the squared error by 0.75² at each tick.
    results = work.run("topology: {type: ring, agents: 1}\nproblem: {curvature: 1, center: 2}",
                       "algorithms=[{type: pg-extra, step: 0.25}]", "clocks.type=periodic",
                       "clocks.period=0.5", "stop.time=1e4")
    assert results.column("runs", "rate") == pytest.approx([-4 * math.log(0.75)], rel=1e-6)


def test_a_negative_median_survives_many_replications(work):
    scenario = """
topology: {type: ring, agents: 1}
problem: {curvature: 1, center: 1}
algorithms: [{type: sync-gradient, step: 5, power: 0}]
replications: 10001
record: {points: 1}"""
    results = work.run(scenario)
    rate, = results.column("statistics", "rate")
    assert rate == pytest.approx(statistics.median(results.column("runs", "rate")), rel=2e-4)
    # Each wake-up multiplies the error by 16, so the 14th takes it past 1e16. Half of the runs
    # should have had fewer by the time that the median stands for.
    time = 14 * math.log(16) / -rate
    fewer = sum(math.exp(-time) * time ** k / math.factorial(k) for k in range(14))
    assert fewer == pytest.approx(1 / 2, abs=Z / 2 / 10001 ** 0.5)


@pytest.mark.parametrize("sets", [
    ["stop.time=1e5"], ["stop.time=1e300"], ["stop={updates: 1e9, error: 1e-6}"],
    ["stop.time=1e9", "record.spacing=log"], ["stop={time: 1e5, updates: 5000}"],
    ["stop={error: 1e-6}", "record.by=time", "clocks.rate={1: 0.001, default: 1}"]])
def test_a_run_that_ends_early_keeps_its_shape(work, sets):
    times = work.run(BARBELL, "replications=1", *sets).column("curves", "time")
    assert 100 <= len(times) <= 202
    assert max(later - earlier for earlier, later in zip(times, times[1:])) < times[-1] / 15


@pytest.mark.parametrize("record", ["{points: 7}", "{points: 1}", "{points: 50, spacing: log}",
                                    "{points: 9, by: updates}"])
@pytest.mark.parametrize("algorithm", ["async-admm", "minibatch-admmds+"])
def test_a_run_that_goes_to_its_limit_has_the_plain_grid(work, record, algorithm):
    limit = "updates: 1000" if "updates" in record else "time: 200"
    plain, watched = (
        work.run(BASIC, f"algorithms=[{algorithm}]", f"record={record}",
                 f"stop={{{limit}{more}}}").table("curves") for more in ("", ", messages: 1e9"))
    assert watched == plain


@pytest.mark.parametrize("unit", [0.1, 0.07, 1 / 3, 1e-12, 3e5])
@pytest.mark.parametrize("algorithm, hops", [("sync-admm", 1), ("sync-admm", 3), ("daspdsds", 2),
                                             ("async-admm", 0.5)])
def test_ties_do_not_depend_on_the_unit_of_time(work, unit, algorithm, hops):
    def outcome(period):
        def time(count):
            return float(f"{count * period:.16g}")

        events = [{"time": time(7), "link_down": [1, 2]}, {"time": time(21), "heal": True}]
        run, = work.run(RING, f"algorithms=[{algorithm}]", f"stop.time={time(100)}",
                        f"clocks={{type: periodic, period: {period}}}",
                        f"network={json.dumps({'delay': time(hops), 'events': events})}"
                        ).table("runs")
        assert int(run["lost"]) > 0
        return [run[key] for key in ("updates", "messages", "delivered", "lost", "error")]

    assert outcome(unit) == outcome(1)


def test_a_tick_comes_before_the_messages_of_its_instant(work):
    results = work.run(RING + "algorithms: [sync-admm]", "clocks={type: periodic, period: 0.1}",
                       "network.delay=0.1", "stop.time=10")
    assert results.column("runs", "updates") == [500]


@pytest.mark.parametrize("clocks", ["{type: bernoulli, probability: -0.0}", "{rate: -0.0}"])
def test_minus_zero_is_zero(work, clocks):
    assert work.run(BASIC, f"clocks={clocks}", "stop.time=1").column("runs", "updates") == [0]


@pytest.mark.parametrize("scales", [[1e4, 1, 1], [1, 1, 1, 1, 1, 1e-4]])
@pytest.mark.parametrize("kind", ["least-squares", "logistic"])
def test_columns_of_very_different_sizes_are_noted(work, kind, scales):
    work.write("rows.csv", "".join(
        ",".join(str(scale * math.sin(row * (column + 1.5))) for column, scale in enumerate(scales))
        + f",{row % 2}\n" for row in range(1, 40)))
    notes = work.check(BASIC, f"problem={{type: {kind}, l2: 1, data: {{path: rows.csv}}}}")["notes"]
    assert any("standardize" in note for note in notes)


def test_even_columns_get_no_note(work):
    problem = f"problem={{type: least-squares, data: {{path: {ROOT}/scenarios/data/heart_scale}}}}"
    assert not any("standardize" in note for note in work.check(BASIC, problem)["notes"])


@pytest.mark.slow
def test_divergence_can_be_plotted(work):
    key = "algorithms.0.relaxation"
    results = work.run(BASIC, f"sweep={{{key}: [0.5, 1.5, 2], seed: [1, 2]}}", "stop.time=300",
                       f"plots=[{{x: {key}, y: seed, value: diverged}}, {{x: {key}, y: diverged}}]",
                       flags=[])
    assert len(list(results.folder.glob("figures/diverged-vs-*.png"))) == 2
    assert results.column("statistics", "diverged") == [0, 0, 1, 1, 1, 1]
    rates = results.column("statistics", "rate", seed=1)
    assert rates[0] > 0 > rates[1] > rates[2]
