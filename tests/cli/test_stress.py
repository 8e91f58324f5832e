"""The command `gossipsim stress`."""

import json
import os
import pty
import re
import subprocess

import pytest
import yaml

from cases import load_case, with_a_fault_less
from program import BASIC, KITE, PROGRAM, ROOT, data_files

RING = "topology: {type: ring, agents: 12}\nproblem: average\n"
AVERAGING = RING + "algorithms: [gossip-average]\n"
HALVING = RING + "algorithms: [{type: gossip-average, gain: 0.5}]\n"
FAULTS = "none delay loss link-failures partition crash reset straggler mixed".split()
FEW = ("--trials", 4)


def row_of(found, fault, **where):
    row, = found.table("stress", fault=fault, **where)
    return row


def case_of(found, fault, **where):
    return found.folder / row_of(found, fault, **where)["case"]


def final_error(work, scenario):
    return work.run(scenario).column("runs", "error")[0]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_one_lost_message_between_two_agents_biases_an_average(work, seed):
    found = work.stress(AVERAGING, "--set", f"seed={seed}")
    assert (found.folder / "stress.csv").read_text().startswith(
        "algorithm,fault,verdict,margin,trials,case\n")
    assert [row["fault"] for row in found.table("stress")] == FAULTS
    assert row_of(found, "loss")["verdict"] == "biased"
    case = case_of(found, "loss")
    assert work.check(case)["agents"] == 2 and case.with_suffix(".html").exists()
    (key, (message,)), = load_case(case.read_text())["network"].items()
    assert key == "messages" and message["lost"]
    run, = work.run(case).table("runs")
    # Of -2 and 6, one moves to 2 alone, so they agree on 0 or 4.
    assert (run["lost"], float(run["error"]), run["status"]) == ("1", 4, "limit")


def test_the_manual_shows_the_table_and_the_case_as_they_are(work):
    page = (ROOT / "docs/stress.md").read_text()
    scenario, case = re.findall(r"```yaml\n(.*?)```", page, re.DOTALL)
    found = work.stress(scenario)
    assert case_of(found, "loss", algorithm="gossip-average").read_text() == case
    shown = re.search(r"```text\n(.*?)```", page, re.DOTALL)[1].splitlines()
    printed = [line.split() for line in found.stdout.splitlines()]
    assert len(shown) > 9 and all(line.split() in printed for line in shown)


@pytest.mark.parametrize("rate", [1, 250])
def test_the_margin_for_delay_is_where_a_sweep_tips_over(work, rate):
    scenario = HALVING + f"clocks: {{rate: {rate}}}\n"
    row = row_of(work.stress(scenario, *FEW), "delay")
    runs = work.run(scenario, f"stop={{time: {20_000 / rate}, error: 1e-12}}",
                    f"sweep={{network.delay: {{from: {0.3 / rate}, to: {3 / rate}, points: 55}}}}")
    tipping = min(float(run["network.delay"]) for run in runs.table("runs", status="diverged"))
    assert row["verdict"] == "diverges"
    assert float(row["margin"]) == pytest.approx(tipping, rel=0.25)


@pytest.mark.parametrize("scenario", [
    AVERAGING, HALVING + "clocks: {rate: 0.01}\nseed: 5",
    RING + "algorithms: [accelerated-gossip]\nnetwork: {delay: 0.4}"])
def test_each_case_fails_and_needs_each_of_its_faults(work, scenario):
    found = work.stress(scenario)
    rows = [row for row in found.table("stress") if row["case"]]
    assert len(rows) >= 6
    for row in rows:
        path = found.folder / row["case"]
        run, = work.run(path).table("runs")
        assert run["status"] == ("diverged" if row["verdict"] == "diverges" else "limit")
        assert float(run["error"]) > 1e-6
        lesser = list(with_a_fault_less(load_case(path.read_text())))
        assert 1 <= len(lesser) <= 4
        assert all(final_error(work, each) < 1e-7 for each in lesser), path.read_text()


