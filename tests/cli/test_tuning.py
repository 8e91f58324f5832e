"""What `tune` searches, what it chooses, and what it says."""

import json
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


def algorithms(results, point=0):
    return results.summary["points"][point]["algorithms"]


def chosen(results, **where):
    row, = results.table("tuning", chosen=1, **where)
    return row


def test_gradient_descent_is_tuned_to_its_closed_form(work):
    # The Hessian is diag(1, 100), so 2/101 is the best step, and shrinks the error by (99/101)².
    work.write("rows", "1 1:1\n10 2:10\n")
    results = work.run("problem: {type: least-squares, data: {path: rows}}\n"
                       "algorithms: [{type: forward-backward, tau: 1e-4, tune: {tau: [1e-5, 1]}}]\n"
                       "stop: {time: 1e5, error: 1e-12}")

    def passes(tau):
        return next(k for k in range(100000)
                    if (1 - tau) ** (2 * k) + (1 - 100 * tau) ** (2 * k) <= 1e-12)

    tau, one_notch_below = algorithms(results)[0]["parameters"]["tau"], 2 / 101 / 2 ** 0.125
    assert one_notch_below < tau < 2 / 100
    assert results.column("runs", "time")[0] == passes(tau) <= passes(one_notch_below)
    assert "only where the search starts" in results.stderr
    assert results.table("tuning", status="diverged") and results.table("tuning", status="cut")


@pytest.mark.parametrize("method, key", [
    ("async-admm", "rho"), ("daspdsds", "mu"), ("pg-extra", "step"), ("gradient-tracking", "step")])
def test_the_choice_rivals_the_best_of_a_grid(work, method, key):
    scenario = KITE + (f"algorithms: [{method}]\nreplications: 9\nrecord: {{points: 1}}\n"
                       "problem: {curvature: [0.1, 1, 10, 3, 0.3]}\n"
                       "network: {delay: {type: exponential, mean: 0.5}}\n"
                       "stop: {time: 1500, error: 1e-8, hold: 0.1}")
    start = work.check(scenario)["algorithms"][0]["parameters"][key]
    grid = work.run(scenario, f"sweep={{algorithms.0.{key}: {{from: {start / 8}, to: {start * 8}, "
                    "points: 13, spacing: log}}").column("statistics", "time_to_error")
    assert 0 < grid.index(min(grid)) < 12
    tuned = work.run(scenario, "tune=true")
    assert tuned.column("statistics", "time_to_error")[0] < 1.2 * min(grid)
    assert len(tuned.table("tuning")) <= 40 * len(algorithms(tuned)[0]["tuning"]["ranges"])


@pytest.mark.slow
def test_two_keys_rival_the_best_of_a_grid_over_both(work):
    scenario = KITE + ("algorithms: [daspdsds]\nreplications: 9\nrecord: {points: 1}\n"
                       "problem: {curvature: [0.1, 1, 10, 3, 0.3]}\n"
                       "stop: {time: 600, error: 1e-8, hold: 0.1}")
    grid = work.run(scenario,
                    "sweep={algorithms.0.tau: {from: 0.03125, to: 2, points: 13, spacing: log}, "
                    "algorithms.0.mu: {from: 0.0625, to: 16, points: 17, spacing: log}}"
                    ).column("statistics", "time_to_error")
    tau, mu = divmod(grid.index(min(grid)), 17)
    assert 0 < tau < 12 and 0 < mu < 16
    tuned, = work.run(scenario, "tune=true").column("statistics", "time_to_error")
    assert tuned < 1.2 * min(grid)


def test_the_runs_are_those_of_the_chosen_numbers(work):
    tuned = work.run(TUNED, "algorithms=[daspdsds]", "replications=2")
    steps = algorithms(tuned)[0]["parameters"]
    row = chosen(tuned)
    assert (steps["tau"], steps["mu"]) == (float(row["tau"]), float(row["mu"]))
    assert float(row["cost"]) == min(tuned.column("tuning", "cost"))
    given = work.run(TUNED, "tune=false", "replications=2",
                     f"algorithms=[{{type: daspdsds, tau: {steps['tau']}, mu: {steps['mu']}}}]",
                     out="given")
    assert given.table("curves") == tuned.table("curves")
    assert not (given.folder / "tuning.csv").exists()
    again = work.run(tuned.folder / "scenario.yaml", out="again")
    assert again.table("tuning") == tuned.table("tuning")


def test_given_numbers_stay_and_the_summary_says_which_is_which(work):
    results = work.run(TUNED, "algorithms=[{type: daspdsds, tau: 0.3}, {type: async-admm, rho: 2}, "
                       "{type: pg-extra, tune: false}, minibatch-admmds+]")
    first, *_ = found = algorithms(results)
    assert [each["steps"] for each in found] == [
        {"tau": "given", "mu": "tuned"}, {"rho": "given"}, {"step": "auto"},
        {"tau": "tuned", "mu": "tuned"}]
    assert first["parameters"]["tau"] == 0.3 and found[3]["parameters"]["batches"] == 5
    assert '"async-admm" has no auto step' in results.stderr
    assert not any("tune" in each["parameters"] for each in found)


