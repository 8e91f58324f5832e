"""The live controls in a browser: on a page that holds the engine, and on the demo's."""

import pytest
from selenium.webdriver import Keys

from page import numbers
from program import PROGRAM
from replays import serving

RING = """
topology: {type: ring, agents: 6}
algorithms: [async-admm]
stop: {time: 20}
"""


@pytest.fixture(params=["file", "demo"])
def live(request, page):
    if request.param == "file":
        request.getfixturevalue("offline").replay(RING, "--live")
        yield page
        assert all(address.startswith("file:") for address in page.requests())
        return
    with serving(PROGRAM, page.work.scenario(RING)) as port:
        page.open(f"http://127.0.0.1:{port}/")
        yield page


def until(curve, time):
    return [point for point in curve if point[0] <= time]


def test_a_cut_changes_the_curve_only_after_the_cursor(live):
    before = live.curve()
    live.slide("#scrub", 0.4)
    live.click_between(1, 2)
    after = live.curve()
    assert float(live.text("#time")) == 8
    assert live.text("#story") == "The link between agents 1 and 2 goes down."
    assert len(until(before, 8)) > 20 and until(after, 8) == until(before, 8)
    assert after[-1][1] > before[-1][1]
    assert live.find("#before").is_displayed() and "never heals" in live.text("#notes")
    live.slide("#scrub", 0.6)
    live.click_between(1, 2)
    assert live.text("#story").endswith("is repaired.")
    assert until(live.curve(), 12) == until(after, 12) and live.curve() != after
    live.click("#undo")
    assert live.curve() == after
    live.click("#reset")
    assert live.curve() == before
    live.click("#undo")
    assert live.curve() == after


def test_a_double_click_is_one_edit(live):
    live.choose("#subject", "Link 1–2")
    for button, key in ("break", "events"), ("remove", "graph"):
        live.script(f"byId('{button}').click(); byId('{button}').click()")
        live.settle()
        assert len(live.data()["live"]["edits"][key]) == 1 and live.text("#refusal") == ""


def test_a_crash_spares_the_wake_up_at_the_cursor(live):
    before = live.curve()
    live.press(Keys.RIGHT)
    agent = int(numbers(live.text("#story"))[0])
    live.click_between(agent, agent)
    live.click("#break")
    assert live.text("#story") == f"Agent {agent} crashes."
    assert live.text("#break") == "Revive"
    first_exchange = until(before, before[1][0])
    assert until(live.curve(), before[1][0]) == first_exchange and live.curve() != before


def test_every_control_changes_the_run_and_the_saved_scenario_reproduces_it(live):
    curves = [live.curve()]
    for act, *arguments in [
            (live.choose, "#selection", "round-robin"),
            (live.choose, "#topology", "star"), (live.choose, "#first", "daspdsds"),
            (live.slide, "#loss", 0.2), (live.slide, "#delay", 0.5), (live.slide, "#factor", -1),
            (live.click_between, 1, 3),
            (live.choose, "#subject", "Agent 2"), (live.click, "#grow"),
            (live.choose, "#join", "4"), (live.choose, "#slow", "5× slower"),
            (live.click, "#remove"), (live.choose, "#second", "pg-extra")]:
        if arguments[0] == "#remove":
            live.choose("#subject", "Agent 5")
        act(*arguments)
        assert live.text("#refusal") == ""
        assert (live.curve() in curves) == (arguments[0] == "#subject"), arguments
        curves.append(live.curve())
    data = live.data()
    assert data["graph"]["ids"] == ["1", "2", "3", "4", "6", "7"]
    assert "daspdsds calls no single neighbour" in live.text("#notes")
    shown = [run["final"]["error"] for run in data["runs"]]
    assert live.work.run(live.saved_scenario()).column("runs", "error") == pytest.approx(
        shown, rel=1e-9)


def test_what_is_removed_takes_its_edits_along(live):
    live.slide("#scrub", 0.2)
    live.click_between(1, 2)
    live.click_between(4, 4)
    live.click("#break")
    live.choose("#slow", "2× slower")
    live.click("#remove")
    edits = live.data()["live"]["edits"]
    assert [event.get("link_down") for event in edits["events"]] == [["1", "2"]]
    assert edits["slow"] == [] and not live.find("#remove").is_enabled()
    before = live.curve()
    live.choose("#subject", "Link 1–2")
    live.click("#remove")
    assert "split the network into 2 parts" in live.text("#refusal") and live.curve() == before
    live.console()
    live.choose("#subject", "Agent 3")
    live.choose("#join", "5")
    live.choose("#subject", "Link 1–2")
    live.click("#remove")
    assert live.text("#refusal") == "" and live.data()["live"]["edits"]["events"] == []


def test_an_edit_that_fails_is_explained_and_changes_nothing(page):
    with serving(PROGRAM, page.work.scenario(RING)) as port:
        page.open(f"http://127.0.0.1:{port}/")
    before = page.curve()
    page.slide("#loss", 0.5)
    assert "does not answer" in page.text("#refusal")
    assert (page.curve(), page.text("#loss-value")) == (before, "0%")
    assert len(page.console()) == 1
