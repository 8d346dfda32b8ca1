"""Workers on this machine with no Dask and no port: each takes its batches over a socket pair."""

import os
import pickle
from collections import deque
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path

from lifesweep.clusters import worker_start
from lifesweep.clusters.crew import Crew
from lifesweep.clusters.processes import joining_mark
from lifesweep.sweep.cluster import Cluster, Needs
from lifesweep.sweep.task import Batch, Report, read_journal, solve_with_journal


class PlainCluster(Cluster):
    def __init__(self, modules: Sequence[str]) -> None:
        self._crew = Crew(f"{__name__}:work", modules)
        self._cleanup = ExitStack()
        self._waiting: deque[Batch] = deque()
        self._joined: dict[str, Batch | None] = {}  # by name, with what each is solving

    def start(self, needs: Needs) -> None:
        self._crew.open(self._cleanup)
        self._crew.hire(needs.workers, needs.modules)

    def connected(self) -> int:
        return len(self._joined)

    def submit(self, batch: Batch) -> None:
        self._waiting.append(batch)
        self._hand_out()

    def collect(self, timeout: float) -> list[Report]:
        channels = self._crew.channels
        names = {channel: name for name, channel in channels.items()}
        reports = []
        for name in [names[ready] for ready in wait(list(names), timeout)]:  # type: ignore[index]
            batch = self._joined.get(name)
            try:
                report = channels[name].recv()
            except (EOFError, OSError):
                self._joined.pop(name, None)
                channels.pop(name).close()
                cause = self._crew.loss(name).cause
                if batch:
                    reports.append(read_journal(self._journal(batch), batch, cause))
                continue
            self._joined[name] = None
            if batch:
                reports.append(report)
                self._journal(batch).unlink(missing_ok=True)
        self._hand_out()
        return reports

    def tend(self, scenarios_left: int) -> None:
        self._crew.tend(scenarios_left)

    def close(self) -> list[Report]:
        with self._cleanup:
            self._crew.dismiss()
            batches = filter(None, self._joined.values())
            return [read_journal(self._journal(batch), batch) for batch in batches]

    def _hand_out(self) -> None:
        """Only to idle workers, since a write to a busy one could block."""
        for name, solving in self._joined.items():
            if self._waiting and not solving:
                batch = self._joined[name] = self._waiting.popleft()
                with suppress(OSError):  # `collect` finds a worker that has died
                    message = pickle.dumps(batch), str(self._journal(batch))
                    self._crew.channels[name].send(message)

    def _journal(self, batch: Batch) -> Path:
        return self._crew.scratch / f"batch-{batch.number}"


def work(channel: Connection) -> None:
    """The life of one worker."""
    name, scratch, modules = worker_start.invitation()
    os.register_at_fork(after_in_child=channel.close)  # a model's fork must not keep it open
    worker_start.load(modules)
    joining_mark(scratch, name).touch()
    with suppress(EOFError, ConnectionError):
        channel.send(None)
        while True:
            channel.send(solve_with_journal(*channel.recv()))
