"""Graph files, and the delays that come from coordinates and matrices."""

import csv
import gzip
import json
import os
from pathlib import Path

import pytest

from program import under_megabytes, under_two_gigabytes

CORPUS = os.environ.get("GOSSIPSIM_CORPUS")
ALGORITHM = "algorithms: [async-admm]\n"
needs_corpus = pytest.mark.skipif(not CORPUS, reason="GOSSIPSIM_CORPUS is not set")


def scenario(path, keys=""):
    return ALGORITHM + f"topology: {{type: file, path: '{path}', {keys}}}\n"


def corpus_graphs():
    if not CORPUS:
        return [None]
    with open(Path(CORPUS) / "graphs.tsv", encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [pytest.param(row, id=row["file"]) for row in rows if row["edges"]]


def flight_times(work, source, delay):
    """The time from send to delivery, by sender and receiver."""
    results = work.run(source + f"network: {{delay: {delay}}}\nstop: {{time: 60}}\n",
                       flags=("--no-plots", "--trace"))
    sends = {row["message"]: row for row in results.table("events", event="send")}
    return {(send["agent"], send["peer"]): float(row["time"]) - float(send["time"])
            for row in results.table("events", event="deliver")
            for send in [sends[row["message"]]]}


@needs_corpus
@pytest.mark.parametrize("row", corpus_graphs())
def test_real_graphs_give_their_counts(work, row):
    path = Path(CORPUS) / row["file"]
    shown = work.check(scenario(path, "component: largest"))
    assert shown["agents"] == int(row["largest"])
    if row["components"] != "1":
        assert f"{row['components']} components" in work.refuse(scenario(path))
    # The one disconnected network has only isolated agents outside its largest part.
    assert int(row["nodes"]) - shown["agents"] == int(row["components"]) - 1
    assert shown["edges"] == int(row["edges"])


@needs_corpus
def test_real_sensor_positions_give_their_disc_graphs(work):
    source = ALGORITHM + ("topology: {type: geometric, component: largest, radius: 1, "
                          f"positions: '{CORPUS}/mote_locs.txt'}}")
    assert work.check(source, "topology.radius=5.2")["agents"] == 49
    for radius, edges in (6.2, 101), (10.2, 227):
        shown = work.check(source, f"topology.radius={radius}")
        assert (shown["agents"], shown["edges"]) == (54, edges)


def test_content_outranks_the_name_and_check_says_what_it_read(work):
    work.write("net.csv.gz", gzip.compress("digraph { a -> {b ü} }".encode("utf-16")))
    shown = work.check(scenario("net.csv.gz"))
    assert (shown["agents"], shown["edges"]) == (3, 2)
    assert shown["notes"][0].endswith("read as DOT; directed, made undirected")


def test_format_settles_an_ambiguous_file(work):
    work.write("g", "0 2 3\n1 0 4\n3 4 0\n")
    assert "topology.format" in work.refuse(scenario("g"))
    assert work.check(scenario("g", "format: latency"))["agents"] == 3
    assert work.check(scenario("g", "format: edgelist, component: largest"))["edges"] == 2


def neighbours_of_b(work, source):
    """Where agent b's first 2,000 or so requests go under weighted selection, as shares."""
    results = work.run(source, "neighbor_selection=weighted", "network.loss=1", "stop.time=2000",
                       flags=("--no-plots", "--trace"))
    peers = [row["peer"] for row in results.table("events", event="send", agent="b")]
    return {peer: peers.count(peer) / len(peers) for peer in set(peers)}


@pytest.mark.parametrize("content, keys", [
    ("km,here,there,cost\n9,a,b,1\n1,b,c,3\n", "source: here, target: THERE, weight: cost"),
    ("Roads of 2020\nhere there cost\na b 1\nb c 3\n", "source: here, target: there"),
    ("source,target,weight,cost\na,b,9,1\nb,c,1,3\n", "weight: cost"),
    ("0,a,b,9,1\n1,b,c,1,3\n", "source: 2, target: 3, weight: 5"),
    ("a binds b 1\nb binds c 3\n", "source: 1, target: 3, weight: 4"),
    ("b a 1\nc b 3\n", "source: 2, target: 1")])
def test_keys_pick_the_columns_of_an_edge_list(work, content, keys):
    work.write("g", content)
    # Five standard deviations of a share of 2,000 draws.
    assert neighbours_of_b(work, scenario("g", keys)) == pytest.approx(
        {"a": 0.25, "c": 0.75}, abs=0.05)


COMPLETE = [(a, b) for a in range(1, 7) for b in range(a + 1, 7)]


@pytest.mark.parametrize("content, ends, size", [
    ("0,0,1\n1,0,2\n2,1,2\n", "source: 2, target: 3", (3, 3)),
    ("".join(f"{k} {a} {b} 0.5\n" for k, (a, b) in enumerate(COMPLETE)),
     "source: 2, target: 3", (6, 15)),
    ("a binds b\nb binds c\n", "source: 1, target: 3", (3, 2))])
def test_ends_that_may_be_in_other_columns_ask_for_their_keys(work, content, ends, size):
    work.write("g", content)
    assert "topology.source" in work.refuse(scenario("g", "format: edge-list, component: largest"))
    shown = work.check(scenario("g", ends))
    assert (shown["agents"], shown["edges"]) == size


@pytest.mark.parametrize("content, keys, words", [
    ("a b\n", "source: 1", "both `source` and `target`"),
    ("a b\n", "source: 1, target: 3", "`target` is column 3, but the table has 2"),
    ("a b 1\n", "source: 1, target: 1", "different columns"),
    ("a b 1\n", "weight: 2", "different columns"),
    ("1 2 1\n", "weight: km", "no header"),
    ("from,to,km\na,b,1\n", "weight: miles", 'only column 1 ("from")'),
    ("a b {'km': 1}\n", "weight: 3", "NetworkX dictionary"),
    ("graph { a -- b }", "weight: km", '"weight" does not apply to dot')])
def test_a_column_key_that_does_not_fit_is_refused(work, content, keys, words):
    work.write("g", content)
    assert words in work.refuse(scenario("g", keys))


def test_a_format_that_only_its_name_shows_is_refused(work):
    work.write("g.adjlist", "1 2 3\n2 3 1\n3 1 2\n")
    assert "an adjacency list" in work.refuse(scenario("g.adjlist"))


def test_drawing_has_the_files_labels_and_coordinates(work):
    work.write("g", 'graph { 2 [label=B pos="3,4"] 1 [pos="0,0"] 1 -- 2 }')
    drawing = work.run(scenario("g")).summary["drawing"]
    assert (drawing["labels"], drawing["positions"]) == (["1", "B"], [[0, 0], [3, 4]])


@pytest.mark.parametrize("first, second, length", [
    ("x 0 y 0", "x 3000 y 4000", 5000),
    # Over the pole: a sixth of a great circle.
    ("Longitude 0 Latitude 60", "Longitude 180 Latitude 60", 40030.229 / 6)])
def test_distance_delays(work, first, second, length):
    work.write("g", f"graph [ node [id 1 {first}] node [id 2 {second}] edge [source 1 target 2] ]")
    assert flight_times(work, scenario("g"), "{type: distance, speed: 1e4}") == pytest.approx(
        {("1", "2"): length / 1e4, ("2", "1"): length / 1e4})


def test_distance_names_an_agent_without_coordinates(work):
    work.write("g", 'graph { a [pos="0,0"] b [label=Bern] a -- b }')
    assert 'agent "b" ("Bern") has no coordinates' in work.refuse(
        scenario("g"), "network.delay={type: distance, speed: 1}")


def test_links_without_a_length_take_the_fallback(work):
    work.write("g", 'graph { a [pos="0,0"] b [pos="3,4"] a -- b -- c }')
    assert flight_times(work, scenario("g"), "{type: distance, speed: 10, fallback: 2}") == (
        pytest.approx({("a", "b"): 0.5, ("b", "a"): 0.5, ("b", "c"): 2, ("c", "b"): 2}))


def test_matrix_delays_go_from_row_to_column(work):
    work.write("m", "0 1 9\n2 0 0\n9 4 0\n")
    source = ALGORITHM + "topology: {type: path, agents: 3}\n"
    assert flight_times(work, source, "{type: matrix, path: m, scale: 0.1}") == pytest.approx(
        {("1", "2"): 0.1, ("2", "1"): 0.2, ("2", "3"): 0.4, ("3", "2"): 0.4})
    assert "3 rows, but the graph has 4" in work.refuse(
        source, "topology.agents=4", "network.delay={type: matrix, path: m}")
    work.write("m", "0 NA 9\n-1 0 1\n9 1 0\n")
    assert 'between "1" and "2"' in work.refuse(source, "network.delay={type: matrix, path: m}")


def test_matrix_delays_follow_the_agents_that_are_kept(work):
    work.write("m", "0 0 0\n0 0 0.5\n0 0.25 0\n")
    work.write("named", ",3,1,2\n3,0,0,0.25\n1,0,0,0\n2,0.5,0,0\n")
    source = scenario("m", "component: largest")
    assert "first_id" in work.refuse(source, "network.delay={type: matrix, path: m}")
    for delay in "{type: matrix, path: m, first_id: 1}", "{type: matrix, path: named}":
        assert flight_times(work, source, delay) == pytest.approx(
            {("2", "3"): 0.5, ("3", "2"): 0.25})


@pytest.mark.slow  # The sanitizers cannot run under an address-space limit.
@pytest.mark.parametrize("topology", ["{type: ring, agents: 5e7}", "{type: file, path: g}"])
def test_a_graph_too_large_for_memory_is_refused(work, topology):
    work.write("g", "%%MatrixMarket matrix coordinate pattern general\n40000000 40000000 1\n1 2\n")
    process = work.call("check", work.scenario(ALGORITHM + f"topology: {topology}"), status=2,
                        preexec_fn=under_two_gigabytes)
    assert "GB of memory" in process.stderr


@pytest.mark.slow
@pytest.mark.parametrize("rows, ids, cause", [
    (10_000_000, 2, "this graph needs"),
    (1_200_000, 2_400_000, "the table of this graph's ids needs"),
    (1_200_000, 1000, "g:2001: expected an edge list"),
])
def test_an_edge_list_is_refused_for_its_size_before_it_is_read(work, rows, ids, cause):
    block = "".join(f"{i} {i + 1}\n" for i in range(0, ids, 2))
    # A reader that gets as far as the bad row complains of that row instead.
    work.write("g", "1 2\n" * 2000 + "bad\n" + block * (2 * rows // ids))
    process = work.call("check", work.scenario(scenario("g")), status=2,
                        preexec_fn=under_megabytes(256))
    assert cause in process.stderr


@pytest.mark.slow
def test_naming_a_subgraph_again_takes_no_room(work):
    nodes = " ".join(map(str, range(30000)))
    mentions = "subgraph s -- {} -- " * 3000
    work.write("g", f"graph {{ hub -- subgraph s {{{nodes}}} {mentions} hub }}")
    process = work.call("check", work.scenario(scenario("g")), "--json",
                        preexec_fn=under_two_gigabytes)
    assert json.loads(process.stdout)["edges"] == 30000
