"""Graph files, and the delays that come from coordinates and matrices."""

import csv
import gzip
import os
from pathlib import Path

import pytest

from program import under_two_gigabytes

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
