"""What a worker process needs of Python, for sim/python/interpreter.cpp."""

import ctypes
import os
import pickle
import sys
import traceback
from contextlib import suppress
from typing import NoReturn

from threadpoolctl import ThreadpoolController

_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS")


class WorkerTraceback(Exception):
    """Shows, as the cause of an exception, where a worker process raised it."""


def keep_to_one_thread() -> None:
    """The workers fill the cores, and GNU OpenMP would wait for ever for its parent's threads."""
    os.environ.update(dict.fromkeys(_THREAD_COUNTS, "1"))  # For what is not loaded yet.
    pools = ThreadpoolController()
    pools.limit(limits=1)
    for runtime in pools.select(user_api="openmp").info():
        # Code may ask for a number of its own, as a fitted scikit-learn model does.
        ctypes.CDLL(runtime["filepath"]).omp_set_max_active_levels(0)
    if torch := sys.modules.get("torch"):
        torch.set_num_threads(1)  # It has a BLAS and a pool inside, which no one else can reach.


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


def traceback_text(error: BaseException) -> bytes:
    return "".join(traceback.format_exception(error)).encode(errors="backslashreplace")


def raise_packed(packed: bytes) -> NoReturn:
    pickled, text = pickle.loads(packed)
    raise pickle.loads(pickled) from WorkerTraceback("\n" + text.rstrip())
