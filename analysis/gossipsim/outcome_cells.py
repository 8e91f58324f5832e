"""What the tables of outcomes hold, whether they become HTML or LaTeX."""

import math
from dataclasses import dataclass

from .columns import TO_TARGET
from .markup import show
from .quantities import quantity
from .summary import Algorithm, Point, Summary
from .tables import Tables
from .wording import value_text


@dataclass(frozen=True)
class Cell:
    text: str
    # In small type, beneath it.
    remark: str = ""


def cases_of(summary: Summary) -> list[tuple[Point, Algorithm]]:
    return [(point, algorithm) for point in summary.points for algorithm in point.algorithms]


def case_cells(summary: Summary, point: Point, algorithm: Algorithm) -> list[Cell]:
    """The swept values, and the label with the steps that tuning chose."""
    tuning = algorithm.tuning
    steps = zip(tuning.ranges, tuning.chosen.values) if tuning and tuning.chosen else ()
    return [*(Cell(value_text(point.values[key])) for key in summary.swept),
            Cell(algorithm.label, ", ".join(f"{key} {show(value, 3)}" for key, value in steps))]


def failed_cell(tables: Tables, point: Point, algorithm: Algorithm) -> Cell:
    diverged = algorithm.runs["diverged"]
    remarks = [f"{diverged:,} diverged"] * (diverged > 0)
    remarks += ["growing"] * ((point.index, algorithm.label) in tables.growing)
    return Cell(f"{algorithm.failed:,} of {algorithm.finished:,}", ", ".join(remarks))


def outcome_cell(tables: Tables, outcome: str, point: Point, algorithm: Algorithm) -> Cell:
    case = point.index, algorithm.label
    estimate = tables.estimates.get(outcome, {}).get(case)
    if estimate is None or not algorithm.has(outcome):
        return Cell(show(None))
    if tables.are_identical(case):
        return Cell(show(estimate.median, 3), "identical runs")
    if math.isnan(estimate.low) or math.isinf(estimate.low) and estimate.low == estimate.high:
        return Cell(show(estimate.median, 3))
    return Cell(show(estimate.median, 3), f"{show(estimate.low, 3)} to {show(estimate.high, 3)}")


def further_outcomes(summary: Summary, tables: Tables) -> list[str]:
    """All but the main one. With a target, what a run had spent at its end would flatter those
    that failed early, so the costs are those of reaching it."""
    has_targets = all(point.targets for point in summary.points)

    def is_telling(name: str) -> bool:
        if quantity(name).counts_runs or (has_targets and summary.column(name).is_cost):
            return False
        is_amount = name == "busy" or summary.column(name.removesuffix(TO_TARGET)).is_cost
        return any(estimate.median != 0 or not is_amount
                   for estimate in tables.estimates[name].values())

    names = [name for name in tables.estimates if name != summary.main_outcome and is_telling(name)]
    return sorted(names, key=lambda name: not name.endswith(TO_TARGET))
