"""Sending batches to a user's Dask cluster as ordinary tasks, under whatever settings it has."""

import asyncio
import os
import pickle
import queue
import secrets
import shutil
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from distributed import Client, Future, KilledWorker

from lifesweep.clusters.borrowed import folder
from lifesweep.clusters.borrowed.connection import Connection
from lifesweep.clusters.borrowed.solver import release
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Cluster, Needs
from lifesweep.sweep.fingerprint import is_built_in
from lifesweep.sweep.stopping import RunStopped
from lifesweep.sweep.task import Batch, Report, read_journal

_COUNT_SECONDS = 1.0
_SILENT_TIMEOUTS = 10  # a scheduler that has answered once may be busy with other work
_CHECK_SECONDS = 120.0


class _Task(NamedTuple):
    batch: Batch
    future: Future
    alone: bool  # no other batch runs on its worker meanwhile


class BorrowedCluster(Cluster):
    def __init__(
        self, connection: Connection, store: Path, fingerprints: Mapping[str, str]
    ) -> None:
        self._connection, self._store, self._fingerprints = connection, store, fingerprints
        self._client: Client | None = None
        self._name = f"lifesweep-{secrets.token_hex(8)}"
        self._relay, self._relay_aside = _relays()
        self._briefing: dict[str, Any] = {}
        self._running: dict[int, _Task] = {}
        self._ended: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
        self._suspects: set[str] = set()  # scenarios that were running when a worker was lost
        self._threads, self._said_waiting, self._closed = 0, False, False

    def start(self, needs: Needs) -> None:
        self._say = needs.say
        self._client = client = self._connection.open()
        self._briefing = {
            "folder": str(folder.make(self._store)),
            "store": str(self._store.absolute()),
            "fingerprints": dict(self._fingerprints),
            "release": release(),
            "model_folders": _model_folders(needs.modules),
            "working_folder": os.getcwd(),
        }
        try:
            threads = self._connection.wait(client.nthreads, self._connection.timeout)
        except Exception as error:
            raise InputError(
                f"The Dask scheduler does not answer ({error!r}). Check that it runs."
            ) from None
        self._threads = sum(threads.values())
        # A worker that is slow, or leaves, is no mistake. Each is checked before it solves.
        answers = {}
        with suppress(OSError):
            answers = self._connection.wait(lambda: self._on_workers("check"), _CHECK_SECONDS)
        for answer in answers.values():
            if isinstance(answer, tuple):
                raise InputError(answer[1])
        self._heard = time.monotonic()
        self._soon(self._count_threads, client)

    def connected(self) -> int:
        # An adaptive cluster starts its first worker only when a task waits.
        return max(self._threads, 1)

    def submit(self, batch: Batch) -> None:
        assert self._client
        alone = any(job.scenario.id in self._suspects for job in batch.jobs)
        arguments = self._briefing, pickle.dumps(batch), str(self._journal(batch)), alone
        try:
            key = f"{self._name}-{batch.number}"
            future = self._client.submit(self._relay, "solve", *arguments, key=key)
        except Exception as error:
            raise RunStopped(f"The Dask cluster takes no more work: {error}") from error
        self._running[batch.number] = _Task(batch, future, alone)
        self._soon(self._fetch, batch.number, future)

    def collect(self, timeout: float) -> list[Report]:
        reports: list[Report] = []
        with suppress(queue.Empty):
            while True:
                number, answer = self._ended.get(timeout=0 if reports else timeout)
                task = self._running[number]
                reports.append(self._report(task, answer))
                del self._running[number]
                task.future.release()
                with suppress(OSError):
                    self._journal(task.batch).unlink()
        return reports

    def tend(self, scenarios_left: int) -> None:
        assert self._client
        if self._client.status in ("closing", "closed"):
            raise RunStopped("The Dask client was closed, or has lost its scheduler.")
        if (silence := time.monotonic() - self._heard) > (
            _SILENT_TIMEOUTS * self._connection.timeout + _COUNT_SECONDS
        ):
            raise RunStopped(f"The Dask scheduler has not answered for {silence:.0f} s.")
        if not self._threads and not self._said_waiting:
            self._say("The Dask cluster has no worker. Waiting for one.")
        self._said_waiting = not self._threads

    def close(self) -> list[Report]:
        self._closed = True
        if not self._briefing:
            self._connection.close()
            return []
        assert self._client
        private = Path(self._briefing["folder"])
        try:
            with suppress(OSError):
                (private / folder.RUNNING).unlink()
            for task in self._running.values():
                task.future.release()
            if self._client.status == "running":
                self._connection.attempt(lambda: self._on_workers("end"))
            batches = [task.batch for task in self._running.values()]
            return [read_journal(self._journal(batch), batch) for batch in batches]
        finally:
            shutil.rmtree(private, ignore_errors=True)
            self._connection.close()

    def _report(self, task: _Task, answer: Any) -> Report:
        batch, journal = task.batch, self._journal(task.batch)
        if isinstance(answer, KilledWorker):
            answer = "repeated", "its Dask worker was lost"
        elif isinstance(answer, BaseException):
            answer = "failed", f"The Dask cluster failed: {type(answer).__name__}: {answer}"
        kind, content = answer
        if kind == "report":
            report: Report = pickle.loads(content)
            return report
        if kind in ("unfit", "failed"):
            return read_journal(journal, batch)._replace(stop=content)
        report = read_journal(journal, batch, content)
        if kind == "died":
            return report
        # A lost worker takes the scenarios of all its threads along. Each is blamed only once it
        # has had a worker to itself.
        if report.interruption and len(report.results) < len(batch.jobs):
            self._suspects.add(batch.jobs[len(report.results)].scenario.id)
        return report._replace(unlucky=not task.alone)

    def _on_workers(self, step: str) -> dict[str, Any]:
        assert self._client
        return dict(self._client.run(self._relay_aside, step, self._briefing, on_error="return"))

    def _soon(self, coroutine: Callable[..., Any], *arguments: Any) -> None:
        assert self._client
        if self._client.loop is not None:  # or `tend` finds the client closed
            self._client.loop.add_callback(coroutine, *arguments)

    async def _fetch(self, number: int, future: Future) -> None:
        """Waits on Dask's own thread, so that a slow worker never holds up the others."""
        # Dask never wakes those who wait for a future that has been released.
        waiting = asyncio.ensure_future(_outcome(future))
        while not (self._closed or waiting.done()):
            await asyncio.wait([waiting], timeout=_COUNT_SECONDS)
        if waiting.done():
            self._ended.put((number, waiting.result()))
        waiting.cancel()

    async def _count_threads(self, client: Client) -> None:
        while not self._closed:
            with suppress(Exception):  # `tend` notices a lasting silence
                self._threads = sum((await client.nthreads()).values())
                self._heard = time.monotonic()
            await asyncio.sleep(_COUNT_SECONDS)

    def _journal(self, batch: Batch) -> Path:
        return Path(self._briefing["folder"]) / f"batch-{batch.number}"


