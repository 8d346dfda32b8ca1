"""What runs in a Dask worker around each batch."""

import asyncio
import os
import pickle
import signal
import threading

from distributed import Worker, WorkerPlugin, get_worker

from lifesweep.clusters.turns import RETIRE, turn
from lifesweep.sweep.task import solve_with_journal

REPORTS = "lifesweep-reports"
_solving, _retiring = threading.Lock(), threading.Event()


def solve_and_send(pickled: bytes, journal: str, alone: bool) -> None:
    """The Dask task. The report goes over the worker's own connection to the scheduler.

    A task's result would be fetched over a connection to the worker, which firewalls often bar.
    """
    worker = get_worker()
    with turn(alone), _solving:
        if _retiring.is_set():
            os._exit(0)
        report = solve_with_journal(pickled, journal, str(worker.name))
    worker.log_event(REPORTS, pickle.dumps(report))


class FinishFirst(WorkerPlugin):
    """A worker that loses its driver, or gets RETIRE, ends once its batch is in its journal."""

    name = "lifesweep-finish-first"

    def setup(self, worker: Worker) -> None:
        signal.signal(RETIRE, lambda *_: threading.Thread(target=_retire).start())

    async def teardown(self, worker: Worker) -> None:
        await asyncio.to_thread(_retire)


def _retire() -> None:
    _retiring.set()
    with _solving:
        os._exit(0)
