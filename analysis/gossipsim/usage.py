"""The techniques that a study used."""

from collections.abc import Iterator

from .paired import least_pairs
from .saved_scenario import words_in
from .summary import Algorithm, Summary
from .techniques import BY_KEY, Technique
from .verdict import Verdict

_CHOICES_BY_PATH = {"topology": "topology", "topology.graphs": "topology", "problem.split": "split",
                    "network.loss": "loss", "network.links.loss": "loss",
                    "adversary.attack": "attack"}
_LIKE_ADMM_PLUS = ("admmds+", "distributed-admmds+", "daspdsds")


def techniques_used(summary: Summary, scenario: str, verdicts: list[Verdict]) -> list[Technique]:
    """At any point of a sweep, in the manual's order."""
    keys = {*_of_scenario(scenario, summary.swept), *_of_statistics(verdicts)}
    for point in summary.points:
        keys.add(f"problem: {point.problem['type']}")
        if point.activation:
            keys.add("neighbor_selection: fastest")
        for algorithm in point.algorithms:
            keys.update(_of_algorithm(algorithm))
    return [technique for key, technique in BY_KEY.items() if key in keys]


def unknown_methods(summary: Summary) -> list[str]:
    kinds = dict.fromkeys(each.type for point in summary.points for each in point.algorithms)
    return [kind for kind in kinds if f"method: {kind}" not in BY_KEY]


def _of_algorithm(algorithm: Algorithm) -> Iterator[str]:
    kind, given = algorithm.type, algorithm.parameters
    method = f"method: {kind}"
    yield method
    if kind in _LIKE_ADMM_PLUS and not any(isinstance(given.get(step), dict)
                                           for step in ("tau", "mu")):
        yield "admm+"
    if kind == "fista" and given.get("restart"):
        yield "restart"
    if given.get("batch"):
        estimator = given.get("estimator", "sgd")
        yield f"estimator: {estimator}"
        if (kind, estimator) == ("sync-gradient", "sgd"):
            yield "d-psgd"
        if (kind, estimator) == ("diging", "saga"):
            yield "gt-saga"
    if given.get("local_steps", 1) != 1:
        yield "local_steps"
    for option in ("compression", "aggregate"):
        if isinstance(choice := given.get(option), dict):
            yield f"{option}: {choice.get('type')}"
    if isinstance(momentum := given.get("momentum"), dict):
        yield f"momentum: {momentum.get('type')}"
    elif momentum:
        yield "momentum: heavy-ball"
    # A user's method has the default weights even if it never mixes.
    if method in BY_KEY or given.get("weights") != "metropolis":
        yield f"weights: {given.get('weights')}"


def _of_scenario(scenario: str, swept: list[str]) -> Iterator[str]:
    replaced = tuple(f"{key}." for key in swept)
    for path, word in words_in(scenario):
        if path[:1] == ("sweep",):
            path = path[1:]
        elif f"{'.'.join(path)}.".startswith(replaced):
            continue
        # A type may be written bare, and a swept value with a label or a place in a list.
        steps = [step for key in path for step in key.split(".")
                 if step not in ("type", "value") and not step.isdigit()]
        if choice := _CHOICES_BY_PATH.get(".".join(steps)):
            yield f"{choice}: {word}"


def _of_statistics(verdicts: list[Verdict]) -> Iterator[str]:
    for verdict in verdicts:
        replications = verdict.contest.point.replications
        if replications >= least_pairs(1):
            yield "interval"
        if replications > 1 and verdict.rivals:
            yield "sign test"
            if len(verdict.rivals) > 1:
                yield "holm"
