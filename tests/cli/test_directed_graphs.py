"""Directed graphs as they are generated and read, against NetworkX."""

import json
import random

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from graphs import edges, strongly_connected

GRAPH = nx.DiGraph([(1, 2), (2, 3), (3, 4), (4, 5), (5, 1), (3, 2), (1, 4)])
MATRIX = nx.to_numpy_array(GRAPH, nodelist=sorted(GRAPH))
WRITERS = {
    "g.edges": lambda path: nx.write_edgelist(GRAPH, path, data=False),
    "g.graphml": lambda path: nx.write_graphml(GRAPH, path),
    "g.gexf": lambda path: nx.write_gexf(GRAPH, path),
    "g.net": lambda path: nx.write_pajek(GRAPH, path),
    "g.json": lambda path: path.write_text(json.dumps(nx.node_link_data(GRAPH))),
    "g.dot": lambda path: path.write_text(
        "digraph {" + "; ".join(f"{a} -> {b}" for a, b in GRAPH.edges) + "}"),
    "g.gml": lambda path: path.write_text(
        "graph [ directed 1 " + " ".join([*(f"node [ id {v} ]" for v in GRAPH), *(
            f"edge [ source {a} target {b} ]" for a, b in GRAPH.edges)]) + " ]"),
    "g.txt": lambda path: np.savetxt(path, MATRIX, "%d"),
    "g.npy": lambda path: np.save(path, MATRIX),
    "g.mtx": lambda path: scipy.io.mmwrite(path, scipy.sparse.coo_matrix(MATRIX)),
}


def scenario(topology, **keys):
    return json.dumps({"topology": topology, "problem": "average", "algorithms": ["push-sum"],
                       "clocks": "periodic", "stop": {"time": 1}, **keys})


def links_used(work, topology):
    results = work.run(scenario(topology), flags=("--no-plots", "--trace"))
    return {(int(row["agent"]), int(row["peer"])) for row in results.table("events", event="send")}


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_keeps_its_directions_only_if_asked(work, name):
    WRITERS[name](work.folder / name)
    file = {"type": "file", "path": name}
    assert links_used(work, {**file, "directed": True}) == set(GRAPH.edges)
    assert links_used(work, file) == set(GRAPH.to_undirected().to_directed().edges)


@pytest.mark.parametrize("text", [
    "Source,Target,Type\n1,2,Directed\n2,3,Undirected\n3,1,Directed",
    "*Vertices 3\n*Arcs\n1 2\n3 1\n*Edges\n2 3",
    """<graphml><graph edgedefault="directed"><node id="1"/><node id="2"/><node id="3"/>
       <edge source="1" target="2"/><edge source="2" target="3" directed="false"/>
       <edge source="3" target="1"/></graph></graphml>"""])
def test_an_edge_that_a_file_calls_undirected_goes_both_ways(work, text):
    work.write("mixed", text)
    assert links_used(work, {"type": "file", "path": "mixed", "directed": True}) == {
        (1, 2), (2, 3), (3, 2), (3, 1)}


def test_an_undirected_file_says_so_and_suits_every_method(work):
    work.write("g.dot", "graph { 1 -- 2 -- 3 }")
    shown = work.check(scenario({"type": "file", "path": "g.dot", "directed": True},
                                algorithms=["async-admm", "nids"]))
    assert "every link goes both ways" in shown["warnings"][0] and shown["edges"] == 4


@pytest.mark.parametrize("agents", [1, 2, 3, 8, 13])
def test_generators(work, agents):
    def hops(lengths):
        return {(v + 1, (v + hop) % agents + 1) for v in range(agents) for hop in lengths
                if hop < agents}
    assert links_used(work, {"type": "ring", "agents": agents, "directed": True}) == hops([1])
    assert links_used(work, {"type": "exponential", "agents": agents}) == hops([1, 2, 4, 8])


@pytest.mark.parametrize("seed", range(6))
def test_statistics_and_the_largest_strong_component(work, seed):
    draw = random.Random(seed)
    core = nx.DiGraph(strongly_connected(draw, draw.randint(4, 12)))
    whole = edges([*core.edges, (0, 1), (2, 20), (20, 21), (21, 20)], True)
    said = work.refuse(scenario(whole))
    assert f"not strongly connected: it has 3 components, of sizes {len(core)}, 2, 1" in said
    largest = {**whole, "component": "largest"}
    assert links_used(work, largest) == set(core.edges)
    shown = work.check(scenario(largest))
    degrees = [degree for _, degree in core.out_degree]
    assert [shown[key] for key in ("directed", "edges", "min_degree", "mean_degree", "max_degree",
                                   "diameter", "gossip_connectivity")] == [
        True, core.size(), min(degrees), np.mean(degrees), max(degrees), nx.diameter(core), None]
    assert shown["algebraic_connectivity"] == pytest.approx(
        nx.laplacian_spectrum(core.to_undirected())[1])


def test_each_direction_has_its_own_delay_and_a_cut_takes_both(work):
    work.write("g.csv", "source,target,lag\n1,2,0.25\n2,1,0.5\n2,3,0.125\n3,1,0.75\n")
    results = work.run(scenario(
        {"type": "file", "path": "g.csv", "directed": True}, stop={"time": 2.9},
        network={"delay": {"type": "edge", "attribute": "lag"},
                 "events": [{"time": 1.9, "link_down": [2, 1]}]}), flags=("--no-plots", "--trace"))
    assert {(row["peer"], row["agent"], float(row["time"]))
            for row in results.table("events", event="deliver")} == {
        ("1", "2", 1.25), ("2", "1", 1.5), ("2", "3", 1.125), ("3", "1", 1.75), ("2", "3", 2.125),
        ("3", "1", 2.75)}


def test_directions_survive_shards(work):
    path = work.scenario(scenario(edges(list(GRAPH.edges), True), replications=2))
    for shard in (0, 1):
        work.call("run", path, "--shard", f"{shard}/2", "--out", f"part{shard}")
    work.call("merge", "part0", "part1", "--out", "merged", "--no-plots")
    whole = work.run(path).summary
    assert json.loads((work.folder / "merged/summary.json").read_text()) == whole
    assert {(a + 1, b + 1) for a, b in whole["drawing"]["arrows"]} == set(GRAPH.edges)
