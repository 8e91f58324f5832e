"""`replay`, and the page that it returns."""

import math
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

from ..errors import InputError
from .arguments import Changes, Scenario, checked_count
from .listener import Listener


@dataclass(frozen=True)
class Replay:
    """An animation as one offline page. A notebook plays it in place."""

    html: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Replaces an earlier replay there, and no other file."""
        from .engine import engine
        engine.save_page(self.html, Path(path))

    def _repr_html_(self) -> str:
        # The sandbox keeps the page's styles and scripts apart from the notebook's.
        return (f'<iframe title="gossipsim replay" sandbox="allow-scripts" allowfullscreen '
                f'style="width: 100%; height: 720px; border: 0" srcdoc="{escape(self.html)}">'
                "</iframe>")


def replay(scenario: Scenario, *, out: str | os.PathLike[str] | None = None, set: Changes = (),
           plugins: Iterable[Any] = (), algorithms: Iterable[str] = (), replication: int = 0,
           start: float = 0, until: float = math.inf, max_events: int = 60_000,
           live: bool = False) -> Replay:
    """Records the first point of a scenario, as `gossipsim replay` does.

    algorithms: one or two labels; by default the first two that run on a network.
    start, until, max_events: the window, as --from, --until and --max-events.
    live: put the engine in the page, as --live does, so that its reader can edit the scenario.
    out: where to save the page. Without it nothing is written.
    """
    from .engine import RESOURCES, engine
    from .request import make_request
    if not 0 <= start < until:
        raise InputError("start must be at least 0, and until later")
    labels = [algorithms] if isinstance(algorithms, str) else list(map(str, algorithms))
    with Listener(progress=False) as listener:
        page = Replay(engine.replay(
            make_request(scenario, set, plugins), listener, labels,
            checked_count("replication", replication, 0, 2**32 - 1), start, until,
            checked_count("max_events", max_events, 1, 2_000_000), bool(live), RESOURCES / "web"))
    if out is not None:
        page.save(out)
    return page
