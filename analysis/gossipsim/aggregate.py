"""Turns replications, which are sampled and end at different x, into a median and a band.

Every run counts at every x, so that the survivors never stand for the whole. Past its end a run
that met the target ranks best and one that diverged ranks worst. Of any other run nothing more is
known, so the curve ends with it.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float64]

BAND_PERCENTILES = (10, 90)
_ENDS_ON_GRID = 50


@dataclass(frozen=True)
class Run:
    x: Floats
    y: Floats
    converged: bool = False
    diverged: bool = False


@dataclass(frozen=True)
class Curve:
    """`median` is NaN once most runs have converged; the band goes on to show the slow ones."""

    x: Floats
    low: Floats
    median: Floats
    high: Floats
    # NaN once any run has converged.
    mean: Floats
    runs: int
    diverged_at: Floats
    # The least and the largest value that is no part of a blow-up.
    trough: float
    peak: float
    # Whether most runs converged.
    reached: bool
    expected: Run | None = None
    # Whether higher is better.
    rises: bool = False

    @property
    def line(self) -> Floats:
        """An expectation is to be compared with the mean, not with the median."""
        return self.mean if self.expected else self.median


def aggregate(runs: list[Run], geometric: bool) -> Curve:
    """`geometric` interpolates between samples along straight lines of a logarithmic y axis."""
    ends = np.array([run.x[-1] for run in runs])
    converged = np.array([run.converged for run in runs])
    diverged = np.array([run.diverged for run in runs])
    horizon = ends[~converged & ~diverged].min(initial=ends.max())
    settled_at = np.sort(np.where(converged, ends, np.inf))
    low, high = (percent / 100 for percent in BAND_PERCENTILES)
    median_end, high_end = (settled_at[math.ceil(q * (len(runs) - 1))] for q in (0.5, high))

    grid = np.unique(np.concatenate([runs[int(ends.argmax())].x, thin(ends, _ENDS_ON_GRID),
                                     [horizon, settled_at[0], median_end, high_end]]))
    grid = grid[grid <= min(horizon, high_end)]
    values = _resample(runs, grid, geometric)
    ended = grid > ends[:, np.newaxis]
    best = min((run.y[-1] for run in runs if not run.diverged), default=0)
    values[ended & converged[:, np.newaxis]] = best
    values[ended & diverged[:, np.newaxis]] = np.inf
    values.sort(axis=0)
    with np.errstate(invalid="ignore", over="ignore"):
        mean = np.where(grid <= settled_at[0], values.mean(axis=0), np.nan)

    sound = np.concatenate([run.y[:1] if run.diverged else run.y for run in runs])
    return Curve(x=grid, low=_quantile(values, low),
                 median=np.where(grid <= median_end, _quantile(values, 0.5), np.nan),
                 high=_quantile(values, high), mean=mean, runs=len(runs),
                 diverged_at=ends[diverged],
                 trough=float(sound[np.isfinite(sound)].min(initial=np.inf)),
                 peak=float(sound[np.isfinite(sound)].max(initial=-np.inf)),
                 reached=bool(np.isfinite(median_end)))


def aggregate_rising(runs: list[Run]) -> Curve:
    """For a measure of which higher is better, so that the worst run is the lowest."""
    mirror = aggregate([replace(run, y=-run.y) for run in runs], geometric=False)
    return replace(mirror, low=-mirror.high, median=-mirror.median, high=-mirror.low,
                   mean=-mirror.mean, trough=-mirror.peak, peak=-mirror.trough, rises=True)


def thin(values: Floats, count: int) -> Floats:
    """At most `count` of the values, evenly spaced in rank, with both extremes."""
    ranks = np.linspace(0, len(values) - 1, min(count, len(values))).round().astype(int)
    chosen: Floats = np.sort(values)[ranks]
    return chosen


def _resample(runs: list[Run], grid: Floats, geometric: bool) -> Floats:
    """One row per run, one column per grid value."""
    y = np.concatenate([run.y for run in runs])
    y[np.isnan(y)] = np.inf
    starts = np.cumsum([0] + [len(run.x) for run in runs])
    index = np.array([np.interp(grid, run.x, np.arange(start, start + len(run.x)))
                      for run, start in zip(runs, starts)])
    before, after = y[np.floor(index).astype(int)], y[np.ceil(index).astype(int)]
    weight = index - np.floor(index)
    values = _blend(before, after, weight)
    if geometric:
        between = (weight > 0) & (before > 0) & (after > 0)
        values[between] = np.exp(
            _blend(np.log(before[between]), np.log(after[between]), weight[between]))
    return values


def _quantile(ordered: Floats, level: float) -> Floats:
    """As numpy.quantile along the first axis, which gives NaN next to an infinite value."""
    rank = level * (len(ordered) - 1)
    return _blend(ordered[math.floor(rank)], ordered[math.ceil(rank)], rank % 1)


def _blend(first: Floats, second: Floats, weight: Floats | float) -> Floats:
    with np.errstate(invalid="ignore", over="ignore"):
        return np.where(first == second, first, (1 - weight) * first + weight * second)
