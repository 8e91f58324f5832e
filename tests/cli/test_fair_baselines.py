"""What could turn a ranking, though no method is at fault."""

import heapq
import random
import statistics

import pytest

from program import ROOT

CENTERS = list(range(1, 17))
RING = {"topology": {"type": "ring", "agents": 16}, "clocks": "ready", "compute": 1,
        "problem": {"curvature": 1, "center": CENTERS}, "stop": {"time": 2000},
        "algorithms": [{"type": "ad-psgd", "step": 0.01}], "replications": 30,
        "record": {"points": 1}}


def atomic_error(seed, duration):
    """Lian et al.'s algorithm 1: a step ends with its update, and an average that is instant."""
    draw = random.Random(seed)
    x, gradients = [0.0] * 16, [0.0] * 16
    agenda = [(0, agent) for agent in range(16)]
    while agenda[0][0] <= 2000:
        time, agent = heapq.heappop(agenda)
        x[agent] -= 0.01 * gradients[agent]
        gradients[agent] = x[agent] - CENTERS[agent]
        other = (agent + draw.choice([-1, 1])) % 16
        x[agent] = x[other] = (x[agent] + x[other]) / 2
        heapq.heappush(agenda, (time + duration(draw), agent))
    return statistics.mean((value - 8.5) ** 2 for value in x)


@pytest.mark.slow
@pytest.mark.parametrize("law, duration", [("constant", lambda draw: 1),
                                           ("exponential", lambda draw: draw.expovariate(1))])
def test_ad_psgd_ends_where_atomic_averaging_does(work, law, duration):
    errors = work.run({**RING, "compute": {"type": law, "mean": 1}}).column("runs", "error")
    atomic = [atomic_error(seed, duration) for seed in range(30)]
    assert abs(statistics.mean(errors) - statistics.mean(atomic)) < statistics.stdev(atomic)


def test_ad_psgd_is_ahead_of_d_psgd(work):
    results = work.run(RING, "replications=5", "algorithms=[{type: ad-psgd, step: 0.01}, "
                       "{type: sync-gradient, step: 0.01, power: 0}]")
    assert 0.1 < statistics.median(results.column("runs", "error", algorithm="ad-psgd")) < 0.2
    assert min(results.column("runs", "error", algorithm="sync-gradient")) > 0.3


@pytest.mark.slow
@pytest.mark.parametrize("topology", ["path", "ring", "star", "complete"])
@pytest.mark.parametrize("network", [{}, {"fifo": True}, {"loss": 0.05}])
def test_ad_psgd_is_stable_under_every_delay_law(work, topology, network):
    laws = [law for mean in (0.05, 5, 50) for law in (
        mean, {"type": "uniform", "min": 0, "max": 2 * mean}, {"type": "exponential", "mean": mean},
        {"type": "lognormal", "mean": mean, "sigma": 1.5},
        {"type": "pareto", "mean": mean, "shape": 1.2})]
    scenario = {**RING, "topology": {"type": topology, "agents": 16}, "replications": 1,
                "network": network, "sweep": {"network.delay": laws}, "algorithms": ["ad-psgd"],
                "stop": {"time": 20_000}}
    assert max(work.run(scenario).column("runs", "error")) < 8.5 ** 2
    # With no gradient to damp them, the averages alone must draw the agents together.
    results = work.run(scenario, "algorithms.0.step=1e-12", "problem.start={type: normal, sd: 1}")
    spreads = results.column("curves", "consensus")
    assert len(spreads) == 2 * len(laws)
    assert all(last < first for first, last in zip(spreads[::2], spreads[1::2]))


def test_one_very_late_message_does_not_hold_up_ad_psgd(work):
    results = work.run(RING, "replications=1", "stop.time=20000", "record.points=100",
                       "network.delay={type: pareto, mean: 0.05, shape: 1.2}")
    errors = results.column("curves", "error")
    # Agents that never averaged would go to their own centres.
    assert max(errors[10:]) < statistics.pvariance(CENTERS) / 10


def test_ad_psgd_goes_on_after_a_lost_message(work):
    results = work.run(RING, "replications=1", "network={loss: 0.2, delay: 0.05}")
    assert results.column("runs", "lost")[0] > 5000
    assert results.column("runs", "consensus")[0] < 2


@pytest.mark.slow
def test_with_resample_a_multiple_of_each_draws_auto_is_tuned(work):
    scenario = {"topology": {"type": "erdos-renyi", "agents": 10, "probability": 0.4},
                "resample": True, "algorithms": ["daspdsds"], "replications": 100,
                "stop": {"time": 3000, "error": 1e-8}}
    plain, tuned = work.run(scenario), work.run(scenario, "tune=true", out="tuned")
    assert {row["status"] for row in tuned.table("runs")} == {"reached"}
    assert tuned.column("statistics", "time_to_error") < plain.column("statistics", "time_to_error")
    before = work.run(scenario, "tune=true", "behavior=2", out="before")
    assert before.table("runs", status="diverged")


def test_a_link_too_wide_to_matter_changes_no_run(work):
    scenario = {"topology": {"type": "ring", "agents": 8}, "algorithms": ["nids"],
                "clocks": "periodic", "network": {"loss": 0.2}, "replications": 10,
                "stop": {"time": 1000, "error": 1e-8}}
    plain, wide, before = ([work.run(scenario, *sets).column("runs", name)
                            for name in ("time", "messages", "error")]
                           for sets in ([], ["network.bandwidth=1e300"],
                                        ["network.bandwidth=1e300", "behavior=2"]))
    assert wide == plain != before


def test_async_pg_extra_relaxes_all_agents_alike(work):
    """The manual lists that as a departure from the paper."""
    results = work.run({
        "topology": {"type": "path", "agents": 2}, "problem": {"curvature": 1, "center": [1, 1]},
        "clocks": {"type": "periodic", "period": [1, 0.25]}, "network": {"loss": 1},
        "algorithms": [{"type": "async-pg-extra", "step": 0.5, "relaxation": 0.4}],
        "stop": {"time": 1}, "record": {"states": True}})
    # With no news, each update takes x to 0.6 x + 0.2.
    assert results.column("states", "x1") == pytest.approx([(1 - 0.6 ** k) / 2 for k in (1, 4)])


HEART = {"type": "logistic", "l2": 1, "data": {"path": str(ROOT / "scenarios/data/heart_scale")}}
TICKS, PROX = "wait for ticks", "priced as one gradient"


@pytest.mark.slow
@pytest.mark.parametrize("methods, keys, caveats", [
    (["async-admm", "sync-admm"], {}, {TICKS}),
    (["async-admm", "sync-admm"], {"clocks": "ready", "compute": 1}, set()),
    (["sync-admm", "nids"], {"problem": HEART, "clocks": "ready", "compute": 1}, {PROX}),
    (["sync-admm", "nids"], {"problem": HEART, "compute": {"mean": 0.01, "per": "row"}}, set())])
def test_the_report_says_what_may_turn_the_order(work, methods, keys, caveats):
    results = work.run({"topology": {"type": "ring", "agents": 8}, "algorithms": methods,
                        "stop": {"time": 2000, "error": 1e-6}, "plots": [], **keys}, flags=())
    report = (results.folder / "report.html").read_text()
    assert {each for each in (TICKS, PROX) if each in report} == caveats
