"""Agents that leave and join."""

import networkx as nx
import numpy as np
import pytest
from scipy import optimize

from program import data_files
from rows import states, write_table

EXACT = ["async-admm", "daspdsds", "distributed-cdpd"]
RING = "topology: {type: ring, agents: 5}\nalgorithms: [async-admm]\n"


def drawn_turns(draw, graph):
    """Events that keep those present connected, and who is there at the end."""
    present = set(graph)
    while draw.random() < 0.5 and nx.is_connected(graph.subgraph(rest := set(list(present)[1:])
                                                                 or present)):
        present = rest
    absent_at_first, events, time = set(graph) - present, [], 0.0
    for _ in range(draw.integers(1, 25)):
        agent = int(draw.choice(list(graph)))
        after = present ^ {agent}
        if after and nx.is_connected(graph.subgraph(after)):
            time += float(draw.choice([0, 0.01, 0.5, 5, 40])) + (time == 0)
            action = "agent_joins" if agent in after else "agent_leaves"
            events.append({"time": time, action: agent})
            present = after
            absent_at_first.discard(agent)
    # One that has no event is there from the start, so these come and go at once.
    events += [{"time": 0, "agent_leaves": agent} for agent in absent_at_first]
    return events, sorted(present), time


def drawn_network(draw, last):
    keys = {"network": {"loss": float(draw.uniform(0.05, 0.4)), "aware": bool(draw.random() < 0.3),
                        "delay": {"type": "exponential", "mean": float(draw.uniform(0.05, 1.5))}},
            "neighbor_selection": str(draw.choice(["uniform", "round-robin", "metropolis"]))}
    if draw.random() < 0.5:
        keys["compute"] = {"type": "exponential", "mean": float(draw.uniform(0.05, 1))}
        keys["clocks"] = str(draw.choice(["ready", "poisson"]))
    if draw.random() < 0.4:
        keys["network"]["agent_failures"] = {"mean_up": 10, "mean_down": 3}
    return keys | {"stop": {"time": last + 1e5, "error": 1e-15}}


@pytest.mark.parametrize("seed", range(60))
def test_exact_methods_reach_the_new_optimum_after_any_turns(work, seed):
    draw = np.random.default_rng(seed)
    agents, dimension = int(draw.integers(2, 10)), int(draw.integers(1, 4))
    graph = nx.Graph((v, int(draw.integers(1, v))) for v in range(2, agents + 1) for _ in range(2))
    events, present, last = drawn_turns(draw, graph)
    curvatures, centers = 10 ** draw.uniform(-1, 1, agents), draw.normal(size=(agents, dimension))
    l1 = float(draw.choice([0, 0.5]))
    keys = drawn_network(draw, last)
    keys["network"]["events"] = events
    results = work.run({
        "seed": seed, "topology": {"type": "edges", "edges": list(map(list, graph.edges))},
        "problem": {"dimension": dimension, "curvature": curvatures.tolist(), "l1": l1,
                    "center": centers.tolist(), "start": float(draw.choice([0, 2]))},
        "algorithms": EXACT, "record": {"states": True}, **keys})
    places = np.array(present) - 1
    pull = curvatures[places] @ centers[places]
    best = np.sign(pull) * np.maximum(abs(pull) - l1 * len(places) / agents, 0)
    best /= curvatures[places].sum()
    for run, x in zip(results.table("runs"), states(results).reshape(3, agents, dimension)):
        assert run["status"] == "reached" and float(run["time"]) >= last
        assert ((x[places] - best) ** 2).sum(axis=1).mean() < 1e-14


def test_measures_are_of_those_present_at_each_sample(work):
    centers = np.array([1.0, 2, 4, 8, 16])
    results = work.run(f"""
        topology: {{type: complete, agents: 5}}
        problem: {{curvature: 1, center: {centers.tolist()}}}
        network: {{events: [{{time: 3, agent_leaves: 1}}, {{time: 6, agent_joins: 5}}]}}
        algorithms: [daspdsds]
        stop: {{time: 9}}
        record: {{points: 18, states: all, measures: [agent_gap]}}""")
    paths = np.reshape(results.column("trajectories", "x1"), (19, 5))
    for sample, x in zip(results.table("curves"), paths):
        time = float(sample["time"])
        present = [0, 1, 2, 3] if time < 3 else [1, 2, 3] if time < 6 else [1, 2, 3, 4]
        best, own = centers[present].mean(), x[present]
        expected = {"error": ((own - best) ** 2).mean(), "consensus": own.var(),
                    "gap": len(own) / 2 * (own.mean() - best) ** 2,
                    "agent_gap": len(own) / 2 * ((own - best) ** 2).mean(),
                    "optimum_shift": (best - 3.75) ** 2}
        assert {name: float(sample[name]) for name in expected} == pytest.approx(expected)
    assert len(set(paths[6:, 0])) == 1 and not paths[:12, 4].any()


