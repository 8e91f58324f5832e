"""The extension of Griffe, named in mkdocs.yml, that makes Markdown of the package's docstrings."""

import re
from typing import Any

import griffe

from .bindings import engine_docstrings
from .project import SiteError

_ENGINE = "gossipsim._engine."


class Docstrings(griffe.Extension):  # type: ignore[misc]
    def __init__(self) -> None:
        self._compiled = engine_docstrings()

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.path.startswith(_ENGINE) and (obj.is_class or obj.parent.is_class):
            name = obj.path.removeprefix(_ENGINE)
            if name not in self._compiled:
                raise SiteError(f"found no docstring for {name} in sim/python")
            obj.docstring = griffe.Docstring(self._compiled[name], parent=obj)
        if obj.docstring:
            arguments = {each.name for each in obj.parameters} if obj.is_function else set()
            lines = (_as_markdown(line, arguments) for line in obj.docstring.value.splitlines())
            obj.docstring.value = "\n".join(lines)


def _as_markdown(line: str, arguments: set[str]) -> str:
    """A line such as "x, y: the axes." becomes an item of a list."""
    line = re.sub(r"`[^`]*`|(__\w+__)", lambda word: f"`{word[1]}`" if word[1] else word[0], line)
    head, colon, meaning = line.partition(": ")
    names = head.split(", ")
    if colon and arguments.issuperset(names):
        return f"- {', '.join(f'**`{name}`**' for name in names)}: {meaning}"
    return line
