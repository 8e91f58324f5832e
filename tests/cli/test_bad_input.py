import pytest

from program import BASIC, KITE

ALONE = "algorithms: [async-admm]\n"


@pytest.mark.parametrize("scenario, message", [
    (BASIC + "network:\n  los: 1", 's.yaml:4:3: network.los: unknown key; did you mean "loss"?'),
    (BASIC + "seed: 1\nseed: 2", 's.yaml:4:1: repeated key "seed"'),
    (BASIC + "replications: many", 's.yaml:3:1: replications: must be a whole number'),
    (BASIC + "network: {loss: 1.5}", "network.loss: must be a number from 0 to 1; got 1.5"),
    (BASIC + "stop: {time: .nan}", "stop.time: must be a number of at least 0"),
    (BASIC + "stop: {time: .inf}", "stop.time: must be a number of at least 0"),
    (BASIC + "clocks: {rate: [1, 2]}", "clocks.rate: the list has 2 values, but there are 5"),
    (BASIC + "clocks: {rate: {9: 1, default: 1}}", 'there is no agent "9"'),
    (BASIC + "clocks: {rate: {1: 1}}", 'agent "2" has no value'),
    (BASIC + "clocks: {type: script, wakeups: [[1, 1, 4]]}", "are not neighbours"),
    (BASIC + "problem: {dimension: 2, center: {default: [1, 2, 3]}}", '"dimension" is 2'),
    (BASIC + "problem: {curvature: 0}", "s.yaml:3:1: problem:"),
    (BASIC + "problem: {reference: false}\nstop: {error: 1}", "stop.error: needs the optimum"),
    (BASIC + "problem: {type: logistic, data: {path: gone}}", "data.path: cannot find the file"),
    (BASIC + "network: {delay: {type: uniform, min: 2, max: 1}}", "must be at least min"),
    (BASIC + "network: {link_failures: {mean_up: 2}}", 'missing key "mean_down"'),
    (BASIC + "plots: [{x: time, y: eror}]", 'did you mean "error"?'),
    (KITE + "algorithms: [async-adm]", 'did you mean "async-admm"?'),
    (KITE + "algorithms: [daspdsds, daspdsds]", 'two algorithms are labelled "daspdsds"'),
    (KITE + "algorithms: [{type: async-admm, rho: -1}]", "must be a number above 0; got -1"),
    (KITE + "algorithms: []", "must be a list of 1 or more items"),
    (KITE, 'missing key "algorithms"'),
    (ALONE + "topology: {type: edges, edges: [[1, 2], [2, 3], [4, 5]]}",
     '2 components, of sizes 3, 2; add edges, or set "component: largest"'),
    (ALONE + "topology: {type: erdos-renyi, agents: 50, probability: 0.001}", "after 200 draws"),
    (ALONE + "topology: {type: torus, agents: 10}", "not a square number"),
    (ALONE + "topology: {type: hypercube, agents: 10}", "power of two"),
    (ALONE + "topology: links.csv", 'write {type: file, path: "links.csv"}'),
    ("", "a scenario is a map"),
    ('name: "C:\\Übung"', "a path with backslashes in single quotes"),
    ('name: "C:\\Users\\me\\data"', "a path with backslashes in single quotes"),
    ("topology: [", "not valid YAML"),
])
def test_a_mistake_is_named_with_its_place(work, scenario, message):
    error = work.refuse(scenario)
    assert message in error
    assert "s.yaml:" in error


def test_a_mistake_in_a_data_file_gives_its_line(work):
    work.write("rows.svm", "1 1:0.5\n-1 1:oops\n")
    assert "rows.svm:2:" in work.refuse(BASIC + "problem: {type: logistic, data: {path: rows.svm}}")


@pytest.mark.parametrize("arguments", [
    [], ["fly"], ["run"], ["run", "gone.yaml"], ["run", "."], ["run", "s.yaml", "--jobs", "0"],
    ["run", "s.yaml", "--set", "seed"], ["plot", "."]])
def test_bad_usage_exits_2(work, arguments):
    work.write("s.yaml", BASIC)
    assert work.call(*arguments, status=2).stderr
    assert [path.name for path in work.folder.iterdir()] == ["s.yaml"]
