"""Statistics of paired runs that assume no distribution."""

import math
from collections.abc import Sequence

import numpy as np

from .aggregate import Floats

LEVEL = 0.05


def sign_test(wins: int, losses: int) -> float:
    """The exact two-sided p."""
    pairs, fewer = wins + losses, min(wins, losses)
    term, tail = math.comb(pairs, fewer) / 2 ** pairs, 0.0
    for count in range(fewer, -1, -1):
        tail += term
        term *= count / (pairs - count + 1)
    return min(1.0, 2 * tail)


def holm(ps: Sequence[float]) -> list[float]:
    """So that the chance of any false finding among them all stays at the level."""
    corrected, least = [1.0] * len(ps), 0.0
    for rank, place in enumerate(sorted(range(len(ps)), key=ps.__getitem__)):
        corrected[place] = least = max(least, min(1.0, (len(ps) - rank) * ps[place]))
    return corrected


def least_pairs(comparisons: int) -> int:
    """With fewer, not even winning them all is sure."""
    return math.floor(math.log2(2 * comparisons / LEVEL)) + 1


def median_with_interval(values: Floats) -> tuple[float, float, float]:
    """The 95% interval is that of statistics.csv, and so needs six values."""
    ordered, count = np.sort(values), len(values)
    below = np.arange(count // 2)
    log_chances = np.cumsum(np.log(np.append(1, (count - below) / (below + 1))))
    outside = int((np.cumsum(np.exp(log_chances - count * math.log(2))) <= LEVEL / 2).sum())
    low, high = (ordered[outside - 1], ordered[-outside]) if outside else (math.nan, math.nan)
    return float(np.median(ordered)), float(low), float(high)
