"""Steps that take time: `compute`, ready clocks and `barrier`, against closed forms."""

import math

import networkx
import numpy as np
import pytest
from scipy import stats

from laws import rounding_error
from program import KITE, ROOT

TRACED = ("--no-plots", "--trace")
PAIR = """
topology: {type: path, agents: 2}
problem: {type: quadratic, curvature: 1, center: [4, 8]}
clocks: {type: script, wakeups: [[1, 1]]}
compute: {mean: {1: 2, 2: 3}}
network: {delay: 0.5}
algorithms: [{type: async-admm, rho: 1}]
stop: {time: 20}
record: {points: 40, states: true}
"""
HEART = f"""
topology: {{type: ring, agents: 5}}
problem: {{type: logistic, l2: 1, data: {{path: {ROOT}/scenarios/data/heart_scale}}}}
algorithms: [pg-extra]
"""


def happenings(results, *kinds):
    return [(float(row["time"]), row["event"], row["agent"]) for row in results.table("events")
            if not kinds or row["event"] in kinds]


def last(results, column):
    return results.column("runs", column)[0]


@pytest.mark.parametrize("agents", [2, 5, 30])
@pytest.mark.parametrize("method", ["pg-extra", "sync-admm"])
def test_a_round_with_a_barrier_takes_the_harmonic_number(work, agents, method):
    rounds = 20000
    results = work.run(f"""
topology: {{type: path, agents: {agents}}}
clocks: ready
compute: {{type: exponential, mean: 1}}
algorithms: [{{type: {method}, barrier: true}}]
stop: {{updates: {rounds * agents}}}
""")
    harmonic = sum(1 / k for k in range(1, agents + 1))
    deviation = math.sqrt(sum(1 / k**2 for k in range(1, agents + 1)) / rounds)
    assert last(results, "time") / rounds == pytest.approx(harmonic, abs=4 * deviation)
    # By Rényi, a round takes Σ E_k/k and its work is Σ E_k, for the same exponentials E_k.
    scatter = math.hypot(*(1 / agents - 1 / (k * harmonic) for k in range(1, agents + 1)))
    assert last(results, "busy") == pytest.approx(1 / harmonic, rel=4 * scatter / rounds ** 0.5)
    assert last(results, "messages") == rounds * 2 * (agents - 1)


@pytest.mark.parametrize("seed", range(6))
def test_without_a_barrier_a_round_takes_the_largest_cycle_mean(work, seed):
    random = np.random.default_rng(seed)
    graph = networkx.connected_watts_strogatz_graph(6, 3, 0.5, seed=seed)
    steps = random.uniform(0.1, 3, 6)
    delays = random.uniform(0, 4 * (seed % 3), (6, 6))
    np.fill_diagonal(delays, 0)
    np.savetxt(work.folder / "delays.txt", delays)
    results = work.run(f"""
topology: {{type: edges, edges: {[[a + 1, b + 1] for a, b in graph.edges]}}}
clocks: ready
compute: {{mean: {dict(zip(range(1, 7), steps.tolist()))}}}
network: {{delay: {{type: matrix, path: delays.txt}}}}
algorithms: [distributed-admmds+]
stop: {{time: 1000}}
""")
    # A step starts once the agent's last one is done and its neighbours' have arrived.
    heard = networkx.to_numpy_array(graph, nodelist=range(6)) + np.eye(6) > 0
    lags = np.where(heard, delays + steps, -np.inf)
    ends = [steps]
    while ends[-1].min() <= 1000:
        ends.append((ends[-1][:, None] + lags).max(axis=0))
    assert last(results, "updates") == (np.array(ends) <= 1000).sum()
    cycles = [*networkx.simple_cycles(graph.to_directed()), *([agent] for agent in graph)]
    largest = max(np.mean(steps[cycle] + delays[cycle, np.roll(cycle, -1)]) for cycle in cycles)
    # The longest chain of steps leaves the slowest cycle for fewer links than there are agents.
    assert last(results, "updates") / 6 * largest == pytest.approx(1000, abs=6 * lags.max())


@pytest.mark.parametrize("law", ["constant", "exponential", "uniform"])
@pytest.mark.parametrize("q, c", [(1, 1), (0.2, 0.5), (50, 2), (3, 0)])
def test_a_poisson_agent_misses_the_wake_ups_of_its_working_time(work, law, q, c):
    time = 20000 * (1 / q + c)
    results = work.run(KITE + f"""
clocks: {{type: poisson, rate: {q}}}
compute: {{type: {law}, mean: {c}}}
algorithms: [daspdsds]
stop: {{time: {time}}}
""")
    # A cycle's deviation is at most its mean, and there are 100,000.
    assert last(results, "updates") / 5 / time == pytest.approx(q / (1 + q * c), rel=4 / 316)
    assert last(results, "busy") == pytest.approx(q * c / (1 + q * c), rel=8 / 316)


