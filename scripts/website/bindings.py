"""The docstrings of the compiled classes, which stand in their C++ bindings and not in the stub."""

import re
from collections.abc import Iterator

from .project import matching, read

_BINDING = re.compile(r"^void bind_.*?^}", re.MULTILINE | re.DOTALL)
_LITERAL = r'"((?:[^"\\\n]|\\.)*)"'
_JOINED_LITERALS = re.compile(rf"(?:{_LITERAL}\s*)+")


def engine_docstrings() -> dict[str, str]:
    """By names such as Agent and Agent.send."""
    docstrings = {}
    for path in matching("sim/python/*.cpp"):
        for binding in _BINDING.findall(read(path)):
            if bound := re.search(r"class_<Lent(\w+)>", binding):
                for name, text in _documented_names(binding):
                    docstrings[name if name == bound[1] else f"{bound[1]}.{name}"] = text
    return docstrings


def _documented_names(binding: str) -> Iterator[tuple[str, str]]:
    """A name is a word before a comma, and its docstring the next text that ends a sentence."""
    name = ""
    for literals in _JOINED_LITERALS.finditer(binding):
        text = "".join(re.findall(_LITERAL, literals[0])).replace('\\"', '"')
        if text.isidentifier() and binding.startswith(",", literals.end()):
            name = text
        elif name and text.endswith("."):
            yield name, text
            name = ""
