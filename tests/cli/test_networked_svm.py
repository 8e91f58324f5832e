"""svm on a network, against LIBSVM as scikit-learn has it."""

import numpy as np
import pytest
from sklearn.datasets import load_svmlight_file
from sklearn.svm import SVC

from program import ROOT

HEART = ROOT / "scenarios/data/heart_scale"
FALLING = ["gossip-gradient", "sync-gradient", "choco-sgd", "gradient-push", "ad-psgd"]


def scenario(algorithms, agents=6, **keys):
    return {"topology": {"type": "regular", "agents": agents, "degree": 4},
            "problem": {"type": "svm", "data": {"path": str(HEART)}, **keys},
            "algorithms": algorithms, "record": {"states": True, "points": 4}}


def by_libsvm(c=1, l2=1, class_weights=None):
    rows, labels = load_svmlight_file(str(HEART))
    fitted = SVC(kernel="linear", C=c / l2, class_weight=class_weights, tol=1e-9).fit(
        rows.toarray(), labels)
    return np.r_[fitted.coef_[0], fitted.intercept_]


def final_states(results, label):
    return np.transpose([results.column("states", f"x{j}", algorithm=label) for j in range(1, 15)])


@pytest.mark.parametrize("agents, keys", [
    (6, {}), (270, {}), (6, {"c": 0.1, "l2": 3, "class_weights": "balanced"})])
def test_admm_ends_at_libsvm_s_model_under_delay_and_loss(work, agents, keys):
    methods = ["async-admm", "sync-admm"]
    results = work.run(scenario(methods, agents, **keys), "network={delay: 0.3, loss: 0.2}",
                       "stop={error: 1e-13, time: 300000}")
    assert {run["status"] for run in results.table("runs")} == {"reached"}
    assert not any(results.column("runs", "unsolved_steps"))
    for method in methods:
        # LIBSVM keeps its kernel in single precision.
        assert np.abs(final_states(results, method) - by_libsvm(**keys)).max() < 2e-5


@pytest.mark.parametrize("agents, options", [(270, {}), (6, {"batch": 4})])
def test_falling_steps_keep_closing_the_gap(work, agents, options):
    methods = [{"type": method, **options} for method in FALLING]
    results = work.run(scenario(methods, agents), "stop.time=4000")
    for method in FALLING:
        gaps = results.column("curves", "gap", algorithm=method)
        # The theory gives 1/sqrt(updates), and so a half over these samples.
        assert gaps[-1] < 0.75 * gaps[1] < 0.05 * gaps[0], method


def test_the_first_subgradient_step_is_the_closed_form(work):
    rows, labels = load_svmlight_file(str(HEART))
    results = work.run(scenario([{"type": "sync-gradient", "step": 50}], c=2), "clocks=periodic",
                       "stop.time=1.5")
    pulls = 50 * 2 * labels[:, None] * np.c_[rows.toarray(), np.ones(270)]
    np.testing.assert_allclose(final_states(results, "sync-gradient"),
                               pulls.reshape(6, 45, 14).sum(1), atol=1e-9)
    assert "theorem" not in results.stderr


def test_what_needs_smooth_costs_or_a_dual_is_refused(work):
    said = work.refuse(scenario(["pg-extra"]))
    assert "have kinks; these can run here" in said and all(name in said for name in FALLING)
    assert "no duality gap" in work.refuse(scenario(["async-admm"]), "stop.duality_gap=1")
    assert "smooth" in work.refuse(scenario(["async-admm"]), "record.measures=[gradient_norm]")


def test_only_a_point_without_networked_methods_has_a_duality_gap(work):
    results = work.run(scenario(["cdpd"]), "stop.time=3",
                       "sweep={algorithms: [[async-admm, cdpd], [cdpd], [sync-admm]]}")
    assert [bool(run["duality_gap"]) for run in results.table("runs")] == [0, 0, 1, 0]
