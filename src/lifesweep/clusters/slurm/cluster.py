"""A Dask cluster whose workers run in SLURM jobs.

dask-jobqueue's SLURMCluster provides the scheduler and the job script. Its `scale` and `adapt` are
not used: they wait for sbatch without a limit, and never ask what became of a job.
"""

import os
import threading
import time
from pathlib import Path
from typing import NamedTuple

from dask_jobqueue import SLURMCluster
from distributed import SpecCluster

from lifesweep.clusters.dask_cluster import DaskCluster, security
from lifesweep.clusters.keys import new_keys
from lifesweep.clusters.processes import describe_exit, joining_mark
from lifesweep.clusters.slurm import diagnosis
from lifesweep.clusters.slurm.commands import (
    Slurm,
    SlurmError,
    SlurmUnavailable,
    require_slurm,
)
from lifesweep.clusters.slurm.fleet import Fleet
from lifesweep.clusters.slurm.folder import DRIVER, PrivateFolder, beat_seconds, job_note
from lifesweep.clusters.slurm.network import WayBack, driver_host
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.script import JobSpec, QuotedJob, example_script, import_path
from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.clusters.slurm.sizing import JobSize
from lifesweep.clusters.slurm.watch import Watch, job_of
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Loss, Needs

_CACHE_VARIABLES = ("LIFESWEEP_CACHE", "XDG_CACHE_HOME")
_PARTING_SECONDS = 3.0


class _Worker(NamedTuple):
    name: str
    address: str
    busy: bool


def check_jobs(settings: SlurmSettings, size: JobSize, store: Path) -> None:
    """Raise InputError if SLURM would refuse the worker jobs."""
    require_slurm()
    try:
        Slurm(settings.command_seconds).check(example_script(settings, size, store))
    except SlurmUnavailable:
        pass  # the run keeps trying, and says so
    except SlurmError as error:
        said = str(error).replace("\n", "\n  ")
        raise InputError(
            f"sbatch refuses {size.describe()}:\n  {said}\n"
            f"Check cluster.partition={settings.partition or 'null'}, cluster.account, "
            "cluster.qos, cluster.cores, cluster.memory and cluster.walltime. "
            "`lifesweep plan` shows the job script."
        ) from None


