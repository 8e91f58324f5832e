"""A replay file in a browser."""

import json

import pytest
from selenium.webdriver import Keys

from chromium import resize
from page import numbers
from program import BASIC, wait_for
from replays import LESSONS

PAIR = """
topology: {type: path, agents: 2}
problem: {type: average, values: [2, 8]}
clocks: {type: script, wakeups: [[1, 1], [5, 2]]}
algorithms: [gossip-average]
stop: {time: 10}
"""
DELAYED = PAIR + "network: {delay: 1, events: [{time: 5.5, link_down: [1, 2]}]}"


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_loads_offline_fits_a_projector_and_ends_as_run_does(page, lesson):
    page.replay(lesson)
    assert page.text("#caption") and "?" in page.text("#question")
    assert page.script("return document.documentElement.scrollHeight") <= 720
    page.press(Keys.END)
    results = page.work.run(lesson, "record.states=true")
    shown = page.script("return [...document.querySelectorAll('.status')].map(s => s.textContent)")
    assert [numbers(text)[0] for text in shown] == pytest.approx(
        results.column("runs", "error"), rel=6e-3, abs=0)
    for agent in (1, 5):
        page.choose("#subject", f"Agent {agent}")
        estimates = [numbers(part)[0] for part in page.text("#values").split("estimate")[1:]]
        assert estimates == pytest.approx(results.column("states", "x1", agent=agent), rel=1e-5)
    assert page.requests() == [page.driver.current_url]


def test_the_replay_of_a_stress_case_opens_at_the_event_that_decides(page):
    found = page.work.stress("{topology: {type: ring, agents: 12}, problem: average, "
                             "algorithms: [gossip-average]}", "--trials", 2)
    page.open((found.folder / "gossip-average-loss.html").as_uri())
    assert page.text("#story") == "The reply from agent 1 is lost on its way to agent 2."
    page.press(Keys.LEFT)
    assert "moves its estimate from −2 to 2" in page.text("#story")
    page.press(Keys.END)
    assert page.text(".status") == "error 4"


def test_each_step_tells_one_event_and_stepping_back_retraces_them(page):
    page.replay(DELAYED)
    story = [
        "Agent 1 wakes and sends its request to agent 2.",
        "Agent 2 receives the request from agent 1, moves its estimate from 8 to 5 and sends its "
        "reply to agent 1.",
        "Agent 1 receives the reply from agent 2 and moves its estimate from 2 to 5.",
        "Agent 2 wakes and sends its request to agent 1.",
        "The link between agents 1 and 2 goes down.",
        "The request from agent 2 is lost on its way to agent 1, as their link is down."]
    pictures = []
    for sentence in story:
        page.click("#step")
        assert page.text("#story") == sentence
        pictures.append(page.picture())
    assert len(set(pictures)) == len(story)
    for sentence, picture in reversed(list(zip(story, pictures))[:-1]):
        page.press(Keys.LEFT)
        assert (page.text("#story"), page.picture()) == (sentence, picture)


def test_scrubbing_finds_a_message_halfway_and_clicks_show_values(page):
    page.replay(DELAYED)
    page.slide("#scrub", 0.15)
    page.click_between(1, 2)
    assert page.text("#values") == "The request from agent 1 to 2 carries 2; sent at 1, due at 2."
    page.click_between(2, 2)
    assert page.text("#values") == "estimate 8, error 9"
    page.slide("#scrub", 0.25)
    assert page.text("#values") == "estimate 5, error 0"
    page.press("m")
    assert page.text("#values").startswith("The reply from agent 2 to 1 carries 3;")


def test_a_message_without_delay_can_be_clicked_when_stepping(page):
    page.replay(PAIR)
    page.press(Keys.RIGHT)
    page.click_between(1, 2)
    assert page.text("#values").endswith("sent at 1, due at 1.")


def test_a_window_starts_with_its_failures_and_messages(page):
    page.replay(DELAYED, "--from", 5.75)
    page.choose("#subject", "Link 1–2")
    assert page.text("#values") == "down, 1 in flight"


def test_play_runs_to_the_end(page):
    page.replay(BASIC)
    page.slide("#speed", 1.5)
    page.press(" ")
    wait_for(lambda: page.text("#play") == "Replay")
    assert float(page.text("#time")) == 100


@pytest.mark.parametrize("motion, moves", [("reduce", False), ("no-preference", True)])
def test_messages_stand_still_under_reduced_motion(page, motion, moves):
    page.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {
        "features": [{"name": "prefers-reduced-motion", "value": motion}]})
    page.replay(DELAYED)
    page.slide("#scrub", 0.12)
    early = page.picture()
    page.slide("#scrub", 0.18)
    assert (page.picture() != early) == moves


def test_a_phone_needs_no_sideways_scrolling(page):
    resize(page.driver, 360, 740)
    page.replay(LESSONS[-1])
    assert page.script("return document.documentElement.scrollWidth") <= 360
    assert page.find("#runs canvas").size["width"] > 280


