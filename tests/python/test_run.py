"""`run` and `check` against the program."""

import json
import logging
import resource
import shutil
import sys
import threading
import warnings
from pathlib import Path

import numpy as np
import pytest

import gossipsim as gs
from program import ROOT, data_files
from samples import FAULTY, assert_same_tables, finish, ring

HEART = str(ROOT / "scenarios/data/heart_scale")
STUDIES = {
    "sweep": ring("async-admm", "pg-extra", {"type": "daspdsds", "label": "=é,\"x\""},
                  network=FAULTY, replications=3, record={"states": True},
                  sweep={"network.loss": [0, 0.3], "topology.type": ["ring", "star"]}),
    "tuned": ring("async-admm", "gradient-tracking", tune=True, replications=2,
                  problem={"type": "logistic", "l2": 1, "data": {"path": HEART}},
                  stop={"time": 300, "error": 1e-4}),
    "theory": ring("async-admm", neighbor_selection={"type": "fastest", "floor": 0.1},
                   record={"expected": True},
                   topology={"type": "barbell", "agents": 6}),
    "traffic": ring("sync-admm", "daspdsds", compute=0.1, network={"bandwidth": 1e4}),
}


@pytest.mark.filterwarnings("ignore::gossipsim.ScenarioWarning")
@pytest.mark.parametrize("name", STUDIES)
def test_every_way_to_run_gives_the_programs_bytes(work, name):
    scenario = {"name": name, **STUDIES[name]}
    theirs = work.run(json.dumps(scenario))
    expected = data_files(theirs.folder)
    results = gs.run("s.yaml")
    results.save("saved", plots=False)
    gs.run(Path("s.yaml"), out="direct", jobs=1, plots=False)
    assert data_files(work.folder / "saved") == data_files(work.folder / "direct") == expected
    assert_same_tables(results, gs.load(theirs.folder))

    # Its remarks name no file and line.
    gs.run(scenario, jobs=3).save("dictionary", plots=False)
    written = data_files(work.folder / "dictionary")
    summaries = [json.loads(files.pop("summary.json")) for files in (written, expected)]
    assert written == expected and summaries[0]["points"] == summaries[1]["points"]


def test_a_trace_and_check_are_the_programs_too(work):
    theirs = work.run(json.dumps(STUDIES["traffic"]), flags=["--trace", "--no-plots"])
    results = gs.run("s.yaml", out="ours", trace=True, plots=False)
    assert data_files(work.folder / "ours") == data_files(theirs.folder)
    assert len(results.events) > 100
    assert gs.check(work.folder / "s.yaml", set={"seed": 5}) == work.check(
        work.folder / "s.yaml", "seed=5")


def test_set_takes_values_or_the_programs_words():
    scenario = ring("async-admm")
    by_value = gs.run(scenario, set={"network.loss": np.float32(0.5), "algorithms.0.rho": 2,
                                     "clocks.rate": np.arange(1, 6), "sweep.seed": range(2)})
    assert_same_tables(by_value, gs.run(scenario, set=[
        "network.loss=0.5", "algorithms.0.rho=2", "clocks.rate=[1,2,3,4,5]", "sweep.seed=[0,1]"]))
    assert by_value.runs.lost.min() > 20 and scenario == ring("async-admm")


def test_a_shipped_scenario_goes_by_its_name():
    assert gs.check("papers/iutzeler-figure-1")["agents"] == 5


def test_nothing_touches_the_disk(work):
    # With a limit of 0 on the size of files, any write would fail.
    finish([sys.executable, "-B", "-c", """
import gossipsim as gs, networkx, samples
scenario = samples.ring("pairwise-admm", replications=2, topology=networkx.path_graph(4),
                        problem={"type": "logistic", "l2": 1, "data": samples.classified_rows()})
for call in gs.run, gs.check, gs.replay:
    call(scenario, plugins=[samples.PLUGIN])
"""], preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)))
    assert not list(work.folder.iterdir())


