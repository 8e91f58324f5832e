"""gs.Penalty, and a cost's own prox."""

import numpy as np
import pytest
from scipy import optimize

import gossipsim as gs
from problems import GroupLasso, Squares, measured_rows, paths
from samples import FAULTY, classified_rows, ring, states

MATRIX, LABELS = measured_rows()
EXACT = {"stop": {"error": 1e-16, "time": 4000}, "record": {"states": True, "points": 2}}


def penalized(penalty, *algorithms, kind="least-squares", **keys):
    return ring(*algorithms or ["daspdsds"],
                problem={"type": kind, "data": (MATRIX, LABELS), "penalty": penalty, **keys})


def group_lasso_by_reweighting(weight, l1=0):
    """Each norm is the least of some squares, so this needs no prox."""
    x = np.ones(6)
    for _ in range(2000):
        norms = np.repeat(np.linalg.norm(x.reshape(-1, 2), axis=1), 2)
        ridge = weight / np.maximum(norms, 1e-14) + l1 / np.maximum(np.abs(x), 1e-14)
        x = np.linalg.solve(MATRIX.T @ MATRIX + np.diag(ridge), MATRIX.T @ LABELS)
    return x


@pytest.mark.parametrize("kind, l1", [("least-squares", 0), (Squares, 0), ("least-squares", 3)])
def test_the_group_lasso_agrees_with_a_separate_solver(kind, l1):
    best = group_lasso_by_reweighting(20, l1)
    assert np.abs(best[:2]).min() > 1 and np.abs(best[2:]).min() < 1e-10
    methods = ["daspdsds", "async-admm", "pg-extra", "fista", "minibatch-admmds+"]
    results = gs.run(penalized({"type": GroupLasso, "weight": 20}, *methods, kind=kind, l1=l1)
                     | EXACT | {"network": FAULTY})
    for method in methods:
        assert np.abs(states(results, method) - best).max() < 1e-6
    optimum = results.summary["points"][0]["optimum"]
    assert np.linalg.norm(optimum["x"] - best) <= optimum["distance_bound"] + 1e-12 < 1e-6


class Norm1(gs.Penalty):
    def value(self, x):
        return 4 * np.abs(x).sum()

    def prox(self, step, point):
        return np.sign(point) * np.maximum(np.abs(point) - 4 * step, 0)


@pytest.mark.filterwarnings("ignore::gossipsim.ScenarioWarning")
@pytest.mark.parametrize("problem", [
    {"type": "quadratic", "dimension": 3, "center": 1.5},
    {"type": "logistic", "data": classified_rows(), "bounds": {"max": 0.4}},
    {"type": "softmax", "data": classified_rows(), "l2": 1}])
def test_the_l1_norm_as_a_penalty_has_the_built_in_iterates(problem):
    methods = [{"type": "async-admm", "rho": 1}, {"type": "daspdsds", "tau": 0.05, "mu": 1},
               {"type": "gossip-gradient", "step": 0.1}, {"type": "nids", "step": 0.05}]
    ours, theirs = (gs.run(ring(*methods, problem=problem | penalty, network=FAULTY,
                                record={"states": "all", "points": 4}))
                    for penalty in ({"penalty": Norm1}, {"l1": 4}))
    assert paths(theirs).any()
    np.testing.assert_allclose(paths(ours), paths(theirs), rtol=0, atol=1e-12)
    np.testing.assert_allclose(ours.curves.gap, theirs.curves.gap, rtol=0, atol=1e-10)


class Ball(gs.Penalty):
    def __init__(self, center: np.ndarray):
        self.center = center

    def value(self, x):
        return 0 if np.linalg.norm(x - self.center) <= 1 + 1e-12 else np.inf

    def prox(self, step, point):
        return self.center + (point - self.center) / max(np.linalg.norm(point - self.center), 1)


