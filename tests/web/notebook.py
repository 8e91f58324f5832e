"""A replay as a notebook embeds it. CTest runs this file by name, with the built package."""

import gossipsim as gs
from program import wait_for


def test_a_replay_plays_inside_another_page(page):
    caption = '"></iframe><script>document.title = "broken"</script>'
    replay = gs.replay({"topology": {"type": "ring", "agents": 6}, "algorithms": ["async-admm"],
                        "lesson": {"caption": caption}, "stop": {"time": 20}})
    page.open(page.work.write(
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
