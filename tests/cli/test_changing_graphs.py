"""What may cross a directed or changing graph, and what converges on one."""

import json
import math
import random
from collections import Counter

import numpy as np
import pytest

from graphs import edges, in_disconnected_turns, sequence, strongly_connected
from laws import Z, gossip_gradient_limit, rounding_error
from rows import states

ASYNCHRONOUS = ["async-admm", "daspdsds", "distributed-cdpd", "async-pg-extra", "gossip-gradient",
                "gradient-tracking", "push-sum", "gossip-average", "accelerated-gossip"]
ONE_WAY = ["gradient-tracking", "push-sum"]
TRACED = ("--no-plots", "--trace")
HALVES = [[(1, 2), (3, 4)], [(2, 3), (4, 1)]]


def faults(draw):
    return {"loss": draw.uniform(0.05, 0.5), "fifo": draw.random() < 0.3,
            "delay": draw.choice([draw.uniform(0, 1),
                                  {"type": "uniform", "max": draw.uniform(0, 3)},
                                  {"type": "exponential", "mean": draw.uniform(0, 3)},
                                  {"type": "pareto", "mean": draw.uniform(0, 2), "shape": 2.5}])}


def run(work, flags=("--no-plots",), **scenario):
    return work.run(json.dumps({"problem": "average", **scenario}), flags=flags)


def flights(events):
    """A flight also ends where its message begins to wait for a busy agent."""
    departures = {}
    for row in events:
        key = row["algorithm"], row["message"]
        if row["event"] == "send":
            departures[key] = float(row["time"])
        elif row["event"] in ("deliver", "wait", "lose") and key in departures:
            yield (row["algorithm"], (int(row["peer"]), int(row["agent"])), departures.pop(key),
                   float(row["time"]), row["event"] != "lose")


@pytest.mark.parametrize("seed", range(24))
def test_nothing_crosses_a_link_backwards_or_while_it_is_absent(work, seed):
    draw = random.Random(seed)
    directed, aware, period = seed % 2 == 0, seed % 4 < 2, 10 ** draw.uniform(-0.3, 1)
    turns = in_disconnected_turns(draw, strongly_connected(draw, draw.randint(4, 9)))
    present = [set(turn) | ({(b, a) for a, b in turn} if not directed else set()) for turn in turns]
    methods = ONE_WAY if directed else ASYNCHRONOUS
    timing = {"compute": {"type": "exponential", "mean": 0.1}} if seed % 3 == 0 else {}
    results = run(work, TRACED, seed=seed, topology=sequence(turns, period, directed), **timing,
                  neighbor_selection=draw.choice(["uniform", "round-robin", "metropolis"]),
                  network={"delay": {"type": "exponential", "mean": period / 4}, "aware": aware},
                  algorithms=methods, stop={"time": 40 + 20 * period})
    fates = Counter()
    for method, link, left, landed, has_crossed in flights(results.table("events")):
        is_there = [link in present[turn % len(turns)]
                    for turn in range(math.floor(left / period), math.floor(landed / period) + 1)]
        assert has_crossed == all(is_there)
        assert any(link in turn for turn in present) and (is_there[0] or not aware)
        fates[method, has_crossed, is_there[0]] += 1
    assert all(fates[method, True, True] and fates[method, False, aware] for method in methods)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_running_totals_are_exact_on_any_strongly_connected_graph(work, seed):
    draw = random.Random(seed)
    agents = draw.randint(3, 10)
    links = strongly_connected(draw, agents)
    network = faults(draw)
    if seed % 3 == 0:
        network |= {"link_failures": {"mean_up": 30, "mean_down": 5}, "aware": seed % 2 == 0}
    common = {"seed": seed, "topology": edges(links, True), "network": network, "clocks": {
        "type": "poisson", "rate": [draw.uniform(0.5, 2) for _ in range(agents)]}}
    centers = [draw.gauss(0, 3) for _ in range(agents)]
    weights = [10 ** draw.uniform(-1, 1) for _ in range(agents)]
    for method, problem, optimum in (
            ("push-sum", {"type": "average", "values": centers}, np.mean(centers)),
            ("gradient-tracking", {"type": "quadratic", "center": centers, "curvature": weights},
             np.average(centers, weights=weights))):
        results = run(work, **common, problem=problem, algorithms=[method], record={"states": True},
                      stop={"time": 1e6, "error": 1e-14, "hold": 0.1})
        assert np.mean((states(results) - optimum) ** 2) <= 1.001e-14
        assert results.column("runs", "lost")[0] > 0
    traced = run(work, TRACED, **common, algorithms=ONE_WAY, stop={"time": 60})
    assert {(int(row["agent"]), int(row["peer"]))
            for row in traced.table("events", event="send")} == set(links)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(16))
