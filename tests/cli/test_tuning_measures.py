"""What decides between trials, on public data and in the printed table."""

import math
import os
from pathlib import Path

import pytest

from program import BASIC

CLASSES = """
topology: {type: ring, agents: 6}
problem:
  type: logistic
  l2: 1
  data: {type: clusters, rows: 120, features: 6, distance: 2}
  split: by-label
  test: {share: 0.3}
clocks: periodic
algorithms: [{type: sync-gradient, power: 0}]
tune: {replications: 1}
stop: {time: 30}
"""


@pytest.mark.skipif("GOSSIPSIM_CORPUS" not in os.environ, reason="GOSSIPSIM_CORPUS is not set")
@pytest.mark.slow
def test_tuning_without_a_target_gives_a_good_model(work):
    sets = [f"problem.data={{path: {Path(os.environ['GOSSIPSIM_CORPUS']).absolute()}/a1a}}",
            "problem.test.share=0.2", "topology.agents=9", "algorithms.0.batch=8", "tune=true",
            "stop.time=500", "record.points=1"]
    old, new = (work.run(CLASSES, *sets, f"behavior={behavior}").column("runs", "test_loss")[0]
                for behavior in (2, 3))
    assert old > math.log(2) and new == pytest.approx(0.41, abs=0.01)


def test_passes_decide_where_a_method_reads_data(work):
    results = work.run(BASIC, "problem=average", "algorithms=[sync-admm, gossip-average]",
                       "clocks=periodic", "tune={by: passes}",
                       "stop={time: 900, error: 1e-8, hold: 0.25}")
    admm, average = results.table("tuning", chosen=1)
    assert (admm["by"], average["by"]) == ("passes", "time")
    assert float(admm["cost"]) == pytest.approx(results.column("runs", "passes")[0])
    assert results.table("tuning", algorithm="sync-admm", status="cut")
    assert results.stdout.split()[1] == "passes_to_error"
