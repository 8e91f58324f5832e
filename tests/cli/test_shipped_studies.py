"""Each shipped study shows what docs/study-examples.md says, also with fewer replications."""

import math
import re

import numpy as np
import pytest

from program import ROOT

pytestmark = pytest.mark.slow


def run_study(work, name, replications):
    results = work.run(ROOT / "scenarios/studies" / f"{name}.yaml", f"replications={replications}")
    assert set(results.column("statistics", "censored")) == {0}
    return results


def medians(results, label, outcome="time_to_error", **where):
    return results.column("statistics", outcome, algorithm=label, **where)


def test_topology(work):
    results = run_study(work, "topology", 5)
    names = [point["values"]["topology"] for point in results.summary["points"]]
    admm, daspdsds = (dict(zip(names, medians(results, label)))
                      for label in ("async-admm", "daspdsds"))
    assert max(daspdsds, key=daspdsds.get) == "path"
    assert min(daspdsds, key=daspdsds.get) == max(admm, key=admm.get) == "complete"
    assert admm["torus"] > 2 * admm["star"]
    for name in ("star", "torus"):
        assert medians(results, "daspdsds", "algebraic_connectivity", topology=name) == (
            pytest.approx([1]))
    for name in ("path", "ring", "binary tree", "star"):
        assert daspdsds[name] / 2 < admm[name] < daspdsds[name]


def test_network_size(work):
    results = run_study(work, "network-size", 3)
    ring, regular = (medians(results, "async-admm", topology=name)[2:]
                     for name in ("ring", "random 4-regular"))
    assert ring == pytest.approx([ring[0] * factor for factor in (1, 2, 4, 8)], rel=0.2)
    assert max(regular) < 1.3 * min(regular)


def test_activation(work):
    results = run_study(work, "activation", 5)
    chances = medians(results, "daspdsds", "clocks.probability")
    free, waiting = medians(results, "daspdsds"), medians(results, "distributed-admmds+")
    assert free[-1] == waiting[-1]
    assert free == pytest.approx([free[-1] / chance for chance in chances], rel=0.2)
    assert all(slow > 1.9 * fast for chance, fast, slow in zip(chances, free, waiting)
               if chance <= 0.4)
    assert set(medians(results, "distributed-admmds+", "updates_to_error")) == {16 * free[-1]}


def test_rho(work):
    results = run_study(work, "rho", 120)
    rates = medians(results, "async-admm", "rate")
    assert medians(results, "async-admm", "algorithms.async-admm.rho")[rates.index(max(rates))] == 1
    assert max(rates[0], rates[-1]) < max(rates) / 6
    # Near the best penalty a few runs carry the mean, and their scatter understates its error.
    points = [0, 1, 2, 6, 7, 8]
    errors = np.reshape(results.column("curves", "error"), (9, 120, -1))[points]
    mean, exact = (np.reshape(results.column(*source), (9, -1))[points]
                   for source in (("quantiles", "error_mean"), ("expected", "error")))
    assert (abs(mean - exact) < 4 * errors.std(axis=1, ddof=1) / 120 ** 0.5 + 1e-12).all()


def test_delay_and_loss(work):
    results = run_study(work, "delay-and-loss", 5)
    labels = ["async-admm", "sync-admm, resending always", "sync-admm"]
    free, eager, asking = (medians(results, label) for label in labels)
    assert all(fast < min(slow) for fast, *slow in zip(free, eager, asking))
    for times in (free, eager, asking):
        perfect, lossy, delayed, both = (times[point] for point in (0, 4, 20, 24))
        assert 2 * perfect < min(delayed, lossy) and max(delayed, lossy) < both
    assert eager[24] < asking[24]
    many, few = (medians(results, label, "messages_to_error") for label in labels[1:])
    assert all(2 * few[point] < many[point] for point in range(25) if point % 5 < 3)


def test_link_failures(work):
    results = run_study(work, "link-failures", 7)
    times = {label: medians(results, label) for label in ("async-admm", "daspdsds", "sync-admm")}
    for each in times.values():
        assert each[2] < 1.35 * each[0] and 3 < each[7] / each[5] < 8
    ratios = [slow / fast for fast, slow in zip(times["async-admm"], times["sync-admm"])]
    assert 1 < ratios[0] < 2 and ratios[-1] > 3


def test_asynchrony(work):
    results = run_study(work, "asynchrony", 10)

    def ratio(sigma, bandwidth, label="daspdsds"):
        where = {"compute.sigma": sigma, "network.bandwidth": bandwidth}
        own, twin = (medians(results, each, **where)[0] for each in (label, "distributed-admmds+"))
        return own / twin

    # Without scatter the iterates are the same, and a round is one step and one message.
    for bandwidth in (1000, 1000000):
        where = {"compute.sigma": 0, "network.bandwidth": bandwidth}
        rounds = medians(results, "distributed-admmds+", "updates_to_error", **where)[0] / 36
        for label, bits in (("daspdsds", 64 * 201), ("distributed-admmds+", 64 * 101)):
            assert medians(results, label, **where) == pytest.approx(
                [rounds + (rounds - 1) * bits / bandwidth], rel=1e-12)
    assert ratio(1, 100000) < 0.6 and ratio(1.5, 10000) < 0.6
    assert ratio(1, 1000) > 1.5 and ratio(2, 1000000) > 1
    assert all(ratio(sigma, 10000, "with a barrier") > 1.1 for sigma in (0.5, 1, 1.5, 2))


def test_tuned(work):
    results = work.run(ROOT / "scenarios/studies/tuned.yaml", "replications=3")
    times = {row["algorithm"]: float(row["time_to_error"]) for row in results.table("statistics")}
    assert len(times) == len(results.table("tuning", chosen=1)) == 9
    assert sorted(times, key=times.get)[:2] == ["async-admm", "daspdsds"]
    assert {label for label in times if times[label] == math.inf} == {
        "sync-gradient", "gossip-gradient"}
    for label in ("daspdsds", "distributed-admmds+", "pg-extra"):
        assert re.search(f'tuning .*"{re.escape(label)}".* outside the', results.stderr)
    # The methods that are tuned beyond their theorem share one warning.
    beyond = [each["label"] for each in results.summary["points"][0]["algorithms"]
              if "theorem" in "".join(each["tuning"]["warnings"])]
    warnings = re.findall("^warning.*", results.stderr, re.MULTILINE)
    assert len(beyond) > 2 and len(warnings) == 2
    assert re.findall('"(.*?)"', warnings[0]) == beyond


def test_fastest(work):
    results = run_study(work, "fastest", 9)
    uniform, metropolis, fastest = (medians(results, "gossip-average", neighbor_selection=rule)
                                    for rule in ("uniform", "metropolis", "fastest"))
    assert uniform[0] > 5 * fastest[0]
    assert all(best < 1.05 * min(others) for best, *others in zip(fastest, uniform, metropolis))
    assert all(other > 0.9 * even for even, other in zip(uniform, metropolis))


def test_activation_rate(work):
    results = run_study(work, "activation-rate", 20)
    for label in ("daspdsds", "distributed-admmds+"):
        assert medians(results, label, "rate") == pytest.approx(
            medians(results, label, "expected_rate"), rel=0.1)
    free, waiting = (medians(results, label, "expected_rate")
                     for label in ("daspdsds", "distributed-admmds+"))
    assert free[-1] == pytest.approx(waiting[-1]) and free[0] > 2 * waiting[0]
