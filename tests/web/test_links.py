"""Links that restore a live page's edits."""

import json
from urllib.parse import quote

import pytest

from program import wait_for

MARKUP = "<img src=x onerror=document.title=1>"
RING = f"""
name: ring
topology: {{type: edges, edges: [[a, b], [b, c], [c, "{MARKUP}"], ["{MARKUP}", a]]}}
algorithms: [async-admm]
stop: {{time: 20}}
"""


@pytest.fixture
def address(offline):
    offline.replay(RING, "--live")
    return offline.driver.current_url


def test_a_copied_link_restores_every_edit(page, address):
    unedited = page.curve()
    page.slide("#loss", 0.2)
    page.slide("#scrub", 0.5)
    page.click_between(1, 2)
    page.click_between(4, 4)
    page.click("#grow")
    page.choose("#slow", "10× slower")
    edited = page.data()
    page.driver.execute_cdp_cmd("Browser.grantPermissions", {
        "permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]})
    page.click("#copy")
    wait_for(lambda: page.text("#copy") == "Copied")
    link = page.driver.execute_async_script("navigator.clipboard.readText().then(arguments[0])")
    assert link == page.driver.current_url and "<" not in link
    page.open(link)
    assert page.data() == edited and len(edited["live"]["edits"]) == 4
    assert page.text("#loss-value") == "20%" and page.driver.title == "ring · gossipsim"
    page.click("#reset")
    assert page.curve() == unedited and page.driver.current_url == address
    page.script("location.href = arguments[0]", link)
    wait_for(lambda: page.data() == edited)


def test_without_a_clipboard_the_link_is_shown(page, address):
    page.script("navigator.clipboard.writeText = () => Promise.reject(new Error())")
    page.slide("#loss", 0.5)
    page.click("#copy")
    wait_for(page.find("#link").is_displayed)
    assert page.find("#link").get_attribute("value") == page.driver.current_url != address


def test_a_bad_link_is_explained_as_text_and_changes_nothing(page, address):
    unedited = page.curve()

    def link(edits):
        return "#edits=" + quote(json.dumps(edits))

    for ending, cause in [
            ("#other", "#edits="), ("#edits=%7B%2", "damaged"), ("#edits=%7B", "JSON"),
            ("#edits=" + "1" * 200_000, "too long"), ("#edits=" + "1" * 70_000, "65536 bytes"),
            ("#edits=" + "[" * 60_000, "nested"), (link({"stop": {"time": 1e9}}), "unknown key"),
            (link({"__proto__": {}}), "unknown key"), (link({"loss": 7}), "from 0 to 1"),
            (link({"topology": {"type": "file", "path": "a.csv"}}), "topology"),
            (link({"graph": [{"remove_agent": "<b>x</b>"}]}), "<b>x</b>"),
            (link({"graph": [{"add_agent": "a"}] * 201}), "200")]:
        page.script("location.hash = arguments[0]", ending)
        wait_for(lambda: cause in page.text("#refusal"))
        page.settle()
        assert page.script("return byId('refusal').children.length") == 0
        assert page.curve() == unedited
        page.script("setText(byId('refusal'), '')")
