"""What passes between the workers of one job, which share its memory, and its main process."""

import fcntl
import os
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

TURNS = "LIFESWEEP_TURNS"  # the variable that names the job's folder of locks
RETIRE = signal.SIGUSR1  # asks a worker to end after its batch


@contextmanager
def turn(alone: bool) -> Iterator[None]:
    """A batch that runs `alone` waits until the job's other workers pause, and they for it."""
    with ExitStack() as held:
        if folder := os.environ.get(TURNS):
            # Without the gate, shared locks could overlap for ever. Without locks, all run at once.
            with suppress(OSError), Path(folder, "gate").open("a+") as gate:
                fcntl.flock(gate, fcntl.LOCK_EX)
                memory = held.enter_context(Path(folder, "memory").open("a+"))
                fcntl.flock(memory, fcntl.LOCK_EX if alone else fcntl.LOCK_SH)
        yield
