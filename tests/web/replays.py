"""Replay pages and demo servers, as the tests and the benchmark use them."""

import http.client
import json
import re
import subprocess
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

LESSONS = sorted((Path(__file__).resolve().parents[2] / "scenarios" / "lessons").glob("*.yaml"))

# Each of 17,000 wake-ups brings a request and a reply.
HUNDRED_AGENTS = """
topology: {type: grid, agents: 100}
network: {delay: {type: exponential, mean: 0.3}}
algorithms: [async-admm]
stop: {time: 170}
"""


def data_of(page: str) -> Any:
    return json.loads(page.split('id="replay-data">')[1].split("</script>")[0])


@contextmanager
def serving(program: str, scenario: Path) -> Iterator[int]:
    """Runs a demo on a free port of the loopback interface, and yields the port."""
    with subprocess.Popen([program, "demo", str(scenario), "--port", "0"], text=True,
                          stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout
            address = re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())
            assert address, "the demo did not start"
            yield int(address[1])
        finally:
            process.terminate()


def ask(port: int, path: str, body: str | None = None,
        headers: dict[str, str] | None = None) -> tuple[int, str]:
    """The status and text of a demo's answer to a GET or, with a body, a POST."""
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request("GET" if body is None else "POST", path, body,
                           {"Content-Type": "application/json", **(headers or {})})
        response = connection.getresponse()
        return response.status, response.read().decode()
