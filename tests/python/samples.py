"""Scenarios and helpers that the package's tests share."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import gossipsim as gs
from program import ROOT

EXAMPLES = ROOT / "examples" / "python"
PLUGIN = EXAMPLES / "methods.py"
TABLES = ["curves", "runs", "statistics", "quantiles", "states", "expected", "tuning", "activation"]
COMMAND = [sys.executable, "-c",
           "import sys; from gossipsim.simulation.command import main; sys.exit(main())"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": os.pathsep.join(
    [str(Path(gs.__file__).parents[1]), str(ROOT / "tests/python"), str(ROOT / "tests/cli")])}

RING = {"topology": {"type": "ring", "agents": 5}, "stop": {"time": 10}}
FAULTY = {"delay": {"type": "exponential", "mean": 0.7}, "loss": 0.25}


class Quiet(gs.Protocol):
    """A base that does nothing."""

    def on_wake(self, agent):
        agent.count_update()

    def on_message(self, agent, message):
        pass

    def estimate(self):
        return 0.0


def ring(*algorithms, **keys):
    return {**RING, "algorithms": list(algorithms), **keys}


def classified_rows(rows=60, features=4, seed=0):
    draw = np.random.default_rng(seed)
    matrix = draw.normal(size=(rows, features))
    return matrix, np.sign(matrix.sum(1) + draw.normal(size=rows))


def states(results, label):
    return results.states[results.states.algorithm == label].filter(regex=r"^x\d").to_numpy()


def assert_same_tables(ours, theirs):
    for name in TABLES:
        if getattr(ours, name) is not None or getattr(theirs, name) is not None:
            pd.testing.assert_frame_equal(getattr(ours, name), getattr(theirs, name),
                                          check_exact=True)


def finish(command, status=0, **options):
    process = subprocess.run(list(map(str, command)), env=ENVIRONMENT, capture_output=True,
                             text=True, timeout=300, **options)
    assert process.returncode == status, process.stderr
    return process


def command(*arguments, status=0):
    return finish([*COMMAND, *arguments], status)


def start_script(text, **options):
    return subprocess.Popen([sys.executable, "-c", text], env=ENVIRONMENT, text=True,
                            stdout=subprocess.PIPE, **options)