def test_the_exact_methods_converge_where_no_single_graph_is_connected(work, seed):
    draw = random.Random(seed)
    period = 10 ** draw.uniform(-0.5, 1.5)
    turns = in_disconnected_turns(draw, strongly_connected(draw, draw.randint(4, 10)))
    methods = ["async-admm", "daspdsds", "distributed-cdpd", "async-pg-extra", *ONE_WAY]
    results = run(work, seed=seed, topology=sequence(turns, period, False), algorithms=methods,
                  network={"loss": draw.uniform(0, 0.3), "aware": seed % 2 == 0,
                           "delay": {"type": "exponential", "mean": draw.uniform(0, 0.2) * period}},
                  stop={"time": 1e6, "error": 1e-12, "hold": 0.1})
    assert [row["status"] for row in results.table("runs")] == ["reached"] * len(methods)


@pytest.mark.parametrize("seed", range(8))
def test_running_totals_are_exact_on_directed_graphs_that_change(work, seed):
    draw = random.Random(seed)
    turns = in_disconnected_turns(draw, strongly_connected(draw, draw.randint(4, 7)))
    results = run(work, seed=seed, topology=sequence(turns, draw.uniform(0.3, 1.5), True),
                  network={"loss": 0.2, "delay": 0.05, "aware": seed % 2 == 0}, algorithms=ONE_WAY,
                  stop={"time": 1e6, "error": 1e-14, "hold": 0.1})
    assert [row["status"] for row in results.table("runs")] == ["reached"] * 2


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_rounds_converge_with_auto_steps_and_keep_to_their_graphs(work, seed):
    draw = random.Random(seed)
    directed = seed % 2 == 0
    turns = in_disconnected_turns(draw, strongly_connected(draw, draw.randint(4, 8)))
    exact = ["push-diging", *([] if directed else ["diging"])]
    results = run(work, seed=seed, topology=sequence(turns, "round", directed), algorithms=exact,
                  problem="quadratic", network=faults(draw), stop={"time": 1e6, "error": 1e-14})
    assert [row["status"] for row in results.table("runs")] == ["reached"] * len(exact)
    traced = run(work, TRACED, topology=sequence(turns, "round", directed), algorithms=exact,
                 network=faults(draw), stop={"time": 300})
    links = {link for turn in turns for link in turn}
    assert {(int(row["agent"]), int(row["peer"])) for row in traced.table("events", event="send")
            } == links | ({(b, a) for a, b in links} if not directed else set())


def test_pairwise_averaging_is_exact_until_a_link_leaves_under_a_reply(work):
    def runs(delay):
        return run(work, topology=sequence(HALVES, 1, False), network={"delay": delay},
                   algorithms=["gossip-average", "accelerated-gossip"],
                   stop={"time": 500}).table("runs")
    for row in runs(0):
        assert float(row["error"]) < rounding_error(int(row["messages"]), agents=4)
    assert min(float(row["error"]) for row in runs(0.2)) > 1e-6


@pytest.mark.slow
def test_debias_allows_for_how_often_links_are_present(work):
    """Agent 1 is asked by three at a time, and the others by few."""
    turns = [[(1, 2), (1, 3), (1, 4)]] * 5 + [[(2, 3), (3, 4), (4, 2), (2, 5)]]
    values, wakeups = [10, 0, 0, 0, 0], Counter()
    for turn in turns:
        for agent in range(1, 6):
            choices = [link for link in turn if agent in link] or [(agent,)]
            wakeups.update({choice: 1 / len(choices) / len(turns) for choice in choices})
    results = run(work, topology=sequence(turns, 0.5, False), stop={"time": 3e5},
                  problem={"type": "average", "values": values}, record={"states": True},
                  algorithms=[{"type": "gossip-gradient", "debias": debias, "label": f"is {debias}"}
                              for debias in (True, False)])
    for debias, algorithm in zip((True, False), results.summary["points"][0]["algorithms"]):
        limit, deviation = gossip_gradient_limit(wakeups, values, algorithm["parameters"]["step"],
                                                 debias, 3e5)
        x = states(results, algorithm=f"is {debias}")
        assert x.mean() == pytest.approx(limit, abs=Z * deviation) and x.std() < deviation
        assert (abs(limit - np.mean(values)) < 2 * Z * deviation) == debias


