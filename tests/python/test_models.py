"""gs.Model: a loss on rows."""

import numpy as np
import pytest
from scipy import optimize, special

import gossipsim as gs
from problems import Logistic, Squares, measured_rows, paths
from program import ROOT
from samples import FAULTY, assert_same_tables, classified_rows, command, ring, states

SAMPLED = [{"type": "sync-gradient", "step": 0.05, "local_steps": 2},
           {"type": "gossip-gradient", "step": 0.05}, {"type": "ad-psgd", "step": 0.05},
           {"type": "choco-sgd", "step": 0.05, "consensus": 0.3},
           {"type": "daspdsds", "tau": 0.01, "mu": 2}, {"type": "nids", "step": 0.01},
           {"type": "async-pg-extra", "step": 0.01, "relaxation": 0.5}]
WHOLE = [{"type": "async-admm", "rho": 2}, {"type": "sync-admm", "rho": 2},
         {"type": "fista", "step": 0.02}, {"type": "forward-backward", "tau": 0.02},
         {"type": "smpdsds", "tau": 0.05, "mu": 1, "batches": 3}]


def labelled(methods):
    return [{**method, "label": f"m{place}"} for place, method in enumerate(methods)]


def with_problem(kind, *algorithms, data=None, **keys):
    return ring(*algorithms or ["daspdsds"],
                problem={"type": kind, "data": data or classified_rows(), **keys})


@pytest.mark.filterwarnings("ignore::gossipsim.ScenarioWarning")
@pytest.mark.parametrize("keys", [
    {"l2": 0.5, "test": {"share": 0.2}, "split": {"type": "dirichlet", "alpha": 0.5}},
    {"l1": 1, "bounds": {"max": 0.6}, "start": {"type": "normal", "sd": 1},
     "split": {"type": "shuffled", "except": [2]}}])
def test_logistic_regression_has_the_built_in_iterates(keys):
    methods = labelled([*WHOLE, *({**method, **batch} for method in SAMPLED for batch in (
        {}, {"batch": 3}, {"batch": 2, "estimator": "saga"}))])
    faults = {"network": FAULTY, "record": {"states": "all", "points": 5,
                                            "measures": ["train_loss", "gradient_norm"]}}
    ours, theirs = (gs.run(with_problem(kind, *methods, **keys) | faults)
                    for kind in (Logistic, "logistic"))
    assert np.abs(paths(theirs)).max() > 0.5
    np.testing.assert_allclose(paths(ours), paths(theirs), rtol=0, atol=1e-12)
    # The inner solves of ADMM read other numbers of rows.
    columns = [name for name in theirs.curves if name not in ("algorithm", "passes")]
    np.testing.assert_allclose(ours.curves[columns], theirs.curves[columns], rtol=1e-9, atol=1e-11)
    by_gradients = ~theirs.curves.algorithm.isin(["m0", "m1"])
    assert ours.curves.passes[by_gradients].equals(theirs.curves.passes[by_gradients])


def test_the_manual_s_example_converges_and_draws(work):
    page = (ROOT / "docs/own-problems.md").read_text()
    exec(page.split("```python")[1].split("```")[0], names := {})
    errors = names["results"].curves.groupby("algorithm").error
    assert (errors.last() < errors.first() / 10).all() and (work.folder / "paths.png").exists()


def test_auto_steps_are_those_of_the_built_in_problem():
    methods = ["async-admm", "pg-extra", {"type": "sync-gradient", "batch": 2}]
    ours, theirs = (gs.check(with_problem(kind, *methods, l2=1))["algorithms"]
                    for kind in (Logistic, "logistic"))
    for own, other, key in zip(ours, theirs, ["rho", "step", "step"]):
        assert own["parameters"][key] == pytest.approx(other["parameters"][key], rel=0.05)


