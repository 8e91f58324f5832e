"""The tables of how a study came out, with a row per point and algorithm."""

import math

from .columns import TO_TARGET
from .comparison import Comparison
from .markup import Html, join, show, table, tag
from .outcome_cells import (Cell, case_cells, cases_of, failed_cell, further_outcomes,
                            outcome_cell)
from .summary import Algorithm, Summary
from .tables import Tables
from .verdict import Verdict
from .verdict_text import p_text, ratio_text
from .wording import axis_title, outcome_title

_MOST_ROWS = 500
# So many fit a printed page.
_MOST_COLUMNS = 6


def verdict_table(summary: Summary, tables: Tables, verdicts: list[Verdict],
                  most_rows: int = _MOST_ROWS) -> Html:
    """A table for each main outcome, of which a sweep may have several."""
    cases = cases_of(summary)
    by_point = {each.contest.point.index: each for each in verdicts}
    parts = []
    for main in dict.fromkeys(point.main_outcome for point, _ in cases[:most_rows]):
        own = [case for case in cases[:most_rows] if case[0].main_outcome == main]
        is_contested = any(_has_standings(by_point[point.index]) for point, _ in own)
        header = [outcome_title(main, summary), "Failed runs",
                  *(["Ratio to the best", "p"] if is_contested else [])]
        parts.append(_table(summary, header, [
            [*case_cells(summary, point, algorithm), outcome_cell(tables, main, point, algorithm),
             failed_cell(tables, point, algorithm),
             *(_standing(by_point[point.index], algorithm) if is_contested else [])]
            for point, algorithm in own]))
    key = ("Medians, with their 95% confidence intervals given six runs or more. A run that "
           + ("missed the target or " if summary.main_outcome.endswith(TO_TARGET) else "")
           + "diverged has failed, and ranks worst (∞).")
    if any(point.targets and point.timeline.changes_costs for point in summary.points):
        key += " One that did not hold its target to the end has failed too, but keeps its rank."
    if any(map(_has_standings, verdicts)):
        key += (" Runs are compared in pairs that share their random draws: the ratio is the median"
                " over the pairs, and p is the sign test's, with Holm's correction.")
    if len(cases) > most_rows:
        key += (f" These are the first {most_rows} of {len(cases):,} rows; statistics.csv has "
                "them all.")
    return join([*parts, tag("p", key, css="aside")])


def further_tables(summary: Summary, tables: Tables) -> Html:
    names = further_outcomes(summary, tables)
    count = math.ceil(len(names) / max(2, _MOST_COLUMNS - 1 - len(summary.swept)))
    groups = [names[len(names) * i // count:len(names) * (i + 1) // count] for i in range(count)]
    return join(_table(summary, [outcome_title(name, summary) for name in group], [
        [*(Cell(cell.text) for cell in case_cells(summary, point, algorithm)),
         *(outcome_cell(tables, name, point, algorithm) for name in group)]
        for point, algorithm in cases_of(summary)[:_MOST_ROWS]]) for group in groups)


def _has_standings(verdict: Verdict) -> bool:
    return bool(verdict.rivals) and verdict.is_by_main_outcome and not verdict.obstacle


def _standing(verdict: Verdict, algorithm: Algorithm) -> list[Cell]:
    if _has_standings(verdict):
        if algorithm.label == verdict.first:
            return [Cell("leads" if verdict.leader else "best median"), Cell(show(None))]
        for row in verdict.rivals:
            if row.algorithm == algorithm.label:
                return [_ratio_cell(row), Cell(p_text(row.p))]
    return [Cell(show(None))] * 2


def _ratio_cell(row: Comparison) -> Cell:
    if math.isnan(row.ratio):
        return Cell(show(None))
    has_interval = row.ratio_low < math.inf
    return Cell(ratio_text(row.ratio),
                f"{ratio_text(row.ratio_low)} to {ratio_text(row.ratio_high)}" * has_interval)


def _table(summary: Summary, header: list[str], rows: list[list[Cell]]) -> Html:
    names = [*(axis_title(key, summary) for key in summary.swept), "Algorithm"]
    return table([*names, *header],
                 ([join([cell.text, tag("small", cell.remark) if cell.remark else ""])
                   for cell in row] for row in rows), css="numbers", headings=len(names))
