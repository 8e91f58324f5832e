"""Measures, the targets on them, and the optimum that some of them need."""

import json

import numpy as np
import pytest

from measured import Quadratic, Softmax, measures
from program import BASIC, ROOT, data_files, read_csv
from rows import states

RING = "topology: {type: ring, agents: 20}\n"
AVERAGE = RING + """problem: average
algorithms: [gossip-average, async-admm]
stop: {time: 3000, gap: 1e-8}
"""
CLASSES = """
topology: {type: ring, agents: 6}
problem:
  type: softmax
  l2: 1
  reference: false
  data: {type: clusters, rows: 300, features: 10, classes: 4, distance: 5}
  split: by-label
  test: {share: 0.3}
algorithms: [{type: sync-gradient, batch: 4, power: 0}, gossip-gradient]
stop: {time: 200}
record: {points: 10}
"""


def statuses(results, **where):
    return [run["status"] for run in results.table("runs", **where)]


def random_scenario(work, draw):
    agents = int(draw.integers(2, 9))
    problem = (Quadratic if draw.random() < 0.6 else Softmax)(work, draw, agents)
    at_best = measures(problem, np.array([problem.optimum]))

    def bound(name):
        slack = 10 ** draw.uniform(-6 if abs(at_best[name]) < 1e-9 else -3, -1)
        return float(at_best[name] + (-slack if name == "test_accuracy" else slack))

    stop = {"time": 400, "hold": float(draw.choice([0, 0, 0.3]))}
    for key in draw.choice(["error", "gap", "target", "target"], draw.integers(1, 3)):
        names = draw.choice(list(at_best), draw.integers(1, 4))
        stop[str(key)] = ({str(name): bound(name) for name in names} if key == "target"
                          else bound(key))
    extras = {"relative_change": 1e-3, "check_every": int(draw.integers(1, 30)), "updates": 500}
    stop |= {key: value for key, value in extras.items() if draw.random() < 0.25}
    faults = {"delay": {"type": "exponential", "mean": draw.uniform(0, 2)}, "bandwidth": 2000,
              "loss": draw.uniform(0, 0.5), "link_failures": {"mean_up": 20, "mean_down": 3},
              "agent_failures": {"mean_up": 100, "mean_down": 2, "state": "reset"}}
    network = {key: value for key, value in faults.items() if draw.random() < 0.3}
    in_rounds = [] if "agent_failures" in network else ["pg-extra", "sync-admm"]
    return problem, {
        "seed": int(draw.integers(1000)), "replications": 2, "problem": problem.keys,
        "topology": {"type": str(draw.choice(["ring", "star", "complete"])), "agents": agents},
        "clocks": str(draw.choice(["poisson", "periodic"])), "network": network, "stop": stop,
        **({"compute": draw.uniform(0, 0.3)} if draw.random() < 0.3 else {}),
        "algorithms": ["async-admm", "daspdsds", "gossip-gradient", "fista", *in_rounds],
        "record": {"points": 1, "states": True, "measures": list(at_best)}}


@pytest.mark.parametrize("seed", range(6))
def test_a_run_that_has_reached_meets_its_target_and_records_what_numpy_finds(work, seed):
    draw, reached = np.random.default_rng(seed), []
    for _ in range(10):
        problem, scenario = random_scenario(work, draw)
        results = work.run(json.dumps(scenario))
        for run in results.table("runs"):
            if run["status"] == "diverged":
                continue
            found = measures(problem, states(results, algorithm=run["algorithm"],
                                             replication=run["replication"]))
            # SciPy's minimizer is good to about 1e-7.
            assert {name: float(run[name]) for name in found} == pytest.approx(
                found, rel=1e-5, abs=1e-9 + 1e-6 * found["error"] ** 0.5), scenario
            reached.append(run["status"] == "reached")
            if not reached[-1]:
                continue
            key, wanted = run["stopped_by"], scenario["stop"]
            measure = "agent_gap" if key == "gap" else key
            for name, value in (wanted[key] if key == "target" else {measure: wanted[key]}).items():
                beyond = found.get(name, float(run[name])) - value
                assert (-beyond if name == "test_accuracy" else beyond) <= 1e-9, (name, scenario)
    assert 0.3 < np.mean(reached) < 1


def test_the_gap_is_reached_only_once_the_agents_are_near_the_optimum(work):
    results = work.run(AVERAGE)
    assert statuses(results) == ["reached"] * 2
    for run in results.table("runs"):
        # F(x) − F* = N (x − x*)²/2.
        assert float(run["agent_gap"]) == pytest.approx(10 * float(run["error"]), rel=1e-6)
        assert float(run["gap"]) <= float(run["agent_gap"]) <= 1e-8
    assert statuses(work.run(AVERAGE, "network.loss=1")) == ["limit"] * 2
    old = work.run(AVERAGE, "behavior=2").table("runs")[0]
    assert old["status"] == "reached" and float(old["error"]) > 1