class Huber(gs.Model):
    """Flat in curvature at the start, where every residual is large."""

    convex = True

    def __init__(self, width=1.0):
        self.width = width

    def value(self, x, features, labels):
        return special.huber(self.width, features @ x - labels).sum()

    def gradient(self, x, features, labels):
        return features.T @ np.clip(features @ x - labels, -self.width, self.width)


class Poisson(gs.Model):
    """Its gradient has no Lipschitz constant, and overflows."""

    convex = True

    def value(self, x, features, labels):
        return (np.exp(features @ x) - labels * (features @ x)).sum()

    def gradient(self, x, features, labels):
        return features.T @ (np.exp(features @ x) - labels)


def rows_for(model, scale):
    matrix, labels = measured_rows()
    matrix[:, -1] = 1
    labels = {Huber: labels + 50, Poisson: np.round(np.exp(2 + labels / 4))}.get(model, labels)
    return scale * matrix, labels


@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
@pytest.mark.parametrize("model", [Squares, Huber, Poisson])
def test_a_convex_model_gets_a_certified_optimum_without_a_ridge_or_a_smoothness(model, scale):
    data = rows_for(model, scale)
    facts = gs.check(with_problem(model, data=data))
    matrix, labels = rows_for(model, 1)
    near = optimize.minimize(model().value, np.zeros(6), (matrix, labels), jac=model().gradient).x
    best = optimize.root(model().gradient, near, (matrix, labels), tol=1e-15).x / scale
    assert facts["unique"] and "convexity" in facts["certificate"]
    distance = np.linalg.norm(facts["optimum"] - best)
    assert distance <= facts["distance_bound"] < 1e-6 * np.linalg.norm(best)
    assert any(f"{model.__name__} gives no smoothness" in note for note in facts["notes"])
    assert not facts["warnings"]


@pytest.mark.parametrize("model", [Squares, Huber, Poisson])
def test_an_estimated_smoothness_gives_steps_that_converge(model):
    scenario = with_problem(model, "daspdsds", "nids", "async-admm", data=rows_for(model, 1))
    results = gs.run(scenario | {"stop": {"error": 1e-8, "time": 5000}, "record": {"points": 2}})
    assert list(results.runs.status) == 3 * ["reached"]


def test_many_minimizers_get_no_certificate():
    matrix, labels = measured_rows()
    facts = gs.check(with_problem(Squares, data=(np.c_[matrix, matrix[:, 0]], labels)))
    assert not facts["unique"] and facts["distance_bound"] is None
    assert facts["objective"] == pytest.approx(np.linalg.lstsq(matrix, labels, None)[1][0] / 2)


def test_a_loss_with_kinks_gets_a_warning_and_a_certificate_that_holds():
    hinge = altered(Squares, value=lambda self, x, a, b: np.maximum(1 - b * (a @ x), 0).sum(),
                    gradient=lambda self, x, a, b: -a.T @ (b * (b * (a @ x) < 1)))
    with pytest.warns(gs.ScenarioWarning, match="no kinks"):
        facts = gs.check(with_problem(hinge, l2=1))
    best = optimize.minimize(lambda x: hinge().value(x, *classified_rows()) + x @ x / 2,
                             np.zeros(4), method="Nelder-Mead", tol=1e-9)
    assert facts["objective"] - best.fun <= facts["gap_bound"]


def test_a_linear_loss_is_least_in_a_corner():
    linear = altered(Squares, value=lambda self, x, a, b: (a @ x).sum(),
                     gradient=lambda self, x, a, b: a.sum(0))
    facts = gs.check(with_problem(linear, {"type": "async-admm", "rho": 1},
                                  bounds={"min": -1, "max": 1}))
    assert facts["optimum"] == list(-np.sign(classified_rows()[0].sum(0)))


class Sine(gs.Model):
    def value(self, x, features, labels):
        return ((np.sin(features @ x[1:]) + x[0] - labels) ** 2).sum() / 2

    def gradient(self, x, features, labels):
        residuals = np.sin(features @ x[1:]) + x[0] - labels
        return np.r_[residuals.sum(), features.T @ (residuals * np.cos(features @ x[1:]))]


