"""The worker processes of one machine, or of one batch job."""

import itertools
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from lifesweep.clusters.keys import Keys
from lifesweep.clusters.nursery import Child
from lifesweep.clusters.one_thread import ONE_THREAD

_FAILED_STARTS = 3
_STANDARD_ERROR = 2
# The import path comes first, since this package itself may be found only through it. Collecting
# garbage during the imports would only slow them.
BOOTSTRAP = (
    "import gc, sys; gc.disable(); sys.path[:] = sys.argv[1:]; "
    "from lifesweep.clusters.local_worker import main; main()"
)


class Invitation(NamedTuple):
    """What a worker needs to join a scheduler."""

    scheduler: str
    keys: Keys
    modules: Sequence[str]
    host: str = "127.0.0.1"  # the worker's own address
    interface: str | None = None  # takes the place of `host`
    connect_seconds: float = 60.0
    ports: str | None = None  # as LOW:HIGH, among which the worker takes a free one


Process = subprocess.Popen[bytes] | Child


def fresh_interpreter(import_path: Sequence[str]) -> Process:
    """A Dask worker. `multiprocessing` would run the user's script again in it."""
    return subprocess.Popen(
        [sys.executable, "-c", BOOTSTRAP, *import_path],
        stdin=subprocess.PIPE,
        stdout=_STANDARD_ERROR,  # a model's prints must not mix with the table
        env=os.environ | ONE_THREAD,
        start_new_session=True,  # Ctrl-C is for the driver, which then stops the workers
    )


class Processes:
    """`launch` starts the worker of a name, in a process group of its own."""

    def __init__(self, scratch: Path, launch: Callable[[str], Process], prefix: str = "") -> None:
        self.running: dict[str, Process] = {}
        self.exits: dict[str, int] = {}
        self._scratch, self._launch = scratch, launch
        self._names = (f"{prefix}{number}" for number in itertools.count())
        self._failed_starts = 0

    def spawn(self) -> str:
        """Start a process, which does its imports and waits to be invited."""
        name = next(self._names)
        self.running[name] = self._launch(name)
        return name

    def invite(self, name: str, invitation: object) -> None:
        """Keys go down a pipe, since a command line is public."""
        pipe = self.running[name].stdin
        assert pipe is not None
        with suppress(BrokenPipeError):  # `reap` finds a worker that is already dead
            pipe.write(pickle.dumps((name, self._scratch, invitation)))
            pipe.flush()

    def reap(self) -> str | None:
        """Note the processes that have ended. If workers cannot start, say so."""
        for name in [name for name, child in self.running.items() if child.poll() is not None]:
            self.end(name)
            joined = joining_mark(self._scratch, name).exists()
            self._failed_starts = 0 if joined else self._failed_starts + 1
            if self._failed_starts >= _FAILED_STARTS:
                return f"Workers cannot start: the last one {describe_exit(self.exits[name])}."
        return None

    def end(self, name: str) -> None:
        process = self.running.pop(name)
        if process.poll() is None:
            with suppress(ProcessLookupError, PermissionError):  # macOS, for one that just ended
                os.killpg(process.pid, signal.SIGKILL)
        self.exits[name] = process.wait()
        assert process.stdin is not None
        with suppress(BrokenPipeError):
            process.stdin.close()

    def end_all(self) -> None:
        for name in list(self.running):
            self.end(name)


def joining_mark(scratch: Path, worker: str) -> Path:
    """The file that a worker leaves once it has joined."""
    return scratch / f"worker-{worker}"


def describe_exit(status: int) -> str:
    if status >= 0:
        return f"exited with status {status}"
    if status == -signal.SIGKILL:
        return "was killed by SIGKILL, as happens when memory runs out"
    names = {number.value: number.name for number in signal.Signals}
    return f"was killed by {names.get(-status, f'signal {-status}')}"
