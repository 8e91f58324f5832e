"""The page, handled as a user would handle it."""

import json
import re

from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from program import wait_for


def numbers(text):
    return [float(word) for word in re.findall(r"-?\d[\d.]*(?:e-?\d+)?", text.replace("−", "-"))]


class Page:
    def __init__(self, driver, work):
        self.driver, self.work, self.script = driver, work, driver.execute_script

    def open(self, address):
        self.requests()
        # An address that differs only after its # would not load the page anew.
        self.driver.get("about:blank")
        self.driver.get(address)
        wait_for(lambda: self.text("#starting") != "Starting…")
        self.settle()

    def replay(self, source, *flags):
        self.work.call("replay", self.work.scenario(source), "--out", "page.html", *flags)
        self.open((self.work.folder / "page.html").as_uri())

    def console(self):
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def requests(self):
        """The addresses asked for since the last call."""
        log = [json.loads(row["message"])["message"] for row in self.driver.get_log("performance")]
        addresses = [entry["params"]["request"]["url"] for entry in log
                     if entry["method"] == "Network.requestWillBeSent"]
        return [address for address in addresses if not address.startswith(("data:", "blob:"))]

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.find(selector).text

    def press(self, *keys):
        self.script("document.activeElement.blur()")
        ActionChains(self.driver).send_keys(*keys).perform()

    def settle(self):
        wait_for(lambda: self.find("#live").get_attribute("aria-busy") != "true")

    def click(self, selector):
        self.find(selector).click()
        self.settle()

    def choose(self, selector, text):
        Select(self.find(selector)).select_by_visible_text(text)
        self.settle()

    def slide(self, selector, value):
        self.script("""const [slider, value] = arguments;
            slider.value = value;
            for (const type of ['input', 'change'])
              slider.dispatchEvent(new Event(type, {bubbles: true}));
            """, self.find(selector), value)
        self.settle()

    def click_between(self, a, b):
        """Clicks halfway between two agents, which are counted from 1."""
        canvas = self.find("#runs canvas")
        points = self.script("return player.scene.networks[0].geometry.points")
        x, y = ((p + q) / 2 for p, q in zip(points[a - 1], points[b - 1]))
        ActionChains(self.driver, duration=0).move_to_element_with_offset(
            canvas, x - canvas.size["width"] / 2, y - canvas.size["height"] / 2).click().perform()
        self.settle()

    def data(self):
        return self.script("return player.scene.replay")

    def saved_scenario(self):
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior", {
            "behavior": "allow", "downloadPath": str(self.work.folder)})
        saved = self.work.folder / "edited-scenario.yaml"
        saved.unlink(missing_ok=True)
        self.click("#save")
        wait_for(saved.exists)
        return saved

    def picture(self):
        return self.script("return document.querySelector('#runs canvas').toDataURL()")

    def curve(self):
        """The points of the last error curve drawn."""
        curve = self.script("return player.scene.errors.curves.slice(-1)[0]")
        return list(zip(curve["times"], curve["values"]))
