"""A progress bar for a terminal or a notebook, once the work has taken a second."""

import sys
import time
from typing import Any

_WIDTH = 30


class ProgressBar:
    """Shows nothing where standard error is a file, unless it is `forced`."""

    def __init__(self, forced: bool) -> None:
        self._began = time.monotonic()
        self._next_drawing = self._began + 1
        self._in_notebook = _is_in_notebook()
        self._on_stream = forced or bool(sys.stderr and sys.stderr.isatty())
        self._display: Any = None
        self._drawn = 0

    def show(self, share: float) -> None:
        now = time.monotonic()
        if now < self._next_drawing:
            return
        self._next_drawing = now + 0.2
        seconds = now - self._began
        text = f"{share:4.0%}  {seconds:.0f} s"
        if share > 0.01:
            text += f", about {seconds * (1 - share) / share:.0f} s left"
        if self._in_notebook:
            self._publish({"text/html": f'<progress value="{share:.3f}"></progress> {text}',
                           "text/plain": text})
        elif self._on_stream:
            self._write(f"[{'#' * int(share * _WIDTH):{_WIDTH}}] {text}")

    def clear(self) -> None:
        if self._display:
            self._publish({"text/html": "", "text/plain": ""})
        if self._drawn:
            self._write("")

    def _publish(self, content: dict[str, str]) -> None:
        if self._display:
            self._display.update(content, raw=True)
        else:
            display = sys.modules["IPython.display"].display
            self._display = display(content, raw=True, display_id=True)

    def _write(self, line: str) -> None:
        print(f"\r{line:{self._drawn}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._drawn = len(line)


def _is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return bool(ipython and "IPython.display" in sys.modules
                and hasattr(ipython.get_ipython(), "kernel"))
