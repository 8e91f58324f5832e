"""Two habits of Python that Numba lacks: super(), and the sum of a generator."""

import ast
import inspect
import textwrap
from collections.abc import Iterable
from types import CodeType, FunctionType
from typing import Any

import numpy as np
from numba import types
from numba.extending import overload

_TAKE_ALL_ITEMS = ("sum", "min", "max", "list", "sorted")


def calls_super(function: FunctionType) -> bool:
    return "__class__" in function.__code__.co_freevars and "super" in function.__code__.co_names


def rewritten(function: FunctionType) -> CodeType:
    """On the same lines of the same file. Without its source it stays as it is, and is refused."""
    code = function.__code__
    if not calls_super(function) and not any(
            getattr(each, "co_name", "") == "<genexpr>" for each in code.co_consts):
        return code
    try:
        tree = ast.parse(textwrap.dedent(inspect.getsource(code)))
    except (OSError, SyntaxError):
        return code
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            _rewrite_call(node, code)
    ast.increment_lineno(tree, code.co_firstlineno - 1)
    return next((each for each in compile(tree, code.co_filename, "exec").co_consts
                 if isinstance(each, CodeType) and each.co_name == code.co_name != "<lambda>"),
                code)


def _rewrite_call(call: ast.Call, code: CodeType) -> None:
    """super().name(...) becomes super.name(self, ...), and a generator a list."""
    if (isinstance(call.func, ast.Attribute) and isinstance(inner := call.func.value, ast.Call)
            and getattr(inner.func, "id", "") == "super"):
        call.func.value = inner.func
        call.args.insert(0, ast.copy_location(ast.Name(code.co_varnames[0], ast.Load()), call))
    elif (getattr(call.func, "id", "") in _TAKE_ALL_ITEMS and call.args
          and isinstance(items := call.args[0], ast.GeneratorExp)):
        call.args[0] = ast.copy_location(ast.ListComp(items.elt, items.generators), items)


def _sum(items: Iterable[Any], start: Any = 0) -> Any:
    return sum(items, start)


def _compiled_sum(items: Any, start: Any = 0) -> Any:
    item = getattr(getattr(items, "iterator_type", None), "yield_type", None)
    # With no items, an array of one number serves as that number would.
    shape = (1,) * getattr(item, "ndim", 0)

    def of_arrays(items: Any, start: Any = 0) -> Any:
        total = start + np.zeros(shape)
        for each in items:
            total = total + each
        return total

    def of_numbers(items: Any, start: Any = 0) -> Any:
        total = start
        for each in items:
            total = total + each
        return total
    return of_arrays if isinstance(item, types.Array) else of_numbers


overload(_sum)(_compiled_sum)
BUILT_INS = {"sum": _sum}
