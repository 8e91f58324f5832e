"""A replay as a notebook embeds it. CTest runs this file by name, with the built package."""

import networkx as nx
import numpy as np
import pytest

import gossipsim as gs
from program import wait_for


def test_a_replay_plays_inside_another_page(page):
    caption = '"></iframe><script>document.title = "broken"</script>'
    replay = gs.replay({"topology": {"type": "ring", "agents": 6}, "algorithms": ["async-admm"],
                        "lesson": {"caption": caption}, "stop": {"time": 20}})
    page.driver.get(page.work.write(
        "notebook.html", f"<!DOCTYPE html><title>notes</title>{replay._repr_html_()}").as_uri())
    assert page.driver.title == "notes"
    page.driver.switch_to.frame(0)
    try:
        assert caption in page.text("body")
        if page.text("#play") == "Play":
            page.find("#play").click()
        before = page.text("#time")
        wait_for(lambda: page.text("#time") != before)
    finally:
        page.driver.switch_to.default_content()


def test_a_live_page_carries_python_s_graph_and_data_into_a_notebook(page):
    rng = np.random.default_rng(1)
    scenario = {"topology": nx.karate_club_graph(), "algorithms": ["async-admm"],
                "problem": {"type": "least-squares", "l2": 1,
                            "data": (rng.normal(size=(68, 3)), rng.normal(size=68))},
                "stop": {"time": 5}}
    page.driver.get(page.work.write(
        "notebook.html", gs.replay(scenario, live=True)._repr_html_()).as_uri())
    page.driver.switch_to.frame(0)
    try:
        wait_for(lambda: page.text("#starting") == "")
        page.slide("#loss", 0.25)
        lossy = gs.run(scenario, set={"network.loss": 0.25}, progress=False)
        assert [page.data()["runs"][0]["final"]["error"]] == pytest.approx(
            list(lossy.runs["error"]), rel=1e-9)
        assert not page.find("#copy").is_displayed()
    finally:
        page.driver.switch_to.default_content()
