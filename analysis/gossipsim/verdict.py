"""Who leads at each point, if the runs can tell."""

import math
from dataclasses import dataclass

import numpy as np

from .comparison import Comparison, Contest, contest
from .paired import LEVEL
from .summary import Point, Summary
from .tables import Tables

# Values that agree to this share differ by rounding, however often one of them is the lower.
_ALIKE = 1e-9


@dataclass(frozen=True)
class Verdict:
    contest: Contest
    # That with the best median; empty if there is none.
    first: str
    # Of each other algorithm against it, the nearest first.
    rivals: list[Comparison]
    # Those that it is not surely ahead of.
    undecided: list[Comparison]
    # Why no algorithm can be named, whatever the test says; else empty.
    obstacle: str

    @property
    def leader(self) -> str | None:
        return self.first if self.rivals and not self.undecided and not self.obstacle else None

    @property
    def is_by_main_outcome(self) -> bool:
        return self.contest.by == self.contest.point.main_outcome


def verdict_of(summary: Summary, tables: Tables, point: Point) -> Verdict:
    own = contest(summary, tables, point, point.main_outcome)
    if point.targets and not _has_sound_run(own):
        own = contest(summary, tables, point, point.final_measure)
    if not own.scores:
        return Verdict(own, "", [], [], "no run has finished")
    first, *others = own.ranking()
    rivals = sorted(own.against(first), key=lambda row: others.index(row.algorithm))
    undecided = [row for row in rivals if row.p > LEVEL or row.wins > row.losses]
    return Verdict(own, first, rivals, undecided, _obstacle(summary, own, first, others[:1]))


def _has_sound_run(own: Contest) -> bool:
    return any(score < math.inf for scores in own.scores.values() for score in scores.values())


def _obstacle(summary: Summary, own: Contest, first: str, second: list[str]) -> str:
    point = own.point
    judged = [own.by] if own.by in summary.columns else [
        name for bounds in point.targets.values() for name in bounds]
    if point.reference_is_wrong and any(summary.column(name).needs == "optimum" for name in judged):
        return "the reference optimum is wrong"
    if not _has_sound_run(own):
        return "every run diverged"
    if own.by == "consensus" and not point.targets and not any(
            each.tuning for each in point.algorithms):
        return ("nothing was recorded that says how good a run is; name a measure in "
                "record.measures or stop.target")
    if second and own.by in summary.columns:
        best, next_best = own.median(first), own.median(second[0])
        is_alike = math.isfinite(next_best) and math.isclose(best, next_best, rel_tol=_ALIKE)
        if (is_alike and best != next_best) or abs(next_best) <= _rounding(summary, own):
            return (f"{first} and {second[0]} end within rounding of each other; give stop a "
                    "target, to compare how soon they get there")
    return ""


def _rounding(summary: Summary, own: Contest) -> float:
    """Below this, a measure that vanishes at the optimum says nothing."""
    optimum = own.point.optimum
    if not optimum or summary.column(own.by).needs != "optimum":
        return -math.inf
    if own.by == "error":
        size = float(np.sum(np.square(np.array(optimum["x"], dtype=float))))
        return max(1e-24 * size, (2 * float(optimum["distance_bound"] or 0)) ** 2)
    return max(1e-15 * abs(float(optimum["objective"] or 0)), float(optimum["gap_bound"] or 0))
