"""How a worker process begins. It lives only while its input is held open."""

import faulthandler
import fcntl
import gc
import io
import os
import pickle
import signal
import sys
import threading
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import xarray as xr

from lifesweep.clusters.heap import keep_freed_memory
from lifesweep.numerics.sources import is_built_in


def preload(modules: Sequence[str]) -> None:
    """Import what workers for these models will need, except a user's own code."""
    built_in = list(filter(is_built_in, modules))
    for module in built_in:
        import_module(module)
    # To test the type of its first array, xarray imports dask.array, which outlasts a small solve.
    # It tries only once, and the built-in models have no such arrays.
    is_hidden = len(built_in) == len(modules) and "dask.array" not in sys.modules
    if is_hidden:
        sys.modules["dask.array"] = None  # type: ignore[assignment]
    xr.Variable((), 0.0)
    if is_hidden:
        del sys.modules["dask.array"]


def invitation() -> tuple[str, Path, Any]:
    """The worker's name, its private folder, and what `Processes.invite` was given."""
    faulthandler.enable()
    keep_freed_memory()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)  # workers are killed, and never flush
    try:
        with open(0, "rb", closefd=False) as pipe:
            message = pickle.load(pipe)
    except EOFError:
        os._exit(0)
    _end_with_parent()
    return message


def load(modules: Sequence[str]) -> None:
    """Import the models."""
    gc.disable()
    for module in modules:
        import_module(module)
    gc.freeze()  # or each full collection walks every imported library
    gc.enable()


def _end_with_parent() -> None:
    # Linux ends the process with SIGIO when the pipe closes, even if a solver holds the GIL.
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(0, fcntl.F_SETFL, fcntl.fcntl(0, fcntl.F_GETFL) | os.O_ASYNC)

    def wait_for_close() -> None:
        os.read(0, 1)
        os._exit(1)

    threading.Thread(target=wait_for_close, daemon=True).start()
