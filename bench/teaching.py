"""The size and speed of live pages, of the demo, and of a long recorded page."""

import argparse
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from selenium.webdriver.chrome.webdriver import WebDriver

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests" / "web"))

from chromium import start_chromium  # noqa: E402
from replays import HUNDRED_AGENTS, LESSONS, data_of, serving  # noqa: E402

# From the cut of a link to the first frame after the new run is drawn.
TIME_EDITS = """async () => {
  const times = [];
  for (let edit = 1; edit <= 20; edit++) {
    player.move((cursor) => cursor.seek(cursor.end * edit / 21));
    const began = performance.now();
    demo.tools.toggle(player.scene.replay.graph.edges[0]);
    await demo.queue;
    await new Promise(requestAnimationFrame);
    times.push(performance.now() - began);
  }
  return demo.edits.events.length === times.length ? times : [];
}"""

# From the start of loading until the first run is drawn.
TIME_START = """async () => {
  while (!demo) await new Promise(requestAnimationFrame);
  return [performance.now()];
}"""

TIME_FRAMES = """async () => {
  player.move((cursor) => cursor.seek(cursor.end / 2));
  player.togglePlay();
  const stamps = [];
  while (stamps.length <= 300) stamps.push(await new Promise(requestAnimationFrame));
  return stamps.slice(1).map((stamp, i) => stamp - stamps[i]);
}"""


def measured(driver: WebDriver, function: str) -> list[float]:
    times: list[float] | None = driver.execute_cdp_cmd("Runtime.evaluate", {
        "expression": f"({function})()", "awaitPromise": True, "returnByValue": True,
    })["result"].get("value")
    if not times:
        sys.exit(f"error: the measurement failed on {driver.title}")
    return times


def milliseconds(driver: WebDriver, function: str) -> str:
    times = measured(driver, function)
    return (f"median {statistics.median(times):.1f} ms, 95th percentile "
            f"{statistics.quantiles(times, n=20, method='inclusive')[-1]:.1f} ms, "
            f"worst {max(times):.1f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    program = parser.parse_args().program
    with start_chromium() as driver, tempfile.TemporaryDirectory() as folder:
        for lesson in LESSONS:
            live = Path(folder, f"{lesson.stem}.html")
            subprocess.run([program, "replay", lesson, "--live", "--out", live], check=True,
                           capture_output=True)
            driver.get(live.as_uri())
            print(f"{lesson.stem}: a page of {live.stat().st_size / 1e6:.2f} MB, which starts in "
                  f"{measured(driver, TIME_START)[0]:.0f} ms")
            print(f"  an edit there: {milliseconds(driver, TIME_EDITS)}")
            with serving(program, lesson) as port:
                driver.get(f"http://127.0.0.1:{port}/")
                print(f"  in the demo:   {milliseconds(driver, TIME_EDITS)}")
        scenario, page = Path(folder, "large.yaml"), Path(folder, "large.html")
        scenario.write_text(HUNDRED_AGENTS)
        subprocess.run([program, "replay", scenario, "--out", page], check=True,
                       stdout=subprocess.DEVNULL)
        events = len(data_of(page.read_text())["runs"][0]["events"])
        print(f"Replay of 100 agents and {events} events: {page.stat().st_size / 1e6:.2f} MB")
        driver.get(page.as_uri())
        print(f"Between frames: {milliseconds(driver, TIME_FRAMES)}")


if __name__ == "__main__":
    main()
