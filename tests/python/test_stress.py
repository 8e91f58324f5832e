"""`gs.stress`, on methods whose mistakes are known."""

import numpy as np
import pandas as pd
import pytest

import gossipsim as gs
import planted
from cases import load_case, with_a_fault_less
from program import data_files
from samples import Quiet, command

pytestmark = pytest.mark.filterwarnings("ignore::gossipsim.ScenarioWarning")

MISTAKES = {
    planted.NoCheckForStaleMessages: ("delay", "biased"),
    planted.SharesWithoutTotals: ("loss", "biased"),
    planted.TotalsKeptOverAReset: ("reset", "biased"),
    planted.ResendsWithoutDropping: ("loss", "diverges"),
    planted.AtomicExchange: ("delay", "biased"),
    planted.WaitsForEver: ("loss", "stalls"),
    planted.TrustsTheOrder: ("delay", "raises"),
    planted.GivesUpOnSilentNeighbours: ("partition", "stalls"),
    planted.KnowsEveryRequest: ("reset", "raises"),
    planted.AssumesEqualRates: ("straggler", "biased")}


def on_a_ring(*methods):
    return {"topology": {"type": "ring", "agents": 5}, "problem": "average",
            "algorithms": list(methods)}


def final_error(case, method):
    return gs.run(case, plugins=[method], jobs=1).runs.error[0]


@pytest.mark.parametrize("method", MISTAKES, ids=lambda method: method.__name__)
def test_a_planted_mistake_is_found_with_cases_that_need_each_fault(method):
    found = gs.stress(on_a_ring(method))
    rows = found.table.set_index("fault")
    fault, verdict = MISTAKES[method]
    assert (rows.verdict["none"], rows.verdict[fault]) == ("holds", verdict)
    # A falling step leaves some error at any time.
    falls = found.trials.falling[0]
    for row in rows[rows.case != ""].itertuples():
        text = found.cases[row.case]
        case = load_case(text)
        error = np.inf
        if row.verdict == "raises":
            with pytest.raises((KeyError, ValueError)) as raised:
                final_error(case, method)
            assert "planted.py" in text and f"#   {raised.typename}: {raised.value}" in text
        else:
            error = final_error(case, method)
            assert not error < 1e-6, text
        lesser = list(with_a_fault_less(case))
        assert lesser, text
        for each in lesser:
            assert final_error(each, method) < (min(error / 4, 0.1) if falls else 1e-7), text


@pytest.mark.parametrize("method", [planted.RunningTotals, planted.AskingAdmm])
def test_the_methods_that_they_were_planted_in_are_not_accused(method):
    table = gs.stress(on_a_ring(method)).table
    assert set(table.verdict) <= {"holds", "unclear"} and sum(table.verdict == "holds") >= 8


def test_the_call_and_the_command_write_the_same_files_for_any_jobs(tmp_path):
    scenario = tmp_path / "s.yaml"
    scenario.write_text("{topology: {type: ring, agents: 4}, algorithms: [trusts-the-order, nids]}")
    shares = []
    found = gs.stress(scenario, tmp_path / "call", plugins=[planted.__file__], trials=6, jobs=1,
                      plots=False, progress=shares.append)
    command("stress", scenario, "--out", tmp_path / "command", "--plugin", planted.__file__,
            "--trials", 6, "--jobs", 2, "--no-plots")
    assert data_files(tmp_path / "call") == data_files(tmp_path / "command")
    assert shares == sorted(shares) and shares[-1] == 1
    written = pd.read_csv(tmp_path / "call/stress.csv").fillna({"case": ""})
    pd.testing.assert_frame_equal(found.table, written, check_dtype=False)
    case = tmp_path / "command" / found.table.case[found.table.verdict == "raises"].iloc[0]
    assert case.with_suffix(".html").exists()
    assert "overtaken" in command("run", case, "--plugin", planted.__file__, "--out",
                                  tmp_path / "run", status=1).stderr


def test_findings_in_memory_can_be_shown_and_saved_with_their_inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = np.random.default_rng(0).normal(size=(12, 3))
    scenario = {"topology": {"type": "ring", "agents": 3},
                "problem": {"type": "least-squares", "l2": 1, "data": (rows, rows.sum(1))},
                "algorithms": [{"type": "async-admm", "label": "<b>"}, planted.TrustsTheOrder]}
    found = gs.stress(scenario, trials=3)
    assert list(tmp_path.iterdir()) == []
    assert "&lt;b&gt;" in found._repr_html_() and "raises" in repr(found)
    assert len(found.plot("trusts-the-order").axes) > 8
    with pytest.raises(gs.InputError, match="these do: <b>, trusts-the-order"):
        found.plot("other")
    found.save("saved")
    assert "has overtaken another" in (tmp_path / "saved/report.html").read_text()
    assert gs.check("saved/scenario.yaml", plugins=[planted.TrustsTheOrder])["rows"] == 12


class FailsAtOnce(Quiet):
    def __init__(self, agent):
        raise OSError("no start")


class TalksForEver(Quiet):
    def on_wake(self, agent):
        agent.send(0, 0)

    def on_message(self, agent, message):
        agent.send(message.link, 0)


class IsInterrupted(Quiet):
    def on_wake(self, agent):
        raise KeyboardInterrupt


@pytest.mark.parametrize("method, verdict, told", [
    (FailsAtOnce, "raises", "OSError: no start"), (TalksForEver, "stalls", "time stands still"),
    (Quiet, "biased", "falls no further")])
def test_a_method_that_never_works_has_one_row(method, verdict, told):
    found = gs.stress(on_a_ring(method), patience=0.05)
    assert found.table[["fault", "verdict"]].values.tolist() == [["none", verdict]]
    assert told in found.cases[found.table.case[0]]


def test_an_interruption_is_no_finding():
    with pytest.raises(KeyboardInterrupt):
        gs.stress(on_a_ring(IsInterrupted))


@pytest.mark.parametrize("keys", [{"trials": 0}, {"patience": 0}, {"patience": "1"}, {"jobs": 0}])
def test_a_bad_argument_is_named(keys):
    with pytest.raises(gs.InputError, match=next(iter(keys))):
        gs.stress(on_a_ring("push-sum"), **keys)
