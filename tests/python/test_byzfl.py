"""The rules and attacks against ByzFL's, where the definitions are the same."""

import importlib
import importlib.util
import sys
import types

import numpy as np
import pytest

import gossipsim as gs
from samples import states

FOUND = importlib.util.find_spec("byzfl")
pytestmark = pytest.mark.skipif(not FOUND, reason="needs ByzFL; see scripts/test-torch")

HONEST = np.random.default_rng(3).normal(size=(9, 4))


def byzfl(part):
    # The package itself imports its training framework, which needs much more installed.
    package = sys.modules.setdefault("byzfl", types.ModuleType("byzfl"))
    package.__path__ = FOUND.submodule_search_locations
    return importlib.import_module(f"byzfl.{part}")


@pytest.mark.parametrize("rule, name, arguments", [
    ("mean", "Average", {}), ({"type": "median", "faulty": 2}, "Median", {}),
    ({"type": "trimmed-mean", "faulty": 2}, "TrMean", {"f": 2})])
@pytest.mark.parametrize("attack, attack_name, attack_arguments", [
    ("sign-flip", "SignFlipping", {}), ({"type": "constant", "value": np.inf}, "Inf", {}),
    # ByzFL adds its deviations, and divides the variance by one less.
    ({"type": "alie", "z": 1.2}, "ALittleIsEnough", {"tau": -1.2 * np.sqrt(8 / 9)})])
def test_one_round_of_a_server(rule, name, arguments, attack, attack_name, attack_arguments):
    # With a step of 1, each client's change is its center.
    results = gs.run({
        "topology": {"type": "star", "agents": 12}, "clocks": "periodic", "stop": {"time": 1},
        "problem": {"dimension": 4, "curvature": [0] + [1] * 11,
                    "center": [0, *HONEST.tolist(), 5, 5]},
        "adversary": {"agents": [11, 12], "attack": attack}, "record": {"states": True},
        "algorithms": [{"type": "fedavg", "step": 1, "aggregate": rule}]})
    lie = getattr(byzfl("attacks"), attack_name)(**attack_arguments)(HONEST)
    expected = getattr(byzfl("aggregators"), name)(**arguments)(np.vstack([HONEST, lie, lie]))
    np.testing.assert_allclose(states(results, "fedavg")[0], expected, rtol=0, atol=1e-12)
