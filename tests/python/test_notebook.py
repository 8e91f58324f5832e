"""The example notebook in a real kernel, and the types as mypy sees them."""

import os
import re
import sys

import pytest

from samples import ENVIRONMENT, EXAMPLES, finish

nbclient = pytest.importorskip("nbclient", reason="the other environment has it")
nbformat = pytest.importorskip("nbformat")


def execute(notebook):
    client = nbclient.NotebookClient(notebook, timeout=600)
    manager = client.create_kernel_manager()
    manager.transport = "ipc"
    manager.kernel_spec.argv[0] = sys.executable
    client.execute(env={**ENVIRONMENT, "IPYTHONDIR": os.path.abspath("ipython")})
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def test_the_example_notebook_runs():
    outputs = execute(nbformat.read(EXAMPLES / "tour.ipynb", as_version=4))
    assert all("ScenarioWarning: tuning" in output.text
               for output in outputs if output.output_type == "stream")
    shown = [output.data for output in outputs if output.output_type == "execute_result"]
    table, first_figure, second_figure, _, own_table, own_paths, row, replay = shown
    assert re.search("<th>mine.*?0 of 10<", own_table["text/html"]) and "image/png" in own_paths
    assert re.search("<th>mine.*?0 of 6<", table["text/html"])
    assert "image/png" in first_figure and "image/png" in second_figure
    assert row["text/html"].count("Observed") == 4 and replay["text/html"].startswith("<iframe")


def test_progress_shows_in_a_notebook_and_goes_away():
    cell = nbformat.v4.new_code_cell("""
import time, gossipsim as gs, samples
from IPython.display import DisplayHandle
updates, update = [], DisplayHandle.update
DisplayHandle.update = lambda self, data, **keys: updates.append(data) or update(self, data, **keys)
class Slow(samples.Quiet):
    def on_wake(self, agent):
        time.sleep(0.05)
gs.run(samples.ring(Slow, replications=2), jobs=2)
assert "<progress value=" in updates[0]["text/html"]
""")
    bar, = execute(nbformat.v4.new_notebook(cells=[cell]))
    assert bar.data["text/html"] == ""


def test_a_users_code_is_checked_against_the_stubs(work):
    work.write("mine.py", """import gossipsim as gs
def wake(agent: gs.Agent) -> int:
    agent.send(agent.chosen_link, 0, agent.prox(1.0, [0.0]), number=2)
    return agent.degree()
results: gs.Results = gs.run({}, jobs="all")
""")
    found = finish([sys.executable, "-m", "mypy", "--strict", "mine.py"], status=1).stdout
    assert {line.split(":")[1] for line in found.splitlines() if ": error:" in line} == {"4", "5"}
