"""The installed tree, moved elsewhere, and the example project built against it."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GOSSIPSIM_PROGRAM", ROOT / "build" / "gossipsim")).parent


def call(*command, cwd=None):
    process = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert process.returncode == 0, process.stdout + process.stderr
    return process.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    call("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


@pytest.fixture(scope="module")
def example(prefix, tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    shutil.copytree(prefix / "share/doc/gossipsim/examples/own-method", folder, dirs_exist_ok=True)
    call("cmake", "-S", folder, "-B", folder / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", folder / "build")
    return folder


def test_the_program_finds_what_was_installed_with_it(prefix, tmp_path):
    program = prefix / "bin/gossipsim"
    assert str(prefix / "share/gossipsim") in call(program, "list", "scenarios")
    call(program, "run", "papers/iutzeler-figure-1", cwd=tmp_path)
    assert (tmp_path / "results/iutzeler-figure-1/figures/error-vs-updates.pdf").exists()


def test_only_the_promised_headers_are_installed(prefix):
    assert sorted(path.name for path in prefix.glob("include/**/*.hpp")) == [
        "common.hpp", "cost.hpp", "program.hpp", "protocol.hpp"]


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
