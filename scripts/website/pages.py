"""Writes the Markdown that MkDocs is given."""

import re
from collections.abc import Iterable
from pathlib import Path

# MkDocs's `nav`: each entry is a page, or gives a title to a page or to further entries.
Navigation = list["str | dict[str, str | Navigation]"]


def plain(text: str) -> str:
    """One line that neither Markdown nor HTML takes for markup, also inside an attribute."""
    return re.sub(r"[^\w ]|_", lambda mark: f"&#{ord(mark[0])};", " ".join(text.split()))


def code_block(code: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
    return f"{fence}{language}\n{code.rstrip()}\n{fence}"


def cards(contents: Iterable[str]) -> str:
    return "\n".join(['<div class="cards">', *(f"<div>{each}</div>" for each in contents),
                      "</div>"])


def write_page(path: Path, *blocks: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n\n".join(filter(None, blocks)) + "\n", encoding="utf-8")
