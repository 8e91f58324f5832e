"""Turns a scenario of Python objects into JSON values, with files for its graphs and arrays."""

import math
import numbers
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from .agent_data import is_by_agent, joined_rows
from .inputs import (CSV_KEYS, InputFile, argument_file, array_file, contacts_frame, graph_file,
                     is_frame, is_graph, is_matrix, is_series, is_sparse, labels_file,
                     may_be_edges, table_file, with_text_header)
from .recipes import BASES, Recipes, TypeRecipe

_MOST_DEPTH = 64
_FILE_KEYS = ("path", "labels", "positions")
_COLUMN_KEYS = ("label", "ignore", "source", "target", "weight", "column")
_LIST_FORMATS = ("edge-list", "edgelist", "csv")
_LIST_KEYS = {"source", "target", "weight", "columns"}
_BLOCK_STEMS = {"topology": "graph", "data": "data", "test": "test"}

# The keys that lead to a value.
Trail = tuple[str, ...]


class Translator:
    def __init__(self, recipes: Recipes) -> None:
        self.recipes = recipes
        self.inputs: dict[str, bytes] = {}
        self._files_made = 0
        self._own_types: dict[Trail, list[TypeRecipe]] = {}

    def scenario(self, written: Mapping[str, Any]) -> dict[str, Any]:
        # The sweep comes last, since it may give arrays to the classes of the other keys.
        entries = sorted(written.items(), key=lambda entry: entry[0] == "sweep")
        return {str(key): self.entry(str(key), value) for key, value in entries}

    def entry(self, path: str, value: Any) -> Any:
        """The value of a key path such as network.loss."""
        if path == "sweep" and isinstance(value, Mapping):
            return {str(key): self.entry(f"sweep.{key}", each) for key, each in value.items()}
        trail = tuple(path.split("."))
        if trail[0] == "sweep" and _is_list(value):
            return [self._swept(each, trail[1:], place) for place, each in enumerate(value, 1)]
        return self._value(value, trail)

    def _swept(self, value: Any, trail: Trail, place: int) -> Any:
        if isinstance(value, Mapping) and value.keys() == {"label", "value"}:
            return {"label": self._value(value["label"], (*trail, "label")),
                    "value": self._value(value["value"], trail)}
        before = self._files_made
        translated = self._value(value, trail)
        if self._files_made == before:
            return translated
        # Else the point would be labelled with a file name that means nothing to the user.
        name = str(value.name) if is_graph(value) else ""
        return {"label": name or f"{trail[-1]} {place}", "value": translated}

    def _value(self, value: Any, trail: Trail) -> Any:
        if len(trail) > _MOST_DEPTH:
            raise _refusal(trail[:4], "this is nested too deeply, or holds itself")
        if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and value.ndim == 0):
            value = value.item()
        if isinstance(value, float) and (math.isinf(value) and "bounds" in trail or (
                not math.isfinite(value) and trail[-3:] == ("adversary", "attack", "value"))):
            return str(value)
        if value is None or isinstance(value, (str, bool, int, float)):
            return value
        if isinstance(value, numbers.Real):
            return float(value)
        if isinstance(value, type):
            return self.recipes.add_type(value)
        if callable(value) and trail[:2] == ("adversary", "attack"):
            return self.recipes.add_attack(value)
        if isinstance(value, Mapping) and not is_sparse(value):
            return self._map(value, trail)
        if self._is_argument(trail) and not isinstance(value, os.PathLike):
            return self._file(value, trail)
        if _stem(trail):
            return self._map({"path": value}, trail)
        if isinstance(value, os.PathLike):
            return os.path.abspath(value)
        if trail and trail[-1] in _FILE_KEYS:
            return self._file(value, trail)
        return self._collection(value, trail)

    def _is_argument(self, trail: Trail) -> bool:
        """Whether it is a key by which a user's class takes an array."""
        owner = trail[:-1]
        is_in_place = owner in (("problem",), ("problem", "penalty")) or (
            len(owner) == 2 and owner[0] == "algorithms")
        return is_in_place and any(recipe.takes_array(trail[-1])
                                   for recipe in self._own_types.get(owner, self.recipes.types))

    def _collection(self, value: Any, trail: Trail) -> Any:
        if is_series(value) and value.index.tolist() != list(range(len(value))):
            raise _refusal(trail, "a Series is read by position, which would ignore this one's "
                           "index; use to_dict() for agents' ids, or to_numpy()")
        if not _is_list(value):
            raise _refusal(trail, f"a scenario has no use for {type(value).__name__} here"
                           + ("; give the class itself" if isinstance(value, BASES) else ""))
        items = value.tolist() if hasattr(value, "tolist") else value
        return [self._value(item, (*trail, str(place))) for place, item in enumerate(items)]

    def _map(self, written: Mapping[Any, Any], trail: Trail) -> dict[str, Any]:
        block = {str(key): value for key, value in written.items()}
        if len(block) < len(written):
            raise _refusal(trail, "two keys read the same as text")
        if _stem(trail) and "path" in block:
            kind = {} if trail[-1] == "test" else {"type": "file"}
            block = {**kind, **_in_pandas_terms(_file_block(block, trail))}
        if trail == ("problem",) and isinstance(block.get("split"), Mapping):
            block["split"] = _fitted_to_frame(block["split"], block.get("data"))
        name = self._value(block.get("type"), (*trail, "type"))
        self._own_types[trail] = [recipe for recipe in self.recipes.types if recipe.name == name]
        return {key: self._value(value, (*trail, key)) for key, value in block.items()}

    def _file(self, value: Any, trail: Trail) -> str:
        key, owner = trail[-1], trail[-2] if len(trail) > 1 else ""
        write: Callable[[Any], InputFile] = (
            argument_file if self._is_argument(trail)
            else labels_file if key == "labels" or owner == "split"
            else graph_file if is_graph(value)
            else array_file if not is_frame(value)
            else lambda frame: table_file(frame,
                                          owner not in ("data", "test") and is_matrix(frame)))
        try:
            file = write(with_text_header(value) if key == "positions" and is_frame(value)
                         else value)
        except InputError as error:
            raise _refusal(trail[:-1] if key == "path" else trail, str(error)) from None
        stem = "owners" if owner == "split" else _stem(trail[:-1]) or "matrix"
        name = file.name(key if key != "path" else stem)
        self.inputs[name] = file.content
        self._files_made += 1
        return name


