"""The engine's table of columns, and the targets on them, as summary.json has both."""

from dataclasses import dataclass
from typing import Any

TO_TARGET = "_to_error"

# By the key of `stop`: each measure and its value.
Targets = dict[str, dict[str, float]]


@dataclass(frozen=True)
class Column:
    # A cost, a measure, or a measure that is "vanishing": 0 at the optimum.
    kind: str = "measure"
    better: str = "lower"
    needs: str | None = None

    @property
    def is_cost(self) -> bool:
        return self.kind == "cost"

    @property
    def vanishes(self) -> bool:
        return self.kind == "vanishing"

    @property
    def sign(self) -> int:
        """Times this, lower is better."""
        return -1 if self.better == "higher" else 1

    @property
    def is_late_mean(self) -> bool:
        return self.needs == "changing costs"

    @property
    def is_on_test_rows(self) -> bool:
        return self.needs in ("test rows", "test classes")


# Formats 1 and 2 did not save the table.
_OF_EVERY_OLD_RUN = {
    **dict.fromkeys(("time", "updates", "messages", "bits", "passes"), Column("cost")),
    **dict.fromkeys(("error", "gap"), Column("vanishing", needs="optimum")),
    "consensus": Column("vanishing")}
_OF_OLD_PROBLEMS = {"duality_gap": Column("vanishing"), "test_loss": Column(needs="test rows"),
                    "test_accuracy": Column(better="higher", needs="test classes")}
# These are in other files than curves.csv.
OTHERS = {"seconds": Column("cost"), "rate": Column(better="higher")}


def columns_of(summary: dict[str, Any]) -> dict[str, Column]:
    if "columns" not in summary:
        return _OF_EVERY_OLD_RUN | {str(name): _OF_OLD_PROBLEMS.get(name, Column())
                                    for name in summary.get("measures", [])}
    return {name: Column(str(each["kind"]), str(each["better"]), each["needs"])
            for name, each in summary["columns"].items()}


def targets_of(point: dict[str, Any]) -> Targets:
    stop = point["stop"]
    old = {key: {key: stop[key]} for key in ("error", "gap", "duality_gap")
           if stop.get(key) is not None}
    return {key: {name: float(value) for name, value in bounds.items()}
            for key, bounds in point.get("targets", old).items()}


def final_measure_of(point: dict[str, Any]) -> str:
    """The recorded measure that says best how good a run's end is."""
    if "final_measure" in point:
        return str(point["final_measure"])
    optimum = point["optimum"]
    of_optimum = ["error" if optimum.get("unique", True) else "gap"] if optimum else []
    return str([*targets_of(point), *of_optimum, *point.get("measures", []), "consensus"][0])