@pytest.mark.parametrize("law, expected", [
    ("type: uniform, min: 1, max: 4", stats.uniform(1, 3)),
    ("type: uniform, min: 1, mean: {1: 2, default: 9}", stats.uniform(1, 2)),
    ("type: exponential, mean: [3, 1]", stats.expon(scale=3)),
    ("type: lognormal, mean: 2, sigma: 1.5", stats.lognorm(1.5, scale=2 * math.exp(-1.125))),
    ("type: pareto, mean: 3, shape: 1.5", stats.pareto(1.5)),
])
def test_compute_times_follow_their_law(work, law, expected):
    results = work.run(PAIR, "clocks=ready", f"compute={{{law}}}", "algorithms=[daspdsds]",
                       "stop={updates: 8000}", flags=TRACED)
    ends = [time for time, _, agent in happenings(results, "done") if agent == "1"]
    assert len(ends) > 1000
    assert stats.kstest(np.diff(ends), expected.cdf).pvalue > 1e-3


def test_messages_leave_and_estimates_show_when_the_work_is_done(work):
    results = work.run(PAIR, flags=TRACED)
    assert happenings(results) == [
        (1, "wake", "1"), (1, "busy", "1"), (3, "done", "1"), (3, "send", "1"),
        (3.5, "deliver", "2"), (3.5, "busy", "2"), (6.5, "done", "2"), (6.5, "send", "2"),
        (7, "deliver", "1")]
    for row in results.table("curves"):
        done = (float(row["time"]) >= 3) + (float(row["time"]) >= 6.5)
        x = [2 * (done > 0), 4 * (done > 1)]
        assert float(row["error"]) == pytest.approx(np.mean((np.array(x) - 6)**2))
        assert (int(row["updates"]), float(row["passes"])) == (done, done / 2)
    assert last(results, "busy") == 5 / 40


@pytest.mark.parametrize("inbox, answered, lost", [("all", [4, 7, 10], 0), ("newest", [4, 7], 1)])
def test_requests_wait_for_a_busy_agent(work, inbox, answered, lost):
    results = work.run(PAIR, "clocks.wakeups=[[0.5, 1], [1, 1], [2, 1], [3, 2]]",
                       f"compute={{mean: [0, 3], inbox: {inbox}}}", flags=TRACED)
    assert [time for time, *_ in happenings(results, "done")] == answered
    assert happenings(results, "wait") == [(1.5, "wait", "2"), (2.5, "wait", "2")]
    assert (last(results, "lost"), last(results, "wakeups")) == (lost, 3)


def test_a_crash_holds_up_the_work_and_a_reset_loses_it(work):
    crash = ["clocks.wakeups=[[0, 1], [0, 2]]",
             "network.events=[{time: 2.75, agent_down: 2}, {time: 10, agent_up: 2}]"]
    kept = work.run(PAIR, *crash, flags=TRACED)
    assert happenings(kept, "done")[1] == (10.25, "done", "2") and last(kept, "lost") == 0
    reset = work.run(PAIR, *crash, "network.agent_failures.state=reset", flags=TRACED, out="reset")
    assert happenings(reset)[-3:] == [
        (10, "agent_up", "2"), (10, "abandon", "2"), (10, "lose", "2")]
    assert reset.column("states", "x1") == [2, 0]
    assert [last(reset, column) for column in ("updates", "messages", "in_flight")] == [1, 1, 0]
    assert last(reset, "busy") == 4.75 / 40


def test_a_step_that_ends_on_a_tick_does_not_miss_it(work):
    results = work.run(PAIR, "clocks={type: periodic, period: 0.1}", "compute=0.3",
                       "algorithms=[daspdsds]", "stop.time=300.1")
    assert last(results, "updates") == 2000


def test_by_row_a_step_is_charged_for_the_rows_that_it_reads(work):
    rows = ["clocks=ready", "compute={mean: 0.01, per: row}"]
    gradient = work.run(HEART, *rows, "stop={passes: 10}")
    assert (last(gradient, "time"), last(gradient, "updates")) == (pytest.approx(5.4), 50)
    assert gradient.table("runs")[0]["stopped_by"] == "passes"
    prox = work.run(HEART, *rows, "algorithms=[async-admm]", "stop={updates: 2000}", out="prox")
    assert last(prox, "passes") > 2 * 2000 / 5
    worked = last(prox, "busy") * 5 * last(prox, "time")
    assert worked == pytest.approx(0.01 * 270 * last(prox, "passes"), rel=5 / 2000)


