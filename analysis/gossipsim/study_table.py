"""The table of how a study came out, with a row per point and algorithm."""

import math

from .markup import Html, join, show, table, tag
from .quantities import quantity
from .summary import Algorithm, Summary
from .tables import Estimate, Tables
from .wording import axis_title, outcome_title, value_text


def outcome_table(summary: Summary, tables: Tables, most_rows: int = 500) -> Html:
    return _study_table(summary, tables, most_rows) if summary.swept else _final_values(summary)


def _final_values(summary: Summary) -> Html:
    algorithms = summary.points[0].algorithms
    columns = list(dict.fromkeys(key for each in algorithms for key in each.median
                                 if not key.endswith("_to_error")))

    def row(algorithm: Algorithm) -> list[str]:
        counts = [tag("strong", show(count)) if status == "diverged" and count else show(count)
                  for status, count in algorithm.runs.items()]
        medians = [show(algorithm.median.get(column), digits=3) for column in columns]
        return [algorithm.label, *counts, *medians]

    header = ["Algorithm", "Reached target", "Hit a limit", "Diverged",
              *(axis_title(column, summary) for column in columns)]
    return join([table(header, map(row, algorithms), css="numbers"),
                 tag("p", "How many runs ended each way, then the medians of their final values "
                     "(a dash: not recorded or not finite).", css="aside")])


def _study_table(summary: Summary, tables: Tables, most_rows: int) -> Html:
    outcomes = [name for name in summary.outcomes
                if tables.estimates[name] and not quantity(name).counts_runs]
    cases = [(point, algorithm) for point in summary.points for algorithm in point.algorithms]
    header = [*(axis_title(key, summary) for key in summary.swept),
              "Algorithm", "Runs", "Censored", "Diverged",
              *(outcome_title(name, summary) for name in outcomes)]
    rows = ([*(value_text(point.values[key]) for key in summary.swept), _name(algorithm),
             show(algorithm.finished), show(algorithm.censored), show(algorithm.runs["diverged"]),
             *(_cell(tables.estimates[name].get((point.index, algorithm.label)))
               for name in outcomes)] for point, algorithm in cases[:most_rows])
    shown = "" if len(cases) <= most_rows else (
        f" These are the first {most_rows} of {len(cases):,} rows.")
    return join([table(header, rows, css="numbers study"), tag(
        "p", "Medians, with their 95% confidence intervals given six runs or more. A censored run "
        "did not reach the target and counts as slower than all that did (∞)."
        f"{shown} statistics.csv has every row and outcome.", css="aside")])


def _name(algorithm: Algorithm) -> str:
    """With the steps that tuning chose."""
    tuning = algorithm.tuning
    steps = zip(tuning.ranges, tuning.chosen.values) if tuning and tuning.chosen else ()
    return join([algorithm.label,
                 *(tag("small", f"{key} = {show(value, 3)}") for key, value in steps)])


def _cell(estimate: Estimate | None) -> str:
    if estimate is None:
        return show(None)
    if math.isnan(estimate.low):
        return show(estimate.median, 3)
    return join([show(estimate.median, 3),
                 tag("small", f"{show(estimate.low, 3)} to {show(estimate.high, 3)}")])