def test_names_stay_text(page):
    name = "</script><!--<img src=x onerror=console.error(1)>&amp;"
    page.replay(json.dumps({
        "name": name, "lesson": {"caption": name, "question": name},
        "topology": {"type": "edges", "edges": [[name, "b"]]},
        "algorithms": [{"type": "async-admm", "label": name}]}))
    page.press(Keys.RIGHT)
    for selector in ("#name", "#caption", "#question", ".label", "#story", "#subject"):
        assert name in page.find(selector).get_attribute("textContent")
    assert page.script("return document.images.length") == 0


WORKING = PAIR.replace("[5, 2]", "[2, 2], [3.5, 1]") + """
compute: {mean: [1, 6], inbox: all}
network: {delay: 0.5, bandwidth: 32}
"""


def test_a_replay_shows_who_is_busy_and_what_waits(page):
    page.replay(WORKING.replace("time: 10", "time: 15"))
    assert page.find("#key-busy").is_displayed() and page.find("#key-waiting").is_displayed()
    story, pictures = [], []
    for _ in range(10):
        page.click("#step")
        story.append(page.text("#story"))
        pictures.append(page.picture())
    assert story[:3] == ["Agent 1 wakes.", "Agent 1 sets to work, and is busy until it is done.",
                         "Agent 1 finishes its work and sends its request to agent 2."]
    assert story[8] == "The request from agent 1 waits, as agent 2 is busy."
    assert len(set(pictures)) == len(pictures)
    page.press(Keys.LEFT)
    page.choose("#subject", "Agent 2")
    assert page.text("#values").endswith("busy, 1 waiting")
    page.press(Keys.LEFT)
    page.choose("#subject", "Link 1–2")
    assert page.text("#values") == "up, 2 in flight, of which 1 queued"


def test_a_later_window_begins_with_the_work_and_the_inboxes_of_its_time(page):
    page.replay(WORKING, "--from", 7)
    page.choose("#subject", "Agent 2")
    assert page.text("#values") == "estimate 8, error 9, busy, 1 waiting"
    page.replay(DELAYED)
    assert not page.find("#key-busy").is_displayed()


def test_links_come_and_go_with_their_directions(page):
    page.replay("""
topology:
  type: sequence
  period: 2
  graphs: [{type: edges, directed: true, edges: [[1, 2]]},
           {type: edges, directed: true, edges: [[2, 3], [3, 1]]}]
problem: {type: average, values: [2, 8, 5]}
clocks: {type: script, wakeups: [[1.5, 1]]}
network: {delay: 1}
algorithms: [push-sum]
stop: {time: 3}
""")
    page.choose("#subject", "Link 2–3")
    assert page.text("#values").startswith("absent") and page.find("#key-absent").is_displayed()
    first = page.picture()
    story = []
    for _ in range(5):
        page.click("#step")
        story.append(page.text("#story"))
    assert story[1:] == [
        "The link from agent 1 to 2 leaves.", "The link from agent 2 to 3 appears.",
        "The link from agent 3 to 1 appears.",
        "The running total from agent 1 is lost on its way to agent 2, as their link is absent."]
    assert page.text("#values").startswith("up") and page.picture() != first


HOSTILE = """
topology: {type: complete, agents: 4}
problem: {type: average, values: [0, 2, 4, 10]}
clocks: {type: script, wakeups: [[4, 4], [9, 1]]}
network: {delay: 0.5, events: [{time: 1, agent_leaves: 1}, {time: 5, agent_joins: 1}]}
adversary: {agents: [4], attack: constant, from: 2}
algorithms: [async-gradient]
stop: {time: 10}
"""


def test_the_page_tells_who_leaves_and_lies_and_where_the_optimum_goes(page):
    page.replay(HOSTILE)
    assert page.find("#key-away").is_displayed() and page.find("#key-liar").is_displayed()
    told = []
    for _ in range(9):
        page.press(Keys.RIGHT)
        told.append(page.text("#story"))
    assert told[0] == "Agent 1 leaves, and the optimum moves from 4 to 5.333."
    assert told[1] == "Agent 2 hears that agent 1 has left and keeps its estimate."
    assert told[4] == "Agent 4 begins to lie, and the optimum moves from 5.333 to 3."
    assert told[8] == "Agent 1 joins, and the optimum moves from 3 to 2."
    optimum = page.script("return player.scene.estimates[0].curves.slice(-1)[0]")
    assert optimum["times"] == [0, 1, 2, 5]
    assert optimum["values"] == pytest.approx([4, 16 / 3, 3, 2], rel=1e-5)


@pytest.mark.parametrize("flags", [[], ["--live"], ["--from", "6"]])
def test_a_page_with_a_moving_optimum_ends_as_run_does(page, flags):
    scenario = HOSTILE.replace("10]}", "10], change: {period: 0.7, drift: 1}}")
    page.replay(scenario, *flags)
    page.press(Keys.END)
    error, = page.work.run(scenario).column("runs", "error")
    assert numbers(page.text(".status"))[0] == pytest.approx(error, rel=6e-3)
