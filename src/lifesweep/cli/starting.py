"""A quick start, for a command that has its process to itself."""

import gc
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from lifesweep.clusters.heap import keep_freed_memory
from lifesweep.clusters.one_thread import dedicate
from lifesweep.numerics.uncollected import uncollected


@contextmanager
def loading(args: Namespace, to_solve: bool = False) -> Iterator[None]:
    """Around imports, and whatever else lasts until the end: no collection need walk them."""
    if args.is_program and to_solve:
        dedicate()
        keep_freed_memory()
    with uncollected():
        yield
        if args.is_program:
            gc.freeze()
