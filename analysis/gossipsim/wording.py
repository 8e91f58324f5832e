"""Plain words for axes, swept keys and their values."""

import re
from collections.abc import Iterable

from .quantities import quantity
from .summary import Plot, Point, Summary, Value

_KEYS = {
    "adversary.attack": "Attack",
    "adversary.share": "Share of attackers",
    "clocks.probability": "Activation probability",
    "clocks.rate": "Wake-up rate",
    "network.delay": "Message delay",
    "network.delay.mean": "Mean delay",
    "network.loss": "Loss probability",
    "network.link_failures.mean_down": "Mean time to repair a link",
    "network.link_failures.mean_up": "Mean time until a link fails",
    "problem.alpha": "Penalty weight α",
    "problem.change.drift": "Drift of a center in one period",
    "problem.change.period": "Time between changes",
    "problem.l1_ratio": "Share of ℓ1",
    "stop.duality_gap": "Target duality gap",
    "stop.error": "Target error",
    "stop.gap": "Target gap",
    "stop.time": "Time limit",
    "topology.agents": "Number of agents",
}
_PARAMETERS = {"rho": "Penalty ρ", "tau": "Step τ", "sigma": "Step σ", "mu": "Step μ"}


def parameter_name(key: str) -> str:
    return _PARAMETERS.get(key, quantity(key).name)


def key_name(key: str, point: Point) -> str:
    """A parameter is named with its algorithm, unless the point has no other."""
    if match := re.fullmatch(r"algorithms\.(.+)\.(\w+)", key):
        owner, parameter = match.groups()
        name = parameter_name(parameter)
        labels = [algorithm.label for algorithm in point.algorithms]
        if owner not in labels and owner.isdecimal() and int(owner) < len(labels):
            owner = labels[int(owner)]
        return name if labels == [owner] else f"{name} of {owner}"
    if key.startswith("stop.target."):
        return f"Target {in_a_sentence(quantity(key.removeprefix('stop.target.')).name)}"
    return _KEYS.get(key, re.sub(r"[._]", " ", key).capitalize())


def value_text(value: Value) -> str:
    if isinstance(value, float):
        return re.sub(r"e(-?)\+?0*", r"e\1", f"{value:.6g}")
    return str(value)


def setting(point: Point, keys: Iterable[str], separator: str = ", ") -> str:
    """The name of a whole block, such as "ring", speaks for itself."""
    values = ((key, point.values[key]) for key in keys)
    return separator.join(
        value if isinstance(value, str) and "." not in key and value not in ("none", "default")
        else f"{key_name(key, point)} = {value_text(value)}" for key, value in values)


def target_text(point: Point) -> str:
    """Such as "error 1e-8"; empty without a target."""
    written = (bounds if key == "target" else {key: point.stop[key]}
               for key, bounds in point.targets.items())
    return " or ".join(" and ".join(f"{name.replace('_', ' ')} {value_text(value)}"
                                    for name, value in bounds.items()) for bounds in written)


def listed(items: Iterable[str], most: int = 6) -> str:
    """Such as "a, b and c"."""
    texts = list(items)
    if len(texts) > most:
        texts[most - 1:] = [f"{len(texts) - most + 1} others"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def in_a_sentence(name: str) -> str:
    return name[:1].lower() + name[1:]


def axis_title(column: str, summary: Summary, plot: Plot | None = None) -> str:
    if column in summary.swept:
        return key_name(column, summary.points[0])
    networked = {algorithm.networked for point in summary.points for algorithm in point.algorithms
                 if plot is None or plot.admits(algorithm)}
    name = quantity(column).name
    if networked == {False}:
        name = quantity(column).name_in_passes or name
    if column.endswith("_to_error"):
        targets = {target_text(point) for point in summary.points} - {""}
        name += f" to reach {targets.pop() if len(targets) == 1 else 'the target'}"
    if len(networked) > 1 and quantity(column).name_in_passes:
        name += "\n(on one machine, time is passes over the data)"
    return name


def outcome_title(column: str, summary: Summary, plot: Plot | None = None) -> str:
    name, line_break, remark = axis_title(column, summary, plot).partition("\n")
    is_final = not (column == "rate" or column.endswith("_to_error")
                    or quantity(column).counts_runs)
    when = " over the second half" if summary.column(column).is_late_mean else " at the end"
    return name + when * is_final + line_break + remark


def infinite_median(outcome: str) -> str:
    return "half or more of the runs " + (
        "did not reach the target" if outcome.endswith("_to_error") else "diverged")


def basis_text(outcome: str, counts: set[int]) -> str:
    """What an outcome was made from, given the numbers of runs behind its values."""
    if counts == {1}:
        return "One run each"
    return f"{'Out' if quantity(outcome).counts_runs else 'Median'} of {runs_text(counts)}"


def runs_text(counts: set[int]) -> str:
    if len(counts) > 1:
        return f"{min(counts):,} to {max(counts):,} runs"
    return "one run" if counts == {1} else f"{max(counts, default=0):,} runs"


def context(summary: Summary) -> list[str]:
    """The lines that say what all points of a study share, and what is missing."""
    shared = []
    if len(types := {point.problem["type"] for point in summary.points}) == 1:
        shared.append(f"problem: {types.pop()}")
    for statistic in ("agents", "edges"):
        counts = {point.graph.get(statistic, 0) for point in summary.points}
        if len(counts) == 1 and max(counts) > 1:
            shared.append(f"{max(counts):,} {quantity(statistic).name.lower()}")
    return ["; ".join(shared).capitalize() if summary.swept else "", steps_text(summary),
            shortfall(summary)]


def steps_text(summary: Summary) -> str:
    """Whether the steps were auto, given or tuned. Empty for results that do not say."""
    origins: dict[str, dict[str, set[str]]] = {}
    for algorithm in (each for point in summary.points for each in point.algorithms):
        for key, origin in algorithm.steps.items():
            origins.setdefault(algorithm.label, {}).setdefault(key, set()).add(origin)
    groups: dict[str, list[str]] = {}
    for label, steps in origins.items():
        kinds = {key: " or ".join(sorted(found)) for key, found in steps.items()}
        is_mixed = len(set(kinds.values())) > 1
        for kind in dict.fromkeys(kinds.values()):
            keys = " and ".join(key for key in kinds if kinds[key] == kind)
            groups.setdefault(kind, []).append(f"{keys} of {label}" if is_mixed else label)
    if len(groups) <= 1:
        return "".join(f"Steps: {kind}" for kind in groups)
    *few, most = sorted(groups, key=lambda kind: len(groups[kind]))
    named = (f"{kind} for {', '.join(groups[kind])}" for kind in few)
    return f"Steps: {'; '.join(named)}; otherwise {most}"


def shortfall(summary: Summary) -> str:
    """Empty for complete results."""
    if summary.complete:
        return ""
    done = sum(each.finished for point in summary.points for each in point.algorithms)
    planned = sum(point.replications * len(point.algorithms) for point in summary.points)
    return f"Incomplete results: {done:,} of {planned:,} runs"
