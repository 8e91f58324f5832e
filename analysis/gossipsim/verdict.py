"""Who leads at each point, if the runs can tell."""

import math
from dataclasses import dataclass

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
    verdict = _by(point.main_outcome, summary, tables, point)
    is_open = verdict.first and not verdict.leader
    if point.targets and is_open and not math.isfinite(verdict.contest.median(verdict.first)):
        return _by(_missed_measure(summary, tables, point), summary, tables, point)
    return verdict


def _by(outcome: str, summary: Summary, tables: Tables, point: Point) -> Verdict:
    own = contest(summary, tables, point, outcome)
    if not own.scores:
        return Verdict(own, "", [], [], "no run has finished")
    first, *others = own.ranking()
    rivals = sorted(own.against(first), key=lambda row: others.index(row.algorithm))
    undecided = [row for row in rivals if row.p > LEVEL or row.wins > row.losses]
    obstacle = _misjudgement(summary, own) or _lack(own)
    if not obstacle and others and _differ_by_rounding(summary, tables, own, first, others[0]):
        advice = "ask for less" if point.targets else "give stop a target"
        obstacle = (f"{first} and {others[0]} end within rounding of each other; {advice}, to "
                    "compare how soon they get there")
    return Verdict(own, first, rivals, undecided, obstacle)


def _missed_measure(summary: Summary, tables: Tables, point: Point) -> str:
    """Of the target's measures, the one that most runs missed."""
    bounds = next(iter(point.targets.values()))
    ends = [runs for (index, _), runs in tables.runs.items() if index == point.index]

    def misses(name: str) -> int:
        sign = summary.column(name).sign
        return sum(int((~(sign * runs[name] <= sign * bounds[name])).sum()) for runs in ends)

    return max([point.final_measure, *bounds], key=misses)


def _misjudgement(summary: Summary, own: Contest) -> str:
    point = own.point
    judged = [own.by] if own.by in summary.columns else [
        name for bounds in point.targets.values() for name in bounds]
    if point.reference_is_wrong and any(summary.column(name).needs == "optimum" for name in judged):
        return "the reference optimum is wrong"
    return "the target is met before the first step" if point.target_is_met_at_start else ""


def _lack(own: Contest) -> str:
    point = own.point
    if all(score == math.inf for scores in own.scores.values() for score in scores.values()):
        has_diverged = all(each.runs["diverged"] == each.finished for each in point.algorithms)
        return "every run diverged" if has_diverged else f"no run has a finite {own.by}"
    is_asked_for = point.targets or any(each.tuning for each in point.algorithms)
    if own.by == "consensus" and not is_asked_for:
        return ("nothing was recorded that says how good a run is; name a measure in "
                "record.measures or stop.target")
    return ""


def _differ_by_rounding(summary: Summary, tables: Tables, own: Contest, *labels: str) -> bool:
    best, next_best = map(own.median, labels)
    if own.by not in summary.columns or not math.isfinite(next_best):
        return False
    if not summary.column(own.by).vanishes:
        # Equal medians, as of an accuracy, leave it to the pairs.
        return best != next_best and math.isclose(best, next_best, rel_tol=_ALIKE)
    point = own.point
    optimum = point.optimum or {}
    start = max(tables.starts.get((point.index, label), {}).get(own.by, 0) for label in labels)
    if own.by.endswith("gap"):
        size = max(start, abs(float(optimum.get("objective") or 0)))
        return abs(next_best - best) <= max(1e-12 * size, float(optimum.get("gap_bound") or 0))
    # The others are squared lengths.
    is_error = own.by == "error"
    size = max(start, point.squared_optimum) if is_error else start
    doubt = 2 * (optimum.get("distance_bound") or 0) if is_error else 0
    return abs(math.sqrt(next_best) - math.sqrt(best)) <= max(1e-12 * math.sqrt(size), doubt)
