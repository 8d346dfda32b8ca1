"""The cores and memory that this process may use, within a container or a batch job too.

Dask knows these as well, but importing it takes longer than a small sweep.
"""

import math
import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_GROUPS, _MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def cores() -> int:
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
    quotas = [_numbers(group / "cpu.max") for group in _groups("")]
    quotas += [
        _numbers(group / "cpu.cfs_quota_us") + _numbers(group / "cpu.cfs_period_us")
        for group in _groups("cpu")
    ]
    shares = [math.ceil(quota[0] / quota[1]) for quota in quotas if len(quota) == 2]
    return min([len(allowed) or os.cpu_count() or 1, *shares])


def memory_bytes() -> int:
    files = [group / f"memory.{name}" for group in _groups("") for name in ("max", "high")]
    files += [
        group / f"memory.{name}_in_bytes"
        for group in _groups("memory")
        for name in ("limit", "soft_limit")
    ]
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    limits += [resource.getrlimit(resource.RLIMIT_RSS)[1]]
    limits += [limit for file in files for limit in _numbers(file)]
    return min(limit for limit in limits if limit > 0)


def _groups(controller: str) -> Iterator[Path]:
    """This process's control group and those above it. Version 2 names no controller."""
    with suppress(OSError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if controller in controllers.split(","):
                own = Path(name.lstrip("/"))
                yield from (_GROUPS / controller / group for group in (own, *own.parents))


def _numbers(file: Path) -> list[int]:
    """No limit is written as `max` or -1, and is left out."""
    try:
        return [int(word) for word in file.read_text().split() if word.isdecimal()]
    except OSError:
        return []
