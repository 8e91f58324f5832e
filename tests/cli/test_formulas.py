"""The synchronous methods against their papers' recursions, written with matrices."""

import numpy as np
import pytest

from program import KITE

EDGES = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 2)]
A = np.array([1.46, 0.9, 0.56, 0.52, 1.72])
C = np.array([3.48, 2.38, 3.61, -1.98, -1.8])
L1_SHARE, ROUNDS = 0.1, 9
SCENARIO = KITE + f"""
problem: {{curvature: {A.tolist()}, center: {C.tolist()}, l1: {5 * L1_SHARE}}}
clocks: periodic
stop: {{time: {ROUNDS}}}
record: {{states: true}}
"""


def shrink(x, amount):
    return np.sign(x) * np.maximum(abs(x) - amount, 0)


def gradient(x):
    return A * (x - C)


def metropolis():
    degree = np.bincount(np.ravel(EDGES))
    weights = np.zeros((5, 5))
    for v, w in EDGES:
        weights[v, w] = weights[w, v] = 1 / (1 + max(degree[v], degree[w]))
    return weights + np.diag(1 - weights.sum(axis=1))


def final_states(work, algorithm, *sets):
    return pytest.approx(
        work.run(SCENARIO, f"algorithms=[{algorithm}]", *sets).column("states", "x1"), abs=1e-12)


def test_sync_gradient(work):
    x = np.zeros(5)
    for k in range(1, ROUNDS + 1):
        step = 0.4 / k ** 0.7
        x = shrink(metropolis() @ x - step * gradient(x), step * L1_SHARE)
    assert x == final_states(work, "{type: sync-gradient, step: 0.4, power: 0.7}")


def test_pg_extra(work):
    w, step = metropolis(), 0.4
    before = np.zeros(5)
    z = w @ before - step * gradient(before)
    x = shrink(z, step * L1_SHARE)
    for _ in range(ROUNDS - 1):
        z = z + w @ x - (before + w @ before) / 2 - step * (gradient(x) - gradient(before))
        before, x = x, shrink(z, step * L1_SHARE)
    assert x == final_states(work, "{type: pg-extra, step: 0.4}")
    # On a graph this small and costs this uneven, the theorem's bound is what limits auto.
    automatic = work.check(SCENARIO, "algorithms=[pg-extra]", "problem.curvature=[9, 0, 0, 0, 1]")[
        "algorithms"][0]["parameters"]
    assert automatic["step"] == pytest.approx(0.95 * (1 + np.linalg.eigvalsh(w)[0]) / 9)


def test_gradient_tracking(work):
    links = np.eye(5)
    for v, w in EDGES:
        links[v, w] = links[w, v] = 1
    others, shares = links - np.eye(5), links.sum(axis=1)
    x, z, y, given = np.zeros(5), np.zeros(5), gradient(np.zeros(5)), np.zeros(5)
    for _ in range(ROUNDS):
        heard, z = others @ z, x - 0.2 * y
        before, x = x, (z + heard) / shares
        given = y = (y + others @ given + gradient(x) - gradient(before)) / shares
    assert x == final_states(work, "{type: gradient-tracking, step: 0.2}", "problem.l1=0")


@pytest.mark.parametrize("components, written, sets", [
    ([[2, 1, 3], [3, 4, 5]], None, []),
    ([[3, 2, 4, 5], [1, 2], [4, 5]], None, []),
    ([[1, 2, 3, 4, 5]], "all", ["topology={type: star, agents: 5}"]),
    ([[1, 2, 3, 4, 5]], "all", ["topology={type: complete, agents: 5}"])])
def test_sync_admm_on_components(work, components, written, sets):
    member = np.array([[v + 1 in group for v in range(5)] for group in components], dtype=float)
    count, rho = member.sum(axis=0), 0.7
    z, b = np.zeros(5), np.zeros(5)
    for _ in range(ROUNDS):
        x = shrink(A * C + rho * count * (z - b), L1_SHARE) / (A + rho * count)
        z = member.T @ (member @ x / member.sum(axis=1)) / count
        b += x - z
    algorithm = f"{{type: sync-admm, rho: {rho}, components: {written or components}}}"
    assert x == final_states(work, algorithm, *sets)


def test_gossip_average_takes_pairwise_means(work):
    results = work.run(KITE + """
problem: {type: average, values: [8, 0, 2, 1, 7]}
clocks: {type: script, wakeups: [[1, 1, 2], [2, 3, 2]]}
algorithms: [gossip-average]
record: {states: true}""")
    assert results.column("states", "x1") == [4, 3, 3, 1, 7]