@pytest.mark.parametrize("problem", ["least-squares", "logistic", "svm"])
def test_one_that_leaves_takes_its_rows_and_its_share_of_the_penalty(work, problem):
    draw = np.random.default_rng(4)
    features, labels = draw.normal(size=(40, 3)), draw.choice([-1.0, 1], 40)
    a, b = features[:30], labels[:30]
    losses = {"least-squares": lambda x: (a @ x - b) ** 2 / 2,
              "logistic": lambda x: np.logaddexp(0, -b * (a @ x)),
              "svm": lambda x: np.maximum(0, 1 - b * (a @ x[:3] + x[3]))}[problem]

    def objective(x):
        return losses(x).sum() + 0.75 * 2 / 2 * x[:3] @ x[:3]

    results = work.run({
        "topology": {"type": "ring", "agents": 4}, "algorithms": ["async-admm"],
        "problem": {"type": problem, "l2": 2, "split": "contiguous",
                    "data": {"path": write_table(work, "rows.csv", features, labels)}},
        "network": {"events": [{"time": 20, "agent_leaves": 4}]}, "stop": {"time": 4000},
        "record": {"states": True, "points": 2, "measures": ["train_loss"]}})
    x, optimum = states(results)[0], results.summary["points"][0]["optimum"]
    assert optimum["objective"] == pytest.approx(objective(np.array(optimum["x"])), rel=1e-12)
    assert objective(x) == pytest.approx(optimum["objective"], rel=1e-6)
    assert objective(x) < optimize.minimize(objective, 0 * x, method="Powell").fun + 1e-6
    assert results.column("runs", "train_loss") == pytest.approx([losses(x).mean()], rel=1e-5)


def test_gradient_methods_are_not_biased_by_who_is_asked_or_came_late(work):
    # On the path that is left, the ends are asked a third as often as their neighbours.
    results = work.run("""
        topology: {type: ring, agents: 6}
        problem: {curvature: 1, center: [6, -4, -4, -4, 6, 50]}
        network: {events: [{time: 10, agent_leaves: 6}, {time: 15, agent_leaves: 1},
                           {time: 20000, agent_joins: 1}]}
        algorithms: [gossip-gradient, async-gradient, {type: ad-psgd, power: 0, step: 0.002}]
        stop: {time: 40000}
        replications: 5""")
    assert max(results.column("statistics", "gap")) < 0.02
    assert results.column("statistics", "optimum_shift") == pytest.approx([(50 / 6) ** 2] * 3)


def test_rates_that_differ_do_not_bias_async_gradient(work):
    results = work.run("""
        topology: {type: complete, agents: 3}
        problem: {curvature: 1, center: [3, 0, -3]}
        clocks: {rate: [9, 3, 1]}
        algorithms: [async-gradient, {type: async-gradient, label: plain, debias: false}]
        stop: {time: 20000}""")
    debiased, plain = results.column("runs", "error")
    weights = np.array([9, 3, 1]) ** -0.5
    assert debiased < 1e-3
    assert plain == pytest.approx(np.average([3, 0, -3], weights=weights) ** 2, rel=0.05)


def test_nothing_reaches_or_leaves_one_that_is_absent(work):
    results = work.run(RING + """network: {delay: 1, events: [{time: 10, agent_leaves: 2},
                                                              {time: 20, agent_joins: 2}]}""",
                       flags=["--no-plots", "--trace"])
    events = results.table("events")
    meanwhile = [event for event in events if 10 <= float(event["time"]) < 20
                 and "2" in (event["agent"], event["peer"])]
    assert [(event["event"], event["agent"]) for event in meanwhile[:3]] == [
        ("agent_leaves", "2"), ("notice", "1"), ("notice", "3")]
    assert {event["event"] for event in meanwhile[3:]} == {"lose"}
    assert any(event["event"] == "wake" and event["agent"] == "2" and float(event["time"]) > 20
               for event in events)


