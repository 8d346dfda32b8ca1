"""A Dask cluster on this machine."""

import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from distributed import Scheduler, SpecCluster

from lifesweep.clusters.dask_cluster import DaskCluster, security
from lifesweep.clusters.keys import new_keys
from lifesweep.clusters.processes import Invitation, Processes, describe_exit
from lifesweep.sweep.cluster import Loss, Needs
from lifesweep.sweep.stopping import RunStopped


class LocalCluster(DaskCluster):
    def __init__(self, dashboard: bool) -> None:
        super().__init__(dashboard)
        self._processes: Processes | None = None

    def launch(self, needs: Needs) -> SpecCluster:
        self._needs = needs
        folder = tempfile.TemporaryDirectory(prefix="lifesweep-", ignore_cleanup_errors=True)
        self.scratch = Path(self.cleanup.enter_context(folder))
        import_path = list(map(str, sys.path))
        self._processes = processes = Processes(self.scratch, import_path)
        # Workers do their imports while the scheduler starts.
        names = [processes.spawn() for _ in range(needs.workers)]
        keys = new_keys()
        options = self.scheduler_options("127.0.0.1", 0, keys)
        cluster = SpecCluster(
            scheduler={"cls": Scheduler, "options": options}, security=security(keys)
        )
        self.cleanup.callback(cluster.close)
        self._invitation = Invitation(cluster.scheduler_address, keys, needs.modules)
        for name in names:
            processes.invite(name, self._invitation)
        # xarray would import this on the first result, when the user waits instead of the driver.
        import_module("dask.array")
        return cluster

    def tend(self, scenarios_left: int) -> None:
        assert self._processes
        if problem := self._processes.reap():
            raise RunStopped(
                f"{problem} See its message above, or use cluster=inline to solve in this process."
            )
        while len(self._processes.running) < min(self._needs.workers, scenarios_left):
            self._processes.invite(self._processes.spawn(), self._invitation)

    def cause_of_loss(self, worker: str, journal: Path) -> Loss:
        assert self._processes
        if process := self._processes.running.get(worker):
            # The connection closes a moment before the process ends.
            try:
                return Loss(f"its worker {describe_exit(process.wait(timeout=2))}")
            except subprocess.TimeoutExpired:
                self._processes.end(worker)
                return Loss("its worker lost its connection")
        return Loss(f"its worker {describe_exit(self._processes.exits[worker])}")

    def stop_workers(self) -> None:
        if self._processes:
            self._processes.end_all()
