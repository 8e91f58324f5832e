"""`run` and `check`."""

import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..results import Results, draw_folder, load, results_of
from .arguments import Changes, Scenario, worker_count
from .interfaces import MeasureFunction
from .listener import Listener, Progress

Measures = Mapping[str, MeasureFunction] | Iterable[MeasureFunction]


def run(scenario: Scenario, *, out: str | os.PathLike[str] | None = None, jobs: int | None = None,
        set: Changes = (), plugins: Iterable[Any] = (), measures: Measures = (),
        resume: bool = False, trace: bool = False, plots: bool = True,
        progress: Progress = None) -> Results:
    """Simulates a scenario, as `gossipsim run` does. Raises InputError for bad input.

    scenario: a dictionary, which may hold graphs, arrays and classes; a path; or a shipped name.
    out: a results folder, in which each run is saved as it ends. Without it nothing is written.
    jobs: threads, or processes if there is Python code to run; all cores by default.
    set: values by key path, as in {"network.loss": 0.2}.
    plugins: files, modules or classes, whose types the scenario may then name.
    measures: functions of an Observation, or a dictionary of them by name.
    resume, trace, plots: with `out`, as --resume, --trace and the opposite of --no-plots.
    progress: whether to show a bar, or a function that is told the share done.
    """
    from .engine import engine
    from .request import make_request
    workers = worker_count(jobs)
    if out is None and (resume or trace):
        raise InputError(f"{'resume' if resume else 'trace'} needs a results folder; give out=")
    request = make_request(scenario, set, plugins, measures)
    if out is None:
        with Listener(progress) as listener:
            files = engine.run_without_files(request, listener, workers)
        return results_of(files | request.inputs)
    with Listener(progress) as listener:
        engine.run_in_folder(request, listener, workers, Path(out), bool(resume), bool(trace))
    if plots:
        draw_folder(Path(out))
    return load(out)


def check(scenario: Scenario, *, set: Changes = (), plugins: Iterable[Any] = (),
          measures: Measures = ()) -> dict[str, Any]:
    """Validates a scenario without running it, and returns what `gossipsim check --json` shows."""
    from .engine import engine
    from .request import make_request
    request = make_request(scenario, set, plugins, measures)
    with Listener(progress=False) as listener:
        return dict(json.loads(engine.check(request, listener)))
