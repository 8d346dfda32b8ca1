"""Sending batches to Dask workers, wherever those run."""

import logging
import pickle
import queue
import secrets
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import dask
from distributed import Client, Future, KilledWorker, Security, SpecCluster

from lifesweep.clusters.keys import Keys
from lifesweep.clusters.worker_side import REPORTS, solve_and_send
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Cluster, Loss, Needs
from lifesweep.sweep.stopping import Setback
from lifesweep.sweep.task import Batch, Report, read_journal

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
    "distributed.admin.system-monitor.interval": "30s",
    "distributed.client.scheduler-info-interval": "30s",
    "distributed.scheduler.active-memory-manager.start": False,
    # The scheduler's logs would otherwise grow with the sweep.
    "distributed.admin.low-level-log-length": 0,
    "distributed.scheduler.work-stealing-interval": "200ms",
    # Workers keep nothing on disk, and a shared file system may have no locks.
    "distributed.worker.use-file-locking": False,
}


class DaskCluster(Cluster):
    """A subclass provides the scheduler, the workers and a private folder that they share."""

    scratch: Path  # holds pickles: writable by this user alone, and never in the store

    def __init__(self, dashboard: bool = False) -> None:
        if dashboard and not find_spec("bokeh"):
            raise InputError("cluster.dashboard=true needs bokeh. Install it: pip install bokeh")
        self.cleanup = ExitStack()
        self._dashboard = dashboard
        self._lost: dict[int, str] = {}  # the worker of each batch whose loss is unexplained
        self._running: dict[int, tuple[Batch, Future]] = {}
        self._ended: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
        self._sent: dict[int, Report] = {}  # by workers, just before their tasks end
        self._unrecorded: list[Path] = []  # the journals of reports on their way to the store
        self._token = secrets.token_hex(4)  # keeps journals apart from an earlier driver's

    @abstractmethod
    def launch(self, needs: Needs) -> SpecCluster:
        """Set `scratch`, start the scheduler and ask for workers. Undo it all in `cleanup`."""

    @abstractmethod
    def stop_workers(self) -> None:
        """End every worker now."""

    @abstractmethod
    def cause_of_loss(self, worker: str, journal: Path) -> Loss | None:
        """What became of the worker that kept this journal; None to be asked again shortly."""

    def scheduler_options(self, host: str, port: int, keys: Keys) -> dict[str, Any]:
        return {
            "host": host,
            "port": port,
            "protocol": "tls",
            "security": security(keys),
            "dashboard": self._dashboard,
            "dashboard_address": "127.0.0.1:0",
        }

    def start(self, needs: Needs) -> None:
        self.cleanup.enter_context(dask.config.set(DASK_SETTINGS))
        self.cleanup.enter_context(quiet_dask())
        if self._dashboard:
            routes = {"distributed.scheduler.http.routes": ["distributed.http.statics"]}
            self.cleanup.enter_context(dask.config.set(routes))
        cluster = self.launch(needs)
        if self._dashboard:
            needs.say(f"Dashboard: {cluster.dashboard_link}")
        self.scheduler = cluster.scheduler
        self._client = Client(cluster, set_as_default=False)
        self.cleanup.callback(self._client.close)
        self._client.subscribe_topic(REPORTS, self._receive)

    def connected(self) -> int:
        return len(self.scheduler.running)

    def submit(self, batch: Batch) -> None:
        # As bytes, or Dask would search every parameter of every scenario for futures.
        arguments = pickle.dumps(batch), str(self._journal(batch)), batch.jobs[0].alone
        future = self._client.submit(solve_and_send, *arguments, key=f"batch-{batch.number}")
        self._running[batch.number] = batch, future
        assert self._client.loop is not None
        self._client.loop.add_callback(self._fetch, batch.number, future)

    def collect(self, timeout: float) -> list[Report]:
        reports: list[Report] = []
        with suppress(queue.Empty):
            while True:
                number, result = self._ended.get(timeout=0 if reports else timeout)
                if isinstance(result, Report):
                    reports.append(self._finish(result))
                elif isinstance(result, KilledWorker):
                    self._lost[number] = str(result.last_worker.name)
                elif reports:
                    self._ended.put((number, result))
                    break
                else:
                    raise Setback(f"The Dask cluster failed: {result!r}.") from result
        for number, worker in list(self._lost.items()):
            batch, _ = self._running[number]
            if loss := self.cause_of_loss(worker, self._journal(batch)):
                del self._lost[number]
                reports.append(self._finish(report_of_loss(self._journal(batch), batch, loss)))
        return reports

    def recorded(self) -> None:
        while self._unrecorded:
            self._unrecorded.pop().unlink(missing_ok=True)

    def discard(self, journal: Path, report: Report) -> None:
        """Not before its results are stored, since a driver can be killed in between."""
        if report.interruption:  # or the next driver would count this loss a second time
            journal.unlink(missing_ok=True)
        else:
            self._unrecorded.append(journal)

    def close(self) -> list[Report]:
        with self.cleanup:
            self.stop_workers()
            return [
                read_journal(self._journal(batch), batch) for batch, _ in self._running.values()
            ]

    def _receive(self, event: tuple[float, bytes]) -> None:
        report = pickle.loads(event[1])
        self._sent[report.number] = report

    async def _fetch(self, number: int, future: Future) -> None:
        """Waits on Dask's own thread, so that a slow worker never holds up the others."""
        try:
            await future.exception(asynchronous=True)  # which waits, but fetches nothing
            self._ended.put((number, self._sent.pop(number, None) or await future))
        except Exception as error:
            self._ended.put((number, error))

    def _finish(self, report: Report) -> Report:
        batch, future = self._running.pop(report.number)
        future.release()
        self.discard(self._journal(batch), report)
        return report

    def _journal(self, batch: Batch) -> Path:
        return self.scratch / f"batch-{self._token}-{batch.number}"


def report_of_loss(journal: Path, batch: Batch, loss: Loss) -> Report:
    report = read_journal(journal, batch, loss.cause)
    return report._replace(unlucky=loss.unlucky, memory=loss.memory)


def security(keys: Keys) -> Security:
    """TLS in which each end must hold these keys."""
    roles = ("client", "scheduler", "worker")
    return Security(
        require_encryption=True,
        tls_ca_file=keys.certificate,
        **{f"tls_{role}_key": keys.key for role in roles},
        **{f"tls_{role}_cert": keys.certificate for role in roles},
    )


@contextmanager
def quiet_dask() -> Iterator[None]:
    """Silence Dask's running commentary. What matters in it reaches the user in other words."""
    names = ["distributed", "distributed.client", "distributed.gc", "bokeh"]
    names += ["tornado.application", "tornado.general"]
    with ExitStack() as restore:
        for logger in map(logging.getLogger, names):
            restore.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        yield
