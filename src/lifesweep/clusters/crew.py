"""The worker processes of a run on this machine, kept up to strength."""

import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from multiprocessing.connection import Connection
from pathlib import Path

from lifesweep.clusters.nursery import Child, Nursery
from lifesweep.clusters.open_files import allow_workers
from lifesweep.clusters.processes import Processes, describe_exit
from lifesweep.sweep.cluster import Loss
from lifesweep.sweep.stopping import RunStopped


class Crew:
    """`entry` and `modules` are as for a `Nursery`."""

    scratch: Path  # private to this user

    def __init__(self, entry: str, modules: Sequence[str], channels: bool = True) -> None:
        self.channels: dict[str, Connection] = {}  # by worker, until the caller takes one out
        self._nursery, self._has_channels = Nursery(entry, modules), channels
        self._processes: Processes | None = None

    def open(self, cleanup: ExitStack) -> None:
        """Begin the workers' imports."""
        folder = tempfile.TemporaryDirectory(prefix="lifesweep-", ignore_cleanup_errors=True)
        self.scratch = Path(cleanup.enter_context(folder))
        self._processes = Processes(self.scratch, self._launch)
        self._nursery.open()

    def hire(self, workers: int, invitation: object) -> None:
        self._workers, self._invitation = workers, invitation
        allow_workers(workers)
        self.tend(workers)

    def tend(self, scenarios_left: int) -> None:
        assert self._processes
        while True:
            if problem := self._processes.reap():
                raise RunStopped(
                    f"{problem} See its message above, or use cluster=inline to solve in this "
                    "process."
                )
            if len(self._processes.running) >= min(self._workers, scenarios_left):
                return
            self._processes.invite(self._processes.spawn(), self._invitation)

    def loss(self, worker: str) -> Loss:
        """What became of a worker whose connection has closed."""
        assert self._processes
        if process := self._processes.running.get(worker):
            # The connection closes a moment before the process ends.
            try:
                return Loss(f"its worker {describe_exit(process.wait(timeout=2))}")
            except subprocess.TimeoutExpired:
                self._processes.end(worker)
                return Loss("its worker lost its connection")
        return Loss(f"its worker {describe_exit(self._processes.exits[worker])}")

    def dismiss(self) -> None:
        if self._processes:
            self._processes.end_all()
        self._nursery.close()
        while self.channels:
            self.channels.popitem()[1].close()

    def _launch(self, name: str) -> Child:
        child = self._nursery.start()
        if self._has_channels:
            self.channels[name] = child.channel
        else:
            child.channel.close()
        return child