class SlurmCluster(DaskCluster):
    def __init__(
        self, settings: SlurmSettings, size: JobSize, store: Path, fingerprints: dict[str, str]
    ) -> None:
        super().__init__(settings.dashboard)
        check_jobs(settings, size, store)
        self._host = driver_host(settings)
        self._spec = JobSpec(settings, size, store.absolute())
        self._fingerprints = fingerprints
        self._fleet: Fleet | None = None
        self._way_back = WayBack(settings.connect_seconds)
        self._lost_at: dict[str, float] = {}

    def launch(self, needs: Needs) -> SpecCluster:
        records = JobRecords(self._spec.store)
        self._spec = spec = self._spec._replace(name=records.new_name("worker"))
        records.add_private_folder(spec.name, spec.private_folder)
        self.cleanup.callback(self._forget_jobs, records)
        self._folder = self._make_folders(needs)
        self.scratch = self._folder.path
        cluster = SLURMCluster(
            job_cls=QuotedJob,  # type: ignore[arg-type]
            security=security(self._folder.keys),
            scheduler_options=self.scheduler_options(
                self._host, spec.settings.port, self._folder.keys
            ),
            silence_logs=False,
            **spec.job_options(),
        )
        self.cleanup.callback(cluster.close)
        self._fleet = fleet = Fleet(spec, cluster.job_script(), needs.say)
        self._watch = Watch(spec, fleet, self._folder, needs.say)
        self._start_heartbeat(fleet)
        fleet.start()
        return cluster  # type: ignore[no-any-return]

    def tend(self, scenarios_left: int) -> None:
        workers: list[_Worker] = self._client.sync(self._workers)
        self._watch.update({worker.name: worker.busy for worker in workers}, scenarios_left)
        self._way_back.check([worker.address for worker in workers])
        for worker in workers:
            if self._watch.is_dead(worker.name):
                remove = self.scheduler.remove_worker
                self.scheduler.loop.add_callback(remove, worker.address, stimulus_id="job-ended")

    def cause_of_loss(self, worker: str, journal: Path) -> Loss | None:
        assert self._fleet
        job_id, now = job_of(worker), time.monotonic()
        if worker not in self._lost_at:
            self._lost_at[worker] = now
            self._fleet.hurry()
        if why := self._watch.dismissals.get(job_id):
            return Loss(f"its job {job_id} {why}", unlucky=True)
        job = self._watch.left_job(worker)
        if job and (job.state == "TIMEOUT" or job.reason == "TimeLimit"):
            return self._walltime_loss(worker, journal)
        if job and job.state == "OUT_OF_MEMORY":
            return Loss(f"its job {job_id} ran out of memory. Raise cluster.memory")
        if job and job.state != "COMPLETING":
            return Loss(f"its job {job_id} {diagnosis.ending(job)}", unlucky=True)
        status = self._folder.read(job_note(job_id)).get("exits", {}).get(worker)
        if status is not None:
            return Loss(f"its worker {describe_exit(status)} (see {self._spec.log(job_id)})")
        if now - self._lost_at[worker] < 2 * self._spec.settings.poll_seconds + 5:
            return None
        if any("DUE TO TIME LIMIT" in line for line in diagnosis.log_tail(self._spec.log(job_id))):
            return self._walltime_loss(worker, journal)
        return Loss(f"its worker in job {job_id} lost its connection", unlucky=True)

    def stop_workers(self) -> None:
        if self._fleet:
            self._fleet.close()
            # Their journals are read next, and may still gain a result.
            deadline = time.monotonic() + _PARTING_SECONDS
            while self._fleet.connected and self.connected() and time.monotonic() < deadline:
                time.sleep(0.05)

    async def _workers(self) -> list[_Worker]:
        """On Dask's own thread, since that one changes the table as workers come and go."""
        states = self.scheduler.workers.values()
        return [_Worker(str(each.name), each.address, bool(each.processing)) for each in states]

    def _forget_jobs(self, records: JobRecords) -> None:
        if not (self._fleet and self._fleet.jobs_may_remain):
            records.forget(self._spec.name)

    def _make_folders(self, needs: Needs) -> PrivateFolder:
        spec, settings = self._spec, self._spec.settings
        briefing = {
            "workers": spec.size.cores,
            "store": str(spec.store),
            "modules": needs.modules,
            "fingerprints": self._fingerprints,  # for the next driver, if this one is killed
            "import_path": import_path(settings),
            # Whatever a job's set-up does to these, all workers share the driver's kernel cache.
            "environment": {name: os.environ.get(name, "") for name in _CACHE_VARIABLES},
            **settings.model_dump(include={"interface", "connect_seconds", "silence_seconds"}),
        }
        folder = PrivateFolder(spec.private_folder)
        self.cleanup.callback(folder.remove)
        key, place = "logs", spec.logs
        try:
            spec.logs.mkdir(parents=True, exist_ok=True)
            key, place = "shared_folder", folder.path.parent
            folder.create(new_keys(), briefing)
        except OSError as error:
            raise InputError(
                f"Cannot use {place}: {error.strerror}. Set cluster.{key} to a folder of yours "
                "that the compute nodes share."
            ) from None
        return folder

    def _start_heartbeat(self, fleet: Fleet) -> None:
        """On a thread, since writing a large store can keep the main one busy for minutes."""
        stopped = threading.Event()

        def beat() -> None:
            while not stopped.wait(beat_seconds(self._spec.settings.silence_seconds)):
                self._folder.write(DRIVER, dismissed=sorted(fleet.dismissed))

        self.cleanup.callback(stopped.set)
        threading.Thread(target=beat, daemon=True).start()

    def _walltime_loss(self, worker: str, journal: Path) -> Loss:
        """These times are all from the file system's clock."""
        job_id, siblings = job_of(worker), f"{worker.rpartition('.')[0]}.*"
        try:
            marks = self.scratch.glob(joining_mark(self.scratch, siblings).name)
            ready = min(mark.stat().st_mtime for mark in marks)
            begun = journal.stat().st_mtime
            ended = max((self.scratch / job_note(job_id)).stat().st_mtime, begun)
        except (OSError, ValueError):
            return Loss(f"its job {job_id} reached its walltime", unlucky=True)
        return diagnosis.walltime_loss(job_id, self._spec, ended - begun, ended - ready)
