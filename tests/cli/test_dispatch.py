"""The problem dispatch, against SciPy on its primal."""

import numpy as np
import pytest
from scipy import optimize

METHODS = ["async-admm", "daspdsds", "nids", "gradient-tracking", "scaffold", "fista"]
PAIR = """
topology: {type: path, agents: 3}
problem: {type: dispatch, quadratic: [1, 0, 2], max: [4, 0, 5], demand: [0, 6, 0]}
algorithms: [async-admm]
"""


def drawn_market(seed):
    draw = np.random.default_rng(seed)
    agents = int(draw.integers(3, 9))
    a, b = 10 ** draw.uniform(-1, 0.5, agents), draw.uniform(-2, 5, agents)
    low = draw.uniform(-2, 3, agents) * (draw.random(agents) < 0.5)
    high = low + draw.uniform(1, 10, agents)
    a[0] = low[0] = high[0] = 0
    total = low.sum() + draw.uniform(0.1, 0.9) * (high - low).sum()
    return {"quadratic": a, "linear": b, "min": low, "max": high,
            "demand": total * draw.dirichlet(np.ones(agents))}


def cheapest(market):
    a, b, demand = market["quadratic"], market["linear"], market["demand"].sum()
    found = optimize.minimize(
        lambda p: a @ p ** 2 + b @ p, market["min"], jac=lambda p: 2 * a * p + b, method="SLSQP",
        bounds=list(zip(market["min"], market["max"])), options={"ftol": 1e-16, "maxiter": 1000},
        constraints=optimize.LinearConstraint(np.ones((1, len(a))), demand, demand))
    # SLSQP finds which plants are at a limit; the rest then solve a linear system.
    free = (found.x > market["min"] + 1e-6) & (found.x < market["max"] - 1e-6)
    system = np.block([[np.diag(2 * a[free]), -np.ones((free.sum(), 1))],
                       [np.ones(free.sum()), 0]])
    *found.x[free], price = np.linalg.solve(system, [*-b[free], demand - found.x[~free].sum()])
    assert a @ found.x ** 2 + b @ found.x == pytest.approx(found.fun, abs=1e-8)
    return found.x, price, found.fun


@pytest.mark.parametrize("seed", range(12))
def test_every_kind_of_method_finds_the_cheapest_outputs(work, seed):
    market = drawn_market(seed)
    outputs, price, cost = cheapest(market)
    results = work.run({
        "topology": {"type": "complete", "agents": len(outputs)}, "algorithms": METHODS,
        "problem": {"type": "dispatch", **{key: each.tolist() for key, each in market.items()}},
        "network": {"loss": 0.2, "delay": 0.3}, "stop": {"time": 1e6, "error": 1e-22},
        "record": {"states": True}})
    optimum = results.summary["points"][0]["optimum"]
    assert optimum["x"] == pytest.approx([price], abs=1e-10)
    assert optimum["objective"] == pytest.approx(-cost, abs=1e-8)
    for run in results.table("runs"):
        found = results.column("states", "output", algorithm=run["algorithm"])
        expected = [outputs.sum()] if run["algorithm"] == "fista" else outputs
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-8)
        assert float(run["generation_cost"]) == pytest.approx(cost, abs=1e-8)
        assert float(run["mismatch"]) < 1e-8


def test_the_columns_go_by_each_agent_s_own_price(work):
    market = drawn_market(1)
    results = work.run({
        "topology": {"type": "path", "agents": len(market["min"])}, "algorithms": ["daspdsds"],
        "problem": {"type": "dispatch", **{key: each.tolist() for key, each in market.items()}},
        "stop": {"time": 6}, "record": {"states": True}})
    prices = np.array(results.column("states", "x1"))
    a, b = market["quadratic"], market["linear"]

    def outputs(at):
        return np.clip((at - b) / np.maximum(2 * a, 1e-9), market["min"], market["max"])

    def dual(at):
        return (at * (outputs(at) - market["demand"]) - (a * outputs(at) + b) * outputs(at)).sum()

    run, = results.table("runs")
    own = outputs(prices)
    assert results.column("states", "output") == pytest.approx(own.tolist())
    assert float(run["mismatch"]) == pytest.approx(abs((own - market["demand"]).sum()))
    assert float(run["generation_cost"]) == pytest.approx(a @ own ** 2 + b @ own)
    assert float(run["gap"]) == pytest.approx(dual(prices.mean()) - dual(cheapest(market)[1]))


def test_a_plant_that_leaves_produces_nothing(work):
    results = work.run(PAIR, "problem.demand=[0, 3, 0]", "record.states=true", "stop.time=900",
                       "network.events=[{time: 9, agent_leaves: 3}]")
    assert results.column("states", "output") == pytest.approx([3, 0, 0])
    assert results.column("states", "x1")[0] == pytest.approx(6)


def test_a_price_that_is_one_of_many_is_judged_by_the_gap(work):
    results = work.run(PAIR, "problem.linear=[0, 0, 100]", "problem.demand=[0, 4, 0]",
                       "stop.time=900")
    assert "may not be unique" in results.stderr
    assert abs(results.column("runs", "gap")[0]) < 1e-12


@pytest.mark.parametrize("change, cause", [
    ("problem.demand=4", "the demand is 12 in all, but the agents produce at most 9"),
    ("problem.min=[4, 0, 3]", "the agents produce at least 7"),
    ("problem.min=[5, 0, 0]", 'agent "1" has 4, which is below its min of 5'),
    ("problem.max=4", 'must be above 0 for agent "2"'),
    ("problem={type: dispatch, quadratic: 0, demand: 0}", "no agent can change its output"),
    ("network.events=[{time: 2, agent_leaves: 1}]",
     'at time 2, with agent "1" absent, the others have no optimum: the demand is 6')])
def test_refusals(work, change, cause):
    assert cause in work.refuse(PAIR, change)


@pytest.mark.parametrize("seed", range(16))
def test_auto_steps_suit_a_price_at_which_every_plant_is_at_a_limit(work, seed):
    draw = np.random.default_rng(seed)
    agents = int(draw.integers(2, 7))
    a, most = draw.choice([0.1, 0.5, 1, 2], agents), draw.integers(1, 6, agents)
    b = np.append(0, np.cumsum(2 * a * most + draw.choice([0, 0, 3], agents))[:-1])
    outputs = most * (np.arange(agents) <= draw.integers(agents))
    results = work.run({
        "topology": {"type": "path", "agents": agents}, "stop": {"time": 20000},
        "algorithms": ["async-admm", "daspdsds", "distributed-cdpd", "nids"],
        "problem": {"type": "dispatch", "quadratic": a.tolist(), "linear": b.tolist(),
                    "max": most.tolist(), "demand": outputs.sum() / agents}})
    assert results.column("runs", "generation_cost") == pytest.approx(
        [a @ outputs ** 2 + b @ outputs] * 4, rel=1e-8)
