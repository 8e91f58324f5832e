"""Packed files, arrays and graph formats, as the tools that users have write them."""

import bz2
import gzip
import io
import json
import lzma
import random
import tarfile
import zipfile

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from program import under_two_gigabytes
from test_data_files import A, B, ridge
from test_data_files import scenario as data_scenario
from test_graph_files import flight_times
from test_graph_files import scenario as graph_scenario

EDGES = b"1 2\n2 3\n3 1\n3 4\n"


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(content):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        member = tarfile.TarInfo("net/edges")
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


PACKERS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress, "tar": tarred,
           "zip": lambda content: zipped({"net/": "", "net/e": content, "__MACOSX/._e": "x"})}


def size_of(work, name, keys=""):
    shown = work.check(graph_scenario(name, keys))
    return shown["agents"], shown["edges"]


@pytest.mark.parametrize("packing", PACKERS)
def test_a_packed_file_is_read_whole_or_not_at_all(work, packing):
    packed = PACKERS[packing](EDGES)
    work.write("g", packed)
    assert size_of(work, "g") == (4, 4)
    for spoiled in (packed + b"4 5\n", packed + b"4 5\n" * 9, packed[:-9], packed[:30]):
        work.write("g", spoiled)
        assert any(cause in work.refuse(graph_scenario("g")) for cause in ("follow", "damaged"))


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_packed_parts_may_follow_each_other(work, pack):
    work.write("g", pack(EDGES) + pack(b"4 5\n"))
    assert size_of(work, "g") == (5, 5)


@pytest.mark.parametrize("files, cause", [
    ({"a.txt": EDGES, "README": "x"}, '2 files ("a.txt", "README")'),
    ({"[Content_Types].xml": "", "xl/workbook.xml": ""}, "save the sheet as CSV")])
def test_an_archive_of_several_files_is_refused(work, files, cause):
    work.write("g.zip", zipped(files))
    assert cause in work.refuse(graph_scenario("g.zip"))


@pytest.mark.slow
@pytest.mark.parametrize("bomb", [
    lambda part: bz2.compress(part) * 2000, lambda part: lzma.compress(part) * 2000,
    lambda part: zipped({"e": part * 50}), lambda part: zipped({"e": gzip.compress(part) * 500})])
def test_every_packing_is_under_the_limit_on_unpacking(work, bomb):
    work.write("g", bomb(b"1 2\n" * (1 << 20)))
    process = work.call("check", work.scenario(graph_scenario("g")), status=2,
                        preexec_fn=under_two_gigabytes)
    assert "200 times their size" in process.stderr


def write_node_link(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph)))


WRITERS = {"gexf": nx.write_gexf, "graphml": nx.write_graphml, "gml": nx.write_gml,
           "json": write_node_link, "edges": nx.write_edgelist, "net": nx.write_pajek}


@pytest.mark.parametrize("ending", WRITERS)
def test_what_networkx_writes_gives_its_graph_and_its_delays(work, ending):
    graph = nx.connected_watts_strogatz_graph(9, 4, 0.4, seed=1)
    rng = random.Random(1)
    for _, _, attributes in graph.edges(data=True):
        latency = rng.uniform(0.1, 1)
        # NetworkX writes only text attributes to Pajek.
        attributes.update(weight=7.0, latency=str(latency) if ending == "net" else latency)
    WRITERS[ending](graph, work.folder / f"g.{ending}")
    first = 1 if ending == "net" else 0
    expected = {(str(a + first), str(b + first)): 2 * float(latency)
                for a, b, latency in graph.to_directed().edges(data="latency")}
    assert flight_times(work, graph_scenario(f"g.{ending}"),
                        "{type: edge, attribute: latency, scale: 2}") == pytest.approx(expected)
    assert "lag" in work.refuse(graph_scenario(f"g.{ending}"),
                                "network.delay={type: edge, attribute: lag}")


