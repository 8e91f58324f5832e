"""The installed tree, moved elsewhere, and the example project built against it."""

import csv
import json
import os
import resource
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GOSSIPSIM_PROGRAM", ROOT / "build" / "gossipsim")).parent

needs_live_engine = pytest.mark.skipif(os.environ.get("GOSSIPSIM_HAS_BROWSER") == "0",
                                       reason="no engine of live pages")


def call(*command, cwd=None):
    process = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert process.returncode == 0, process.stdout + process.stderr
    return process.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    call("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def build_example(name, prefix, folder):
    shutil.copytree(prefix / "share/doc/gossipsim/examples" / name, folder, dirs_exist_ok=True)
    call("cmake", "-S", folder, "-B", folder / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", folder / "build")
    return folder


@pytest.fixture(scope="module")
def example(prefix, tmp_path_factory):
    """As release 1 shipped it: it stands for the programs that users wrote then."""
    return build_example("own-method", prefix, tmp_path_factory.mktemp("example"))


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """A folder with a scenario for extended_main.cpp."""
    folder = tmp_path_factory.mktemp("extended")
    (folder / "s.yaml").write_text("""
topology: {type: ring, agents: 5}
network: {loss: 0.4}
algorithms: [retrying-admm]
replications: 2
stop: {time: 20}
plots: [{x: time, y: x_of_4}]""")
    return folder


def test_the_program_finds_what_was_installed_with_it(prefix, tmp_path):
    program = prefix / "bin/gossipsim"
    assert str(prefix / "share/gossipsim") in call(program, "list", "scenarios")
    call(program, "run", "papers/iutzeler-figure-1", cwd=tmp_path)
    assert (tmp_path / "results/iutzeler-figure-1/figures/error-vs-updates.pdf").exists()


def test_only_the_promised_headers_are_installed(prefix):
    assert sorted(path.name for path in prefix.glob("include/**/*.hpp")) == [
        "boost_graph.hpp", "common.hpp", "cost.hpp", "error.hpp", "graph.hpp", "measure.hpp",
        "model.hpp", "penalty.hpp", "program.hpp", "protocol.hpp", "setting.hpp", "study.hpp"]


def test_the_example_converges_under_loss_and_resets(example):
    call("build/own_method", "run", "scenario.yaml", "--no-plots", "--set", "replications=3",
         "--set", "sweep={algorithms.broadcast-admm.rho: [0.5, 2], problem.l1: [0, 3]}", "--set",
         "network.events=[{time: 5, agent_down: 3}, {time: 9, agent_up: 3}]", "--set",
         "network.agent_failures.state=reset", cwd=example)
    with open(example / "results/own-method/runs.csv") as file:
        runs = list(csv.DictReader(file))
    assert len(runs) == 36
    assert all(run["status"] == "reached" and int(run["lost"]) > 100 for run in runs)


def test_the_examples_optimum_has_its_closed_form(example):
    # So wide, the loss is a square, and x* = mean reading/1.05, with readings 2 or 50 plus U(0, 1).
    shown = json.loads(call("build/own_method", "check", "scenario.yaml", "--json", "--set",
                            "problem.width=1000", "--set", "topology.agents=10000", cwd=example))
    assert shown["optimum"] == pytest.approx([(0.8 * 2 + 0.2 * 50 + 0.5) / 1.05] * 2, abs=0.012)
    assert shown["distance_bound"] < 1e-10


def test_the_example_gets_the_whole_command_line(prefix, example):
    listed = call("build/own_method", "list", cwd=example)
    assert all(text in listed for text in ("broadcast-admm", "huber", str(prefix)))
    call("build/own_method", "replay", "scenario.yaml", "--out", "page.html", cwd=example)
    assert '"offer"' in (example / "page.html").read_text()


@needs_live_engine
def test_a_live_page_refuses_the_examples_own_method(example):
    live = subprocess.run(["build/own_method", "replay", "scenario.yaml", "--live", "--out", "a"],
                          cwd=example, capture_output=True, text=True)
    assert live.returncode == 2 and '"broadcast-admm" is your own' in live.stderr


@needs_live_engine
def test_a_live_page_takes_the_installed_engine_or_says_that_there_is_none(prefix, tmp_path):
    copy = shutil.copytree(prefix, tmp_path / "copy")
    command = [copy / "bin/gossipsim", "replay", "lessons/2-admm", "--live", "--out", "page.html"]
    call(*command, cwd=tmp_path)
    assert '"module":"H4' in (tmp_path / "page.html").read_text()
    # As in a source tree whose sources have changed since the engine was built.
    built = copy / "share/gossipsim/build-browser"
    shutil.move(copy / "share/gossipsim/web/engine", built / "engine")
    (built / "sources.txt").write_text(f"{tmp_path / 'page.html'}\n")
    outdated = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "older than its sources" in outdated.stderr
    shutil.rmtree(built)
    refused = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert refused.returncode == 2 and "scripts/site" in refused.stderr


def test_a_study_in_memory_leaves_no_file(prefix, tmp_path):
    program = build_example("in-memory", prefix, tmp_path / "example") / "build/in_memory"
    (tmp_path / "empty").mkdir()
    # With a limit of 0 on the size of files, any write would end the program.
    process = subprocess.run(
        [program], cwd=tmp_path / "empty", capture_output=True, text=True, check=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)))
    assert process.stderr == "" and not list((tmp_path / "empty").iterdir())
    rows = [line.split() for line in process.stdout.splitlines()[1:]]
    assert [row[2] for row in rows] == ["20"] * 4
    # Without loss no timer goes off, and it is async-admm. With loss, asking again pays.
    assert rows[0][3:] == rows[1][3:] and float(rows[3][3]) < float(rows[2][3]) / 2


def test_stress_takes_a_method_in_cpp(extended):
    call(BUILD / "tests/extended", "stress", "s.yaml", "--out", "found", "--no-plots", cwd=extended)
    with open(extended / "found/stress.csv") as file:
        assert [row["verdict"] for row in csv.DictReader(file)] == ["holds"] * 9


def test_measures_and_timers_reach_every_file(extended):
    def rows(name):
        with open(extended / "merged" / name) as file:
            return list(csv.DictReader(file))

    for shard in "01":
        call(BUILD / "tests/extended", "run", "s.yaml", "--shard", f"{shard}/2", "--out", shard,
             "--trace", "--set", "record.states=true", cwd=extended)
    # The plain program knows neither the protocol nor the measures.
    call(BUILD / "gossipsim", "merge", 0, 1, "--out", "merged", cwd=extended)
    assert [run[f"x_of_{agent}"] for run in rows("runs.csv") for agent in range(5)] == [
        state["x1"] for state in rows("states.csv")]
    assert rows("statistics.csv")[0]["x_of_4"] != ""
    assert (extended / "merged/figures/x_of_4-vs-time.png").exists()
    events = [row["event"] for row in rows("events.csv")]
    assert events.count("timer") > 20
    assert sum(int(run["events"]) for run in rows("runs.csv")) == sum(
        map(events.count, ("wake", "deliver", "timer")))
