"""The manual and the shipped scenarios against the program."""

import json
import os
import re
import subprocess
from pathlib import Path

import jsonschema
import pytest
import yaml

from program import PROGRAM, ROOT

SHIPPED = sorted((ROOT / "scenarios").rglob("*.yaml"))
REFERENCE = ["scenarios", "topologies", "graph-files", "problems", "data-files", "network",
             "time-and-traffic", "methods", "steps", "solvers", "studies", "figures", "tuning",
             "activation", "learning", "changing-graphs", "verdicts", "neural-networks", "servers",
             "hostile-networks"]
SMALLER_DATA = {"sparse-signal": {"features": 64}, "sparse-text": {"rows": 200, "features": 500},
                "blocky-volume": {"rows": 20, "shape": [3, 3]}}


class NumbersLoader(yaml.SafeLoader):
    """Reads 1e-8 as a number, as YAML 1.2 and editors do."""


NumbersLoader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"^\d+(\.\d*)?e-?\d+$"), list("0123456789"))


def load(path):
    """Through JSON, as an editor sees it: every key is text."""
    return json.loads(json.dumps(yaml.load(path.read_text(), NumbersLoader)))


@pytest.fixture
def schema(work):
    return json.loads(work.call("list", "--schema").stdout)


def names_in(schema):
    if isinstance(schema, list):
        return {name for item in schema for name in names_in(item)}
    if not isinstance(schema, dict):
        return set()
    own = {*schema.get("properties", ()), *([schema["const"]] if "const" in schema else ())}
    inside = [*schema.get("properties", {}).values(),
              *(schema.get(key) for key in ("anyOf", "items", "additionalProperties"))]
    return own | names_in(inside)


def test_the_reference_and_list_have_every_key_and_type(work, schema):
    names = names_in(schema)
    assert {"mean_down", "push-sum", "l1_ratio"} < names
    pages = "".join((ROOT / "docs" / f"{page}.md").read_text() for page in REFERENCE)
    as_code = " ".join(re.findall(r"`([^`\n]+)`", pages))
    assert names - set(re.findall(r"[\w+-]+", as_code)) == set()
    assert names - set(re.findall(r"[\w+-]+", work.call("list").stdout)) == set()


def test_the_schema_takes_the_shipped_scenarios_and_no_mistake(schema):
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    for path in SHIPPED:
        assert validator.is_valid(load(path)), path
    for mistake in ({"network": {"los": 1}}, {"network": {"loss": 2}}, {"algorithms": ["admm"]},
                    {"topology": {"type": "ring", "rows": 3}}):
        assert not validator.is_valid(mistake)


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
@pytest.mark.slow
def test_every_shipped_scenario_runs(work, path):
    scenario = load(path)
    smaller = json.loads(json.dumps(scenario), object_hook=lambda block: {
        **block, **SMALLER_DATA.get(str(block.get("type")), {})})
    brief = "sweep.stop.time=[3]" if "stop" in scenario.get("sweep", {}) else "stop.time=3"
    runs = work.run(path if smaller == scenario else json.dumps(smaller), "replications=1",
                    brief).table("runs")
    assert sum(int(run["updates"]) for run in runs) > 0


def test_new_never_overwrites(work):
    work.call("new", "mine.yaml")
    assert work.check(work.folder / "mine.yaml")["agents"] == 12
    work.write("mine.yaml", "edited")
    work.call("new", "mine.yaml", status=2)
    assert (work.folder / "mine.yaml").read_text() == "edited"


def test_links_lead_to_files():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
        for target in re.findall(r"\]\(([^)#:]+)[^):]*\)", prose):
            assert (page.parent / target).exists(), (page.name, target)


def with_this_build():
    build = str(Path(PROGRAM).parent)
    return {**os.environ, "PATH": f"{build}:{os.environ['PATH']}", "GOSSIPSIM_BUILD_DIR": build}


@pytest.mark.slow
def test_the_script_alone_draws_the_first_paper_s_figure(work):
    subprocess.run([ROOT / "scripts/run"], check=True, cwd=work.folder, env=with_this_build())
    assert list(work.folder.glob("results/iutzeler-figure-1/figures/*.png"))


@pytest.mark.slow
@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_every_block_of_a_page_works(work, page):
    environment = with_this_build()
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    for language, text in blocks:
        if language != "sh":
            title, content = text.split("\n", 1)
            work.write(title.removeprefix("# "), content)
            continue
        for command in text.splitlines():
            if "--live" in command and os.environ.get("GOSSIPSIM_HAS_BROWSER") == "0":
                continue
            # One is running this test, and scripts/test-site runs the other.
            if not command.startswith(("scripts/test", "scripts/site")):
                command = re.sub("^build/", "", re.sub("^scripts/", f"{ROOT}/scripts/", command))
                subprocess.run(command, shell=True, check=True, cwd=work.folder, env=environment)
    assert list(work.folder.glob("results/*/figures/*.png"))
    for scenario in work.folder.glob("*.yaml"):
        work.check(scenario)
