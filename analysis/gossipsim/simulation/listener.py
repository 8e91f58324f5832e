"""Takes what the engine has to say to `logging`, `warnings` and a progress bar."""

import inspect
import logging
import warnings
from collections.abc import Callable
from pathlib import Path

from ..errors import InputError, ScenarioWarning
from .progress import ProgressBar

Progress = bool | Callable[[float], object] | None

_LOG = logging.getLogger("gossipsim")
_PACKAGE = Path(__file__).parents[1]


class Listener:
    """For one call, as sim/python/watch.cpp uses it. Leaving its `with` block ends the progress."""

    def __init__(self, progress: Progress, passes_remarks: bool = True) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress must be True, False or a function; got {progress!r}")
        self.wants_details = _LOG.isEnabledFor(logging.DEBUG)
        self._passes_remarks = passes_remarks
        self._bar = ProgressBar(forced=bool(progress)) if progress in (None, True) else None
        self._report = self._bar.show if self._bar else progress if callable(progress) else None

    def __enter__(self) -> "Listener":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if self._bar:
            self._bar.clear()
        elif failure is None:
            self.progress(1.0)

    def progress(self, share: float) -> None:
        if self._report:
            self._report(share)

    def detail(self, text: str) -> None:
        _LOG.debug("%s", text)

    def note(self, text: str) -> None:
        if self._passes_remarks:
            _LOG.info("%s", text)

    def warn(self, text: str) -> None:
        if self._bar:
            self._bar.clear()
        if self._passes_remarks:
            warnings.warn(text, ScenarioWarning, stacklevel=_frames_to_the_user())


def _frames_to_the_user() -> int:
    frame, count = inspect.currentframe(), 0
    while frame and Path(frame.f_code.co_filename).is_relative_to(_PACKAGE):
        frame, count = frame.f_back, count + 1
    return count
