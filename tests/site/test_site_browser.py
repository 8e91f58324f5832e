"""The site in a browser: from its folder, and below the top of a web server."""

import json
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from chromium import resize, start_chromium


@pytest.fixture(scope="module")
def driver():
    with start_chromium() as browser:
        yield browser


@pytest.fixture(params=["file", "http"])
def base(request, site, tmp_path):
    if request.param == "file":
        yield site.as_uri()
        return
    (tmp_path / "course").symlink_to(site)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, args=[0.05]).start()
        yield f"http://127.0.0.1:{server.server_port}/course"
        server.shutdown()


def requests(driver):
    """The addresses asked for since the last call."""
    log = [json.loads(row["message"])["message"] for row in driver.get_log("performance")]
    return [entry["params"]["request"]["url"] for entry in log
            if entry["method"] == "Network.requestWillBeSent"]


def test_search_works_and_asks_for_nothing_outside_the_site(driver, base):
    resize(driver, 1280, 720)
    requests(driver)
    driver.get(f"{base}/docs/tutorial.html")
    driver.find_element(By.NAME, "query").send_keys("straggler")
    results = WebDriverWait(driver, 30, 0.05).until(
        lambda _: driver.find_elements(By.CSS_SELECTOR, ".md-search-result__link"))
    assert results[0].get_attribute("href").startswith(f"{base}/")
    asked = requests(driver)
    assert asked and [each for each in asked if not each.startswith((f"{base}/", "data:"))] == []
    assert driver.get_log("browser") == []


@pytest.mark.parametrize("page", [
    "index", "docs/reproductions", "reference", "gallery/index", "gallery/papers/fercoq-figure-1",
    "lessons/index", "scenarios/data/heart_scale-LICENSE"])
def test_a_page_fits_a_phone(driver, site, page):
    resize(driver, 390, 844)
    driver.get((site / f"{page}.html").as_uri())
    # The theme clips the page, so the article is measured too.
    assert driver.execute_script("""
        return [document.documentElement, document.querySelector(".md-content")]
            .map((box) => box.scrollWidth - box.clientWidth)""") == [0, 0]
