"""What a study simulated, in words."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from .markup import show
from .summary import Point, Summary
from .wording import in_a_sentence, key_name, listed, target_text

Fact = TypeVar("Fact", bound=Hashable)

_GRAPHS = {"file": "a graph from a file", "edges": "a graph", "given": "a graph",
           "sequence": "a sequence of graphs", "contacts": "a contact trace"}
_LIMITS = ("updates", "messages", "bits", "passes")


def simulated_text(summary: Summary) -> str:
    """Of a sweep, only what its points share."""
    def shared(fact: Callable[[Point], Fact]) -> Fact | None:
        found = {fact(point) for point in summary.points}
        return found.pop() if len(found) == 1 else None

    labels = summary.labels
    who = listed(labels) if len(labels) <= 3 else f"{len(labels)} algorithms"
    text = f"{who} ran on {shared(_problem) or 'several problems'}"
    if any(each.networked for point in summary.points for each in point.algorithms):
        agents, links = (shared(lambda point: point.graph.get(key)) for key in ("agents", "edges"))
        text += f", spread over {'' if agents is None else show(agents) + ' '}agent"
        text += "" if agents == 1 else "s"
        if topology := shared(lambda point: point.topology):
            article = "an" if topology[0] in "aeiou" else "a"
            text += f" of {_GRAPHS.get(topology, f'{article} {topology} graph')}"
        text += f" with {show(links)} link{'' if links == 1 else 's'}" if links else ""
        conditions = [each for each in summary.points[0].conditions
                      if all(each in point.conditions for point in summary.points)]
        text += f". They had {listed(conditions, len(conditions))}" if conditions else ""
    else:
        text += ", on one machine"
    if summary.swept:
        keys = (in_a_sentence(key_name(key, summary.points[0])) for key in summary.swept)
        text += f". The study has {len(summary.points):,} points, which differ in {listed(keys)}"
    return f"{text}. {_runs(summary, shared(_end))}"


def _problem(point: Point) -> str:
    problem = point.problem
    size = (f" with {show(problem['rows'])} rows of data" if "rows" in problem else "")
    return f"the {problem['type']} problem in dimension {show(problem['dimension'])}{size}"


def _end(point: Point) -> str:
    ends = [f"it reached {target_text(point)}"] if point.targets else []
    ends += [f"time {show(point.stop['time'])}"] if "time" in point.stop else []
    ends += [f"it had spent {show(point.stop[key])} {key}" for key in _LIMITS if key in point.stop]
    ends += ["it settled"] if "relative_change" in point.stop else []
    return " or until ".join(ends)


def _runs(summary: Summary, end: str | None) -> str:
    counts = sorted({point.replications for point in summary.points})
    until = f", until {end}" if end else ""
    if counts == [1]:
        return f"Each ran once{until}."
    times = " to ".join(dict.fromkeys(map(show, (counts[0], counts[-1]))))
    draws = "a new draw of the" if summary.resample else "the same"
    where = " at a point" if summary.swept else ""
    return f"Each ran {times} times{where}, on {draws} graph and data{until}."