def test_any_other_model_runs_and_is_tuned_by_its_loss_without_an_optimum():
    matrix, _ = measured_rows(features=2)
    scenario = with_problem(Sine, "sync-gradient", {"type": "ad-psgd", "batch": 4}, dimension=3,
                            data=(matrix, np.sin(matrix @ [0.5, -1]) + 2))
    results = gs.run(scenario | {"tune": True, "stop": {"time": 60}, "record": {"points": 2}})
    assert results.summary["points"][0]["optimum"] is None and results.runs.error.isna().all()
    assert results.summary["points"][0]["algorithms"][0]["tuning"]["final"] == "train_loss"
    assert results.runs.train_loss.max() < 0.01
    assert results.summary["plots"][0]["y"] == "train_loss"
    with pytest.raises(gs.InputError, match="not declared convex"):
        gs.check(scenario, set={"problem.reference": True})
    given = gs.check(scenario, set={"problem.reference": True, "problem.optimum": [2, 0.5, -1]})
    assert given["objective"] == pytest.approx(0, abs=1e-20)


def altered(base, **members):
    return type("Altered", (base,), members)


@pytest.mark.parametrize("members, words", [
    ({"gradient": lambda self, *given: 1.01 * Logistic.gradient(self, *given)},
     'Altered, for agent "1": the gradient disagrees with the value'),
    ({"gradient": lambda self, *given: Logistic.gradient(self, *given) * [1, 1, 1, 0]},
     "the gradient disagrees"),
    ({"smoothness": lambda self, features: 1e-3}, "faster than smoothness"),
    ({"value": lambda self, *given: -Logistic.value(self, *given),
      "gradient": lambda self, *given: -Logistic.gradient(self, *given)}, "below its tangent"),
    ({"value": lambda self, x, a, b: Logistic.value(self, x, a, b) / len(b),
      "gradient": lambda self, x, a, b: Logistic.gradient(self, x, a, b) / len(b)}, "not a sum")])
def test_members_that_do_not_fit_each_other_draw_a_warning(members, words):
    with pytest.warns(gs.ScenarioWarning) as caught:
        gs.check(with_problem(altered(Logistic, **members), l2=50))
    assert any(words in str(each.message) for each in caught)


def spoilt(member, wrong, when=lambda x: True):
    """On the rows of the third agent."""
    marked = classified_rows()[0][30, 0]

    def answer(self, x, features, *labels):
        right = getattr(Logistic, member)(self, x, features, *labels)
        return wrong(right) if marked in features[:, 0] and when(x) else right
    return altered(Logistic, **{member: answer})


@pytest.mark.parametrize("model, keys, words", [
    (spoilt("gradient", lambda right: right[1:]), {}, r"gradient.* shape \(3,\)"),
    (spoilt("gradient", lambda right: right[:, None]), {}, r"shape \(4, 1\)"),
    (spoilt("gradient", lambda right: None), {}, "real numbers; got None"),
    (spoilt("value", lambda right: np.ones(2)), {}, "one real number"),
    (spoilt("value", lambda right: np.nan), {}, r"value\(\) returns NaN"),
    (spoilt("gradient", lambda right: right * np.nan, lambda x: x.sum() > 1.5), {}, "NaN"),
    (spoilt("gradient", lambda right: right * np.nan, lambda x: x.sum() > 1.5),
     {"reference": False}, "NaN")])
def test_a_wrong_answer_is_an_error_that_names_the_class_and_the_agent(model, keys, words):
    with pytest.raises(gs.InputError, match=f'Altered, for agent "3": .*{words}'):
        gs.run(with_problem(model, **keys))


