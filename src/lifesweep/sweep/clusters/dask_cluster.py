"""Sending batches to Dask workers, wherever those run."""

import logging
import pickle
import queue
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import dask
from distributed import Client, Future, KilledWorker, SpecCluster

from lifesweep.sweep.clusters.interface import Cluster, Needs
from lifesweep.sweep.stopping import RunStopped
from lifesweep.sweep.task import Batch, Report, read_journal, solve_with_journal

DASK_SETTINGS: dict[str, Any] = {
    # Dask would blame a death on every task that the worker held, so retries are decided here.
    "distributed.scheduler.allowed-failures": 0,
    # TLS does not cover HTTP, which would serve logs to anyone on the machine.
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    # A user's model may hold the GIL, and miss heartbeats, for as long as it likes.
    "distributed.scheduler.worker-ttl": None,
    "distributed.scheduler.idle-timeout": None,
    # These wake many times a second, and take time from the solver.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.scheduler.active-memory-manager.start": False,
    # The scheduler's logs would otherwise grow with the sweep.
    "distributed.admin.low-level-log-length": 0,
    "distributed.scheduler.work-stealing-interval": "200ms",
}


class DaskCluster(Cluster):
    """A subclass provides the scheduler, the workers and a private folder that they share."""

    scratch: Path  # holds pickles: writable by this user alone, and never in the store

    def __init__(self) -> None:
        self.cleanup = ExitStack()
        self._running: dict[int, tuple[Batch, Future]] = {}
        self._ended: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()

    @abstractmethod
    def launch(self, needs: Needs) -> SpecCluster:
        """Set `scratch`, start the scheduler and ask for workers. Undo it all in `cleanup`."""

    @abstractmethod
    def stop_workers(self) -> None:
        """End every worker now."""

    @abstractmethod
    def cause_of_loss(self, worker: str) -> str:
        """What became of the worker with this name, as in "its worker was killed"."""

    def start(self, needs: Needs) -> None:
        self.cleanup.enter_context(dask.config.set(DASK_SETTINGS))
        self.cleanup.enter_context(quiet_dask())
        cluster = self.launch(needs)
        self.scheduler = cluster.scheduler
        self._client = Client(cluster, set_as_default=False)
        self.cleanup.callback(self._client.close)

    def connected(self) -> int:
        return len(self.scheduler.running)

    def submit(self, batch: Batch) -> None:
        # As bytes, or Dask would search every parameter of every scenario for futures.
        arguments = pickle.dumps(batch), str(self._journal(batch))
        future = self._client.submit(solve_with_journal, *arguments, key=f"batch-{batch.number}")
        self._running[batch.number] = batch, future
        assert self._client.loop is not None
        self._client.loop.add_callback(self._fetch, batch.number, future)

    def collect(self, timeout: float) -> list[Report]:
        reports: list[Report] = []
        with suppress(queue.Empty):
            while True:
                number, result = self._ended.get(timeout=0 if reports else timeout)
                if not isinstance(result, Report | KilledWorker):
                    if not reports:
                        raise RunStopped(f"The Dask cluster failed: {result!r}.") from result
                    self._ended.put((number, result))
                    break
                reports.append(self._finish(number, result))
        return reports

    def close(self) -> list[Report]:
        with self.cleanup:
            self.stop_workers()
            return [
                read_journal(self._journal(batch), batch) for batch, _ in self._running.values()
            ]

    async def _fetch(self, number: int, future: Future) -> None:
        """Waits on Dask's own thread, so that a slow worker never holds up the others."""
        try:
            self._ended.put((number, await future))
        except Exception as error:
            self._ended.put((number, error))

    def _finish(self, number: int, result: Report | KilledWorker) -> Report:
        batch, future = self._running.pop(number)
        if isinstance(result, KilledWorker):
            cause = self.cause_of_loss(str(result.last_worker.name))
            result = read_journal(self._journal(batch), batch, cause)
        future.release()
        self._journal(batch).unlink(missing_ok=True)
        return result

    def _journal(self, batch: Batch) -> Path:
        return self.scratch / f"batch-{batch.number}"


@contextmanager
def quiet_dask() -> Iterator[None]:
    """Silence Dask's running commentary. What matters in it reaches the user in other words."""
    names = ["distributed", "distributed.client", "distributed.gc", "tornado.application", "bokeh"]
    with ExitStack() as restore:
        for logger in map(logging.getLogger, names):
            restore.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        yield
