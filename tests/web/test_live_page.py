"""The live demo in a browser."""

import pytest
from selenium.webdriver import Keys

from page import numbers
from program import PROGRAM, wait_for
from replays import serving

RING = """
topology: {type: ring, agents: 6}
algorithms: [async-admm]
stop: {time: 20}
"""


@pytest.fixture
def live(page):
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
            (live.choose, "#topology", "star"), (live.choose, "#first", "daspdsds"),
            (live.slide, "#loss", 0.2), (live.slide, "#delay", 0.5), (live.slide, "#factor", -1),
            (live.click_between, 1, 3), (live.choose, "#second", "pg-extra")]:
        act(*arguments)
        assert live.curve() not in curves, arguments
        curves.append(live.curve())
    live.driver.execute_cdp_cmd("Browser.setDownloadBehavior", {
        "behavior": "allow", "downloadPath": str(live.work.folder)})
    live.click("#save")
    saved = live.work.folder / "edited-scenario.yaml"
    wait_for(saved.exists)
    shown = live.script("return player.scene.replay.runs.map(run => run.final.error)")
    assert live.work.run(saved).column("runs", "error") == shown


def test_an_edit_that_fails_is_explained_and_changes_nothing(page):
    with serving(PROGRAM, page.work.scenario(RING)) as port:
        page.open(f"http://127.0.0.1:{port}/")
    before = page.curve()
    page.slide("#loss", 0.5)
    assert "does not answer" in page.text("#refusal")
    assert (page.curve(), page.text("#loss-value")) == (before, "0%")
    assert len(page.console()) == 1