def test_a_target_on_the_mean_alone_draws_a_warning(work):
    def warnings(target):
        return "".join(work.check(AVERAGE, f"stop={{time: 9, target: {target}}}")["warnings"])

    assert "while they disagree" in warnings("{gap: 1e-8, gradient_norm: 1}")
    assert warnings("{gap: 1e-8, consensus: 1e-8}") == ""


def test_softmax_without_an_optimum_is_tuned_to_an_accuracy_and_stopped_there(work):
    sets = ["stop.target={test_accuracy: 0.9}", "replications=5"]
    tuned, untuned = (work.run(CLASSES, *sets, f"tune={tune}", out=tune)
                      for tune in ("true", "false"))
    assert {run["stopped_by"] for run in tuned.table("runs")} == {"target"}
    assert min(tuned.column("runs", "test_accuracy")) >= 0.9
    assert sum(tuned.column("statistics", "time_to_error")) < sum(
        untuned.column("statistics", "time_to_error"))
    assert "optimistic" in tuned.stderr and "optimistic" not in untuned.stderr
    assert "reached test accuracy 0.9" in tuned.stdout
    assert tuned.summary["points"][0]["optimum"] is None


def test_the_manuals_example_reaches_its_accuracy(work):
    example = (ROOT / "docs/verdicts.md").read_text().split("```")[1].removeprefix("yaml")
    assert statuses(work.run(example)) == ["reached"] * 20


def test_measures_on_request_come_after_all_other_columns(work):
    plain = work.run(CLASSES, out="plain")
    more = work.run(CLASSES, "record.measures=[gradient_norm, train_loss]")
    for name in ("curves", "runs", "statistics", "quantiles"):
        for old, new in zip(plain.table(name), more.table(name), strict=True):
            assert list(new.items())[:len(old)] == list(old.items())
    assert list(more.table("runs")[0])[-3:] == ["busy", "train_loss", "gradient_norm"]
    assert "train_loss-vs-time" in [plot["name"] for plot in more.summary["plots"]]


def test_quantiles_cover_every_measure(work):
    results = work.run(CLASSES, "record.measures=[train_loss]", "replications=5")
    last = results.table("quantiles")[-1]
    for name in ("consensus", "test_loss", "test_accuracy", "train_loss"):
        ends = results.column("runs", name, algorithm="gossip-gradient")
        assert [float(last[f"{name}_{each}"]) for each in ("q10", "median", "q90", "mean")
                ] == pytest.approx([*np.quantile(ends, [0.1, 0.5, 0.9]), np.mean(ends)])
    assert last["error_median"] == ""


def test_a_study_with_targets_is_the_same_however_it_is_divided(work):
    sets = ["stop.target={train_loss: 0.5}", "record.measures=[gradient_norm]", "replications=3",
            "sweep={stop.target.train_loss: [0.8, 0.001], problem.reference: [true, false]}",
            "tune={by: passes, replications: 1}", "stop.time=30"]
    whole = work.run(CLASSES, *sets, out="whole")
    assert {"reached", "limit"} == set(statuses(whole))
    for shard in "01":
        work.run(CLASSES, *sets, out=shard, flags=["--shard", f"{shard}/2"])
    work.call("merge", 0, 1, "--out", "merged", "--no-plots")
    work.run(CLASSES, *sets, "replications=2", out="grown")
    work.run(CLASSES, *sets, out="grown", flags=["--resume", "--no-plots"])
    for folder in ("merged", "grown"):
        assert data_files(work.folder / folder) == data_files(whole.folder)
    work.run(whole.folder / "scenario.yaml", out="again")
    assert read_csv(work.folder / "again/runs.csv") == whole.table("runs")


def test_a_given_optimum_takes_the_place_of_the_solve(work):
    sets = ["problem.reference=true", "algorithms=[async-admm]", "stop={time: 2000, gap: 1e-6}"]
    solved = work.run(CLASSES, *sets, out="solved")
    x = solved.summary["points"][0]["optimum"]["x"]
    given = work.run(CLASSES, *sets, f"problem.optimum={x}", flags=["--no-plots", "--verbose"])
    assert "solving for" not in given.stderr and "warning" not in given.stderr
    assert given.table("curves") == solved.table("curves") and statuses(given) == ["reached"]
    assert "since it was given" in work.call("check", "s.yaml", "--set", "problem.reference=true",
                                             "--set", f"problem.optimum={x}").stdout


@pytest.mark.parametrize("target", ["gap: 1e-3", "error: 1", "target: {agent_gap: 0.1}"])
def test_a_wrong_optimum_is_found_out_and_reaches_nothing(work, target):
    def run(optimum):
        return work.run(BASIC, f"problem={{curvature: 1, center: 2, optimum: {optimum}}}",
                        f"stop={{time: 100, {target}}}")

    assert statuses(run(2 + 1e-5)) == ["reached"]
    wrong = run(1.5)
    assert statuses(wrong) == ["limit"] and wrong.stderr.count("warning") == 1
    assert "reference optimum is wrong" in wrong.stderr and "-0.625" in wrong.stderr