def test_an_algorithm_names_its_own_keys_and_is_warned_of_an_edge(work):
    results = work.run(BASIC + "stop: {time: 2000, error: 1e-8}",
                       "algorithms.0.tune={rho: [5, 50], relaxation: [0.1, 0.9]}")
    assert all(5 <= rho <= 50 for rho in results.column("tuning", "rho"))
    assert len(set(results.column("tuning", "relaxation"))) > 3
    assert chosen(results)["rho"] == "5"
    warning = "rho 5 is at the edge of its range"
    assert warning in results.stderr and warning in "".join(results.summary["warnings"])


@pytest.mark.parametrize("tune, edge, is_warned_of", [
    ("true", "1", False), ("{relaxation: [0.1, 1]}", "1", False),
    ("{relaxation: [0.1, 0.5]}", "0.5", True)])
def test_an_edge_that_is_the_keys_own_limit_draws_no_warning(work, tune, edge, is_warned_of):
    results = work.run(TUNED, "topology={type: ring, agents: 6}",
                       f"algorithms=[{{type: async-pg-extra, step: 0.1, tune: {tune}}}]")
    assert chosen(results)["relaxation"] == edge
    assert ("at the edge" in results.stderr) == is_warned_of


def test_a_schedule_is_tuned_by_its_parts(work):
    results = work.run(TUNED, "algorithms=[{type: daspdsds, tau: {start: 0.05, end: 0.05}, "
                       "tune: {tau.end: [0.01, 2]}}]")
    tau = algorithms(results)[0]["parameters"]["tau"]
    assert tau["start"] == 0.05 and tau["end"] == float(chosen(results)["tau.end"]) > 0.1


def test_passing_a_bound_is_said(work):
    results = work.run(TUNED, "algorithms=[daspdsds]", "topology={type: ring, agents: 8}")
    steps = algorithms(results)[0]["parameters"]
    assert 1 / steps["tau"] - 1 / steps["mu"] < 1 / 4  # Half of L = 1/2.
    assert 'tuning "daspdsds": tau' in results.stderr and "theorem's range" in results.stderr


def test_trials_have_their_own_seeds(work):
    results = work.run(TUNED, "replications=3", "stop.hold=0.25")
    assert float(chosen(results)["cost"]) != pytest.approx(sum(results.column("runs", "time")) / 3)
    assert work.run(TUNED, "replications=8").table("tuning") == results.table("tuning")


def test_a_dip_does_not_count_and_a_trial_may_hold_past_the_limit(work):
    scenario = ("topology: {type: path, agents: 12}\nclocks: periodic\nalgorithms: [sync-admm]\n"
                "stop: {time: 400, error: 1e-5}\nrecord: {points: 1}")
    trials = work.run(scenario, "algorithms.0.tune={rho: [5, 100]}").table("tuning",
                                                                           status="reached")
    sweep = f"sweep={{algorithms.0.rho: [{', '.join(trial['rho'] for trial in trials)}]}}"
    dipped, held = (work.run(scenario, sweep, f"stop.hold={hold}").column("runs", "time")
                    for hold in (0, 0.25))
    assert [float(trial["cost"]) for trial in trials] == held != dipped
    tight = work.run(scenario, "algorithms.0.tune={rho: [5, 100]}", f"stop.time={min(held) + 1}")
    assert float(chosen(tight)["cost"]) == min(held)


def test_only_trials_that_cannot_win_are_cut_short(work):
    results = work.run(TUNED, "clocks=periodic", "algorithms=[sync-admm]", "stop.hold=0.25")
    cut = results.table("tuning", status="cut")
    assert cut and {trial["runs"] for trial in cut} == {"1"}
    for trial in cut:
        whole = work.run(TUNED, "clocks=periodic", "stop.hold=0.25", "tune=false",
                         f"algorithms=[{{type: sync-admm, rho: {trial['rho']}}}]", out="whole")
        assert whole.column("runs", "time")[0] > 3 * float(chosen(results)["cost"])


@pytest.mark.parametrize("by", ["updates", "messages", "bits"])
def test_another_cost_decides(work, by):
    results = work.run(TUNED, f"tune={{by: {by}, replications: 2}}", "clocks=periodic",
                       "algorithms=[sync-admm]", "stop.hold=0.25")
    row = chosen(results)
    assert (row["by"], row["runs"]) == (by, "2")
    assert [float(row["cost"])] == results.column("runs", by)


