"""What a worker process needs of Python, for sim/python/interpreter.cpp."""

import pickle
import sys
import traceback
from contextlib import suppress
from typing import NoReturn


class WorkerTraceback(Exception):
    """Shows, as the cause of an exception, where a worker process raised it."""


def flush_streams() -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError, ValueError):
            stream.flush()


def pack(error: BaseException) -> bytes:
    try:
        pickled = pickle.dumps(error)
        pickle.loads(pickled)
    except Exception:
        # Its class may be local, or its arguments may hold an agent.
        pickled = pickle.dumps(RuntimeError(f"{type(error).__name__}: {error}"))
    return pickle.dumps((pickled, "".join(traceback.format_exception(error))))


def raise_packed(packed: bytes) -> NoReturn:
    pickled, text = pickle.loads(packed)
    raise pickle.loads(pickled) from WorkerTraceback("\n" + text.rstrip())
