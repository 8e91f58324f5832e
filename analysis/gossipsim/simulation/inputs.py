"""Graphs and arrays as the files that the engine reads, and that saved results hold."""

import csv
import hashlib
import io
import json
import numbers
import sys
import warnings
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np

from ..errors import InputError, ScenarioWarning
from .engine import engine

# So that nothing about such a table is left to be guessed.
CSV_KEYS = {"format": "csv", "header": True, "decimal": "point", "skip": 0}


@dataclass(frozen=True)
class InputFile:
    suffix: str
    content: bytes

    def name(self, stem: str) -> str:
        return f"inputs/{stem}-{hashlib.sha256(self.content).hexdigest()[:12]}{self.suffix}"


def is_instance(value: object, module: str, name: str) -> bool:
    """Nobody can hold such an object without having imported its module."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def is_graph(value: object) -> bool:
    return is_instance(value, "networkx", "Graph")


def is_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def is_series(value: object) -> bool:
    return is_instance(value, "pandas", "Series")


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def graph_file(graph: Any) -> InputFile:
    """Node-link JSON, with what the engine can use of the attributes."""
    if any(isinstance(place, (tuple, list, np.ndarray)) and any(place[2:])
           for _, place in graph.nodes(data="pos")):
        warnings.warn("the graph's positions have more than two coordinates; drawings and "
                      "distances use only the first two", ScenarioWarning)
    nodes = [_node_attributes(attributes) | {"id": _id(node)}
             for node, attributes in graph.nodes(data=True)]
    links = [_edge_attributes(attributes) | {"source": _id(a), "target": _id(b)}
             for a, b, attributes in graph.edges(data=True)]
    facts = {"crs": str(graph.graph["crs"])} if "crs" in graph.graph else {}
    return InputFile(".json", json.dumps({"directed": graph.is_directed(), "graph": facts,
                                          "nodes": nodes, "links": links}).encode())


def _id(node: object) -> str:
    return f"({', '.join(map(_id, node))})" if isinstance(node, tuple) else str(node)


def _attribute(value: object) -> object:
    if isinstance(value, (tuple, list, np.ndarray)):
        return [_attribute(part) for part in value]
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    return None if value is None else str(value)


def _node_attributes(attributes: dict[object, object]) -> dict[str, object]:
    return {key: _attribute(value) for key, value in attributes.items()
            if isinstance(key, str) and engine.keeps_node_attribute(key)}


def _edge_attributes(attributes: dict[object, object]) -> dict[str, object]:
    kept = {key: _attribute(value) for key, value in attributes.items() if isinstance(key, str)
            and (key == "weight" or isinstance(value, (numbers.Real, str)))}
    # In a file, D3's `value` stands in for a weight. In NetworkX it does not.
    return {"weight": None, **kept} if "value" in kept else kept


def array_file(value: Any) -> InputFile:
    buffer = io.BytesIO()
    if is_sparse(value):
        _check_real(value.dtype)
        sys.modules["scipy.sparse"].save_npz(buffer, value.tocsr().astype(float), compressed=False)
        return InputFile(".npz", buffer.getvalue())
    np.save(buffer, _real_array(value), allow_pickle=False)
    return InputFile(".npy", buffer.getvalue())


def argument_file(value: Any) -> InputFile:
    """For a key of a user's class, which may need whole numbers to stay whole."""
    as_reals = array_file(value)
    if (is_sparse(value) or isinstance(value, np.ma.MaskedArray)
            or np.asarray(value).dtype.kind not in "biu"):
        return as_reals
    buffer = io.BytesIO()
    np.save(buffer, np.asarray(value, order="C"))
    return InputFile(".npy", buffer.getvalue())


def read_array(content: bytes) -> object:
    """Read-only, since all agents are given the same one."""
    try:
        if content.startswith(b"PK"):
            matrix = import_module("scipy.sparse").load_npz(io.BytesIO(content))
            matrix.data.flags.writeable = False
            return matrix
        array = np.load(io.BytesIO(content), allow_pickle=False)
    except Exception as error:
        raise InputError(f"not a file of numpy.save or scipy.sparse.save_npz: {error}") from None
    array.flags.writeable = False
    return array


def _check_real(dtype: Any) -> None:
    if dtype.kind not in "biuf":
        raise InputError(f"the array must hold real numbers, not {dtype}")


def _real_array(value: Any) -> Any:
    try:
        array = np.asarray(value)
        if array.dtype == object:
            array = array.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"expected a path or an array of real numbers: {error}") from None
    _check_real(array.dtype)
    if isinstance(value, np.ma.MaskedArray):
        array = np.where(value.mask, np.nan, array)
    return np.asarray(array, dtype=float, order="C")


def table_file(frame: Any, with_index: bool = False) -> InputFile:
    if frame.columns.nlevels > 1:
        raise InputError("the table's columns have several levels; flatten them")
    frame = frame.copy(deep=False)
    for place, dtype in enumerate(frame.dtypes):
        if isinstance(dtype, sys.modules["pandas"].SparseDtype):
            frame.isetitem(place, frame.iloc[:, place].sparse.to_dense())
    # Truth values are numbers here, and a short float must not be read back as a nearby long one.
    widened = {name: float for name, dtype in frame.dtypes.items()
               if dtype.kind == "b" or (dtype.kind == "f" and dtype.itemsize != 8)}
    frame = frame.astype(widened).rename_axis(index=None)
    return InputFile(".csv", frame.to_csv(index=with_index, lineterminator="\n").encode())


def with_text_header(frame: Any) -> Any:
    """So that the header cannot pass for a row."""
    return frame.rename(columns=lambda name: name if isinstance(name, str) else f"column {name}")


def contacts_frame(rows: Any) -> Any:
    if isinstance(rows, np.ndarray) and rows.ndim == 2:
        rows = import_module("pandas").DataFrame(rows)
    if not is_frame(rows):
        return rows
    if rows.index.dtype.kind == "M" and "datetime" not in rows:
        rows = rows.assign(datetime=rows.index)
    return with_text_header(rows)


def is_matrix(frame: Any) -> bool:
    """Whether the rows are named as the columns are, or were meant to be."""
    shared = set(frame.index) & set(frame.columns) if len(frame) == frame.shape[1] else set()
    return set(frame.columns) == shared or any(isinstance(name, str) for name in shared)


def may_be_edges(square: Any) -> bool:
    """Whether two or three rows without names make as good a list of edges as a matrix."""
    if is_sparse(square) or len(square) not in (2, 3):
        return False
    if is_frame(square) and square.columns.tolist() != list(range(len(square))):
        return False
    cells = np.asarray(square)
    if cells.dtype.kind not in "iuf":
        return bool(cells.dtype.kind != "b")
    ends = cells[:, :2]
    return bool((ends == ends.round()).all() and (ends[:, 0] != ends[:, 1]).all()
                and np.nan_to_num(cells.diagonal(), posinf=0).any())


def labels_file(labels: Any) -> InputFile:
    column = np.asarray(labels)
    if column.dtype.kind not in "OUST":
        return array_file(labels)
    if column.size != len(np.atleast_1d(column)):
        raise InputError(f"the labels must be one column, not of the shape {column.shape}")
    import pandas as pd
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(
        ["NA" if pd.isna(label) else label.decode() if isinstance(label, bytes) else label]
        for label in column.ravel())
    return InputFile(".csv", text.getvalue().encode())
