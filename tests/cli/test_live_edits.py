"""Edits of agents and links, through the demo's server, and what --live refuses."""

import json
import random
import sys
from collections import Counter
from contextlib import contextmanager

import networkx as nx
import pytest
import yaml

from program import BASIC, PROGRAM, ROOT

sys.path.append(str(ROOT / "tests" / "web"))

from replays import ask, serving  # noqa: E402

SHORT = "algorithms: [async-admm]\nstop: {time: 5}\n"
RING = "topology: {type: ring, agents: 5}\n" + SHORT


@contextmanager
def editor(work, source):
    """Yields a function from edits to the page's data, or to the cause of their refusal."""
    with serving(PROGRAM, work.scenario(source)) as port:
        def edit(**edits):
            status, text = ask(port, "/run", json.dumps(edits))
            assert status in (200, 400)
            return json.loads(text) if status == 200 else text
        yield edit


def scenario_of(data):
    return yaml.safe_load(data["live"]["scenario"])


def links_of(data):
    ids = data["graph"]["ids"]
    return {frozenset((ids[a], ids[b])) for a, b in data["graph"]["edges"]}


def random_change(twin, rng):
    """Makes one in a NetworkX graph, and returns it as an edit."""
    a, b = rng.sample(sorted(twin), 2)
    kind = rng.choice(["add_agent", "remove_agent", "link", "link"])
    if kind == "add_agent":
        twin.graph["last"] += 1
        twin.add_node(str(twin.graph["last"]), **twin.nodes[a])
        twin.add_edge(a, str(twin.graph["last"]))
    elif kind == "remove_agent":
        twin.remove_node(a)
    else:
        kind = "remove_link" if twin.has_edge(a, b) else "add_link"
        (twin.remove_edge if twin.has_edge(a, b) else twin.add_edge)(a, b)
    return {kind: [a, b] if "link" in kind else a}


@pytest.mark.parametrize("names", ["12345", "edcba"])
def test_random_changes_give_the_graph_and_the_optimum_of_a_twin(work, names):
    rng = random.Random(1)
    twin = nx.cycle_graph(names)
    twin.graph["last"] = 5
    for place, name in enumerate(names):
        twin.nodes[name].update(a=1 + place, c=place**2)
    source = yaml.safe_dump({
        "topology": {"type": "edges", "edges": [list(edge) for edge in twin.edges]},
        "problem": {"type": "quadratic", "curvature": dict(twin.nodes("a")),
                    "center": dict(twin.nodes("c"))}}) + SHORT
    changes, refusals = [], 0
    with editor(work, source) as edit:
        for _ in range(40):
            changed = twin.copy()
            change = random_change(changed, rng)
            data = edit(graph=[*changes, change])
            if len(changed) < 2 or not nx.is_connected(changed):
                assert ("two agents" if len(changed) < 2 else "split") in data
                refusals += 1
                continue
            twin, changes = changed, [*changes, change]
            assert links_of(data) == set(map(frozenset, twin.edges))
            costs = [twin.nodes[name] for name in data["graph"]["ids"]]
            assert scenario_of(data)["problem"]["center"] == [cost["c"] for cost in costs]
            assert data["optimum"] == pytest.approx(
                [sum(cost["a"] * cost["c"] for cost in costs) / sum(cost["a"] for cost in costs)])
            last = data
    assert refusals > 0 and len({next(iter(change)) for change in changes}) == 4
    saved = work.run(last["live"]["scenario"], "record.states=true")
    assert [row["agent"] for row in saved.table("states")] == last["graph"]["ids"]
    assert saved.column("runs", "error") == [last["runs"][0]["final"]["error"]]


def test_drawn_costs_and_places_stay_with_their_agents(work):
    with editor(work, RING + "problem: {type: quadratic, dimension: 2}") as edit:
        before, same = edit(), edit(graph=[{"add_link": [1, 3]}, {"remove_link": [3, 1]}])
        after = edit(graph=[{"remove_agent": 2}])
    assert same["runs"] == before["runs"]
    for key in ("center", "curvature"):
        costs = scenario_of(same)["problem"][key]
        assert scenario_of(after)["problem"][key] == costs[:1] + costs[2:]
    places = before["graph"]["positions"]
    assert after["graph"]["positions"] == places[:1] + places[2:]


def test_settings_of_what_is_gone_are_dropped_and_a_new_agent_copies_the_rest(work):
    with editor(work, RING + """
clocks: {rate: {2: 3, 4: 5, default: 1}}
network:
  links: [{between: [1, 2], loss: 0.5}, {between: [4, 5], loss: 0.1}]
  events: [{time: 1, agent_down: 2}, {time: 1, link_down: [2, 3]}, {time: 2, partition: [2, 3]},
           {time: 3, heal: true}]""") as edit:
        scenario = scenario_of(edit(graph=[{"remove_agent": 2}, {"add_agent": 4},
                                           {"add_agent": 3}]))
    assert scenario["clocks"]["rate"] == [1, 1, 5, 1, 5, 1]
    assert [link["between"] for link in scenario["network"]["links"]] == [["4", "5"]]
    assert scenario["network"]["events"] == [
        {"time": 2, "partition": ["3", "7"]}, {"time": 3, "heal": True}]


def test_named_agents_keep_their_settings_on_another_topology(work):
    with editor(work, SHORT + """
topology: {type: edges, edges: [[a, b], [b, c], [c, a]]}
problem: {type: average, values: {c: 9, default: 0}}
clocks: {type: script, wakeups: [[1, c, a]]}
network:
  events: [{time: 2, agent_down: b}, {time: 2, link_down: [a, c]}, {time: 3, partition: [c]}]
""") as edit:
        scenario = scenario_of(edit(topology="path"))
    assert scenario["problem"]["values"] == [0, 0, 9]
    assert scenario["clocks"]["wakeups"] == [[1, "3"]]
    assert scenario["network"]["events"] == [
        {"time": 2, "agent_down": "2"}, {"time": 3, "partition": ["3"]}]


