"""The one-machine solvers and their problems."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import expit
from sklearn.datasets import load_svmlight_file

from laws import Z
from program import KITE, ROOT

HEART = ROOT / "scenarios/data/heart_scale"
EVERY_LASSO_SOLVER = """algorithms:
  - pdsds
  - {type: pdsds, label: pdsds in h, l1_in: h, relaxation: 0.9}
  - admmds+
  - {type: admmds+, label: admmds+ in h, l1_in: h}
  - forward-backward
  - {type: minibatch-admmds+, batches: 3}
  - {type: smpdsds, probabilities: [0.5, 0.2, 0.3]}
  - cdpd
  - fista
  - chambolle-pock
  - lbfgs
"""
VOLUME = """problem: {type: tv-regression, alpha: 0.1,
          data: {type: blocky-volume, shape: [4, 5, 3], rows: 40}}
"""


def final_points(results):
    return {row["algorithm"]: np.array([float(row[key]) for key in row if key[0] == "x"])
            for row in results.table("states")}


@pytest.mark.parametrize("problem", [
    "{type: least-squares, l1: 1, data: {type: sparse-signal, features: 128}}",
    f"{{type: logistic, l1: 2, l2: 1, data: {{path: '{HEART}'}}}}",
    "{type: quadratic, dimension: 4, l1: 2}"])
def test_every_solver_reaches_the_same_optimum(work, problem):
    results = work.run(KITE + EVERY_LASSO_SOLVER, f"problem={problem}", "record.states=true",
                       "stop={time: 1e5, error: 1e-17}")
    best = results.summary["points"][0]["optimum"]["x"]
    points = final_points(results)
    assert len(points) == 11
    for label, x in points.items():
        assert np.sum((x - best) ** 2) <= 1e-17, label
    assert {row["agent"] for row in results.table("states")} == {"all"}


def test_time_is_passes_over_the_data(work):
    results = work.run(f"problem: {{type: logistic, l2: 1, data: {{path: '{HEART}'}}}}\n"
                       "algorithms: [fista, cdpd, {type: smpdsds, batches: 3}, minibatch-admmds+]",
                       "stop.time=7")
    assert results.column("runs", "updates") == [7, 7 * 13, 7 * 3, 7 * 2]
    assert results.column("runs", "messages") == [0] * 4


def test_relative_change_is_between_passes(work):
    # With this step, x_k = 2 (1 - 2^-k), whose relative change is 1/(2^k - 2).
    results = work.run("problem: {curvature: 1, center: 2}\nstop: {relative_change: 1e-3}\n"
                       "algorithms: [{type: forward-backward, tau: 0.5}]")
    assert [(run["time"], run["status"]) for run in results.table("runs")] == [("10", "reached")]


def test_sparse_signal_follows_the_paper(work):
    scenario = ("problem: {type: least-squares, l1: 1, data: {type: sparse-signal, features: 512}}"
                "\nalgorithms: [cdpd]\nstop: {time: 600}\nrecord: {states: true}")
    assert [work.check(scenario)[key] for key in ("rows", "features")] == [128, 512]
    results = work.run(scenario)
    assert 6 <= sum(abs(final_points(results)["cdpd"]) > 0.05) <= 8
    assert results.column("runs", "truth_distance")[0] < 0.1
    assert results.column("runs", "fval")[0] < 128 * 0.05 ** 2


def svm_cases():
    corpus = os.environ.get("GOSSIPSIM_CORPUS")
    yield HEART, 92.4733746
    yield pytest.param(Path(corpus or "") / "a1a", 540.575067, marks=[
        pytest.mark.slow, pytest.mark.skipif(not corpus, reason="GOSSIPSIM_CORPUS is not set")])


@pytest.mark.parametrize("path, libsvm_objective", svm_cases())
def test_cdpd_solves_the_svm_where_sdca_stalls(work, path, libsvm_objective):
    results = work.run(f"problem: {{type: svm, data: {{path: '{path}'}}}}\n"
                       "algorithms: [cdpd, sdca, rcd]\nstop: {time: 10000}\nrecord: {points: 2}")
    optimum = results.summary["points"][0]["optimum"]
    assert optimum["objective"] == pytest.approx(libsvm_objective, rel=1e-7)
    cdpd, sdca, rcd = np.array(results.column("runs", "objective")) / libsvm_objective - 1
    assert abs(cdpd) < 1e-5 < sdca and rcd < 1e-3
    for row in results.table("curves"):
        assert float(row["duality_gap"]) >= float(row["gap"]) - 1e-11


@pytest.mark.parametrize("weights, costs", [
    ("{'no': 0.5, 'yes': 3}", (0.5, 3)), ("balanced", (5 / 6, 5 / 4))])
def test_svm_class_weights_and_state(work, weights, costs):
    a, b = np.array([-1, 0, 2, 1, 3]), np.array([-1, -1, -1, 1, 1])
    work.write("rows.csv", "a,label\n-1,no\n0,no\n2,no\n1,yes\n3,yes\n")
    results = work.run("problem: {type: svm, c: 2, l2: 4, data: {path: rows.csv}}\n"
                       "algorithms: [cdpd]\nstop: {time: 3000}\nrecord: {states: true}",
                       f"problem.class_weights={weights}")

    def objective(w, w0):
        return 2 * w ** 2 + sum(2 * costs[int(label > 0)] * np.maximum(0, 1 - label * (x * w + w0))
                                for x, label in zip(a, b))

    found = objective(*final_points(results)["cdpd"])
    assert found == pytest.approx(results.column("runs", "objective")[0])
    grid = np.linspace(-3, 3, 601)
    assert found <= objective(*np.meshgrid(grid, grid)).min() + 1e-9


@pytest.mark.parametrize("sets", [
    [], ["problem.l1_ratio=0"], ["problem.l1_ratio=1"], ["problem.data.shape=[7, 6]"],
    ["problem.data.shape=[50]"]])
def test_tv_solvers_agree(work, sets):
    results = work.run(VOLUME + "algorithms: [cdpd, pdsds, fista, chambolle-pock,\n"
                       "  {type: chambolle-pock, label: on the prox, loss: prox}]", *sets,
                       "stop={time: 30000, relative_change: 1e-11}", "record.points=1")
    optimum = results.summary["points"][0]["optimum"]
    assert optimum["gap_bound"] < 1e-7 * optimum["objective"]
    objectives = results.column("runs", "objective")
    assert objectives == pytest.approx([optimum["objective"]] * 5, rel=1e-7)


@pytest.mark.parametrize("seed", range(8))
def test_lbfgs_agrees_with_fista_on_tv_regression(work, seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(3, 7, 1 + seed % 3).tolist()
    problem = {"type": "tv-regression", "alpha": 10 ** rng.uniform(-2.5, 0.5),
               "l1_ratio": [0, 1, rng.uniform(), rng.uniform()][seed % 4],
               "data": {"type": "blocky-volume", "shape": shape, "rows": int(rng.integers(2, 60))}}
    results = work.run("algorithms: [fista, lbfgs]\nstop: {time: 2000}\nrecord: {points: 1}",
                       f"problem={json.dumps(problem)}", f"seed={seed}")
    fista, lbfgs = results.column("runs", "objective")
    assert lbfgs == pytest.approx(fista, rel=1e-4)


def test_lbfgs_needs_no_more_evaluations_than_scipys_by_half(work):
    a, b = load_svmlight_file(str(HEART))
    values = []

    def objective(x):
        values.append(np.logaddexp(0, -b * (a @ x)).sum() + x @ x / 2)
        return values[-1], x - a.T @ (b * expit(-b * (a @ x)))

    best = minimize(objective, np.zeros(13), jac=True, method="L-BFGS-B", tol=0).fun
    evaluations = 1 + np.argmax(np.array(values) <= best + 1e-9)
    results = work.run(f"problem: {{type: logistic, l2: 1, data: {{path: '{HEART}'}}}}\n"
                       "algorithms: [lbfgs, {type: lbfgs, label: short, memory: 1}]",
                       "stop={time: 1000, gap: 1e-9}")
    assert results.summary["points"][0]["optimum"]["objective"] == pytest.approx(best, abs=1e-10)
    usual, short = results.column("runs", "passes")
    assert usual < 1.5 * evaluations and usual < short


def test_lbfgs_counts_every_evaluation_and_shows_only_iterates(work):
    # From 0, the first step is 1/L, which solves this. It takes the start's evaluation and its own.
    scenario = "problem: {curvature: 4, center: 2}\nalgorithms: [lbfgs]\nrecord: {states: true}"
    for time, passes, x in [(1.5, 0, 0), (2, 2, 2)]:
        results = work.run(scenario, f"stop.time={time}")
        assert results.column("runs", "passes") == [passes]
        assert final_points(results)["lbfgs"] == [x]


@pytest.mark.parametrize("problem", [
    "{type: softmax, l1: 0.5, l2: 1, data: {type: clusters, rows: 30, features: 3, classes: 3}}",
    "{type: least-squares, l1: 1e6, data: {type: sparse-signal, features: 64}}",
    "{type: quadratic, dimension: 3, l1: 0.1, start: 1e6}"])
def test_lbfgs_on_other_problems(work, problem):
    results = work.run("algorithms: [lbfgs]\nstop: {time: 5000, gap: 1e-8}", f"problem={problem}")
    assert results.table("runs", stopped_by="gap")


@pytest.mark.parametrize("problem", [
    "{type: least-squares, l1: 1, data: {type: sparse-signal, features: 128}}",
    f"{{type: least-squares, l2: 3, data: {{path: '{HEART}'}}}}",
    f"{{type: least-squares, l1: 1, bounds: {{min: 0, max: 0.2}}, data: {{path: '{HEART}'}}}}",
    "{type: least-squares, l1: 0.1, l2: 0.1, data: {type: sparse-text, rows: 40, features: 300}}",
    "{type: quadratic, dimension: 4, l1: 0.2}"])
def test_chambolle_pock_on_the_loss_prox_reaches_the_optimum(work, problem):
    results = work.run("algorithms: [{type: chambolle-pock, loss: prox}]", f"problem={problem}",
                       "stop={time: 1e5, error: 1e-17}")
    assert results.table("runs", stopped_by="error") and "warning" not in results.stderr


def test_chambolle_pock_on_the_loss_prox_warns_past_its_bound(work):
    scenario = VOLUME + "algorithms: [{type: chambolle-pock, loss: prox, tau: 1, sigma: 0.076}]"
    assert "warning" not in work.run(scenario, "stop.time=1").stderr
    assert "theorem's range" in work.run(scenario, "stop.time=1", "algorithms.0.sigma=0.077").stderr


def test_per_class_sigma_is_auto_over_the_class_weight(work):
    scenario = (f"problem: {{type: svm, class_weights: {{-1: 0.25}}, data: {{path: '{HEART}'}}}}\n"
                "algorithms: [cdpd]\nstop: {time: 20}\nrecord: {states: true}")
    auto = work.check(scenario)["algorithms"][0]["parameters"]["sigma"]
    one, equal, per_class, by_hand, swapped = (
        final_points(work.run(scenario, f"algorithms.0.sigma={sigma}"))["cdpd"] for sigma in (
            "auto", {1: auto, -1: auto}, "per-class", {1: auto, -1: 4 * auto},
            {-1: auto, 1: 4 * auto}))
    assert list(equal) == list(one) and per_class == pytest.approx(by_hand, rel=1e-9)
    assert min(np.linalg.norm(by_hand - other) for other in (one, swapped)) > 1e-3


def test_tv_of_two_cells_has_its_closed_form(work):
    work.write("rows", "5 1:1\n1 2:1\n")
    shown = work.check("problem: {type: tv-regression, data: {path: rows}, shape: [2], alpha: 1, "
                       "l1_ratio: 0.25}\nalgorithms: [fista]")
    assert shown["optimum"] == pytest.approx([5 - 0.75 - 0.25, 1 + 0.75 - 0.25])


def test_sparse_text_has_its_stated_shape(work):
    shown = work.check("problem: {type: svm, reference: false, data: {type: sparse-text, "
                       "rows: 500, features: 2000, density: 0.02}}\nalgorithms: [rcd]")
    assert (shown["rows"], shown["features"]) == (500, 2000)
    # Each of the 500 rows has a length that is uniform on [20, 60].
    assert shown["nonzeros"] == pytest.approx(20000, abs=Z * 40 * (500 / 12) ** 0.5)


@pytest.mark.parametrize("scenario, message", [
    (f"problem: {{type: svm, data: {{path: '{HEART}'}}}}\nalgorithms: [lbfgs]",
     "cannot take the constraint of the problem svm; these can run here: async-admm"),
    ("problem: {bounds: {min: 0}}\nalgorithms: [lbfgs]", "cannot keep x within bounds; these can"),
    (f"problem: {{type: logistic, l2: 1, data: {{path: '{HEART}'}}}}\n"
     "algorithms: [{type: chambolle-pock, loss: prox}]", "only a squared loss has a prox"),
    (VOLUME + "algorithms: [{type: cdpd, sigma: per-class}]", 'needs the problem "svm"'),
    (f"problem: {{type: svm, data: {{path: '{HEART}'}}}}\n"
     "algorithms: [{type: cdpd, sigma: {1: 2}}]", "a sigma for each of the two classes"),
    (f"problem: {{type: svm, data: {{path: '{HEART}'}}}}\n"
     "algorithms: [{type: cdpd, sigma: {1: 2, 1.0: 3}}]", "this class already has a value"),
    ("algorithms: [async-admm]", 'needs a "topology"'),
    (KITE + VOLUME + "algorithms: [daspdsds]", "these can run here: pdsds, fista"),
    (VOLUME + "algorithms: [forward-backward]", "cannot take the term h"),
    (VOLUME + "algorithms: [sdca]", 'only the problem "svm"'),
    (KITE + "algorithms: [{type: smpdsds, batches: 3, probabilities: [1, 1]}]", "3 batches"),
    (f"problem: {{type: tv-regression, shape: [3, 4], data: {{path: '{HEART}'}}}}\n"
     "algorithms: [fista]", "12 cells, but the data has 13"),
    (f"problem: {{type: svm, class_weights: {{7: 2}}, data: {{path: '{HEART}'}}}}\n"
     "algorithms: [cdpd]", 'no class "7"')])
def test_an_impossible_pairing_is_refused(work, scenario, message):
    assert message in work.refuse(scenario)
