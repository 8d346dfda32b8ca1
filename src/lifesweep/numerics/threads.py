"""Lending idle cores to one solve.

A kernel's rows are independent, so results are the same to the bit on any number of threads.
"""

import itertools
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar

# Below this many points for each thread, waking it takes longer than the work.
_LEAST_POINTS = 5000

_lent: ContextVar[tuple[int, ThreadPoolExecutor] | None] = ContextVar("lent", default=None)


@contextmanager
def using(threads: int) -> Iterator[None]:
    """Let `spread` use this many threads, the caller's included."""
    with ThreadPoolExecutor(max(threads - 1, 1)) as pool:
        token = _lent.set((threads, pool))
        try:
            yield
        finally:
            _lent.reset(token)


def spread(work: Callable[[int, int], None], rows: int, points: int) -> None:
    """Call `work(first, end)` on ranges that together cover the rows."""
    threads, pool = _lent.get() or (1, None)
    parts = min(threads, rows, points // _LEAST_POINTS)
    if pool is None or parts < 2:
        return work(0, rows)
    own, *others = itertools.pairwise(rows * part // parts for part in range(parts + 1))
    running = [pool.submit(work, *bounds) for bounds in others]
    work(*own)
    for future in running:
        future.result()
