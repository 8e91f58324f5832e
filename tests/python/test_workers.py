"""Processes, Ctrl-C and progress."""

import logging
import os
import pty
import signal
import subprocess
from pathlib import Path

import pytest

import gossipsim as gs
from program import data_files, wait_for
from samples import FAULTY, PLUGIN, Quiet, ring, start_script


def test_processes_give_the_bytes_of_one(work):
    scenario = ring("pairwise-admm", "extra", "daspdsds", network=FAULTY, replications=3, tune=True,
                    resample=True, stop={"time": 500, "error": 1e-4})
    for jobs in (1, 3):
        gs.run(scenario, plugins=[PLUGIN], jobs=jobs, out=f"on {jobs}", trace=True, plots=False)
    assert data_files(work.folder / "on 1") == data_files(work.folder / "on 3")


def test_python_code_runs_on_every_core_at_once(work):
    cores = min(len(os.sched_getaffinity(0)), 4)

    class Meeting(Quiet):
        def __init__(self, agent):
            work.write(f"here/{os.getpid()}", "")
            wait_for(lambda: len(os.listdir("here")) == cores)

    assert len(gs.run(ring(Meeting, replications=cores)).runs) == cores
    assert cores == 1 or str(os.getpid()) not in os.listdir("here")


def test_what_workers_print_and_log_appears_once():
    script = start_script("""
import gossipsim as gs, samples, logging, sys
logging.basicConfig(stream=sys.stdout)
logging.getLogger("gossipsim").setLevel(logging.DEBUG)
class Loud(samples.Quiet):
    def __init__(self, agent):
        print("made")
print("before")
gs.run(samples.ring(Loud, replications=3), jobs=2)
""")
    text = script.communicate()[0]
    counts = {"before": 1, "made": 15, "5 edges": 1, "stopped by": 3}
    assert {part: text.count(part) for part in counts} == counts


ENDLESS = {
    "one thread": "ring('async-admm', stop=forever), jobs=1",
    "threads": "ring('async-admm', stop=forever, replications=2), jobs=2",
    "the last thread": "ring('async-admm', sweep={'stop.time': [1, 1e12]}), jobs=2",
    "python": "ring(Quiet, stop=forever), jobs=1",
    "processes": "ring(Quiet, stop=forever, replications=2), jobs=2",
    "tuning": "ring('async-admm', 'daspdsds', tune=True, network={'loss': 1}, stop=forever)",
    "theory": "ring('async-admm', topology={'type': 'ring', 'agents': 150}, stop={'time': 3000},"
              " record={'expected': True})",
}


def start_endless(arguments):
    script = start_script(f"""
import gossipsim as gs, signal
from samples import Quiet, ring
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
forever, looks = {{"time": 1e12}}, []
def progress(share):
    looks.append(share)
    if len(looks) == 3:
        print("under way", flush=True)
try:
    gs.run({arguments}, progress=progress)
except KeyboardInterrupt:
    print("interrupted", len(gs.run(ring("async-admm")).runs))
""", start_new_session=True)
    assert script.stdout.readline() == "under way\n"
    return script


def has_live_members(group):
    listed = subprocess.run(["ps", "-o", "stat=", "--sid", str(group)], capture_output=True)
    return any(not state.startswith(b"Z") for state in listed.stdout.split())


@pytest.mark.parametrize("case", ENDLESS)
def test_ctrl_c_stops_a_run_and_leaves_python_usable(case):
    script = start_endless(ENDLESS[case])
    try:
        os.killpg(script.pid, signal.SIGINT)
        assert script.communicate(timeout=20)[0] == "interrupted 1\n"
        assert not has_live_members(script.pid)
    finally:
        script.kill()


def test_workers_die_with_their_parent():
    script = start_endless(ENDLESS["processes"])
    script.kill()
    script.communicate()
    wait_for(lambda: not has_live_members(script.pid))


def test_an_interrupted_study_keeps_its_runs_and_resumes(work, caplog):
    class Flaky(Quiet):
        def __init__(self, agent):
            made.append(agent.index)
            if len(made) == 11:
                raise KeyboardInterrupt

    made, scenario = [], ring(Flaky, replications=4)
    with pytest.raises(KeyboardInterrupt):
        gs.run(scenario, out="out", jobs=1)
    with pytest.raises(gs.InputError, match="holds an unfinished study"):
        gs.run(ring("async-admm")).save("out")
    with caplog.at_level(logging.INFO, "gossipsim"):
        gs.run(scenario, out="out", jobs=1, resume=True, plots=False)
    assert "2 runs are saved, and 2 remain" in caplog.text and len(made) == 21
    gs.run(scenario, out="whole", jobs=1, plots=False)
    assert data_files(Path("out")) == data_files(Path("whole"))


def test_a_function_is_told_the_share_done():
    shares = []
    gs.run(ring("async-admm", stop={"time": 2e6}, replications=2), progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1 and any(0 < each < 1 for each in shares)


@pytest.mark.parametrize("on_terminal", [True, False])
def test_a_bar_shows_on_a_terminal_only(on_terminal):
    ours, theirs = pty.openpty() if on_terminal else os.pipe()
    script = start_script("""
import time, gossipsim as gs, samples
class Slow(samples.Quiet):
    def on_wake(self, agent):
        time.sleep(0.04)
gs.run(samples.ring(Slow))
""", stderr=theirs)
    script.communicate()
    os.write(theirs, b"end")
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(ours, 1 << 16)
    assert script.returncode == 0
    assert (b"\r[###" in shown and shown.endswith(b" \rend")) if on_terminal else shown == b"end"
