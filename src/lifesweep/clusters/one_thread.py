"""Numerical libraries on one thread, which they must be told before they load."""

import os
import sys

ONE_THREAD = {
    f"{library}_NUM_THREADS": "1" for library in ("NUMBA", "OMP", "OPENBLAS", "MKL", "BLIS")
} | {"VECLIB_MAXIMUM_THREADS": "1"}
_dedicated = False


def dedicate() -> None:
    """For a process that only drives a sweep: set it up like a worker, unless it is too late."""
    global _dedicated
    if "numpy" not in sys.modules and sys.platform == "linux":
        os.environ.update(ONE_THREAD)
        _dedicated = True


def is_dedicated() -> bool:
    """Whether a fork of this process can serve as a worker."""
    return _dedicated
