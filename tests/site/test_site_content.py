"""All that the project ships is in the site."""

import ast
import re

import pytest
import yaml

from site_links import ROOT, target_of

SCENARIOS = ROOT / "scenarios"
DRAWN = [path for pattern in ("papers/iutzeler-*", "papers/*-small", "examples/*", "studies/*",
                              "learning/*", "graphs/*")
         for path in sorted(SCENARIOS.glob(f"{pattern}.yaml"))]
STORED = sorted((ROOT / "docs/images").glob("fercoq-*.png"))


def one_line(text):
    return " ".join(text.split())


def parsed(name):
    return ast.parse((ROOT / "analysis/gossipsim" / name).read_text()).body


def test_each_page_of_the_manual_has_its_headings(site, documents):
    pages = {path: f"docs/{path.stem}.html" for path in (ROOT / "docs").glob("*.md")}
    for source, page in {**pages, ROOT / "README.md": "index.html"}.items():
        prose = re.sub(r"```.*?```", "", source.read_text(), flags=re.DOTALL)
        for heading in re.findall(r"^#+ (.*)", prose, re.MULTILINE):
            assert f"{heading.replace('`', '')}¶" in documents[site / page].text, source


def test_the_navigation_is_the_readmes_table(site):
    table = (ROOT / "README.md").read_text().split("## Manual")[1].split("\n\n")[1]
    listed = re.findall(r"\(docs/([\w-]+)\.md", table)
    sidebar = (site / "docs/tutorial.html").read_text().split("md-nav--primary")[1]
    shown = re.findall(r'href="([\w-]+)\.html"', sidebar.split("md-sidebar--secondary")[0])
    assert len(listed) > 20 and shown == listed


@pytest.mark.parametrize("page, source", [
    ("LICENSE.html", "LICENSE"), ("CITATION-cff.html", "CITATION.cff"),
    ("examples/own-method/main-cpp.html", "examples/own-method/main.cpp"),
    ("scenarios/studies/slurm-sh.html", "scenarios/studies/slurm.sh")])
def test_a_linked_file_can_be_read_and_downloaded(site, documents, page, source):
    assert one_line((ROOT / source).read_text()) in documents[site / page].text
    assert (site / source).read_bytes() == (ROOT / source).read_bytes()


def test_the_notebook_shows_as_prose_and_code(site, documents):
    text = documents[site / "examples/python/tour-ipynb.html"].text
    assert "A method¶" in text and "class BroadcastAdmm(gs.Protocol): def __init__" in text


def test_the_reference_has_every_public_name(site, documents):
    exported, = (ast.literal_eval(each.value) for each in parsed("__init__.py")
                 if isinstance(each, ast.Assign) and each.targets[0].id == "__all__")
    members = [f"{cls.name}.{member.name}"
               for module in ("_engine.pyi", "results.py", "simulation/interfaces.py")
               for cls in parsed(module) if isinstance(cls, ast.ClassDef) and cls.name in exported
               for member in cls.body if not getattr(member, "name", "_").startswith("_")]
    names = {f"gossipsim.{name}" for name in [*exported, *members, "Protocol.estimate"]}
    assert names - documents[site / "reference.html"].ids == set()


@pytest.mark.parametrize("words", [
    "jobs: int | None = None", "Simulates a scenario", "the cost's __init__",
    "degree: int Its links are numbered from 0", "degree(agent: int) -> int Of the agent with that",
    "or else from this agent's last result"])
def test_the_reference_has_signatures_and_docstrings_of_both_languages(site, documents, words):
    assert words in documents[site / "reference.html"].text


def test_each_lesson_is_there_with_its_words(site, documents):
    index = documents[site / "lessons/index.html"]
    lessons = sorted(SCENARIOS.glob("lessons/*.yaml"))
    assert lessons
    for path in lessons:
        scenario = yaml.safe_load(path.read_text())
        assert f"{path.stem}.html" in index.links
        assert scenario["name"] in (site / f"lessons/{path.stem}.html").read_text()
        for words in (scenario["name"], *scenario["lesson"].values()):
            assert one_line(words) in index.text


@pytest.mark.parametrize("scenario", DRAWN, ids=lambda path: path.stem)
def test_the_gallery_has_a_scenarios_figures_command_and_text(site, documents, scenario):
    name = f"{scenario.parent.name}/{scenario.stem}"
    page = documents[site / f"gallery/{name}.html"]
    assert f"{name}.html" in documents[site / "gallery/index.html"].links
    assert f"gossipsim run {name} " in page.text
    assert one_line(scenario.read_text()) in page.text
    figures = [each for each in page.resources if each.startswith(f"{scenario.stem}/")]
    assert figures
    for plot in yaml.safe_load(scenario.read_text()).get("plots", []):
        assert any(plot["x"] in figure and plot["y"] in figure for figure in figures), plot


@pytest.mark.parametrize("image", STORED, ids=lambda path: path.stem)
def test_an_expensive_figure_is_shown_as_stored(site, documents, image):
    page = site / f"gallery/papers/{image.stem}.html"
    shown, = (each for each in documents[page].resources if each.endswith(".png"))
    assert target_of(page, shown).read_bytes() == image.read_bytes()
    assert "stored from an earlier run" in documents[page].text
