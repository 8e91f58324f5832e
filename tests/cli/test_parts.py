"""Minibatches, compression and noise with the built-in methods. tests/python has their laws."""

import json

import numpy as np
import pytest

from program import ROOT
from rows import states

HEART = {"type": "logistic", "l2": 5, "data": {"path": str(ROOT / "scenarios/data/heart_scale")}}
EXACT_WITH_GRADIENTS = ["daspdsds", "distributed-admmds+", "distributed-cdpd", "gradient-tracking",
                        "pg-extra", "nids", "diging", "apapc", "async-pg-extra"]
FALLING = ["sync-gradient", "gossip-gradient", "choco-sgd"]


def scenario(algorithms, problem=HEART, agents=6, **keys):
    return json.dumps({"topology": {"type": "ring", "agents": agents}, "problem": problem,
                       "algorithms": algorithms, "clocks": "periodic", **keys})


def test_diging_is_exact_with_saga_and_stalls_with_sgd(work):
    results = work.run(scenario([{"type": "diging", "label": name, "estimator": name, "batch": 5}
                                 for name in ("saga", "sgd")],
                                stop={"time": 30000, "error": 1e-14}))
    assert [run["status"] for run in results.table("runs")] == ["reached", "limit"]
    errors = results.column("curves", "error", algorithm="sgd")
    early, late = (np.mean(part) for part in np.array_split(errors, 3)[1:])
    assert late > max(early / 2, 1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("batch, kind", [(1, "least-squares"), (7, "logistic"), (44, "softmax")])
def test_auto_steps_allow_for_batches(work, batch, kind):
    problem = HEART | {"type": kind, "split": "by-label"}
    saga = work.run(scenario([{"type": method, "batch": batch, "estimator": "saga"}
                              for method in EXACT_WITH_GRADIENTS], problem, clocks="poisson",
                             network={"loss": 0.1, "delay": 0.3},
                             stop={"time": 1e6, "error": 1e-14}))
    assert {run["status"] for run in saga.table("runs")} == {"reached"}
    sgd = work.run(scenario([{"type": method, "batch": batch}
                             for method in EXACT_WITH_GRADIENTS + FALLING], problem,
                            stop={"time": 5000}))
    assert {run["status"] for run in sgd.table("runs")} == {"limit"}
    for method in FALLING:
        errors = sgd.column("curves", "error", algorithm=method)
        assert errors[-1] < errors[0] / 10


def test_a_batch_costs_its_rows(work):
    algorithm = {"type": "sync-gradient", "batch": 5, "local_steps": 3}
    run, = work.run(scenario([algorithm], clocks="ready", compute={"mean": 0.5, "per": "row"},
                             stop={"time": 75})).table("runs")
    assert (int(run["updates"]), float(run["passes"])) == (6 * 30, pytest.approx(6 * 30 * 5 / 270))


def test_a_batch_of_all_rows_is_the_gradient(work):
    results = work.run(scenario(["nids", {"type": "nids", "label": "all", "batch": 45}],
                                record={"states": True}))
    assert "no agent has more rows" in results.stderr
    assert states(results, algorithm="all").tolist() == states(results, algorithm="nids").tolist()


@pytest.mark.parametrize("dimension, compression, bits", [
    (100, "none", 6400), (100, {"type": "top-k", "k": 7}, 7 * 71),
    (128, {"type": "top-k", "k": 7}, 7 * 71), (129, {"type": "top-k", "k": 129}, 129 * 72),
    (1, {"type": "top-k", "k": 1}, 64), (100, {"type": "random-k", "k": 7}, 8 * 64),
    (100, {"type": "quantize", "levels": 1}, 64 + 200),
    (100, {"type": "quantize", "levels": 15}, 64 + 500),
    (100, {"type": "quantize", "levels": 16}, 64 + 600)])
def test_the_bits_of_a_message(work, dimension, compression, bits):
    vectors = {"async-admm": 1, "sync-admm": 1, "daspdsds": 2, "diging": 2, "choco-sgd": 1,
               "async-pg-extra": 1.5, "gossip-gradient": 1}
    results = work.run(scenario([{"type": name, "compression": compression} for name in vectors],
                                {"dimension": dimension}, stop={"time": 3}))
    assert [float(run["bits"]) / int(run["messages"]) for run in results.table("runs")] == [
        64 + count * bits for count in vectors.values()]


def test_bandwidth_is_spent_on_the_compressed_size(work):
    algorithm = {"type": "choco-sgd", "step": 0, "compression": {"type": "random-k", "k": 2}}
    results = work.run(scenario([algorithm], {"type": "average", "dimension": 50}, clocks="ready",
                                compute=1, network={"bandwidth": 64}, stop={"time": 50}))
    assert results.column("runs", "updates") == [6 * 10]  # 4 to send, and 1 to compute.


@pytest.mark.parametrize("topology", ["ring", "star", "complete"])
def test_choco_gossip_is_exact_under_any_compression(work, topology):
    compressions = [*({"type": kind, "k": k} for kind in ("top-k", "random-k") for k in (1, 9, 12)),
                    *({"type": "quantize", "levels": levels} for levels in (1, 3, 1000))]
    results = work.run(scenario(
        [{"type": "choco-sgd", "label": f"{k} {weights}", "step": 0, "compression": compression,
          "weights": weights}
         for k, compression in enumerate(compressions)
         for weights in ("metropolis", "best-constant")],
        {"type": "average", "dimension": 12}, topology={"type": topology, "agents": 10},
        stop={"time": 20000, "error": 1e-20}))
    assert {run["status"] for run in results.table("runs")} == {"reached"}


def test_best_constant_weights_stay_stable_where_the_spectrum_is_estimated(work):
    results = work.run(scenario([{"type": "choco-sgd", "step": 0, "weights": "best-constant"}],
                                {"type": "average", "values": [1, -1] * 400}, agents=800,
                                stop={"time": 20}))
    assert results.column("runs", "error")[0] < 1


def test_noise_sets_a_floor_that_grows_with_its_variance(work):
    """In a pair, x⁺ = (x + x_w + noise)/2 − (x − c)/2. The difference of the two x follows
    d⁺ = −d/2 + n and their mean m⁺ = m/2 + n', so each x has the variance σ²/3."""
    results = work.run(scenario([{"type": "sync-gradient", "step": 0.5, "power": 0}],
                                {"type": "average", "values": 0}, stop={"time": 20},
                                topology={"type": "path", "agents": 2}, replications=2000,
                                network={"noise": 0.3}, record={"points": 1}))
    assert np.mean(results.column("runs", "error")) == pytest.approx(0.03, rel=4 / 2000 ** 0.5)


@pytest.mark.parametrize("algorithm, keys, cause, able", [
    ({"type": "async-admm", "batch": 3}, {}, "async-admm cannot take it", "diging"),
    ({"type": "daspdsds", "weights": "lazy"}, {}, "daspdsds cannot take it", "nids"),
    ({"type": "nids", "local_steps": 2}, {}, "nids cannot take it", "sync-gradient"),
    ({"type": "push-sum", "compression": "none"}, {}, "push-sum cannot take it", "choco-sgd"),
    ({"type": "gradient-tracking", "compression": "none"}, {}, "cannot take it", "diging"),
    ("push-sum", {"network": {"noise": 1}}, "sends running totals", "gossip-average"),
    ("gradient-tracking", {"network": {"noise": 1}}, "sends running totals", "diging"),
    ("accelerated-gossip", {"problem": {"type": "average", "start": 1}}, "problem.start", "nids"),
    ("apapc", {"problem": HEART | {"l2": 0}}, "strongly convex", "nids"),
    ({"type": "nids", "batch": 3}, {}, "has no rows of data", "softmax"),
    ({"type": "nids", "estimator": "saga"}, {}, 'needs "batch"', ""),
    ({"type": "choco-sgd", "step": 0}, {"problem": "quadratic"}, "CHOCO-gossip", "average"),
    ({"type": "nids", "compression": {"type": "top-k", "k": 2}}, {}, "the dimension", "")])
def test_a_setting_that_cannot_work_is_refused(work, algorithm, keys, cause, able):
    message = work.refuse(scenario([algorithm], **{"problem": "average", **keys}))
    assert cause in message and able in message.split(cause)[1]


@pytest.mark.parametrize("network", [{"loss": 0.3},
                                     {"link_failures": {"mean_up": 50, "mean_down": 50}}])
def test_accelerated_gossip_gives_up_speed_to_stay_stable(work, network):
    ring = scenario(["accelerated-gossip"], "average", agents=200, clocks="poisson",
                    stop={"time": 5000})
    perfect = work.check(ring)["algorithms"][0]["parameters"]
    faulty = f"network={json.dumps(network)}"
    errors = work.run(ring, faulty).column("curves", "error")
    assert errors[-1] < errors[0] / 10
    assert work.run(ring, faulty, *(f"algorithms.0.{key}={perfect[key]}" for key in (
        "step", "drift"))).column("runs", "error")[0] > errors[0]


@pytest.mark.parametrize("keys", [
    {"network": {"delay": 10}}, {"network": {"loss": 0.8}},
    {"network": {"link_failures": {"mean_up": 50, "mean_down": 50}}},
    {"network": {"agent_failures": {"mean_up": 50, "mean_down": 50}}},
    {"clocks": {"rate": {"1": 30, "default": 1}}},
    {"clocks": "ready", "compute": {"type": "exponential", "mean": {"2": 10, "default": 1}}}])
@pytest.mark.parametrize("topology", ["star", "complete"])
def test_the_relaxation_of_async_pg_extra_allows_for_old_news(work, topology, keys):
    results = work.run(scenario(["async-pg-extra"], {"curvature": {"1": 50, "default": 0.5}},
                                topology={"type": topology, "agents": 12},
                                stop={"time": 2e5, "error": 1e-10}, **keys))
    assert results.table("runs")[0]["status"] == "reached"
