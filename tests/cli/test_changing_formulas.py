"""Rounds on directed and changing graphs against their recursions, written with matrices."""

import json
import random

import numpy as np
import pytest

from graphs import edges, in_disconnected_turns, sequence, strongly_connected
from rows import states, write_table

AGENTS, FEATURES, L2, STEP = 7, 3, 0.5, 0.004
DRAW = np.random.default_rng(5)
A, B = DRAW.normal(size=(AGENTS, 3, FEATURES)), DRAW.normal(size=(AGENTS, 3))
EYE = np.eye(AGENTS)
FAULTY = {"network": {"loss": 0.3, "delay": {"type": "exponential", "mean": 2},
                      "link_failures": {"mean_up": 30, "mean_down": 3}},
          "clocks": "poisson", "stop": {"time": 4000, "updates": 40 * AGENTS}}
NETWORKS = {
    "perfect": ({}, {}), "faulty": (FAULTY, {}), "always": (FAULTY, {"resend": "always"}),
    "barrier": (FAULTY, {"barrier": True}),
    "ready": ({**FAULTY, "clocks": "ready", "compute": {"type": "exponential", "mean": 1},
               "network": {**FAULTY["network"], "bandwidth": 5000, "aware": True}}, {}),
}


def gradient(x):
    return np.einsum("vrj,vr->vj", A, np.einsum("vrj,vj->vr", A, x) - B) + L2 / AGENTS * x


def heard(links):
    matrix = np.zeros((AGENTS, AGENTS))
    for sender, receiver in links:
        matrix[receiver - 1, sender - 1] = 1
    return matrix


def push_matrix(links):
    return (EYE + heard(links)) / (1 + heard(links).sum(axis=0))


def metropolis(links):
    adjacent = np.maximum(heard(links), heard(links).T)
    degree = adjacent.sum(axis=1)
    weights = adjacent / (1 + np.maximum.outer(degree, degree))
    return weights + np.diag(1 - weights.sum(axis=1))


def push_diging(x, matrices):
    u, w, y = x, np.ones((AGENTS, 1)), gradient(x)
    for c in matrices:
        u, w = c @ (u - STEP * y), c @ w
        before, x = x, u / w
        y = c @ y + gradient(x) - gradient(before)
        yield x


def gradient_push(x, matrices):
    u, w = x, np.ones((AGENTS, 1))
    for k, c in enumerate(matrices, 1):
        u, w = c @ (u - STEP / k**0.5 * gradient(x)), c @ w
        x = u / w
        yield x


def diging(x, matrices):
    y = gradient(x)
    for w in matrices:
        before, x = x, w @ x - STEP * y
        y = w @ y + gradient(x) - gradient(before)
        yield x


def sync_gradient(x, matrices):
    for k, w in enumerate(matrices, 1):
        x = w @ x - STEP / k**0.5 * gradient(x)
        yield x


# The recursion, its matrix, and whether the graph is directed and changes.
CASES = [(push_diging, push_matrix, True, True), (push_diging, push_matrix, True, False),
         (gradient_push, push_matrix, True, True), (gradient_push, push_matrix, True, False),
         (diging, metropolis, False, True), (sync_gradient, metropolis, False, True)]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("network", NETWORKS)
@pytest.mark.parametrize("recursion, matrix, directed, changes", CASES)
def test_every_agent_is_at_a_round_of_the_recursion(work, recursion, matrix, directed, changes,
                                                    network, seed):
    draw = random.Random(seed)
    links = strongly_connected(draw, AGENTS)
    turns = in_disconnected_turns(draw, links) if changes else [links]
    start = [[0, 0, 0], [1, -2, 0.5], [0, 0, 0]][seed]
    keys, own_keys = NETWORKS[network]
    results = work.run(json.dumps({
        "seed": seed,
        "topology": sequence(turns, "round", directed) if changes else edges(links, directed),
        "problem": {"type": "least-squares", "l2": L2, "start": start, "data": {
            "path": write_table(work, "rows.csv", A.reshape(-1, FEATURES), B.ravel())}},
        "algorithms": [{"type": recursion.__name__.replace("_", "-"), "step": STEP, **own_keys}],
        "clocks": "periodic", "stop": {"time": 40}, "record": {"states": True}, **keys}))
    matrices = [matrix(turns[k % len(turns)]) for k in range(120)]
    iterates = np.array(list(recursion(np.tile(start, (AGENTS, 1)).astype(float), matrices)))
    distances = abs(iterates - states(results)).max(axis=2)
    assert distances.min(axis=0).max() < 1e-12
    run, = results.table("runs")
    assert (distances.argmin(axis=0) + 1).sum() == int(run["updates"]) == 40 * AGENTS
    assert (int(run["lost"]) > 0) == (network != "perfect")


def test_a_round_costs_one_message_on_each_of_its_links(work):
    turns = [[(1, 2), (2, 3)], [(3, 1)], []]
    results = work.run(json.dumps({
        "topology": sequence(turns, "round", True),
        "problem": {"type": "quadratic", "dimension": 5},
        "clocks": "periodic", "algorithms": ["push-diging", "gradient-push"], "stop": {"time": 8}}))
    # Nine rounds have been sent, the first at time 0: a header, a weight, and two vectors or one.
    assert results.column("runs", "messages") == [9, 9]
    assert results.column("runs", "bits") == [9 * 64 * 12, 9 * 64 * 7]
