"""Directed and changing graphs from Python, and as a user's method sees them."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gossipsim as gs
from samples import Quiet

GRAPH = nx.DiGraph([(1, 2), (2, 3), (3, 4), (4, 1), (2, 1), (1, 3)])
VALUES = [4, -1, 9, 0]


def run(topology, *algorithms, **keys):
    return gs.run({"topology": topology, "problem": {"type": "average", "values": VALUES},
                   "algorithms": list(algorithms), "record": {"states": True}, **keys}, jobs=1)


def test_a_digraph_keeps_its_directions_unless_told_otherwise(tmp_path):
    results = run(GRAPH, "push-sum", stop={"time": 200})
    assert {(a + 1, b + 1) for a, b in results.summary["drawing"]["arrows"]} == set(GRAPH.edges)
    assert results.states["x1"].tolist() == pytest.approx([3] * 4)
    assert "arrows" not in run({"path": GRAPH, "directed": False}, "async-admm").summary["drawing"]
    with pytest.raises(gs.InputError, match="one-way links"):
        run(GRAPH, "async-admm")
    results.save(tmp_path / "saved")
    again = gs.run(tmp_path / "saved/scenario.yaml")
    assert again.runs["error"].tolist() == results.runs["error"].tolist()


def test_graphs_in_a_sequence_and_a_frame_of_contacts_give_the_same_run():
    turns = [nx.Graph([(1, 2), (3, 4)]),
             np.array([[0, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0] * 4])]
    contacts = pd.DataFrame({"i": [1, 3, 2], "j": [2, 4, 3], "start": [0, 0, 2], "end": [2, 2, 4]})
    rows = contacts[["start", "i", "j"]].to_numpy()
    one, *others = (run(each, "push-sum", stop={"time": 30}).states["x1"].tolist() for each in (
        {"type": "sequence", "graphs": turns, "period": 2},
        {"type": "contacts", "path": contacts, "repeat": True},
        {"type": "contacts", "path": rows, "duration": 2, "repeat": True}))
    assert others == [one, one]


@pytest.mark.parametrize("aware", [True, False])
def test_an_agent_sees_its_directions_and_if_aware_what_is_up(aware):
    turns = [nx.DiGraph([(1, 2), (2, 3), (1, 3)]), nx.DiGraph([(3, 4), (4, 1), (2, 1)])]
    seen = []

    class Watcher(Quiet):
        def on_wake(self, agent):
            agent.count_update()
            v, now = int(agent.id), turns[int(agent.now) % 2] if aware else GRAPH
            for link, w in enumerate(sorted(GRAPH.to_undirected()[v])):
                shown = [ask(link) for ask in (agent.is_outgoing, agent.is_incoming,
                                               agent.can_send, agent.can_hear)]
                seen.append((shown, [graph.has_edge(*ends) for graph in (GRAPH, now)
                                     for ends in ((v, w), (w, v))]))
            can_send = any(map(agent.can_send, range(agent.degree)))
            assert agent.is_outgoing(agent.chosen_link)
            assert agent.can_send(agent.chosen_link) == can_send

        @classmethod
        def objection(cls, setting):
            return None if setting.has_one_way_links and setting.has_changing_links else "is lost"

    run({"type": "sequence", "graphs": turns, "period": 1}, Watcher, network={"aware": aware},
        stop={"time": 20})
    assert len(seen) > 100 and all(shown == true for shown, true in seen)


class PushSum(gs.RoundProtocol):
    hears, reaches = "is_incoming", "is_outgoing"

    def __init__(self, agent):
        self.s, self.w = -agent.gradient([0]), np.ones(1)

    def on_round(self, agent, round):
        for link in filter(getattr(agent, self.hears), range(agent.degree)):
            self.s, self.w = self.s + round.heard(link, 0), self.w + round.heard(link, 1)
        shares = 1 + sum(map(getattr(agent, self.reaches), range(agent.degree)))
        self.s, self.w = self.s / shares, self.w / shares
        round.publish(self.s, self.w)
        agent.count_update()

    def estimate(self):
        return self.s / self.w


def test_a_method_in_rounds_is_carried_over_one_way_links_that_lose():
    results = run(GRAPH, PushSum, network={"loss": 0.3, "delay": 1}, stop={"updates": 400})
    assert results.runs["lost"][0] > 50
    assert results.states["x1"].tolist() == pytest.approx([3] * 4, abs=1e-12)


def test_on_a_graph_for_each_round_it_must_ask_which_links_are_there():
    class ByRound(PushSum):
        hears, reaches = "can_hear", "can_send"

    turns = {"type": "sequence", "period": "round",
             "graphs": [nx.DiGraph([(1, 2), (3, 4)]), nx.DiGraph([(2, 3), (4, 1), (2, 1)])]}
    keys = {"network": {"loss": 0.3}, "stop": {"updates": 1200}}
    assert run(turns, ByRound, **keys).states["x1"].tolist() == pytest.approx([3] * 4, abs=1e-12)
    with pytest.warns(gs.ScenarioWarning, match="ignored which links each round has"):
        run(turns, PushSum, **keys)


@pytest.mark.parametrize("misuse, cause", [
    (lambda agent, link: agent.send(link, 0), "only comes in"),
    (lambda agent, link: agent.mixing_weight(link), "which is one-way")])
def test_going_against_a_link_is_an_error(misuse, cause):
    class Careless(Quiet):
        def on_wake(self, agent):
            for link in range(agent.degree):
                misuse(agent, link)

    with pytest.raises(RuntimeError, match=cause):
        run(GRAPH, Careless)
