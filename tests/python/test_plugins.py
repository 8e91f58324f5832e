"""The package's own `gossipsim` command, and --plugin."""

import json
import os
import re
import signal
import subprocess
import urllib.request

import pytest

import gossipsim as gs
import program
from program import BASIC, data_files, mpirun, needs_mpi, wait_for
from samples import COMMAND, ENVIRONMENT, EXAMPLES, PLUGIN, command

SCENARIO = EXAMPLES / "scenario.yaml"
SHORT = ["--set", "stop.time=20", "--set", "replications=2"]


def test_it_is_the_program(work):
    theirs = work.run(BASIC, "replications=3")
    command("run", work.folder / "s.yaml", "--out", "ours", "--set", "replications=3")
    assert (work.folder / "ours/figures/error-vs-time.pdf").exists()
    for drawn in ("report.html", "outcome.tex"):
        (work.folder / "ours" / drawn).unlink()
    assert data_files(work.folder / "ours") == data_files(theirs.folder)
    assert command("--version").stdout == work.call("--version").stdout
    assert "unknown key" in command("check", "s.yaml", "--set", "x=1", status=2).stderr
    command("new", "first.yaml")
    assert "papers/iutzeler-figure-1" in command("list", "scenarios").stdout


def test_a_plugin_gets_the_whole_command_line(work):
    listed = command("list", f"--plugin={PLUGIN}").stdout
    assert all(text in listed for text in (
        "type pairwise-admm: Randomized ADMM", "rho: the penalty", "type huber", "width:"))
    for shard in "01":
        command("run", SCENARIO, "--plugin", PLUGIN, "--shard", f"{shard}/2", "--out", shard,
                *SHORT)
    work.call("merge", 0, 1, "--out", "merged", "--no-plots")
    gs.run(SCENARIO, plugins=[PLUGIN], set=SHORT[1::2]).save("ours", plots=False)
    assert data_files(work.folder / "merged") == data_files(work.folder / "ours")
    command("replay", SCENARIO, "--plugin", PLUGIN, "--out", "page.html", *SHORT)
    page = (work.folder / "page.html").read_text()
    assert '"request"' in page
    assert gs.replay(SCENARIO, plugins=[PLUGIN], set=SHORT[1::2]).html == page


def test_the_example_runs_to_its_figures(work):
    command("run", SCENARIO, "--plugin", PLUGIN)
    assert set(gs.load("results/python-methods").runs.status) == {"reached"}
    assert (work.folder / "results/python-methods/figures/worst_error-vs-messages.png").exists()


@needs_mpi
def test_ranks_run_a_plugin(work, monkeypatch):
    launcher = work.write("gossipsim", f"#!{COMMAND[0]}\n{COMMAND[2]}\n")
    launcher.chmod(0o755)
    monkeypatch.setattr(program, "PROGRAM", str(launcher))
    monkeypatch.setenv("PYTHONPATH", ENVIRONMENT["PYTHONPATH"])
    arguments = ["run", str(SCENARIO), "--plugin", str(PLUGIN), "--no-plots", *SHORT]
    ranks = mpirun(work, 2, *arguments, "--out", "ranks")
    said = ranks.communicate(timeout=120)[1]
    assert ranks.returncode == 0, said
    command(*arguments, "--out", "alone")
    assert data_files(work.folder / "ranks") == data_files(work.folder / "alone")


def test_the_demo_serves_a_plugin():
    with subprocess.Popen([*COMMAND, "demo", SCENARIO, "--plugin", PLUGIN, *SHORT], env=ENVIRONMENT,
                          stdout=subprocess.PIPE, text=True) as demo:
        try:
            address = re.search(r"http://\S+", demo.stdout.readline())[0]
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"pairwise-admm" in opener.open(address, timeout=60).read()
        finally:
            demo.terminate()


def test_a_scenario_never_runs_code(work):
    work.write("evil.py", "open('ran', 'w')")
    for text in ("plugin: evil.py", "plugins: [evil.py]", "problem: evil.py", "problem: evil.Cost",
                 "name: !!python/object/apply:evil.main []"):
        work.write("s.yaml", BASIC + text)
        command("check", "s.yaml", status=2)
        with pytest.raises(gs.InputError):
            gs.run("s.yaml")
    assert not (work.folder / "ran").exists()


def test_the_plain_program_says_where_plugins_run(work):
    assert "pip install" in work.call("check", SCENARIO, "--plugin", PLUGIN, status=2).stderr


@pytest.mark.parametrize("source, status, said", [
    ("x = 1", 2, "no public class"), ("def (", 1, "SyntaxError"),
    ("import samples\nclass Mine(samples.Quiet):\n  def on_wake(self, agent):\n    1 / 0", 1,
     "line 4, in on_wake\n    1 / 0")])
def test_a_faulty_plugin_is_reported(work, source, status, said):
    work.write("mine.py", source)
    work.write("s.yaml", "topology: {type: ring, agents: 3}\nalgorithms: [mine]\nreplications: 2")
    assert said in command("run", "s.yaml", "--plugin", "mine.py", status=status).stderr


def test_ctrl_c_ends_the_command_with_its_status(work):
    work.write("s.yaml", json.dumps({"topology": {"type": "ring", "agents": 3}, "replications": 2,
                                     "algorithms": ["pairwise-admm"], "stop": {"time": 1e12}}))
    run = subprocess.Popen([*COMMAND, "run", "s.yaml", "--plugin", PLUGIN, "--jobs", "2"],
                           text=True, env=ENVIRONMENT, stderr=subprocess.PIPE,
                           start_new_session=True)
    wait_for(lambda: subprocess.run(["pgrep", "-P", str(run.pid)], capture_output=True).stdout)
    os.killpg(run.pid, signal.SIGINT)
    assert "--resume does the rest" in run.communicate(timeout=20)[1] and run.returncode == 130