def test_the_files_are_the_same_for_any_jobs(work):
    scenario = RING + "algorithms: [gossip-average, push-sum, ad-psgd]"
    one, three = (work.stress(scenario, "--jobs", jobs, *FEW, out=f"j{jobs}") for jobs in (1, 3))
    assert data_files(one.folder) == data_files(three.folder)


def test_a_method_that_fails_without_faults_is_reported_once(work):
    found = work.stress(KITE + "algorithms: [{type: nids, step: 50}, async-admm]", *FEW)
    row, = found.table("stress", algorithm="nids")
    assert (row["fault"], row["verdict"], row["margin"]) == ("none", "diverges", "")
    assert work.run(found.folder / row["case"]).table("runs")[0]["status"] == "diverged"
    assert len(found.table("stress", algorithm="async-admm", verdict="holds")) == len(FAULTS)


def test_a_slow_method_is_unclear_and_never_accused(work):
    scenario = KITE + "algorithms: [{type: nids, step: 1e-5}]"
    hasty = work.stress(scenario, "--patience", 0.01).table("stress")
    assert [row["verdict"] for row in hasty] == ["unclear"]
    found = work.stress(scenario.replace("1e-5", "1e-3"), "--trials", 1)
    assert row_of(found, "none")["verdict"] == "holds"
    assert {row["verdict"] for row in found.table("stress")} <= {"holds", "unclear", "refused"}


def test_trials_counts_the_drawn_networks_of_each_fault(work):
    found = work.stress(BASIC, "--trials", 7)
    for fault in FAULTS[1:]:
        assert len(found.table("trials", fault=fault, network="drawn")) == 7
        assert len(found.table("trials", fault=fault)) == int(row_of(found, fault)["trials"])


def test_the_scenarios_own_delay_stays_and_its_other_faults_go(work):
    found = work.stress(AVERAGING + "network: {delay: 1, loss: 0.5, noise: 1}", *FEW)
    assert "leaves out network.loss, network.noise" in found.stderr
    assert row_of(found, "none")["verdict"] == "holds"
    # Only a reply that is under way can be cut off.
    assert row_of(found, "crash")["margin"] != ""
    assert row_of(work.stress(AVERAGING, *FEW), "crash")["margin"] == ""


@pytest.mark.parametrize("keys, said", [
    ("algorithms: [fista, async-admm]", "runs on one machine"),
    ("algorithms: [async-admm]\ntune: true\nstop: {error: 1e-6}", "is tuned to"),
    ("algorithms: [async-admm]\nsweep: {seed: [3, 4]}", "first of the sweep's 2 points"),
    ("algorithms: [async-admm]\nclocks: {type: script, wakeups: [[1, 1]]}", "Poisson clocks"),
    ("algorithms: [daspdsds]\nclocks: ready\ncompute: 0.5\nnetwork: {bandwidth: 1e5}", ""),
    ("algorithms: [{type: async-admm, components: [[3, 2, 4, 5], [1, 2]]}]", ""),
    ("algorithms: [async-admm]\nneighbor_selection: {type: fastest, floor: 0.2}\nbehavior: 2", ""),
    ("algorithms: [daspdsds]\nproblem: {type: least-squares, l1: 0.1, data: {path: rows.csv}}",
     "")])
def test_it_goes_with_other_keys(work, keys, said):
    work.write("rows.csv", "".join(f"{i % 3},{i % 7},{i % 5}\n" for i in range(20)))
    found = work.stress(KITE + keys, *FEW)
    assert said in found.stderr
    assert [row["verdict"] for row in found.table("stress")] == ["holds"] * len(FAULTS)


def test_a_delay_that_no_link_of_a_changing_graph_outlasts_is_not_tried(work):
    found = work.stress("""
topology:
  type: sequence
  period: 4
  graphs: [{type: edges, edges: [[1, 2], [3, 4]]}, {type: edges, edges: [[2, 3], [4, 1]]}]
algorithms: [async-admm]""", *FEW)
    assert max(found.column("trials", "size", fault="delay", network="own")) == 2
    assert {row["verdict"] for row in found.table("stress")} == {"holds"}


