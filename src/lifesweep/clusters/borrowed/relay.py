"""What runs inside the user's Dask worker: it hands each batch to a solver process.

Solving in the worker itself would share its BLAS threads, and modules that it imported before
their last edit. A crash would also take the user's other work with it.
"""

import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any

from lifesweep.clusters.borrowed.folder import RUNNING
from lifesweep.clusters.one_thread import ONE_THREAD
from lifesweep.clusters.processes import describe_exit

_BOOTSTRAP = (
    "import sys; channel = int(sys.argv[1]); sys.path[:] = sys.argv[2:]; "
    "from lifesweep.clusters.borrowed.solver import main; main(channel)"
)
_STANDARD_ERROR = 2

Briefing = dict[str, Any]  # plain values only: the scheduler need not have lifesweep
Answer = tuple[str, Any]  # "report" and its pickle; or "unfit", "died" or "repeated", and words


class _Unfit(Exception):
    """This worker cannot solve for the run. The message follows the worker's name."""


class _Solver:
    """A process that solves for one run. It ends with the run or the worker, or when long idle."""

    def __init__(self, briefing: Briefing) -> None:
        self.folder, self.busy = briefing["folder"], True
        self.channel: Connection
        self.channel, theirs = Pipe()
        path = [*map(os.path.abspath, sys.path), *briefing["model_folders"]]
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _BOOTSTRAP, str(theirs.fileno()), *path],
                stdin=subprocess.PIPE,
                stdout=_STANDARD_ERROR,
                pass_fds=[theirs.fileno()],
                env=os.environ | ONE_THREAD,
                start_new_session=True,
            )
        with _lock:
            _solvers.append(self)
        threading.Thread(target=self._reap, daemon=True).start()

    def ask(self, question: object) -> Any:
        self.channel.send(question)
        return self.channel.recv()

    def end(self) -> str:
        """How it ended."""
        if self.process.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
        return describe_exit(self.process.wait())

    def last_words(self) -> str:
        with suppress(subprocess.TimeoutExpired):  # its channel closes a moment before it ends
            self.process.wait(timeout=5)
        return self.end()

    def _reap(self) -> None:
        self.process.wait()
        with _lock:
            _solvers.remove(self)
        assert self.process.stdin
        self.process.stdin.close()


class _Turns:
    """Batches run side by side, except one that must be alone on its worker."""

    def __init__(self) -> None:
        self._door, self._change, self._inside = threading.Lock(), threading.Condition(), 0

    @contextmanager
    def take(self, alone: bool) -> Iterator[None]:
        with self._door:
            if alone:
                with self._change:
                    self._change.wait_for(lambda: not self._inside)
                yield
                return
            with self._change:
                self._inside += 1
        try:
            yield
        finally:
            with self._change:
                self._inside -= 1
                self._change.notify_all()


_lock, _turns = threading.Lock(), _Turns()
_solvers: list[_Solver] = []


def check(briefing: Briefing) -> Answer | None:
    """Why this worker cannot solve, if so."""
    try:
        _engage(briefing).busy = False
    except _Unfit as problem:
        return _unfit(problem)
    return None


def solve(briefing: Briefing, batch: bytes, journal: str, alone: bool) -> Answer:
    if os.path.exists(journal):
        return "repeated", "its Dask worker was lost"
    with _turns.take(alone):
        try:
            solver = _engage(briefing)
        except _Unfit as problem:
            return _unfit(problem)
        try:
            report = solver.ask((batch, journal))
        except (EOFError, OSError):
            return "died", f"its process {solver.last_words()}"
        solver.busy = False
        return "report", report


def end(briefing: Briefing) -> None:
    with _lock:
        ours = [solver for solver in _solvers if solver.folder == briefing["folder"]]
    for solver in ours:
        solver.end()


def _engage(briefing: Briefing) -> _Solver:
    """An idle solver, or a new one that has passed its checks."""
    folder, store = briefing["folder"], briefing["store"]
    if not (os.path.exists(os.path.join(folder, RUNNING)) and os.access(store, os.W_OK)):
        raise _Unfit(
            f"cannot see, or write to, {store} and the folder beside it. Workers must run as you, "
            "and find the store under that path: choose an --out on a shared file system."
        )
    with _lock:
        for solver in _solvers:
            if solver.folder == folder and not solver.busy:
                solver.busy = True
                return solver
    solver = _Solver(briefing)
    try:
        problem = solver.ask(briefing)
    except (EOFError, OSError):
        problem = f"cannot start a solver, which {solver.last_words()}. See the worker's log."
    if problem:
        solver.end()
        raise _Unfit(problem)
    return solver


def _unfit(problem: _Unfit) -> Answer:
    return "unfit", f"A Dask worker on {socket.gethostname()} {problem}"