def test_delays_from_a_column_go_by_direction_and_may_fall_back(work):
    work.write("g", "source,target,cost,latency\na,b,1,0.5\nb,a,1,0.25\nb,c,1,2\nc,d,1,NA\n")
    source = graph_scenario("g")
    assert flight_times(work, source, "{type: edge, attribute: latency, fallback: 3}") == (
        pytest.approx({("a", "b"): 0.5, ("b", "a"): 0.25, ("b", "c"): 2, ("c", "b"): 2,
                       ("c", "d"): 3, ("d", "c"): 3}))
    edge = "network.delay={type: edge, attribute: latency}"
    assert 'between "c" and "d" has no "latency"' in work.refuse(source, edge)
    assert "only a graph file" in work.refuse(source, edge, "topology={type: ring, agents: 3}")
    work.write("g", "source,target,latency\na,b,-1\n")
    assert "negative" in work.refuse(source, edge)


@pytest.mark.parametrize("ending", ["graphml", "gml", "json"])
@pytest.mark.parametrize("crs, length", [("epsg:4326", 74.4), ("+proj=utm +datum=WGS84", 1)])
def test_a_crs_says_whether_x_and_y_are_degrees(work, ending, crs, length):
    graph = nx.Graph([(0, 1)], crs=crs)
    nx.set_node_attributes(graph, {0: {"x": 2.0, "y": 48.0}, 1: {"x": 3.0, "y": 48.0}})
    WRITERS[ending](graph, work.folder / "g")
    times = flight_times(work, graph_scenario("g"), "{type: distance, speed: 100}")
    assert 100 * times["0", "1"] == pytest.approx(length, abs=0.01)


@pytest.mark.parametrize("ending", ["graphml", "gml", "json", "gexf", "edges", "net"])
def test_a_weight_that_is_not_a_number_is_no_weight(work, ending):
    graph = nx.Graph([(0, 1, {"weight": float("nan")}), (1, 2, {"weight": 2.0})])
    WRITERS[ending](graph, work.folder / "g")
    assert "1 for the 1 without" in work.check(graph_scenario("g"))["notes"][0]


@pytest.mark.parametrize("ending", ["gml", "net"])
def test_nodes_that_networkx_has_renumbered_are_warned_of(work, ending):
    WRITERS[ending](nx.path_graph([3, 1, 2]), work.folder / "g")
    assert "has the label 3" in work.check(graph_scenario("g"))["warnings"][0]
    WRITERS[ending](nx.path_graph([0, 1, 2] if ending == "gml" else [1, 2, 3]), work.folder / "g")
    assert work.check(graph_scenario("g"))["warnings"] == []


ADJACENCY = np.array([[0, 2, 0, 0], [2, 0, 1, 1], [0, 1, 0, 3], [0, 1, 3, 0]])
ARRAY_WRITERS = {
    "npy": np.save,
    "npy by columns": lambda file, a: np.save(file, np.asfortranarray(a.astype(">f4"))),
    "npz": lambda file, a: np.savez_compressed(file, M=a),
    "mat": lambda file, a: scipy.io.savemat(file, {"M": a, "note": "text"}),
    "packed mat": lambda file, a: scipy.io.savemat(file, {"P": {"A": a}}, do_compression=True),
    "sparse mat": lambda file, a: scipy.io.savemat(file, {"M": scipy.sparse.csc_matrix(1.0 * a)}),
    **{layout: lambda file, a, layout=layout: scipy.sparse.save_npz(
        file, scipy.sparse.coo_matrix(a).asformat(layout)) for layout in ("csr", "csc", "coo")}}


def save(work, name, form, array):
    buffer = io.BytesIO()
    ARRAY_WRITERS[form](buffer, array)
    return work.write(name, buffer.getvalue())


@pytest.mark.parametrize("form", ARRAY_WRITERS)
def test_an_array_serves_as_graph_delays_and_data(work, form):
    save(work, "g", form, ADJACENCY)
    save(work, "m", form, ADJACENCY + np.triu(ADJACENCY))
    assert flight_times(work, graph_scenario("g"), "{type: matrix, path: m}") == pytest.approx(
        {(str(a + 1), str(b + 1)): ADJACENCY[a, b] * (1 + (a < b))
         for a, b in zip(*ADJACENCY.nonzero())})
    path = save(work, "d", form, np.column_stack([A, B]))
    assert work.check(data_scenario(path))["optimum"] == ridge(A, B)
    whole = path.read_bytes()
    for spoiled in (whole[:-5], whole + b"1 2 3\n"):
        work.write("d", spoiled)
        assert any(cause in work.refuse(data_scenario(path)) for cause in ("damaged", "follow"))