def test_rounds_have_the_same_iterates_however_long_they_take(work):
    def states(*sets):
        return work.run(HEART, "stop={updates: 100}", "record.states=true",
                        "algorithms.0.barrier=true", *sets).table("states")

    assert states("clocks=periodic") == states(
        "clocks=ready", "compute={type: pareto, mean: 1, shape: 1.5}", "network.bandwidth=900",
        "network.loss=0.3") == states("network.delay={type: exponential, mean: 3}")


def test_compute_times_have_their_own_stream(work):
    def wakeups(*sets):
        results = work.run(KITE + "algorithms: [daspdsds]", *sets, flags=TRACED)
        return set(happenings(results, "wake"))

    assert wakeups("compute={type: exponential, mean: 0.3}") < wakeups()


def test_steps_that_take_no_time_change_nothing(work):
    scenario = KITE + """
network: {delay: {type: exponential, mean: 1}, loss: 0.2, link_failures: {mean_up: 9, mean_down: 1}}
algorithms: [async-admm, daspdsds, gossip-gradient, gradient-tracking]
"""
    assert work.run(scenario, "compute=0").table("curves") == work.run(
        scenario, out="plain").table("curves")


def test_gossip_keeps_the_average_only_if_no_reply_is_dropped(work):
    scenario = KITE + """
problem: average
compute: {type: exponential, mean: 0.5}
network: {delay: {type: exponential, mean: 1}}
algorithms: [gossip-average]
stop: {time: 5000}
"""
    dropping = work.run(scenario)
    assert "inbox: all" in dropping.stderr
    assert last(dropping, "lost") > 0 and last(dropping, "error") > 1e-9
    keeping = work.run(scenario, "compute.inbox=all", out="all")
    assert "warning" not in keeping.stderr
    assert last(keeping, "error") < rounding_error(last(keeping, "messages"), agents=5)


@pytest.mark.parametrize("sets, cause", [
    (["clocks=ready"], 'ready needs "compute"'),
    (["clocks=ready", "compute={mean: {3: 0, default: 1}}"], 'agent "3" has 0'),
    (["compute=-1"], "compute: must be"),
    (["compute={mean: [1, 2]}"], "the list has 2 values"),
    (["compute={type: exponential}"], 'missing key "mean"'),
    (["compute={type: uniform}"], 'either "mean" or "max"'),
    (["compute={type: uniform, min: 2, mean: 1}"], "must be at least min"),
    (["compute={mean: 1, per: rows}"], "row"),
    (["compute={type: distance, speed: 1}"], "unknown type"),
    (["algorithms.0.barrier=true"], "unknown key"),
])
def test_mistakes_are_named(work, sets, cause):
    assert cause in work.refuse(KITE + "algorithms: [async-admm]", *sets)


def test_an_agent_that_requests_never_leave_free_is_warned_of(work):
    results = work.run(KITE + """
compute: {mean: {3: 20, default: 0.1}}
algorithms: [async-admm]
stop: {time: 10000}
""")
    assert "it drops some and seldom wakes" in results.stderr
    assert "had no time to wake" in results.stderr and last(results, "in_flight") <= 2 * 3 + 10


@pytest.mark.parametrize("barrier", ["false", "true"])
def test_a_ready_agent_with_nothing_to_ask_for_sleeps(work, barrier):
    results = work.run(KITE + f"""
clocks: ready
compute: 1e-6
network: {{events: [{{time: 0, agent_down: 1}}, {{time: 100, agent_up: 1}}]}}
algorithms: [{{type: pg-extra, barrier: {barrier}}}]
stop: {{error: 1e-8}}
""")
    assert results.table("runs")[0]["status"] == "reached" and last(results, "time") > 100
    assert last(results, "wakeups") < 2 * last(results, "updates")


@pytest.mark.parametrize("clocks", ["ready", "poisson", "periodic"])
@pytest.mark.parametrize("graph", ["ring, agents: 4", "complete, agents: 9"])
@pytest.mark.parametrize("slowest", [3, 30, 100])
@pytest.mark.slow
def test_the_tracking_step_allows_for_a_slow_agent(work, clocks, graph, slowest):
    results = work.run(f"""
replications: 8
resample: true
topology: {{type: {graph}}}
clocks: {clocks}
compute: {{mean: {{4: {slowest}, default: 1}}}}
algorithms: [gradient-tracking]
stop: {{time: {3000 * slowest}, error: 1e-10}}
""")
    assert results.column("statistics", "reached") == [8]
