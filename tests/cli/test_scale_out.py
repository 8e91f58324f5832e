"""One study gives the same files however it is divided or interrupted."""

import resource
import shutil
import signal
import subprocess

import pytest

from program import PROGRAM, ROOT, data_files, mpirun, needs_mpi, read_csv, wait_for

STUDY = """
replications: 6
resample: true
topology: {type: file, path: links}
network: {delay: {type: exponential, mean: 0.3}, link_failures: {mean_up: 30, mean_down: 3}}
algorithms: [async-admm, daspdsds]
stop: {time: 30000}
record: {points: 20, states: true}
sweep: {network.loss: [0, 0.2, 0.4]}
"""
RUN = ["run", "s.yaml", "--no-plots"]
JOURNAL = "out/.gossipsim-unfinished/runs.journal"


@pytest.fixture
def expected(work):
    work.write("links", "a b\nb c\nc a\nc d\n")
    return data_files(work.run(STUDY, out="one", flags=["--no-plots", "--jobs", "1"]).folder)


def await_saved_runs(work):
    journal = work.folder / JOURNAL
    wait_for(lambda: journal.exists() and journal.stat().st_size > 5000)


def stop_midway(work, sent):
    with work.start(*RUN, "--out", "out", "--jobs", "1", stderr=subprocess.DEVNULL) as process:
        await_saved_runs(work)
        process.send_signal(sent)
    assert not (work.folder / "out/runs.csv").exists()
    return process.returncode


def resume(work):
    note = work.call(*RUN, "--out", "out", "--resume").stderr
    saved = int(note.split("resuming: ")[1].split()[0])
    assert 0 < saved < 36 and f"{36 - saved} remain" in note
    return data_files(work.folder / "out")


def test_two_threads(work, expected):
    assert data_files(work.run(STUDY, flags=["--no-plots", "--jobs", "2"]).folder) == expected


def test_merged_shards(work, expected):
    for index in range(5):
        work.call(*RUN, "--shard", f"{index}/5")
    shards = sorted((work.folder / "results").iterdir(), reverse=True)
    assert "from shard 4 of 5" in work.call("merge", *shards[1:], "--out", "m", status=2).stderr
    assert "twice" in work.call("merge", *shards, shards[0], "--out", "m", status=2).stderr
    assert "its own --out" in work.call(*RUN, "--shard", "0/5", "--out", shards[0], status=2).stderr
    work.call(*RUN, "--shard", "4/5", "--set", "seed=2", "--out", "other")
    assert "not of the same study" in work.call(
        "merge", *shards[1:], "other", "--out", "m", status=2).stderr
    (work.folder / "links").unlink()
    work.call("merge", *shards, "--out", "m", "--no-plots")
    assert data_files(work.folder / "m") == expected


def test_traces_survive_sharding(work):
    work.write("links", "a b\n")
    whole = work.run(STUDY.replace("30000", "5"), flags=["--no-plots", "--trace"])
    for index in range(2):
        work.call(*RUN, "--trace", "--shard", f"{index}/2", "--out", index)
    work.call("merge", 0, 1, "--out", "m", "--no-plots")
    assert data_files(work.folder / "m") == data_files(whole.folder)


@pytest.mark.parametrize("sent, status", [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_a_stopped_study_resumes(work, expected, sent, status):
    assert stop_midway(work, sent) == status
    with open(work.folder / JOURNAL, "ab") as journal:
        journal.write(b"\x40" + bytes(40))  # A torn record.
    work.call("merge", "out", "--out", "so-far", "--partial", "--no-plots")
    so_far = (work.folder / "so-far/runs.csv").read_bytes().splitlines()
    assert len(so_far) > 1 and set(so_far) < set(expected["runs.csv"].splitlines())
    assert resume(work) == expected
    assert "already complete" in work.call(*RUN, "--out", "out", "--resume").stderr


def test_a_full_disk_loses_no_finished_run(work, expected):
    process = work.call(*RUN, "--out", "out", status=1, preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_FSIZE, (30000, 30000)))
    assert "cannot write" in process.stderr
    assert resume(work) == expected


def test_resume_refuses_a_changed_study(work, expected):
    stop_midway(work, signal.SIGKILL)
    for out in ("out", "one"):
        assert "the scenario has changed" in work.call(
            *RUN, "--out", out, "--resume", "--set", "seed=2", status=2).stderr
    original = (work.folder / "links").read_text()
    work.write("links", original.replace("c d", "b d"))
    assert "links has changed" in work.call(*RUN, "--out", "out", "--resume", status=2).stderr
    work.write("links", original)
    assert resume(work) == expected


@needs_mpi
@pytest.mark.slow  # Open MPI leaks, which the sanitizers would report.
def test_three_ranks(work, expected):
    with mpirun(work, 3, *RUN, "--out", "out") as process:
        table, errors = process.communicate(timeout=300)
    assert process.returncode == 0, errors
    assert table.count("why it stopped") == 1
    assert data_files(work.folder / "out") == expected
    with mpirun(work, 3, *RUN, "--set", "seed=x") as process:
        errors = process.communicate(timeout=300)[1]
    assert process.returncode == 2 and errors.count("must be a whole number") == 1


@needs_mpi
@pytest.mark.slow
def test_a_dead_rank_loses_no_finished_run(work):
    work.write("links", "a b\nb c\nc a\nc d\n")
    long_enough = STUDY.replace("30000", "100000")  # mpirun takes a moment to end the others.
    work.write("s.yaml", long_enough)
    with mpirun(work, 2, *RUN, "--out", "out") as process:
        await_saved_runs(work)
        subprocess.run(["pkill", "--signal", "KILL", "--newest", "--parent", str(process.pid)],
                       check=True)
        process.communicate(timeout=300)
    assert process.returncode != 0
    assert resume(work) == data_files(work.run(long_enough, out="whole").folder)


@needs_mpi
@pytest.mark.slow
@pytest.mark.parametrize("other", ["--set=seed=2", "--set=replications=2", "--shard=1/2"])
def test_ranks_with_another_study_are_refused(work, expected, other):
    with mpirun(work, 1, *RUN, "--out", "out", ":", "-n", "1", PROGRAM, *RUN, "--out", "out",
                other) as process:
        errors = process.communicate(timeout=300)[1]
    assert process.returncode == 2 and "another study than the first" in errors
    work.call(*RUN, "--out", "out", "--resume")
    assert data_files(work.folder / "out") == expected


@needs_mpi
@pytest.mark.slow
def test_every_rank_resumes_a_study_of_release_1_by_its_rules(work):
    shutil.copytree(ROOT / "tests/stored/format-1-resampled", work.folder, dirs_exist_ok=True)
    with mpirun(work, 3, "run", "study.yaml", "--out", "unfinished", "--resume",
                "--no-plots") as process:
        errors = process.communicate(timeout=300)[1]
    assert process.returncode == 0, errors
    old, new = ([run["messages"] for run in read_csv(work.folder / name / "runs.csv")]
                for name in ("finished", "unfinished"))
    assert new == old
