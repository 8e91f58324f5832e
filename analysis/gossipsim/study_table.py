"""The report's table of a study, with a row per point and algorithm."""

import math

from .markup import Html, join, show, table, tag
from .quantities import quantity
from .summary import Algorithm, Summary
from .tables import Estimate, Tables
from .wording import axis_title, outcome_title, value_text

_MOST_ROWS = 500


def study_table(summary: Summary, tables: Tables) -> Html:
    outcomes = [name for name in summary.outcomes
                if tables.estimates[name] and not quantity(name).counts_runs]
    cases = [(point, algorithm) for point in summary.points for algorithm in point.algorithms]
    header = [*(axis_title(key, summary) for key in summary.swept),
              "Algorithm", "Runs", "Censored", "Diverged",
              *(outcome_title(name, summary) for name in outcomes)]
    rows = ([*(value_text(point.values[key]) for key in summary.swept), _name(algorithm),
             show(algorithm.finished), show(algorithm.censored), show(algorithm.runs["diverged"]),
             *(_cell(tables.estimates[name].get((point.index, algorithm.label)))
               for name in outcomes)] for point, algorithm in cases[:_MOST_ROWS])
    shown = "" if len(cases) <= _MOST_ROWS else (
        f" These are the first {_MOST_ROWS} of {len(cases):,} rows.")
    return join([table(header, rows, css="numbers study"), tag(
        "p", "Medians, with their 95% confidence intervals given six runs or more. A censored run "
        "did not reach the target error and counts as slower than all that did (∞)."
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