@pytest.mark.parametrize("scenario, options, cause", [
    (ring("async-adm"), {}, 'algorithms.0.type: unknown type "async-adm"; did you mean'),
    (ring("async-admm", network={"loss": 2}), {}, "scenario: network.loss: must be"),
    (ring("async-admm", network={"loss": float("nan")}), {}, "network.loss: must be"),
    (ring("async-admm", netwrok={}), {}, "netwrok: unknown key"),
    (ring("async-admm", seed={1, 2}), {}, "seed: a scenario has no use for set"),
    (ring("async-admm", clocks={"rate": {1: 2, "1": 3}}), {}, "two keys read the same"),
    (ring(dict), {}, "dict must derive from"),
    (ring("async-admm"), {"set": {"network.los": 1}}, "network.los: unknown key"),
    (ring("async-admm"), {"jobs": 0}, "jobs must be a whole number from 1"),
    (ring("async-admm"), {"resume": True}, "resume needs a results folder"),
    (ring("async-admm"), {"trace": True}, "trace needs a results folder"),
    (ring("async-admm"), {"plugins": ["none.py"]}, "none.py: cannot read the plugin"),
    ("none.yaml", {}, "none.yaml: cannot read"),
    ("algorithms: [async-admm]\nseed: 1", {}, "several lines of text"),
    ([1], {}, "a scenario is a dictionary"),
])
def test_bad_input_is_a_value_error_that_names_its_cause(scenario, options, cause):
    with pytest.raises(ValueError) as raised:
        gs.run(scenario, **options)
    assert isinstance(raised.value, gs.InputError) and cause in str(raised.value)


def test_a_refusal_has_the_programs_words(work):
    message = work.refuse("algorithms: [async-admm]\nnetwork: {loss: 2}")
    with pytest.raises(gs.InputError) as raised:
        gs.run(work.folder / "s.yaml")
    assert f"{raised.value}\n" == message


def test_a_scenario_that_holds_itself_is_refused():
    scenario = ring("async-admm")
    scenario["network"] = scenario
    with pytest.raises(gs.InputError, match="holds itself"):
        gs.run(scenario)


def test_diagnostics_go_through_logging_and_warnings(caplog, capfd):
    scenario = ring({"type": "pg-extra", "step": 50}, replications=2,
                    problem={"type": "logistic", "l2": 1, "data": {"path": HEART}})
    with caplog.at_level(logging.DEBUG, "gossipsim"), pytest.warns(gs.ScenarioWarning) as caught:
        results = gs.run(scenario)
    assert results.summary["warnings"][0] == str(caught[0].message)
    assert "step" in str(caught[0].message) and {each.filename for each in caught} == {__file__}
    by_level = {level: [record.message for record in caplog.records if record.levelno == level]
                for level in (logging.INFO, logging.DEBUG)}
    assert by_level[logging.INFO] == results.summary["notes"] != []
    assert sum("stopped by" in line for line in by_level[logging.DEBUG]) == 2
    assert capfd.readouterr() == ("", "")
    with warnings.catch_warnings(), pytest.raises(gs.ScenarioWarning):
        warnings.simplefilter("error", gs.ScenarioWarning)
        gs.run(scenario)


@pytest.mark.parametrize("jobs", [1, 2])
def test_other_threads_go_on_during_a_run(jobs):
    """With the switch interval so long, only a released lock lets the other thread in."""
    class Seen(Exception):
        pass

    has_begun, has_answered = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: has_begun.wait() and has_answered.set())
    shares = []

    def progress(share):
        shares.append(share)
        has_begun.set()
        if has_answered.is_set():
            raise Seen
        assert len(shares) < 50

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        with pytest.raises(Seen):
            gs.run(ring("async-admm", stop={"time": 1e12}, replications=2), jobs=jobs,
                   progress=progress)
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_calls_may_overlap():
    def run(seed):
        found[seed] = gs.run(ring("async-admm", seed=seed, replications=4, stop={"time": 2e4}))

    found = {}
    threads = [threading.Thread(target=run, args=[seed]) for seed in range(4)]
    [thread.start() for thread in threads]
    [thread.join() for thread in threads]
    together = dict(found)
    for seed in range(4):
        run(seed)
        assert_same_tables(together[seed], found[seed])


def test_results_replace_only_results(work):
    results = gs.run(ring("async-admm", record={"states": True}))
    work.write("mine/thesis.tex", "text")
    with pytest.raises(gs.InputError, match="did not write this folder"):
        results.save("mine")
    results.save("out")
    assert (work.folder / "out/report.html").exists()
    loaded = gs.load("out")
    loaded.save("copy", plots=False)
    assert_same_tables(gs.load("copy"), results)
    gs.run(ring("daspdsds")).save("out", plots=False)
    assert gs.load("out").states is None and not (work.folder / "out/figures").exists()
    with pytest.raises(gs.ResultsError, match="holds other results now"):
        loaded.save("copy")


def test_a_study_of_release_1_resumes(work):
    stored = ROOT / "tests/stored/format-1"
    for folder in ("ours", "theirs"):
        shutil.copytree(stored / "unfinished", folder)
    work.run(stored / "study.yaml", out="theirs", flags=["--resume", "--no-plots"])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gs.ScenarioWarning)
        gs.run(stored / "study.yaml", out="ours", resume=True, plots=False)
    assert data_files(work.folder / "ours") == data_files(work.folder / "theirs")