def test_a_constraint_holds_beside_bounds_even_from_a_start_that_breaks_it():
    center = np.r_[2, 0, 1, 0, 0, 0]
    best = optimize.minimize(
        lambda x: ((MATRIX @ x - LABELS) ** 2).mean(), center, bounds=6 * [(-0.5, None)],
        constraints={"type": "ineq", "fun": lambda x: 1 - ((x - center) ** 2).sum()}, tol=1e-14).x
    assert best[1] == pytest.approx(-0.5)
    results = gs.run(penalized({"type": Ball, "center": center}, bounds={"min": -0.5}) | EXACT,
                     set={"record.measures": ["gradient_norm"]})
    assert np.abs(states(results, "daspdsds") - best).max() < 1e-6
    assert np.isfinite(results.curves.gap).all() and results.runs.gradient_norm[0] < 1e-9


def altered(**members):
    return type("Altered", (GroupLasso,), members)


@pytest.mark.parametrize("weight", [1e-2, 1, 1e3])
@pytest.mark.parametrize("members", [
    {"prox": lambda self, step, point: GroupLasso.prox(self, 1, point)},
    {"prox": lambda self, step, point: GroupLasso.prox(self, step / 2, point)},
    {"prox": lambda self, step, point: GroupLasso.prox(self, 1.2 * step, point)},
    {"prox": lambda self, step, point: point},
    {"value": lambda self, x: self.weight * np.abs(x).sum()}])
def test_a_prox_that_is_not_that_of_the_value_draws_a_warning(members, weight):
    assert not gs.check(penalized({"type": GroupLasso, "weight": weight}))["warnings"]
    with pytest.warns(gs.ScenarioWarning) as caught:
        gs.check(penalized({"type": altered(**members), "weight": weight}))
    assert any("Altered: the prox disagrees with the value" in str(each.message) for each in caught)


@pytest.mark.parametrize("wrong, words", [(lambda point: point[1:], r"shape \(5,\)"),
                                          (lambda point: point * np.nan, "NaN")])
def test_a_wrong_answer_is_an_error_that_names_the_class_and_the_agent(wrong, words):
    with pytest.raises(gs.InputError, match=f'Altered, for agent "1": .*{words}'):
        gs.run(penalized(altered(prox=lambda self, step, point: wrong(point))))


@pytest.mark.parametrize("scenario, words", [
    (penalized(GroupLasso, "gradient-tracking"), "needs smooth costs, and this problem has a pen"),
    (penalized(GroupLasso, "cdpd"), "cannot take problem.penalty"),
    (penalized(GroupLasso, kind="svm"), "svm cannot take it"),
    (penalized(GroupLasso()), "give the class itself"),
    (penalized("group-lasso"), "none is loaded")])
def test_what_cannot_take_a_penalty_refuses_it(scenario, words):
    with pytest.raises(gs.InputError, match=words):
        gs.check(scenario)


class Bowl(gs.Cost):
    def __init__(self, request):
        self.center = request.agent + 1.0

    def value(self, x):
        return ((x - self.center) ** 2).sum() / 2

    def gradient(self, x):
        return x - self.center

    def smoothness(self):
        return 3

    def convexity(self):
        return 1

    def prox(self, step, point):
        return (point + step * self.center) / (1 + step)


def run_bowl(kind, **keys):
    results = gs.run(ring("async-admm", problem={"type": kind, **keys}) | EXACT)
    run = results.runs.iloc[0]
    return states(results, "async-admm"), run.passes * 5 / run.updates


def test_a_cost_s_prox_is_used_unless_there_is_a_penalty():
    x, calls = run_bowl(Bowl)
    assert x == pytest.approx(3) and calls == 1
    for keys, best in (({"l1": 5}, 2), ({"penalty": Norm1}, 2.2), ({"bounds": {"max": 1}}, 1)):
        x, calls = run_bowl(Bowl, **keys)
        assert x == pytest.approx(best) and calls > 1


@pytest.mark.parametrize("prox, words", [(lambda self, step, point: point, "disagrees"),
                                         (lambda self, point: point, "does not take")])
def test_a_cost_s_wrong_prox_is_left_unused_with_a_warning(prox, words):
    with pytest.warns(gs.ScenarioWarning, match=words):
        x, _ = run_bowl(type("Wrong", (Bowl,), {"prox": prox}))
    assert x == pytest.approx(3)


def test_a_cost_keeps_its_own_key_named_penalty():
    class Shifted(Bowl):
        def __init__(self, request, penalty=0.0):
            self.center = penalty

    assert run_bowl(Shifted, penalty=7)[0] == pytest.approx(7)