async def _outcome(future: Future) -> Any:
    try:
        return await future
    except (Exception, asyncio.CancelledError) as error:
        return error


def _relays() -> tuple[Callable[..., Any], Callable[..., Any]]:
    """Inner functions travel by value, so that a worker without lifesweep can say so."""

    def relay(step: str, *arguments: Any) -> Any:
        import importlib
        import socket

        try:
            module = importlib.import_module("lifesweep.clusters.borrowed.relay")
        except ImportError as error:
            return "unfit", (
                f"A Dask worker on {socket.gethostname()} lacks this release of lifesweep "
                f"({error}). Install it for the workers."
            )
        return getattr(module, step)(*arguments)

    async def relay_aside(step: str, *arguments: Any) -> Any:
        """`Client.run` calls this on the worker's event loop, which must not be blocked."""
        import asyncio

        return await asyncio.to_thread(relay, step, *arguments)

    return relay, relay_aside


def _model_folders(modules: tuple[str, ...]) -> list[str]:
    """Where the user's own models are imported from. Workers look there last."""
    folders = []
    for name in modules:
        if not is_built_in(name) and (file := getattr(sys.modules.get(name), "__file__", None)):
            path = Path(file).absolute()
            folders.append(str(path.parents[name.count(".") + (path.stem == "__init__")]))
    return folders
