"""The types and checks that the public calls share."""

import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import InputError

Scenario = Mapping[str, Any] | str | os.PathLike[str]
"""A dictionary with the keys of a scenario file, a path, or the name of a shipped one."""
Changes = Mapping[str, Any] | Iterable[str]
"""Values by key path, or words such as "network.loss=0.2"."""


def checked_count(name: str, value: object, least: int, most: int) -> int:
    if not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most}; got {value!r}")
    return int(value)


def worker_count(jobs: int | None) -> int:
    """As the engine takes it."""
    return 0 if jobs is None else checked_count("jobs", jobs, 1, 4096)
