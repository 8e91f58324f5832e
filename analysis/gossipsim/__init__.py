"""A gossipsim results folder as pandas tables, figures and an offline report."""

from typing import TYPE_CHECKING

from .summary import ResultsError

if TYPE_CHECKING:
    from .results import Results, load

__all__ = ["Results", "ResultsError", "load"]


def __getattr__(name: str) -> object:
    """Imports pandas on first use, so that the command can report its absence in one line."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import results
    return getattr(results, name)