def test_a_relative_change_waits_for_the_last_turn(work):
    run, = work.run(RING + """network: {events: [{time: 900, agent_leaves: 2}]}
stop: {time: 3000, relative_change: 1e-9}""").table("runs")
    assert 900 < float(run["time"]) < 3000 and float(run["error"]) < 1e-12


def test_shards_merge_and_finished_results_resume_unchanged(work):
    scenario = """
        topology: {type: complete, agents: 5}
        problem: dispatch
        network: {events: [{time: 3, agent_leaves: 2}]}
        adversary: {share: 0.2, attack: gaussian, from: 5}
        algorithms: [async-gradient]
        replications: 4
        stop: {time: 9}
        record: {states: true}"""
    whole = data_files(work.run(scenario).folder)
    for shard in (0, 1):
        work.run(scenario, out=f"s{shard}", flags=["--shard", f"{shard}/2"])
    work.call("merge", "s0", "s1", "--out", "merged", "--no-plots")
    assert data_files(work.folder / "merged") == whole
    assert data_files(work.run(scenario, flags=["--no-plots", "--resume"]).folder) == whole


@pytest.mark.parametrize("sets, cause", [
    (["network.events=[{time: 1, agent_leaves: 2}, {time: 2, agent_leaves: 2}]"],
     'agent "2" cannot leave at time 2, since it is absent already'),
    (["network.events=[{time: 1, agent_joins: 2}, {time: 2, agent_joins: 2}]"],
     'agent "2" cannot join at time 2, since it is present already'),
    (["network.events=[{time: 1, agent_joins: 7}]"], '"7"'),
    (["topology.agents=3", "adversary={agents: [1, 3], attack: alie}"],
     'at time 1, with agent "2" absent and agents "1" and "3" lying, no honest agent is left'),
    (["algorithms=[nids]"], "these can run here: async-admm, daspdsds, gossip-gradient, "
     "distributed-cdpd, ad-psgd, async-gradient\n"),
    (["algorithms=[gradient-tracking]"], "can take no agents that leave or join"),
    (["algorithms=[{type: async-admm, components: [[1, 2], [2, 3], [3, 4], [4, 5]]}]"],
     "can take no agents that leave or join"),
    (["problem.optimum=1"], "the optimum moves")])
def test_refusals(work, sets, cause):
    assert cause in work.refuse(RING + "network: {events: [{time: 1, agent_leaves: 2}]}", *sets)


@pytest.mark.parametrize("event, remark", [
    ("{time: 7, agent_leaves: 4}", 'at time 7, with agents "2" and "4" absent, the graph is disc'),
    ("{time: 7, agent_down: 2}", 'agent "2" is absent at time 7, so it cannot crash'),
    ("{time: 700, agent_joins: 2}", 'runs end before agent "2" joins at time 700')])
def test_warnings(work, event, remark):
    assert remark in work.run(
        RING + f"network: {{events: [{{time: 1, agent_leaves: 2}}, {event}]}}").stderr


def test_one_way_links_disconnect_those_who_count_sooner(work):
    scenario = RING + "adversary: {agents: [2], attack: alie}"
    assert "disconnected" not in work.run(scenario, "algorithms=[gradient-tracking]").stderr
    assert 'nothing honest joins agents "3", "4" and "5" to agent "1"' in work.run(
        scenario, "algorithms=[gradient-tracking]", "topology.directed=true").stderr


def test_stress_keeps_who_leaves_and_judges_by_the_last_optimum(work):
    found = work.stress("""
        topology: {type: ring, agents: 4}
        problem: {change: {period: 1, drift: 1}}
        network: {events: [{time: 50, agent_leaves: 2}, {time: 1, partition: [1]},
                           {time: 2, heal: true}]}
        algorithms: [async-admm]""", "--trials", "4")
    assert "leaves out problem.change" in found.stderr
    assert "the faults of network.events" in found.stderr
    assert {row["verdict"] for row in found.table("stress")} == {"holds"}


def test_stress_names_the_attacker_that_biases_a_method(work):
    found = work.stress("""
        topology: {type: ring, agents: 5}
        adversary: {agents: [2], attack: sign-flip}
        algorithms: [daspdsds]""", "--trials", "4")
    row, = found.table("stress")
    assert row["verdict"] in ("biased", "diverges")
    case, = found.folder.rglob("*-none.yaml")
    assert "1 attacker (sign-flip)" in case.read_text()
    assert work.run(case).column("runs", "error")[0] > 1e-3