def test_the_cases_of_a_graph_from_a_file_shrink_too(work):
    work.write("links.csv", "source,target\n" + "".join(
        f"n {i},n {(i + 1) % 9}\n" for i in range(9)))
    found = work.stress("topology: {type: file, path: links.csv}\nproblem: average\n"
                        "algorithms: [gossip-average]\nnetwork: {delay: 1}", "--trials", 1)
    assert {work.check(found.folder / row["case"])["agents"]
            for row in found.table("stress", verdict="biased")} == {2}


@pytest.mark.parametrize("scenario, cause", [
    ("algorithms: [fista]\n" + KITE, "runs on a network"),
    # Said before the data is read, which here would fail.
    ("algorithms: [fista]\nproblem: {type: logistic, data: {path: s.yaml}}", "on a network"),
    (BASIC + "problem: {reference: false}", "needs the optimum"),
    ("topology: {type: path, agents: 1}\nalgorithms: [async-admm]", "a graph with a link"),
    (BASIC + "network: {los: 1}", "unknown key")])
def test_bad_input_is_refused_before_anything_is_written(work, scenario, cause):
    assert cause in work.call("stress", work.scenario(scenario), "--out", "no", status=2).stderr
    assert not (work.folder / "no").exists()


def test_only_its_own_earlier_files_are_replaced(work):
    first = work.stress(AVERAGING, *FEW)
    work.write("found/notes.txt", "mine")
    work.stress(BASIC, *FEW)
    assert set(data_files(first.folder)) == {
        "notes.txt", "scenario.yaml", "stress.csv", "stress.json", "trials.csv"}
    work.write("found/gossip-average-loss.yaml", "mine")
    work.run(BASIC)
    work.write("other/notes.txt", "mine")
    for folder in ("found", "out", "other"):
        before = data_files(work.folder / folder)
        work.call("stress", work.scenario(AVERAGING), "--out", folder, *FEW, status=2)
        assert data_files(work.folder / folder) == before
    work.call("run", work.scenario(BASIC), "--out", "found", status=2)


@pytest.mark.slow
def test_labels_stay_text_and_the_folder_can_be_drawn_again(work):
    labels = ["../=<script>x</script>\n\u2028seed: 7 $a^$", "Same", "same"]
    found = work.stress(RING + "algorithms: " + json.dumps(
        [{"type": "gossip-average", "label": label} for label in labels]), "--trials", 1)
    cases = [row["case"] for row in found.table("stress", fault="loss")]
    assert len({case.lower() for case in cases}) == 3
    for label, case in zip(labels, cases):
        assert re.fullmatch(r"\w[\w-]*\.yaml", case)
        assert work.check(found.folder / case)["algorithms"][0]["label"] == label
        assert "seed" not in yaml.safe_load((found.folder / case).read_text())
    work.call("plot", found.folder)
    report = (found.folder / "report.html").read_text()
    assert "<script>" not in report and "&lt;script&gt;" in report
    links = re.findall(r'href="([^":]+)"', report)
    assert len(links) > 9 and all((found.folder / link).exists() for link in links)
    assert len(list(found.folder.glob("figures/*.png"))) == 3

    trials = found.folder / "trials.csv"
    trials.write_text("".join(trials.read_text().splitlines(keepends=True)[:-1]))
    assert "trials.csv has" in work.call("plot", found.folder, status=2).stderr
    index = found.folder / "stress.json"
    index.write_text(index.read_text().replace('"format": 1', '"format": 2'))
    assert "newer" in work.call("plot", found.folder, status=2).stderr


@pytest.mark.slow
def test_a_terminal_shows_progress_and_an_interruption_writes_nothing(work):
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [PROGRAM, "stress", work.scenario(BASIC), "--out", "no", "--trials", "1000000"],
        cwd=work.folder, stderr=theirs, env={**os.environ, "TERM": "xterm"})
    os.close(theirs)
    shown = b""
    while b"%" not in shown:
        shown += os.read(ours, 100)
    process.terminate()
    assert process.wait() == 130 and not (work.folder / "no").exists()
    os.close(ours)