@pytest.mark.parametrize("selection, shares", [
    ("uniform", [1 / 2, 1 / 2]), ("round-robin", [1 / 2, 1 / 2]), ("weighted", [1 / 4, 3 / 4])])
def test_an_aware_agent_chooses_among_the_links_that_are_up(work, selection, shares):
    results = run(work, TRACED, topology=edges([(1, 2, 1), (1, 3, 5), (1, 4, 3)], False),
                  neighbor_selection=selection, clocks={"type": "poisson", "rate": [1, 0, 0, 0]},
                  network={"aware": True, "events": [{"time": 0, "link_down": [1, 3]}]},
                  algorithms=["gossip-average"], stop={"time": 3200})
    events = results.table("events")
    chosen = Counter(row["peer"] for row in events if (row["event"], row["agent"]) == ("send", "1"))
    wakeups = sum(row["event"] == "wake" for row in events)
    assert chosen["2"] + chosen["4"] == wakeups
    slack = 1 / 2 if selection == "round-robin" else Z * math.sqrt(wakeups * math.prod(shares))
    assert [chosen["2"], chosen["4"]] == pytest.approx(wakeups * np.array(shares), abs=slack)


def test_a_graph_that_never_changes_gives_the_fixed_graphs_runs(work):
    ring = {"type": "ring", "agents": 5}
    methods = [{"type": "async-admm", "rho": 1}, {"type": "gradient-tracking", "step": 0.1},
               "push-sum", {"type": "gossip-average", "gain": 0.3}]
    fixed, changing = (
        states(run(work, topology=topology, network={"loss": 0.2, "delay": 0.7}, algorithms=methods,
                   stop={"time": 20}, record={"states": True}))
        for topology in (ring, {"type": "sequence", "graphs": [ring, ring], "period": 0.5}))
    assert changing == pytest.approx(fixed, abs=1e-13)


def test_ties_hold_in_any_unit_of_time(work):
    whole, tenths = (
        states(run(work, topology=sequence(HALVES, 3 * unit / 10, False), algorithms=["push-sum"],
                   clocks={"type": "periodic", "period": unit / 10}, network={"delay": unit / 10},
                   stop={"time": 4 * unit}, record={"states": True})) for unit in (10, 1))
    assert (whole == tenths).all()


def test_gossip_connectivity_is_that_of_the_mean_rates(work):
    turns = [[(1, 2), (1, 3)], [(1, 2)]]
    for aware, rates in ((True, [(1 / 2 + 1) / 2 + 1, 1 / 4 + 1 / 2]), (False, [3 / 2, 3 / 4])):
        a, b = rates
        shown = work.check(json.dumps({"topology": sequence(turns, 2, False), "network": {
            "aware": aware}, "algorithms": ["async-admm"]}))
        assert shown["changing"] and shown["gossip_connectivity"] == pytest.approx(
            np.linalg.eigvalsh([[a + b, -a, -b], [-a, a, 0], [-b, 0, b]])[1])


def test_the_period_is_swept_and_random_graphs_are_redrawn_until_their_union_connects(work):
    sparse = {"type": "erdos-renyi", "agents": 12, "probability": 0.08}
    results = run(work, topology={"type": "sequence", "graphs": [sparse] * 3, "period": 1},
                  algorithms=["push-sum"], resample=True, replications=5,
                  sweep={"topology.period": [1, 30]}, stop={"time": 1e5, "error": 1e-12})
    quick, slow = results.column("statistics", "time_to_error")
    assert 2 * quick < slow < 1e5


