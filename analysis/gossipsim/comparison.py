"""Sets the algorithms of a point against one of them, replication by replication."""

import math
from dataclasses import astuple, dataclass, fields, replace

import numpy as np
import pandas as pd

from .aggregate import Floats
from .columns import TO_TARGET
from .errors import InputError
from .paired import holm, median_with_interval, sign_test
from .summary import Point, Summary
from .tables import Tables


@dataclass(frozen=True)
class Comparison:
    """The wins and losses are those of `algorithm`, and the ratio is its value over the other's."""

    point: int
    algorithm: str
    against: str
    by: str
    wins: int
    losses: int
    ties: int
    p: float
    ratio: float
    ratio_low: float
    ratio_high: float


@dataclass(frozen=True)
class Contest:
    """The algorithms of one point that have an outcome."""

    point: Point
    by: str
    sign: int
    # By label and then replication. Lower is better, and a failed run is infinite.
    scores: dict[str, dict[int, float]]
    identical: set[str]

    def median(self, label: str) -> float:
        return self.sign * float(np.median(list(self.scores[label].values())))

    def ranking(self) -> list[str]:
        """By the median; then by the share of failed runs, and by the mean of the others."""
        def standing(label: str) -> tuple[float, float, float]:
            scores = np.array(list(self.scores[label].values()))
            sound = scores[np.isfinite(scores)]
            return (self.sign * self.median(label), 1 - len(sound) / len(scores),
                    float(sound.mean()) if len(sound) else math.inf)

        return sorted(self.scores, key=standing)

    def against(self, label: str) -> list[Comparison]:
        rows = [self._compare(other, label) for other in self.scores if other != label]
        return [replace(row, p=p) for row, p in zip(rows, holm([row.p for row in rows]))]

    def _compare(self, label: str, against: str) -> Comparison:
        shared = [each for each in self.scores[label] if each in self.scores[against]]
        if {label, against} <= self.identical:
            shared = shared[:1]
        own, other = (np.array([self.scores[name][each] for each in shared])
                      for name in (label, against))
        wins, losses = int((own < other).sum()), int((own > other).sum())
        return Comparison(self.point.index, label, against, self.by, wins, losses,
                          len(shared) - wins - losses, sign_test(wins, losses),
                          *_ratio(own, other, self.sign))


def _ratio(own: Floats, other: Floats, sign: int) -> tuple[float, float, float]:
    """None can be given of negative values, or if both failed in most pairs."""
    both = np.concatenate([own, other])
    if (2 * (np.isinf(own) & np.isinf(other)).sum() >= len(own)
            or (sign * both[np.isfinite(both)] < 0).any()):
        return math.nan, math.nan, math.nan
    # Where higher is better, the worst value that has a ratio is 0.
    above, below = (np.maximum(sign * scores, 0) for scores in (own, other))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return median_with_interval(np.where(above == below, 1, np.abs(above / below)))


def contest(summary: Summary, tables: Tables, point: Point, by: str) -> Contest:
    name = by.removesuffix(TO_TARGET)
    column = summary.column(name)
    scores, identical = {}, set()
    for algorithm in point.algorithms:
        case = point.index, algorithm.label
        runs = tables.runs.get(case)
        if (runs is None or name not in runs or not algorithm.has(by)
                or (name != by and not point.targets)):
            continue
        ends = tables.at_target.get(case, runs) if name != by else runs
        values = column.sign * ends[name].to_numpy()
        failed = (runs["stopped_by"] == "divergence").to_numpy()
        is_recorded = name in point.measures or not np.isnan(values).all()
        if column.is_cost and point.targets:
            failed = ~runs["stopped_by"].isin(list(point.targets)).to_numpy()
        if is_recorded:
            scores[algorithm.label] = dict(zip(
                runs["replication"].tolist(),
                np.where(failed | np.isnan(values), math.inf, values).tolist()))
            identical |= {algorithm.label} if tables.are_identical(case) else set()
    return Contest(point, by, column.sign, scores, identical)


def comparison_table(summary: Summary, tables: Tables, by: str | None,
                     against: str | None) -> pd.DataFrame:
    outcomes = [name for name, known in tables.estimates.items() if known]
    for argument, given, choices in (("by", by, outcomes), ("against", against, summary.labels)):
        if given is not None and given not in choices:
            raise InputError(f"{argument} cannot be {given!r} here; these results have "
                             f"{', '.join(choices)}")
    rows = []
    for point in summary.points:
        own = contest(summary, tables, point, by or point.main_outcome)
        if own.scores and (against is None or against in own.scores):
            rows += own.against(against or own.ranking()[0])
    types = {each.name: "object" if each.type is str else each.type for each in fields(Comparison)}
    return pd.DataFrame(map(astuple, rows), columns=list(types)).astype(types)
