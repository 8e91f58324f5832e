"""`auto` against NumPy. tests/sim/algorithms compares it with other steps."""

import statistics

import numpy as np
import pytest

from program import ROOT

HEART = ROOT / "scenarios/data/heart_scale"
LOGISTIC = f"""
topology: {{type: ring, agents: 8}}
problem: {{type: logistic, l2: 1, data: {{path: {HEART}}}}}
algorithms: [async-admm]
stop: {{time: 1e5, error: 1e-8}}
"""


def test_rho_comes_from_the_hessian_at_the_optimum(work):
    rows = np.zeros((270, 13))
    for row, line in zip(rows, HEART.read_text().splitlines()):
        for column, value in (entry.split(":") for entry in line.split()[1:]):
            row[int(column) - 1] = float(value)
    described = work.check(LOGISTIC, "topology.type=complete", "algorithms.0.components=all")
    chances = 1 / (1 + np.exp(-rows @ described["optimum"]))
    values = np.linalg.eigvalsh((rows.T * chances * (1 - chances)) @ rows + np.eye(13)) / 8
    assert described["algorithms"][0]["parameters"]["rho"] == pytest.approx(
        statistics.geometric_mean([values[0], values[-1]]), rel=0.1)