@pytest.mark.parametrize("topology, method, cause, able, unable", [
    (edges([(1, 2), (2, 3), (3, 1)], True), "async-admm", "one-way links",
     {*ONE_WAY, "push-diging", "gradient-push"}, {"diging", "daspdsds", "gossip-average"}),
    (sequence([[(1, 2)], [(2, 1)]], 1, True), "daspdsds", "one-way links",
     ONE_WAY, {"push-diging"}),
    (sequence(HALVES, 1, False), "diging", "period: round", ASYNCHRONOUS, {"nids", "push-diging"}),
    (sequence(HALVES, "round", False), "push-sum", "needs a time",
     {"diging", "sync-gradient", "push-diging", "gradient-push"}, {*ASYNCHRONOUS, "nids"}),
    (sequence(HALVES, "round", False), "pg-extra", "the same graph", {"diging"}, {"sync-admm"}),
])
def test_a_refusal_names_the_methods_that_can_run(work, topology, method, cause, able, unable):
    said = work.refuse(json.dumps({"topology": topology, "problem": "average",
                                   "algorithms": [method]}))
    named = set(said.strip().split("these can run here: ")[1].split(", "))
    assert cause in said and set(able) <= named and not set(unable) & named


@pytest.mark.parametrize("change, cause", [
    ({"topology": sequence([[(1, 2)], [(3, 4)]], 1, False)}, "over all time is disconnected"),
    ({"topology": sequence([[(1, 2)], [(2, 3)]], 1, True)}, "not strongly connected"),
    ({"topology": sequence([[]], 1, False)}, "at least one agent"),
    ({"topology": {"type": "sequence", "period": 1, "graphs": [
        {"type": "ring", "agents": 4}, {"type": "star", "agents": 5}]}}, "graphs.0 has 4 of the 5"),
    ({"neighbor_selection": "fastest"}, "does not change"),
    ({"topology": edges([(1, 2), (2, 3), (3, 1)], True),
      "clocks": {"type": "script", "wakeups": [[1, 2, 1]]}}, "only the other way"),
])
def test_mistakes(work, change, cause):
    assert cause in work.refuse(json.dumps({
        "topology": sequence(HALVES, 1, False), "algorithms": ["gradient-tracking"], **change}))


def test_a_delay_that_no_link_outlasts_is_reported(work):
    results = run(work, topology=sequence(HALVES, 1, False), network={"delay": 1},
                  algorithms=["push-sum"], stop={"time": 50})
    assert "no link lasts longer than 1" in results.stderr
    assert results.column("runs", "delivered") == [0]


def test_clocks_that_miss_a_graph_are_reported(work):
    def warnings(period):
        return work.check(json.dumps({
            "topology": sequence(HALVES, 1, False), "algorithms": ["async-admm"],
            "clocks": {"type": "periodic", "period": period}}))["warnings"]
    assert "never tick while graphs.1 is up" in warnings(2)[0] and warnings(3) == []


def test_aware_at_its_default_is_the_same_study(work):
    path = work.scenario(json.dumps({"topology": sequence(HALVES, 1, False),
                                     "algorithms": ["async-admm"]}))
    work.run(path)
    work.run(path, "network.aware=true", flags=("--no-plots", "--resume"))
    assert "changed" in work.call("run", path, "--out", "out", "--resume", "--set",
                                  "network.aware=false", status=2).stderr


@pytest.mark.slow
@pytest.mark.parametrize("method, period, turns, curvature", [
    ("gradient-tracking", 1, [[(1, 2), (3, 4), (5, 6), (7, 8)], [(2, 3), (4, 5), (6, 7)]], 1),
    ("push-diging", "round", [[(9, 10), (11, 12), (3, 4), (5, 6)], [(8, 9), (1, 2), (6, 7), (2, 3)],
                              [(10, 11), (4, 5), (7, 8)]],
     [0.01, 0.21, 50.34, 16.46, 63.72, 0.02, 1.22, 0.02, 0.19, 6.66, 8.37, 0.3])])
def test_the_pilot_finds_a_resonance_that_the_rule_misses(work, method, period, turns, curvature):
    common = {"topology": sequence(turns, period, False), "clocks": "periodic",
              "problem": {"curvature": curvature}, "stop": {"time": 2e5, "error": 1e-12}}
    results = run(work, **common, algorithms=[method])
    assert results.table("runs")[0]["status"] == "reached"
    step = results.summary["points"][0]["algorithms"][0]["parameters"]["step"]
    larger = run(work, **common, algorithms=[{"type": method, "step": 4 * step}])
    assert larger.table("runs")[0]["status"] == "diverged"