def test_slowing_multiplies_the_mean_time_of_a_step(work):
    with editor(work, RING + "compute: {type: uniform, min: 0.5, max: 1.5}") as edit:
        assert scenario_of(edit(slow=[[1, 10]]))["compute"]["mean"] == [10, 1, 1, 1, 1]


def test_a_solver_s_label_does_not_hide_a_method(work):
    with editor(work, "{topology: {type: ring, agents: 3},"
                      " algorithms: [async-admm, {type: fista, label: nids}]}") as edit:
        assert edit(algorithms=["nids"])["runs"][0]["type"] == "nids"


def test_a_directed_graph_stays_directed(work):
    with editor(work, "{topology: {type: ring, agents: 3, directed: true}, problem: average,"
                      " algorithms: [push-sum], stop: {time: 5}}") as edit:
        data = edit(graph=[{"add_agent": 3}, {"add_link": [4, 1]}])
        assert "split" in edit(graph=[{"remove_link": [1, 2]}])
    assert sorted(data["graph"]["arrows"]) == [[0, 1], [1, 2], [2, 0], [2, 3], [3, 0], [3, 2]]


@pytest.mark.parametrize("clocks, spread", [
    ("clocks: poisson", 4), ("clocks: {type: bernoulli, probability: 1}", 4),
    ("clocks: {rate: {type: degree, power: 0}}", 4), ("clocks: periodic", 0),
    ("clocks: ready\ncompute: 1", 0)])
def test_a_slowed_agent_wakes_that_much_less_often(work, clocks, spread):
    """The variance of a Poisson or binomial count is at most its mean."""
    with editor(work, "topology: {type: ring, agents: 4}\nalgorithms: [daspdsds]\n"
                      f"stop: {{time: 1000}}\n{clocks}") as edit:
        events = edit(slow=[[2, 10]])["runs"][0]["events"]
    wakes = Counter(agent for _, kind, agent, *_ in events if kind == 0)
    for agent, mean in enumerate([1000, 100, 1000, 1000]):
        assert abs(wakes[agent] - mean) <= spread * mean**0.5 + 1


def test_mistakes_are_named(work):
    with editor(work, RING) as edit:
        for edits, cause in [
                ({"graph": [{}]}, "exactly one"), ({"graph": [{"add_link": [1, 2]}]}, "already"),
                ({"graph": [{"add_link": [1, 1]}]}, "different"),
                ({"graph": [{"remove_link": [1, 3]}]}, "no such link"),
                ({"graph": [{"remove_agent": 1}, {"add_agent": 1}]}, 'no agent "1"'),
                ({"slow": [[9, 2]]}, 'no agent "9"'), ({"slow": [[1, 0.5]]}, "from 1 to 1000"),
                ({"slow": [[1, 2], [1, 3]]}, "twice"), ({"selection": "weighted"}, "selection")]:
            assert cause in edit(**edits), edits


@pytest.mark.parametrize("source, edits, cause", [
    ("topology: {type: ring, agents: 400}", {"graph": [{"add_agent": 1}]}, "at most 400 agents"),
    ("topology: {type: sequence, period: 1, graphs: [{type: ring, agents: 3}]}",
     {"graph": [{"add_agent": 1}]}, "does not change"),
    ("topology: {type: geometric, agents: 4, radius: 2}\n"
     "network: {delay: {type: distance, speed: 1}}", {"graph": [{"add_agent": 1}]}, "own delay"),
    ("topology: {type: ring, agents: 3}\nclocks: {type: script, wakeups: [[1, 1]]}",
     {"slow": [[1, 2]]}, "scripted")])
def test_an_edit_that_a_scenario_cannot_take_is_refused(work, source, edits, cause):
    with editor(work, SHORT + source) as edit:
        assert cause in edit(**edits)


@pytest.mark.parametrize("source, flags, cause", [
    (BASIC, ["--algorithm", "admm"], "async-admm"), (BASIC, ["--from", 999], "before the window"),
    (BASIC + "problem: {type: quadratic, reference: false}", [], "needs the optimum"),
    (SHORT + "topology: {type: complete, agents: 400}\nproblem: {type: average, dimension: 5000}",
     [], "a live page's limit of 1 GB"),
    pytest.param(BASIC + "problem: {type: least-squares, data: {path: big.csv}}", [], "8 MB",
                 marks=pytest.mark.slow)])
def test_a_page_that_could_not_start_is_not_written(work, source, flags, cause):
    if "big.csv" in source:
        work.write("big.csv", "".join(f"{row**0.5},{row**-0.5}\n" for row in range(1, 250_000)))
    process = work.call("replay", work.scenario(source), "--live", "--out", "p.html", *flags,
                        status=2)
    assert cause in process.stderr and not (work.folder / "p.html").exists()


def test_a_fault_that_is_added_leaves_the_steps_alone(work):
    scenario = ("topology: {type: complete, agents: 6}\nnetwork: {aware: true}\n"
                "algorithms: [gradient-tracking]\nstop: {time: 40}\n")
    events = [{"time": 5, "partition": [6]}, {"time": 35, "heal": True}]
    plain = work.check(scenario)["algorithms"][0]["parameters"]
    assert work.check(scenario, f"network.events={json.dumps(events)}")["algorithms"][0][
        "parameters"] != plain
    with editor(work, scenario) as edit:
        assert scenario_of(edit(events=events))["algorithms"][0]["step"] == plain["step"]
