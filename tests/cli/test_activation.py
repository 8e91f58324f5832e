"""The fastest activation, and the connectivity of any."""

import math
from collections import Counter

import numpy as np
import pytest

from laws import RISK
from program import KITE

AVERAGE = "problem: average\nalgorithms: [gossip-average]\n"
CLIQUES = AVERAGE + "topology: {type: barbell, agents: 16}\n"
FASTEST = "neighbor_selection=fastest"


def connectivity(rows):
    """λ₂, from the rows of activation.csv."""
    ids = sorted({row["agent"] for row in rows})
    weights = np.zeros((len(ids), len(ids)))
    for row in rows:
        weights[ids.index(row["agent"]), ids.index(row["neighbor"])] = (
            float(row["rate"]) * float(row["probability"]))
    weights += weights.T
    return np.linalg.eigvalsh(np.diag(weights.sum(1)) - weights)[1]


# From semidefinite programming.
@pytest.mark.parametrize("graph, uniform, probabilities, rates", [
    ("ring, agents: 10", 0.381966, 0.381966, 0.381966),
    ("path, agents: 10", 0.099122, 0.113995, 12 / 99),
    ("barbell, agents: 16", 0.051687, 0.343146, 0.5)])
def test_known_optima(work, graph, uniform, probabilities, rates):
    scenario = AVERAGE + f"topology: {{type: {graph}}}"
    assert work.check(scenario)["gossip_connectivity"] == pytest.approx(uniform, abs=1e-6)
    for best, sets in ((probabilities, []), (rates, ["clocks.rate=fastest"])):
        results = work.run(scenario, FASTEST, *sets)
        found, = results.column("statistics", "gossip_connectivity")
        assert found == pytest.approx(best, rel=1e-3)
        assert found == pytest.approx(connectivity(results.table("activation")), rel=1e-9)
        assert np.mean(list({row["agent"]: float(row["rate"])
                             for row in results.table("activation")}.values())) == pytest.approx(1)
        certificate = results.summary["points"][0]["activation"]
        assert certificate["bound"] >= best - 1e-6
        assert certificate["gap"] == pytest.approx(1 - found / certificate["bound"])


@pytest.mark.parametrize("sets", [["clocks.rate=[3, 1, 0.2, 1, 2]"], ["clocks.rate=fastest"]])
def test_agents_wake_and_choose_as_the_table_says(work, sets):
    results = work.run(KITE + AVERAGE + "stop: {time: 1000}", *sets,
                       "neighbor_selection={type: fastest, floor: 0.2}",
                       flags=["--no-plots", "--trace"])
    events = results.table("events")
    requests = Counter((sent["agent"], sent["peer"]) for wake, sent in zip(events, events[1:])
                       if wake["event"] == "wake")
    assert len(results.table("activation")) == 10
    for row in results.table("activation"):
        mean = 1000 * float(row["rate"]) * float(row["probability"])
        assert mean > 0
        assert abs(requests[row["agent"], row["neighbor"]] - mean) < 4 * mean ** 0.5


def test_averaging_between_two_cliques_is_over_five_times_faster(work):
    uniform, fastest = work.run(
        CLIQUES + "replications: 9\nstop: {time: 2000, error: 1e-10}\n"
        "sweep: {neighbor_selection: [uniform, fastest]}").column("statistics", "time_to_error")
    assert 5 * fastest < uniform < 2000


def test_the_expected_error_falls_at_least_as_boyd_et_al_promise(work):
    row, = work.run(CLIQUES, FASTEST, "record.expected=true").table("statistics")
    assert float(row["expected_rate"]) >= float(row["gossip_connectivity"]) / 2


def test_admm_asks_for_a_floor_and_is_exact_with_it(work):
    scenario = CLIQUES.replace(AVERAGE, "algorithms: [async-admm]\n")
    refusal = work.refuse(scenario, FASTEST)
    assert "never uses" in refusal and "floor: 0.2" in refusal
    assert "hardly uses" in work.run(scenario, FASTEST, "neighbor_selection.floor=1e-3").stderr
    results = work.run(scenario, FASTEST, "neighbor_selection.floor=0.2",
                       "stop={time: 1e5, error: 1e-20}")
    assert results.table("runs", status="reached") and not results.stderr
    assert min(results.column("activation", "probability")) == pytest.approx(0.2 / 8)


def test_a_floor_of_one_is_uniform(work):
    assert work.check(CLIQUES, "neighbor_selection={type: fastest, floor: 1}")[
        "gossip_connectivity"] == pytest.approx(work.check(CLIQUES)["gossip_connectivity"])


@pytest.mark.parametrize("clocks, factor", [
    ("{rate: 3}", 3), ("{type: periodic, period: 4}", 1 / 4),
    ("{type: bernoulli, probability: 0.3}", 0.3)])
def test_connectivity_follows_the_clocks(work, clocks, factor):
    for sets in ([], [FASTEST]):
        assert work.check(CLIQUES, f"clocks={clocks}", *sets)["gossip_connectivity"] == (
            pytest.approx(factor * work.check(CLIQUES, *sets)["gossip_connectivity"], rel=1e-3))


def test_clocks_without_rates_have_no_connectivity(work):
    script = "clocks={type: script, wakeups: [[1, 1]]}"
    assert work.check(CLIQUES, script)["gossip_connectivity"] is None
    assert "needs clocks with known rates" in work.refuse(CLIQUES, script, FASTEST)
    assert "needs neighbor_selection: fastest" in work.refuse(CLIQUES, "clocks.rate=fastest")
    assert "5000 agents" in work.refuse(CLIQUES, FASTEST, "topology={type: ring, agents: 5001}")


def test_a_lone_agent_and_a_sleeper_need_no_special_care(work):
    alone = work.run(CLIQUES, FASTEST, "clocks.rate=fastest", "topology={type: path, agents: 1}")
    assert alone.table("activation") == [] and alone.column("runs", "wakeups")[0] > 0
    sleeper = work.run(KITE + AVERAGE, FASTEST, "clocks.rate=[1, 1, 0, 1, 1]")
    assert sum(sleeper.column("activation", "probability", agent=3)) == pytest.approx(1)
    # Boyd et al. bound the expected error, and Markov's inequality that of one run.
    first, *_, final = sleeper.column("curves", "error")
    assert final < first * math.exp(-connectivity(sleeper.table("activation")) * 100 / 2) / RISK


@pytest.mark.parametrize("method, is_usual", [("gossip-average", True), ("push-sum", False)])
def test_it_is_the_usual_axis_of_methods_that_turn_to_one_neighbour(work, method, is_usual):
    results = work.run(CLIQUES + "sweep: {topology.agents: [4, 6]}", f"algorithms=[{method}]")
    assert ("gossip_connectivity" in [plot["x"] for plot in results.summary["plots"]]) == is_usual


def test_the_table_keeps_ids_as_text_and_goes_with_its_study(work):
    scenario = AVERAGE + 'topology: {type: edges, edges: [["=a", "b,c"], ["b,c", d]]}'
    results = work.run(scenario, FASTEST)
    assert {row["agent"] for row in results.table("activation")} == {"'=a", "b,c", "d"}
    assert not (work.run(scenario).folder / "activation.csv").exists()
