"""Copies of the objects of users' problems, so that no state passes from one run to the next."""

import copy
from collections.abc import Iterator

import numpy as np

_MOST_DEPTH = 5


def copies_of(costs: list[object]) -> list[object]:
    """What the costs share, their copies share too. Empty if they cannot be copied."""
    unchanging = {id(array): array for array in _read_only_arrays(costs, _MOST_DEPTH, set())}
    try:
        return copy.deepcopy(costs, dict(unchanging))
    except Exception:  # Locks, open files and modules each fail in their own way.
        return []


def _read_only_arrays(holder: object, depth: int, seen: set[int]) -> Iterator[object]:
    """Data that was given as a key is among these, and may be too large to copy."""
    if depth == 0 or id(holder) in seen or isinstance(holder, (int, float, str, type)):
        return
    seen.add(id(holder))
    if isinstance(holder, np.ndarray):
        if not holder.flags.writeable:
            yield holder
        return
    members = holder if isinstance(holder, dict) else getattr(holder, "__dict__", {})
    for member in holder if isinstance(holder, (list, tuple)) else members.values():
        yield from _read_only_arrays(member, depth - 1, seen)
