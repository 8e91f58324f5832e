"""`check_protocol`: a method's row of the manual's table of what stays exact."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..markup import table
from ..results import Results, results_of
from .faults import FAULTS, PROBLEMS, FaultyNetwork, faulty_networks
from .listener import Listener

_TARGET = 1e-14
# In units of a wake-up and a delay. A run that settles nothing is made again for the longer time.
_HORIZONS = (2_000, 16_000)
_LAST_RESET = 95
# The worst of a fault's runs names its entry.
_ENTRIES = {"diverged": "Diverges", "biased": "Biased", "refused": "Refused", "slow": "Unclear"}


@dataclass(frozen=True, eq=False, repr=False)
class Exactness(Mapping[str, str]):
    """A method's entry under "Delay", "Loss", "Failures" and "Reset".

    Observed or Rounds: it converged on every network. Biased: it stalled on one. Diverges and
    Refused are what they say. Unclear: on one it was too slow to tell.
    """

    method: str
    entries: dict[str, str]
    runs: pd.DataFrame
    """The evidence. Each row's `scenario` can be given to `run`."""

    def __getitem__(self, fault: str) -> str:
        return self.entries[fault]

    def __iter__(self) -> Iterator[str]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def __repr__(self) -> str:
        return f"{self.method}: " + ", ".join(f"{fault} {entry}" for fault, entry in self.items())

    def _repr_html_(self) -> str:
        return table(["Method", *self], [[self.method, *self.values()]])


def check_protocol(cls: type | str, /, *, problem: str = "quadratic", **keys: Any) -> Exactness:
    """Runs a method under delay, loss, failures and resets, and says where it stays exact.

    cls: a Protocol or a RoundProtocol, or the name of a built-in method.
    problem: "quadratic", or "average" for a method that only averages.
    keys: values for the method's own keys.
    """
    if problem not in PROBLEMS:
        raise InputError(f"problem must be {' or '.join(PROBLEMS)}; got {problem!r}")
    base = {"problem": PROBLEMS[problem], "algorithms": [{"type": cls, **keys}]}
    # Whatever is wrong on a perfect network is the caller's mistake, and no entry of the table.
    perfect = _run({**base, "topology": {"type": "ring", "agents": 4}, "stop": {"time": 10}})
    method, = perfect.summary["points"][0]["algorithms"]
    if not method["networked"]:
        raise InputError(f"{method['type']} runs on one machine, where nothing is sent")
    if perfect.runs["updates"][0] == 0:
        raise InputError(f"{method['type']} never calls agent.count_update(), by which runs are "
                         "judged")
    with Listener(progress=None) as listener:
        networks = [(fault, each) for fault in FAULTS for each in faulty_networks(fault, "check")]
        rows: list[dict[str, Any]] = []
        for done, (fault, network) in enumerate(networks):
            listener.progress(done / len(networks))
            if not any(row["fault"] == fault and row["verdict"] == "diverged" for row in rows):
                rows.append({"fault": fault, **_judge(base, network, fault)})
    runs = pd.DataFrame(rows)
    exact = "Rounds" if "barrier" in method["parameters"] else "Observed"
    entries = {fault: next((entry for verdict, entry in _ENTRIES.items()
                            if verdict in set(runs["verdict"][runs["fault"] == fault])), exact)
               for fault in FAULTS}
    return Exactness(method["label"], entries, runs)


def _run(scenario: dict[str, Any]) -> Results:
    from .engine import engine
    from .request import make_request
    return results_of(engine.run_without_files(
        make_request(scenario, (), ()), Listener(progress=False, passes_remarks=False), 1))


def _judge(base: dict[str, Any], network: FaultyNetwork, fault: str) -> dict[str, Any]:
    facts = {"clocks": network.clocks, "delay": network.law, "mean_delay": network.mean_delay}
    times = ([network.scenario["stop"]["time"]] if "stop" in network.scenario
             else [horizon * (1 + network.mean_delay) for horizon in _HORIZONS])
    for time in times:
        scenario = {**network.scenario, **base,
                    "stop": {"time": time, "error": _TARGET, "hold": 0.1}}
        try:
            results = _run(scenario)
            if fault == "Reset" and results.runs["time"][0] < _LAST_RESET:
                # It was done before the fault came.
                scenario["stop"] = {"time": time}
                results = _run(scenario)
        except InputError as refusal:
            return {**facts, "verdict": "refused", "cause": str(refusal), "scenario": scenario}
        verdict = _verdict(results)
        if verdict in ("reached", "diverged"):
            break
    end = results.runs.iloc[0]
    return {**facts, "verdict": verdict, "time": end["time"], "error": end["error"],
            "lost": end["lost"], "scenario": scenario}


def _verdict(results: Results) -> str:
    end = results.runs.iloc[0]
    if end["status"] == "diverged":
        return "diverged"
    if end["error"] <= _TARGET:
        return "reached"
    if end["stopped_by"] != "time":
        return "biased" if end["stopped_by"] == "idle" else "slow"
    errors = results.curves["error"].to_numpy()
    early, middle, late = (errors[len(errors) // (2 * part):len(errors) // part].mean()
                           for part in (16, 4, 1))
    # With a falling step, theory has the error at least halve as time grows four times.
    if late < early / 4 and late < middle / 2**0.5:
        return "falling"
    first, second, third = (stretch.mean() for stretch in np.array_split(errors, 4)[1:])
    is_steady = first > second > third and (second - third) / second > (first - second) / first / 2
    return "slow" if is_steady and third < 0.99 * second else "biased"