def _stem(trail: Trail) -> str | None:
    """What a file is called, if a graph or a table can stand here in place of a block of keys."""
    if trail[-3:-1] == ("topology", "graphs"):
        return "graph"
    return _BLOCK_STEMS.get(trail[-1]) if trail else None


def _file_block(block: dict[str, Any], trail: Trail) -> dict[str, Any]:
    """With the keys that say how to read what `path` holds, unless the user has given them."""
    held = block["path"]
    if _stem(trail) == "graph":
        if block.get("type") == "contacts":
            return {**block, "path": contacts_frame(held)}
        if is_graph(held) and held.is_directed():
            return {"directed": True, **block}
        return _graph_table_block(block, trail)
    if trail[-1] == "data" and is_by_agent(held) and "labels" not in block:
        try:
            block = {**block, **joined_rows(held)}
        except ValueError as error:
            raise _refusal(trail, str(error)) from None
    elif isinstance(held, (tuple, list)):
        if len(held) != 2 or "labels" in block:
            raise _refusal(trail, "expected a table, or one pair (features, labels)")
        block = {**block, "path": held[0], "labels": held[1]}
    rows, labels = block["path"], block.get("labels")
    if not is_frame(rows):
        return block
    if (is_series(labels) or is_frame(labels)) and not rows.index.equals(block["labels"].index):
        raise _refusal(trail, "the features and the labels have different indexes; align them")
    return {**CSV_KEYS, **block}


def _graph_table_block(block: dict[str, Any], trail: Trail) -> dict[str, Any]:
    held = block["path"]
    is_list = block.get("format") in _LIST_FORMATS or bool(block.keys() & _LIST_KEYS)
    if is_frame(held) and (is_list or not is_matrix(held)):
        # An index that is like the columns would be written, as a matrix's names are.
        return {"header": True, **block, "path": held.set_axis(range(-len(held), 0))}
    if is_list or not (is_sparse(held) or is_frame(held) or isinstance(held, np.ndarray)) or (
            len(held.shape) != 2 or held.shape[0] != held.shape[1]):
        return block
    if "format" not in block and may_be_edges(held):
        raise _refusal(trail, "these rows may be a matrix or a list of edges; give them as "
                       '{"path": rows, "format": "adjacency"}, or with "edge-list"')
    return {"format": "adjacency", **block}


def _in_pandas_terms(block: dict[str, Any]) -> dict[str, Any]:
    """A frame's column 1 is the one of that name, not its first; and True is written as 1."""
    def named(column: object) -> object:
        if isinstance(column, (list, tuple)):
            return list(map(named, column))
        return str(column) if isinstance(column, numbers.Integral) and column in names else column

    if isinstance(block["path"], (str, os.PathLike)):
        return block
    names = list(block["path"].columns) if is_frame(block["path"]) else []
    block = {key: named(value) if key in _COLUMN_KEYS else value for key, value in block.items()}
    if isinstance(block.get("positive"), (bool, np.bool_)):
        block["positive"] = int(block["positive"])
    return block


def _fitted_to_frame(split: Mapping[str, Any], data: Any) -> Mapping[str, Any]:
    """The owners of a frame's rows go by its names and its index, as its labels do."""
    held = data.get("path") if isinstance(data, Mapping) else data
    frame = held[0] if isinstance(held, (tuple, list)) and held else held
    if not is_frame(frame):
        return split
    if is_series(owners := split.get("path")) and not frame.index.equals(split["path"].index):
        raise _refusal(("problem", "split"), "the rows and the owners have different indexes")
    if owners is None and "column" in split:
        column = _in_pandas_terms({"path": frame, "column": split["column"]})["column"]
        return {**split, "column": column}
    return split


def _is_list(value: object) -> bool:
    return is_series(value) or (isinstance(value, (Sequence, np.ndarray))
                                and not isinstance(value, (str, bytes)))


def _refusal(trail: Trail, cause: str) -> InputError:
    return InputError(f"scenario: {'.'.join(trail)}: {cause}")