@pytest.mark.filterwarnings("ignore")
def test_an_overflow_far_out_is_divergence_and_no_error():
    scenario = with_problem(Poisson, {"type": "pg-extra", "step": 1}, data=rows_for(Poisson, 1))
    assert list(gs.run(scenario).runs.status) == ["diverged"]


def test_predict_must_give_labels():
    scores = altered(Logistic, predict=lambda self, x, features: features @ x)
    with pytest.raises(gs.InputError, match="labels, not scores"):
        gs.run(with_problem(scores, test={"share": 0.2}))
    without = gs.run(with_problem(Squares, test={"share": 0.2}))
    assert "test_loss" in without.runs and "test_accuracy" not in without.runs


@pytest.mark.parametrize("labels, expected", [
    ([0, 1, 7], [0, 1, 7]), (["no", "yes", "no"], [-1, 1, -1]), (["b", "c", "a"], [1, 2, 0])])
def test_numbers_stay_and_texts_become_classes(labels, expected):
    facts = gs.check(with_problem(Squares, data=(np.eye(3), np.array(labels))))
    np.testing.assert_allclose(facts["optimum"], expected, atol=1e-12)


@pytest.mark.filterwarnings("ignore::gossipsim.ScenarioWarning")
def test_no_state_passes_between_runs():
    class Noisy(Sine):
        def __init__(self):
            self.draw = np.random.default_rng(1)

        def gradient(self, *given):
            return super().gradient(*given) + self.draw.normal(size=5)

    scenario = with_problem(Noisy, "sync-gradient", "gossip-gradient", dimension=5)
    assert_same_tables(*(gs.run(scenario | {"replications": 3}, jobs=jobs) for jobs in (1, 2)))


def test_a_key_cannot_take_a_built_in_name():
    with pytest.raises(gs.InputError, match="the argument l2 has the name of a built-in key"):
        gs.check(with_problem(altered(Logistic, __init__=lambda self, l2=1.0: None)))


class Looker(gs.RoundProtocol):
    def __init__(self, agent):
        self.x = np.r_[agent.rows, agent.value(np.arange(4.0)), agent.random_normal(2)]

    def on_round(self, agent, round):
        agent.count_update()

    def estimate(self):
        return self.x


@pytest.mark.parametrize("kind", [Logistic, "logistic"])
def test_an_agent_knows_its_rows_and_its_value(kind):
    matrix, labels = classified_rows()
    scenario = with_problem(kind, Looker, l2=5, l1=1, split={"type": "contiguous", "except": 1})
    seen = states(gs.run(scenario | {"record": {"states": True}}), "looker")
    assert list(seen[:, 0]) == [0, 15, 15, 15, 15]
    losses = np.logaddexp(0, -labels * (matrix @ np.arange(4.0))).reshape(4, 15).sum(1)
    np.testing.assert_allclose(seen[:, 1], np.r_[0, losses] + 14 / 2)
    assert len(set(seen[:, 2:].ravel())) == 10


def test_a_plugin_s_model_and_penalty_are_swept_saved_and_guarded_on_resuming(work):
    plugin = work.write("mine.py", "from problems import Squares, GroupLasso\n")
    work.write("s.yaml", """
topology: {type: ring, agents: 3}
problem: {type: squares, data: {type: sparse-signal, features: 4, rows: 30, nonzeros: 2},
          penalty: {type: group-lasso}}
algorithms: [daspdsds]
stop: {time: 5}
sweep: {problem.penalty.weight: [0, 1e4]}
""")
    arguments = ["run", "s.yaml", "--plugin", plugin, "--out", "out", "--no-plots"]
    command(*arguments)
    free, held = (point["optimum"]["x"] for point in gs.load("out").summary["points"])
    assert np.any(free) and not np.any(held)
    plugin.write_text("import problems\nfrom problems import Squares\n"
                      "class GroupLasso(problems.GroupLasso):\n    edited = True\n")
    assert "group-lasso (code) has changed" in command(*arguments, "--resume", status=2).stderr
