"""The driver's limit of open files, which bounds its workers."""

import resource
from contextlib import suppress

_FILES_A_WORKER = 4  # sockets, on the driver's side
_SPARE_FILES = 128  # for the store, the libraries and SLURM's commands


def allow_workers(wanted: int) -> int:
    """Raise this process's soft limit for that many workers. Returns how many it can serve."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return wanted
    # Twice the estimate, since a worker that is replaced may overlap with its successor.
    ample = _SPARE_FILES + 2 * _FILES_A_WORKER * wanted
    raised = ample if hard == resource.RLIM_INFINITY else min(ample, hard)
    if raised > soft:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (raised, hard))
            soft = raised
    return min(wanted, max((soft - _SPARE_FILES) // _FILES_A_WORKER, 1))
