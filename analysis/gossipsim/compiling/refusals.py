"""Turns what Numba says of a failure into the user's own line, and what to change."""

import linecache
import re
from types import FunctionType

from ..errors import InputError

# The first whose pattern is found in Numba's message.
_ADVICE = {
    r"give it one kind|begin them as|takes (whole numbers|vectors|up to)": "",
    r"Cannot resolve setattr|Unknown attribute .* of type numba\.": (
        "set that field in __init__, to a number, a text, an array, or a tuple, list or dictionary "
        "of those; an agent cannot be kept"),
    r"\*\*|kwargs|CALL_FUNCTION_EX|DICT_MERGE": "name each argument, in place of **",
    r"Untyped global name 'super'|LOAD_SUPER_ATTR": "call the base class by its name",
    r"\*args": "write each vector out, in place of *",
    r"Cannot unify": "give that variable one kind of value throughout",
    r"Cannot infer the type": "begin that list or dictionary with an item, or use an array",
    r"Untyped global name|Unknown attribute|unsupported NumPy function|No implementation": (
        "use only numbers, arrays, functions of your own, and those of NumPy and math that Numba "
        "supports"),
    "": "write it with plain numbers, arrays and loops",
}
_COLOURS = re.compile(r"\x1b\[[\d;]*m")


def refusal(cls: type, function: FunctionType, error: Exception) -> InputError:
    message = _COLOURS.sub("", str(error))
    code = function.__code__
    line = _line_in(function, error, message)
    text = linecache.getline(code.co_filename, line).strip()
    cause = _cause(message) or type(error).__name__
    advice = next(text for pattern, text in _ADVICE.items() if re.search(pattern, cause))
    return InputError(
        f"{code.co_filename}:{line}: {cls.__name__} has compiled = True, but Numba cannot compile "
        + (f"`{text}`" if text else "this line") + f" in {function.__name__}: {cause}"
        + (f"; {advice}" if advice else "") + ". Without compiled = True it runs interpreted.")


def _line_in(function: FunctionType, error: Exception, message: str) -> int:
    code = function.__code__
    lines = [line for _, _, line in code.co_lines() if line]
    name = re.escape(code.co_filename.rpartition("/")[2])
    found = [getattr(getattr(error, "loc", None), "line", None),
             *map(int, re.findall(rf'{name}(?:", line | \(|:)(\d+)', message))]
    return next((line for line in found if line and min(lines) <= line <= max(lines)),
                code.co_firstlineno)


def _cause(message: str) -> str:
    if own := re.findall(r"TypingError: (\w+ takes .*)", message):
        return str(own[0])
    kept = re.split(r"\n(?:File |During: |There are |Raised from)", message)[0]
    lines = (line.strip(" >") for line in kept.splitlines() if not line.startswith("Failed in "))
    return re.sub(r"Function\(<.*?>\) found", "found", " ".join(filter(None, lines))).rstrip(".")
