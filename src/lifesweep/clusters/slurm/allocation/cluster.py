"""A Dask cluster within the allocation that its driver is in.

dask-jobqueue's SLURMRunner has the idea, but it is one step with a rank for each role: it cannot
replace a worker, and it ends with any of its nodes.
"""

import os
import shutil
import signal
import time
from functools import partial
from pathlib import Path

from distributed import Scheduler, SpecCluster

from lifesweep.clusters.dask_cluster import DaskCluster, security
from lifesweep.clusters.processes import describe_exit
from lifesweep.clusters.slurm.allocation.granted import Allocation
from lifesweep.clusters.slurm.allocation.script import python_line
from lifesweep.clusters.slurm.allocation.settings import AllocationSettings
from lifesweep.clusters.slurm.allocation.steps import NO_MEMORY, Steps
from lifesweep.clusters.slurm.allocation.walltime import Walltime
from lifesweep.clusters.slurm.briefing import brief, start_heartbeat
from lifesweep.clusters.slurm.commands import Slurm, SlurmError
from lifesweep.clusters.slurm.folder import PrivateFolder, job_note
from lifesweep.clusters.slurm.network import driver_host
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.settings import absolute
from lifesweep.clusters.slurm.watch import job_of as step_of
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Loss, Needs
from lifesweep.sweep.history import History
from lifesweep.sweep.stopping import Setback
from lifesweep.sweep.task import Batch, Report

_EXPLANATION_SECONDS = 10.0  # for a step to report how one of its workers ended


class AllocationCluster(DaskCluster):
    def __init__(
        self,
        settings: AllocationSettings,
        allocation: Allocation,
        workers: list[int],
        store: Path,
        fingerprints: dict[str, str],
        history: History,
    ) -> None:
        """`workers` has their number on each node."""
        super().__init__(settings.dashboard)
        if not shutil.which("srun"):
            raise InputError("cluster=allocation needs srun, which is not on the PATH.")
        slurm = Slurm(settings.command_seconds)  # a job is on the cluster that its variables name
        try:
            nodes = allocation.nodes(slurm)
        except SlurmError as error:
            raise Setback(f"SLURM does not list the job's nodes: {error}") from None
        self._workers = {node: n for node, n in zip(nodes, workers, strict=False) if n}
        self._settings, self._job, self._fingerprints = settings, allocation.job, fingerprints
        self._records, self._history = JobRecords(store), history
        self._host = driver_host(settings)
        self._walltime = Walltime(allocation, slurm)
        self._steps: Steps | None = None
        self._lost_at: dict[str, float] = {}

    def launch(self, needs: Needs) -> SpecCluster:
        settings, name = self._settings, self._records.new_name("worker")
        self.cleanup.callback(self._records.forget, name)
        logs = absolute(settings.logs) or self._records.logs
        self._folder = folder = self._make_folders(name, logs, needs)
        self.scratch = folder.path
        options = self.scheduler_options(self._host, settings.port, folder.keys)
        cluster = SpecCluster(
            scheduler={"cls": Scheduler, "options": options}, security=security(folder.keys)
        )
        self.cleanup.callback(cluster.close)
        self._steps = steps = Steps(
            settings,
            self._job,
            {
                node: partial(self._script, cluster.scheduler_address, workers)
                for node, workers in self._workers.items()
            },
            lambda node: logs / f"{name}-{self._job}-{node}.log",
            folder,
            needs.say,
        )
        start_heartbeat(folder, settings, lambda: {"dismissed": sorted(steps.ended)}, self.cleanup)
        steps.tend(())
        return cluster

    def history(self) -> History:
        return self._history

    def submit(self, batch: Batch) -> None:
        self._walltime.note_start(batch)
        super().submit(batch)

    def collect(self, timeout: float) -> list[Report]:
        reports = super().collect(timeout)
        self._walltime.note_ends(reports)
        return reports

    def tend(self, scenarios_left: int) -> None:
        assert self._steps
        steps = self._steps
        self._walltime.check()
        addresses: dict[str, list[str]] = self._client.sync(self._addresses)
        steps.tend(addresses)
        for step, its in addresses.items():
            if step in steps.ended:
                for address in its:
                    remove = self.scheduler.remove_worker
                    self.scheduler.loop.add_callback(remove, address, stimulus_id="step-ended")
        if steps.all_left_out():
            node, why = next(iter(steps.left_out.items()))
            message = f"No node of job {self._job} is left to solve on. On {node}, {why}"
            if "SLURMD_NODENAME" not in os.environ:
                message += (
                    "\nThe driver is outside the job's nodes. To run it on one, put "
                    "`srun --nodes=1 --ntasks=1 --overlap` before the command."
                )
            raise Setback(message)

    def cause_of_loss(self, worker: str, journal: Path) -> Loss | None:
        assert self._steps
        step, now = step_of(worker), time.monotonic()
        node = self._steps.nodes[step]
        status = self._folder.read(job_note(step)).get("exits", {}).get(worker)
        if status == -signal.SIGKILL:
            cause = f"its worker on {node} {describe_exit(status)}. Raise cluster.memory"
            return Loss(cause, memory=True)
        if status is not None:
            return Loss(f"its worker on {node} {describe_exit(status)}")
        if (why := self._steps.ended.get(step)) == NO_MEMORY:
            return Loss(f"its node {node} {why}. Raise cluster.memory", memory=True)
        if why:
            return Loss(f"its node {node} {why}", unlucky=True)
        if now - self._lost_at.setdefault(worker, now) < _EXPLANATION_SECONDS:
            return None
        return Loss(f"its worker on {node} lost its connection", unlucky=True)

    def stop_workers(self) -> None:
        if self._steps:
            self._steps.close()

    async def _addresses(self) -> dict[str, list[str]]:
        """Of the workers, by step. On Dask's own thread, since that one changes the table."""
        addresses: dict[str, list[str]] = {}
        for worker in self.scheduler.workers.values():
            addresses.setdefault(step_of(str(worker.name)), []).append(worker.address)
        return addresses

    def _script(self, scheduler: str, workers: int, step: str) -> str:
        arguments = scheduler, str(self._folder.path), step, str(workers)
        return "\n".join([*self._settings.setup, python_line(self._settings, "job", *arguments)])

    def _make_folders(self, name: str, logs: Path, needs: Needs) -> PrivateFolder:
        settings, store = self._settings, self._records.store
        about = {"store": str(store), "modules": needs.modules, "fingerprints": self._fingerprints}
        folder = PrivateFolder((absolute(settings.shared_folder) or store.parent) / f".{name}")
        self._records.add_private_folder(name, folder.path)
        brief(folder, logs, settings, about)
        return folder
