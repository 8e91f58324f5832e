"""Data that is given as a pair (features, labels) for each agent."""

from importlib import import_module
from typing import Any

import numpy as np

from ..errors import InputError
from .inputs import is_frame, is_sparse


def is_by_agent(value: object) -> bool:
    """None stands for an agent without rows."""
    if not isinstance(value, (list, tuple)):
        return False
    pairs = [each for each in value if each is not None]
    return bool(pairs) and all(isinstance(each, (list, tuple)) and len(each) == 2
                               for each in pairs) and any(_is_table(each[0]) for each in pairs)


def joined_rows(by_agent: list[Any]) -> dict[str, Any]:
    """The keys of `data`, for all the rows one after another."""
    counts = [_count_rows(pair, place) for place, pair in enumerate(by_agent)]
    held = [pair for pair, count in zip(by_agent, counts) if count]
    if not held:
        raise InputError("no agent has a row")
    tables = [features for features, _ in held]
    if len(widths := {np.shape(each)[1] for each in tables}) > 1:
        raise InputError(f"the agents have different numbers of features: {sorted(widths)}")
    labels = [np.asarray(each).ravel() for _, each in held]
    return {"path": _stacked(tables), "labels": np.concatenate(labels), "rows_per_agent": counts}


def _is_table(features: Any) -> bool:
    is_nested = isinstance(features, (list, tuple)) and all(
        isinstance(row, (list, tuple, np.ndarray)) for row in features)
    return (is_nested and len(features) > 0) or getattr(features, "ndim", 0) == 2


def _count_rows(pair: Any, place: int) -> int:
    if pair is None or (not is_sparse(pair[0]) and np.size(pair[1]) == 0 == len(pair[0])):
        return 0
    features, labels = pair
    if not _is_table(features):
        raise InputError(f"the features of item {place} must be a table, with a row for each label")
    rows = int(np.shape(features)[0])
    if np.size(labels) != rows:
        raise InputError(f"item {place} has {rows} rows of features, but {np.size(labels)} labels")
    if is_frame(features) and not features.index.equals(_index_of(labels, features.index)):
        raise InputError(f"the features and the labels of item {place} have different indexes")
    return rows


def _index_of(labels: Any, otherwise: Any) -> Any:
    return labels.index if hasattr(labels, "iloc") else otherwise


def _stacked(tables: list[Any]) -> Any:
    if any(map(is_frame, tables)):
        if not all(is_frame(each) and set(each) == set(tables[0]) for each in tables):
            raise InputError("the agents' tables must all have the same column names")
        return import_module("pandas").concat(tables, ignore_index=True)
    if any(map(is_sparse, tables)):
        sparse = import_module("scipy.sparse")
        return sparse.vstack([sparse.csr_matrix(each) for each in tables])
    is_masked = any(isinstance(each, np.ma.MaskedArray) for each in tables)
    stack: Any = np.ma.concatenate if is_masked else np.concatenate
    return stack(tables)
