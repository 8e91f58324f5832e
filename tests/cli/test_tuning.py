"""`tune` with other commands, ranks and signals. tests/sim/study has the search itself."""

import signal
import subprocess

import pytest

from program import BASIC, KITE, data_files, mpirun, needs_mpi, wait_for

TUNED = BASIC + "tune: true\nstop: {time: 2000, error: 1e-8}\n"
STUDY = KITE + """
replications: 3
algorithms: [async-admm, daspdsds, {type: pg-extra, step: 0.3}]
tune: true
neighbor_selection: {type: fastest, floor: 0.5}
stop: {time: 300, error: 1e-6}
record: {points: 10, expected: true}
sweep: {clocks.rate: [1, 2]}
"""
# Its trials run to the limit, and so take long enough to be stopped.
LONG = KITE + """
replications: 2
algorithms: [gossip-gradient, sync-gradient]
tune: true
stop: {time: 20000}
record: {points: 5}
"""
TRIALS = "out/.gossipsim-unfinished/trials.journal"


def command(work):
    """With the path as `work.run` gives it, since notes quote that."""
    return "run", work.folder / "s.yaml", "--no-plots"


def chosen(results, **where):
    row, = results.table("tuning", chosen=1, **where)
    return row


def test_check_makes_no_trial_and_a_replay_has_the_choice(work):
    tuning = work.check(TUNED)["algorithms"][0]["tuning"]
    assert tuning["trials"] == [] and tuning["ranges"]["rho"] == pytest.approx(
        [tuning["start"]["rho"] * factor for factor in (1e-3, 1e3)])
    rho = chosen(work.run(TUNED))["rho"]
    note = work.call("replay", "s.yaml", "--out", "tuned.html").stderr
    assert f"is tuned to rho {rho}" in note
    assert f'"rho":{rho}' in (work.folder / "tuned.html").read_text()


@needs_mpi
@pytest.mark.slow  # Open MPI leaks, which the sanitizers would report.
@pytest.mark.parametrize("study", [STUDY, LONG], ids=["sweep", "long"])
def test_ranks_give_the_same_files(work, study):
    expected = data_files(work.run(study, out="one").folder)
    for flags in ([], ["--resume"]):
        with mpirun(work, 3, *command(work), "--out", "out", *flags) as process:
            errors = process.communicate(timeout=300)[1]
        assert process.returncode == 0, errors
        assert data_files(work.folder / "out") == expected


@pytest.mark.slow
@pytest.mark.parametrize("sent", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_search_goes_on_from_its_last_trial(work, sent):
    whole = work.run(LONG, out="one")
    journal = work.folder / TRIALS
    with work.start(*command(work), "--out", "out", "--jobs", "1",
                    stderr=subprocess.DEVNULL) as process:
        wait_for(lambda: journal.exists() and journal.read_text().count("\n") > 3)
        process.send_signal(sent)
    saved = journal.read_text().count('"last"')
    with open(journal, "a") as file:
        file.write('{"point": 0, "algor')
    work.call("merge", "out", "--out", "so-far", "--partial")
    log = work.call(*command(work), "--out", "out", "--resume", "--verbose").stderr
    assert f"resuming: {saved} trials and 0 runs" in log
    assert 0 < log.count(", trial ") == len(whole.table("tuning")) - saved
    assert data_files(work.folder / "out") == data_files(whole.folder)


@pytest.mark.slow
def test_more_replications_need_no_more_trials(work):
    expected = data_files(work.run(STUDY, "replications=5", out="five").folder)
    work.run(STUDY)
    more = work.run(STUDY, "replications=5", flags=["--no-plots", "--resume", "--verbose"])
    assert ", trial " not in more.stderr and "18 runs are saved" in more.stderr
    assert data_files(more.folder) == expected
    assert "the scenario has changed" in work.call(
        *command(work), "--out", "out", "--resume", "--set", "tune={by: updates}", status=2).stderr
