"""A Dask cluster on this machine.

Workers are fresh interpreters and not children of `multiprocessing`, which would run the user's
script again in each of them.
"""

import itertools
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import dask
from distributed import Scheduler, Security, SpecCluster

from lifesweep.errors import InputError
from lifesweep.sweep.cluster_settings import LocalSettings
from lifesweep.sweep.clusters.dask_cluster import DaskCluster
from lifesweep.sweep.clusters.interface import Needs
from lifesweep.sweep.stopping import RunStopped

ONE_THREAD = {
    f"{library}_NUM_THREADS": "1" for library in ("NUMBA", "OMP", "OPENBLAS", "MKL", "BLIS")
} | {"VECLIB_MAXIMUM_THREADS": "1"}
_FAILED_STARTS = 3
_STANDARD_ERROR = 2
# The import path comes first, since this package itself may be found only through it.
_BOOTSTRAP = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from lifesweep.sweep.clusters.local_worker import main; main()"
)


class LocalCluster(DaskCluster):
    def __init__(self, settings: LocalSettings) -> None:
        super().__init__()
        if settings.dashboard and not find_spec("bokeh"):
            raise InputError("cluster.dashboard=true needs bokeh. Install it: pip install bokeh")
        self._settings = settings
        self._names = map(str, itertools.count())
        self._processes: dict[str, subprocess.Popen[bytes]] = {}
        self._exits: dict[str, int] = {}
        self._failed_starts = 0

    def launch(self, needs: Needs) -> SpecCluster:
        self._needs = needs
        folder = tempfile.TemporaryDirectory(prefix="lifesweep-", ignore_cleanup_errors=True)
        self.scratch = Path(self.cleanup.enter_context(folder))
        # Workers do their imports while the scheduler starts.
        names = [self._spawn() for _ in range(needs.workers)]
        self._security = Security.temporary()
        options = {
            "host": "127.0.0.1",
            "port": 0,
            "protocol": "tls",
            "security": self._security,
            "dashboard": self._settings.dashboard,
            "dashboard_address": "127.0.0.1:0",
        }
        if self._settings.dashboard:
            routes = {"distributed.scheduler.http.routes": ["distributed.http.statics"]}
            self.cleanup.enter_context(dask.config.set(routes))
        cluster = SpecCluster(
            scheduler={"cls": Scheduler, "options": options}, security=self._security
        )
        self.cleanup.callback(cluster.close)
        self._address = cluster.scheduler_address
        if self._settings.dashboard:
            needs.say(f"Dashboard: {cluster.dashboard_link}")
        for name in names:
            self._invite(name)
        return cluster

    def tend(self, scenarios_left: int) -> None:
        for name in [name for name, child in self._processes.items() if child.poll() is not None]:
            self._end(name)
            # A worker leaves this mark once it has joined.
            joined = (self.scratch / f"worker-{name}").exists()
            self._failed_starts = 0 if joined else self._failed_starts + 1
            if self._failed_starts >= _FAILED_STARTS:
                raise RunStopped(
                    f"Workers cannot start: the last one {_describe_exit(self._exits[name])}. See "
                    "its message above, or use cluster=inline to solve in this process."
                )
        while len(self._processes) < min(self._needs.workers, scenarios_left):
            self._invite(self._spawn())

    def cause_of_loss(self, worker: str) -> str:
        if worker in self._processes:
            # The connection closes a moment before the process ends.
            try:
                self._exits[worker] = self._processes[worker].wait(timeout=2)
            except subprocess.TimeoutExpired:
                self._end(worker)
                return "its worker lost its connection"
        return f"its worker {_describe_exit(self._exits[worker])}"

    def stop_workers(self) -> None:
        for name in list(self._processes):
            self._end(name)

    def _spawn(self) -> str:
        name = next(self._names)
        self._processes[name] = subprocess.Popen(
            [sys.executable, "-c", _BOOTSTRAP, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=_STANDARD_ERROR,  # a model's prints must not mix with the table
            env=os.environ | ONE_THREAD,
            start_new_session=True,  # Ctrl-C is for the driver, which then stops the workers
        )
        return name

    def _invite(self, name: str) -> None:
        """Keys go down a pipe, since a command line is public."""
        invitation: dict[str, Any] = {
            "name": name,
            "scheduler": self._address,
            "security": self._security,
            "scratch": self.scratch,
            "modules": self._needs.modules,
        }
        pipe = self._processes[name].stdin
        assert pipe is not None
        with suppress(BrokenPipeError):  # `tend` reports a worker that is already dead
            pipe.write(pickle.dumps(invitation))
            pipe.flush()

    def _end(self, name: str) -> None:
        process = self._processes.pop(name)
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        self._exits[name] = process.wait()
        assert process.stdin is not None
        with suppress(BrokenPipeError):
            process.stdin.close()


def _describe_exit(status: int) -> str:
    if status >= 0:
        return f"exited with status {status}"
    if status == -signal.SIGKILL:
        return "was killed by SIGKILL, as happens when memory runs out"
    names = {number.value: number.name for number in signal.Signals}
    return f"was killed by {names.get(-status, f'signal {-status}')}"