@pytest.mark.parametrize("kind", ["bool", "int8", "uint16", ">i4", "int64"])
def test_every_type_of_integer_is_read(work, kind):
    table = np.array([[1, 0, -3], [0, 2, 1], [1, 1, 0]]).astype(kind)
    found = work.check(data_scenario(save(work, "d", "npy", table)))
    assert found["optimum"] == ridge(1.0 * table[:, :2], 1.0 * table[:, 2])


def test_an_array_of_edges_or_positions(work):
    edges = np.array([[0, 1, 2, 3, 4, 0], [1, 2, 3, 4, 0, 2]])
    for array in edges, edges.T:
        save(work, "g", "npy", array)
        assert size_of(work, "g") == (5, 6)
    geometric = "topology={type: geometric, positions: g, radius: 4}"
    assert work.check(graph_scenario("g"), geometric)["agents"] == 6
    save(work, "g", "npy", np.array([[0, 1], [1, 2]]))
    assert "topology.format" in work.refuse(graph_scenario("g"))


@pytest.mark.parametrize("array, cause", [
    (np.ones((2, 2, 2)), "3 dimensions"), (np.ones((3, 3), complex), "real"),
    (np.array([[1, np.nan, 1], [1, 2, 0]]), "missing: drop"), (np.ones((0, 3)), "empty")])
@pytest.mark.parametrize("form", ["npy", "mat"])
def test_an_array_that_is_no_table_is_refused(work, form, array, cause):
    assert cause in work.refuse(data_scenario(save(work, "d", form, array)))


@pytest.mark.parametrize("name, write", [
    ("d.npz", lambda path, arrays: np.savez(path, **arrays)), ("d.mat", scipy.io.savemat)])
def test_several_arrays_need_a_key(work, name, write):
    path = work.folder / name
    write(path, {"X": A, "y": B, "W": ADJACENCY})
    assert '`array` to one of "X", "y", "W"' in work.refuse(data_scenario(path))
    assert '"X", "y", "W"' in work.refuse(graph_scenario(name, "array: A"))
    assert "set `label`" in work.refuse(data_scenario(path, "array: X"))
    for keys in "array: X, label: y", f"array: X, labels: {name}, label: y":
        assert work.check(data_scenario(path, keys))["optimum"] == ridge(A, B)
    assert size_of(work, name, "array: W") == (4, 4)


@pytest.mark.parametrize("labels, keys", [
    ("1\n-1\n1\n-1\n", ""), ("y\n1\n-1\n1\n-1\n", ""), ("1 -1 1 -1", ""), ("1,-1,1,-1", ""),
    (",y\n0,1\n1,-1\n2,1\n3,-1\n", ""), ("very ill\nfine\nvery ill\nfine\n", ""),
    ("1,0\n-1,0\n1,0\n-1,0\n", ", decimal: comma")])
def test_labels_in_a_file_of_their_own(work, labels, keys):
    text = "".join(f"{a}\t{b}\n" for a, b in A)
    work.write("y.txt", labels)
    for path in (work.write("X.txt", text.replace(".", ",") if keys else text),
                 save(work, "X.npy", "npy", A)):
        found = work.check(data_scenario(path, "labels: y.txt" + keys))
        assert found["optimum"] == ridge(A, B)


def test_labels_stay_with_their_rows_when_some_are_dropped(work):
    path = work.write("X.txt", "9 NA\n9 9\n" + "".join(f"{a} {b}\n" for a, b in A))
    work.write("y.txt", "1\nNA\n1\n-1\n1\n-1\n")
    assert work.check(data_scenario(path, "labels: y.txt, missing: drop"))["optimum"] == ridge(A, B)
    for labels, cause in ("1\n-1\n", "2 labels, but"), ("0,1\n1,0\n" * 3, "one label a row"):
        work.write("y.txt", labels)
        assert cause in work.refuse(data_scenario(path, "labels: y.txt"))
