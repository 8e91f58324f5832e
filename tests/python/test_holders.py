"""Who holds which rows, as Python can say it. tests/cli has the files."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gossipsim as gs
from samples import assert_same_tables, classified_rows, ring

MATRIX, LABELS = classified_rows(20, 3)
COUNTS = [2, 0, 7, 1, 10]
OWNERS = np.repeat([1, 2, 3, 4, 5], COUNTS)
FRAME = pd.DataFrame(MATRIX, columns=["a", "b", "c"])


def learning(**keys):
    return ring("daspdsds", problem={"type": "logistic", "l2": 1, **keys})


def by_agent(form=lambda rows: rows):
    return [(form(MATRIX[OWNERS == agent]), LABELS[OWNERS == agent]) for agent in range(1, 6)]


def owned(path):
    return {"data": (MATRIX, LABELS), "split": {"type": "owners", "path": path}}


@pytest.mark.parametrize("keys", [
    owned(OWNERS.astype(float)), owned(OWNERS.tolist()), owned(OWNERS.astype(str)),
    {"data": (FRAME, LABELS), "split": {"type": "owners", "path": pd.Series(OWNERS)}},
    {"data": FRAME.assign(y=LABELS, site=OWNERS), "split": {"type": "owners", "column": "site"}},
    {"data": pd.DataFrame(np.c_[MATRIX[:, 0], OWNERS, MATRIX[:, 1:], LABELS]),
     "split": {"type": "owners", "column": 1}},
    {"data": by_agent()}, {"data": by_agent(), "split": "owners"},
    {"data": [pair if len(pair[1]) else None for pair in by_agent(np.ndarray.tolist)]},
    {"data": by_agent(sparse.csr_matrix)}, {"data": by_agent(pd.DataFrame)}])
def test_every_form_gives_the_same_runs(keys):
    assert gs.check(learning(**keys))["rows_per_agent"] == COUNTS
    assert_same_tables(gs.run(learning(**keys)), gs.run(learning(**owned(OWNERS))))


def test_two_agents_pairs_are_not_taken_for_one_pair():
    halves = [(MATRIX[:8], LABELS[:8]), (MATRIX[8:], LABELS[8:])]
    facts = gs.check(learning(data=(MATRIX, LABELS)),
                     set={"topology": {"type": "path", "agents": 2}, "problem.data": halves})
    assert facts["rows_per_agent"] == [8, 12]


def test_saved_results_run_again_without_python(work):
    ours = gs.run(learning(data=by_agent()), out="out", plots=False)
    assert_same_tables(ours, gs.load(work.run(work.folder / "out/scenario.yaml", out="b").folder))


@pytest.mark.parametrize("keys, words", [
    (owned(OWNERS - 1), 'row 1 is "0", but there is no such agent'),
    (owned(OWNERS[1:]), "19 owners, but"),
    ({"data": by_agent()[:4]}, "rows for 4 agents, but the network has 5"),
    ({"data": by_agent(), "split": "shuffled"}, "already says"),
    ({"data": [(MATRIX, LABELS), (MATRIX[:, 1:], LABELS)]}, "different numbers of features"),
    ({"data": [(MATRIX[1:], LABELS), (MATRIX, LABELS[1:])]}, "item 0 has 19 rows"),
    ({"data": (FRAME, LABELS), "split": {"type": "owners", "path": pd.Series(OWNERS)[::-1]}},
     "different indexes")])
def test_what_does_not_fit_is_refused(keys, words):
    with pytest.raises(gs.InputError, match=words):
        gs.check(learning(**keys))