@pytest.mark.parametrize("stop", ["{time: 30}", "{time: 30, error: 1e-20}"])
def test_without_a_reachable_target_the_final_error_decides(work, stop):
    results = work.run(TUNED, "algorithms=[sync-gradient]", "clocks=periodic", f"stop={stop}")
    row = chosen(results)
    assert row["status"] == "limit"
    assert float(row["error"]) == min(results.column("tuning", "error"))
    assert ("no trial reached stop.error" in results.stderr) == ("error" in stop)
    errors = work.run(TUNED, "algorithms=[sync-gradient]", "clocks=periodic", f"stop={stop}",
                      "tune=false", "sweep={algorithms.0.step: {from: 0.01, to: 3, points: 17, "
                      "spacing: log}}", out="grid").column("runs", "error")
    assert results.column("runs", "error")[0] < 1.2 * min(errors)


def test_rounding_does_not_decide(work):
    results = work.run(TUNED, "stop={time: 2000}")
    assert chosen(results)["status"] == "reached"
    assert 0.5 < float(chosen(results)["rho"]) / float(chosen(work.run(TUNED))["rho"]) < 2


def test_a_search_in_which_all_diverges_says_so(work):
    results = work.run(TUNED, "algorithms=[{type: pg-extra, tune: {step: [50, 500]}}]")
    assert {row["status"] for row in results.table("tuning")} == {"diverged"}
    assert "every trial diverged" in results.stderr


@pytest.mark.parametrize("behavior, same", [(2, [True, True, True]), (3, [True, False, False])])
def test_with_resample_the_choice_shown_is_that_of_the_first_draw(work, behavior, same):
    scenario = TUNED.replace(KITE, "topology: {type: regular, agents: 8, degree: 3}\n")
    sets = ["resample=true", "replications=3", f"behavior={behavior}"]
    results = work.run(scenario, *sets)
    given = work.run(scenario, *sets, "tune=false", f"algorithms.0.rho={chosen(results)['rho']}",
                     out="given")
    assert [one == other for one, other in zip(given.table("runs"), results.table("runs"))] == same


@pytest.mark.parametrize("sets, cause", [
    (["algorithms.0.tune={rh: [1, 2]}"], 'did you mean "rho"'),
    (["algorithms.0.tune={components: [1, 2]}"], "no such number to search"),
    (["algorithms.0.tune={rho: [2, 1]}"], "must be below the second"),
    (["algorithms.0.tune={rho: [0, 1]}"], "above 0"),
    (["algorithms.0.tune={relaxation: [1, 3]}"], "relaxation must be"),
    (["algorithms.0.tune={}"], "name a key to search"),
    (["tune={by: seconds}"], "unknown value"),
    (["tune=3"], "true or false"),
    (["problem.reference=false", "stop={time: 9}"], "problem.reference is false"),
    (["behavior=1"], "needs a behavior above 1")])
def test_bad_requests_are_refused(work, sets, cause):
    assert cause in work.refuse(TUNED, *sets)


def test_check_makes_no_trial_and_a_replay_has_the_choice(work):
    tuning = work.check(TUNED)["algorithms"][0]["tuning"]
    assert tuning["trials"] == [] and tuning["ranges"]["rho"] == pytest.approx(
        [tuning["start"]["rho"] * factor for factor in (1e-3, 1e3)])
    rho = chosen(work.run(TUNED))["rho"]
    note = work.call("replay", "s.yaml", "--out", "tuned.html").stderr
    assert f"is tuned to rho {rho}" in note
    assert f'"rho":{rho}' in (work.folder / "tuned.html").read_text()


def test_threads_and_shards_give_the_same_files(work):
    expected = data_files(work.run(STUDY, out="one", flags=["--no-plots", "--jobs", "1"]).folder)
    assert {"tuning.csv", "activation.csv", "expected.csv"} < expected.keys()
    assert data_files(work.run(STUDY, flags=["--no-plots", "--jobs", "3"]).folder) == expected
    for index in range(4):
        work.call(*command(work), "--shard", f"{index}/4", "--out", index)
    rows = sum(len((work.folder / f"{index}/tuning.csv").read_text().splitlines()) - 1
               for index in range(4))
    assert rows == len(expected["tuning.csv"].splitlines()) - 1
    assert "from shard 2 of 4" in work.call("merge", 0, 1, 3, "--out", "m", status=2).stderr
    work.call("merge", 3, 1, 0, 2, "--out", "m", "--no-plots")
    assert data_files(work.folder / "m") == expected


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


@pytest.mark.slow
def test_a_minute_of_trials_is_not_thrown_away(work):
    work.scenario(STUDY)
    work.call(*command(work), "--shard", "0/1", "--out", "shard")
    work.write("out/.gossipsim-unfinished/plan.json", (work.folder / "shard/plan.json").read_text())
    work.write(TRIALS, json.dumps({"seconds": 61}) + "\n")
    assert "holds the trials" in work.call(*command(work), "--out", "out", status=2).stderr
