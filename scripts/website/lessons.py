"""A live page for each lesson, and their index."""

from pathlib import Path
from urllib.parse import quote

import yaml

from .pages import Navigation, cards, plain, write_page
from .project import call, matching, read

_INTRODUCTION = """# Live lessons

Each lesson runs the simulator in your browser. Cut a link, add an agent or move a slider, and it
runs again. [Teaching](../docs/teaching.md) explains the page, and how to write a lesson."""


def write_lessons(pages: Path, program: Path) -> Navigation:
    folder = pages / "lessons"
    lessons = matching("scenarios/lessons/*.yaml")
    write_page(folder / "index.md", _INTRODUCTION, cards(map(_card, lessons)))
    for lesson in lessons:
        call(program, "replay", lesson, "--live", "--out", folder / f"{lesson.stem}.html")
    return ["lessons/index.md"]


def _card(path: Path) -> str:
    # This loader leaves every value as it was typed, where others make a name such as "no" False.
    scenario = yaml.load(read(path), yaml.BaseLoader)
    lesson = scenario.get("lesson", {})
    return (f'<h2><a href="{quote(path.stem)}.html">{plain(scenario.get("name", path.stem))}</a>'
            f'</h2><p>{plain(lesson.get("caption", ""))}</p>'
            f'<p><em>{plain(lesson.get("question", ""))}</em></p>')
