"""A Dask cluster whose workers run in SLURM jobs.

dask-jobqueue's SLURMCluster provides the scheduler and the job script. Its `scale` and `adapt` are
not used: they wait for sbatch without a limit, and never ask what became of a job.
"""

import signal
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from dask_jobqueue import SLURMCluster
from distributed import SpecCluster

from lifesweep.clusters.dask_cluster import DaskCluster, report_of_loss, security
from lifesweep.clusters.processes import describe_exit, joining_mark
from lifesweep.clusters.slurm import diagnosis
from lifesweep.clusters.slurm.briefing import brief, start_heartbeat
from lifesweep.clusters.slurm.commands import (
    Slurm,
    SlurmError,
    SlurmUnavailable,
    require_slurm,
)
from lifesweep.clusters.slurm.fleet import GONE, Fleet
from lifesweep.clusters.slurm.folder import (
    ADDRESS,
    BRIEFING,
    PrivateFolder,
    job_note,
)
from lifesweep.clusters.slurm.network import driver_host
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.relay import Memory, Relay
from lifesweep.clusters.slurm.script import JobSpec, QuotedJob, example_script
from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.clusters.slurm.sizing import JobSize
from lifesweep.clusters.slurm.watch import Watch, job_of
from lifesweep.clusters.worker_side import FinishFirst
from lifesweep.sweep.cluster import Loss, Needs
from lifesweep.sweep.history import History
from lifesweep.sweep.task import Batch, Report, has_ended, read_claim, read_journal

_PARTING_SECONDS = 3.0
_LOOK_SECONDS = 1.0  # between two looks at the journals of an earlier driver's batches


class _Worker(NamedTuple):
    name: str
    address: str
    busy: bool


class _Inherited(NamedTuple):
    """A batch that a worker began for an earlier driver."""

    batch: Batch  # only its number counts
    worker: str
    journal: Path
    wanted: frozenset[str]

    def trimmed(self, report: Report) -> Report:
        return report._replace(results=[each for each in report.results if each.id in self.wanted])


def check_jobs(settings: SlurmSettings, size: JobSize, store: Path) -> None:
    """Raise InputError if SLURM would refuse the worker jobs."""
    require_slurm()
    try:
        Slurm.of(settings).check(example_script(settings, size, store))
    except SlurmUnavailable:
        pass  # the run keeps trying, and says so
    except SlurmError as error:
        raise diagnosis.refusal(size.describe(), error, settings) from None


class SlurmCluster(DaskCluster):
    def __init__(
        self,
        settings: SlurmSettings,
        size: JobSize,
        store: Path,
        fingerprints: dict[str, str],
        relay: Relay | None = None,
    ) -> None:
        """With a `relay`, the jobs are those of a submission, and outlive this driver."""
        super().__init__(settings.dashboard)
        if not relay:  # or `submit` has done it
            check_jobs(settings, size, store)
        self._host = driver_host(settings)
        self._spec = JobSpec(settings, size, store.absolute())
        self._fingerprints, self._relay = fingerprints, relay
        self._leaves_jobs = relay is not None
        self._fleet: Fleet | None = None
        self._lost_at: dict[str, float] = {}
        self._inherited: list[_Inherited] = []
        self._next_look = 0.0

    def launch(self, needs: Needs) -> SpecCluster:
        records, relay = JobRecords(self._spec.store), self._relay
        self._say = needs.say
        Slurm.of(self._spec.settings).note(records.store)
        name = relay.workers if relay else records.new_name("worker")
        self._spec = self._spec._replace(name=name)
        self.cleanup.callback(self._clear_up, records)
        self._folder = self._join_folder(records) or self._make_folders(records, needs)
        self._memory = Memory(self._folder)
        self.scratch, spec = self._folder.path, self._spec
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
        self._fleet = fleet = Fleet(spec, cluster.job_script(), needs.say, relay)
        self._watch = Watch(spec, fleet, self._folder, needs.say, self._memory.starts, relay)
        start_heartbeat(
            self._folder,
            spec.settings,
            lambda: {"driver": self._token, "dismissed": sorted(fleet.dismissed)},
            self.cleanup,
        )
        journals = sorted(self.scratch.glob("batch-*"))
        self._claims = {file: claim for file in journals if (claim := read_claim(file))}
        fleet.start({job_of(claim.worker) for claim in self._claims.values()})
        return cluster  # type: ignore[no-any-return]

    def start(self, needs: Needs) -> None:
        super().start(needs)
        if self._relay:
            # Before any worker knows the address, so that each gets it as it joins.
            self._client.register_plugin(FinishFirst())
            self._folder.write(ADDRESS, scheduler=self.scheduler.address, driver=self._token)

    def history(self) -> History:
        return self._memory.history

    def inherit(self, claim: Callable[[list[str]], tuple[int, list[str]]]) -> None:
        for journal, (worker, ids) in self._claims.items():
            number, wanted = claim(ids)
            batch = Batch(number, [], "", {})
            self._inherited.append(_Inherited(batch, worker, journal, frozenset(wanted)))

    def finish(self) -> None:
        self._leaves_jobs = False

    def tend(self, scenarios_left: int) -> None:
        workers: list[_Worker] = self._client.sync(self._workers)
        finishing = {each.worker for each in self._inherited}
        self._watch.update({each.name: each.busy for each in workers}, scenarios_left, finishing)
        for worker in workers:
            if self._watch.is_dead(worker.name):
                remove = self.scheduler.remove_worker
                self.scheduler.loop.add_callback(remove, worker.address, stimulus_id="job-ended")

    def collect(self, timeout: float) -> list[Report]:
        reports = []
        if self._relay and time.monotonic() > self._next_look:
            self._next_look = time.monotonic() + _LOOK_SECONDS
            self._memory.save()
            reports = [report for each in self._inherited[:] if (report := self._look_at(each))]
        reports += super().collect(0 if reports else timeout)
        for report in reports:
            if report.memory and report.interruption:
                self._say(
                    f"A scenario was interrupted: {report.interruption}. If it is tried again, "
                    "the other workers of its job pause, to leave it all the memory."
                )
        return reports

    def close(self) -> list[Report]:
        ended = [each.trimmed(read_journal(each.journal, each.batch)) for each in self._inherited]
        return ended + super().close()

    def cause_of_loss(self, worker: str, journal: Path) -> Loss | None:
        assert self._fleet
        job_id, now = job_of(worker), time.monotonic()
        if worker not in self._lost_at:
            self._lost_at[worker] = now
            self._fleet.hurry()
        if why := self._watch.dismissals.get(job_id):
            return Loss(f"its job {job_id} {why}", unlucky=True)
        job, log = self._watch.left_job(worker), self._spec.log(job_id)
        note = self._folder.read(job_note(job_id))
        if job and (job.state == "TIMEOUT" or job.reason == "TimeLimit"):
            return self._walltime_loss(worker, journal)
        if job and (job.state == "OUT_OF_MEMORY" or diagnosis.names_memory(log)):
            return Loss(f"its job {job_id} ran out of memory. Raise cluster.memory", memory=True)
        if job and job.state == "FAILED" and not note.get("ended"):
            cause = f"its job {job_id} was killed, as happens when memory runs out"
            return Loss(f"{cause}. Raise cluster.memory", memory=True)
        if job and job.state not in ("COMPLETING", GONE):
            return Loss(f"its job {job_id} {diagnosis.ending(job)}", unlucky=True)
        if (status := note.get("exits", {}).get(worker)) is not None:
            cause = f"its worker {describe_exit(status)} (see {log})"
            if status == -signal.SIGKILL:
                return Loss(f"{cause}. Raise cluster.memory", memory=True)
            return Loss(cause, unlucky=status == 0)
        if now - self._lost_at[worker] < 2 * self._spec.settings.poll_seconds + 5:
            return None
        if any("DUE TO TIME LIMIT" in line for line in diagnosis.log_tail(log)):
            return self._walltime_loss(worker, journal)
        return Loss(f"its worker in job {job_id} lost its connection", unlucky=True)

    def stop_workers(self) -> None:
        if self._fleet and self._leaves_jobs:
            self._fleet.leave()
            self._memory.save()
            if self._folder.read(ADDRESS).get("driver") == self._token:
                self._folder.write(ADDRESS)
        elif self._fleet:
            self._fleet.close()
            # Their journals are read next, and may still gain a result.
            deadline = time.monotonic() + _PARTING_SECONDS
            while self._fleet.connected and self.connected() and time.monotonic() < deadline:
                time.sleep(0.05)

    def _look_at(self, inherited: _Inherited) -> Report | None:
        """Its report, once it has ended or its worker is gone."""
        batch, worker, journal, _ = inherited
        note = self._folder.read(job_note(job_of(worker)))
        requeued = not worker.startswith(note.get("prefix", ""))
        gone = requeued or worker in note.get("exits", {}) or self._watch.is_dead(worker)
        if has_ended(journal):
            report = read_journal(journal, batch)
        elif gone and (loss := self.cause_of_loss(worker, journal)):
            report = report_of_loss(journal, batch, loss)
        else:
            return None
        self._inherited.remove(inherited)
        self.discard(journal, report)
        return inherited.trimmed(report)

    async def _workers(self) -> list[_Worker]:
        """On Dask's own thread, since that one changes the table as workers come and go."""
        states = self.scheduler.workers.values()
        return [_Worker(str(each.name), each.address, bool(each.processing)) for each in states]

    def _clear_up(self, records: JobRecords) -> None:
        if self._leaves_jobs:
            return
        PrivateFolder(self._spec.private_folder).remove()
        if not (self._fleet and self._fleet.jobs_may_remain):
            records.forget(self._spec.name)

    def _join_folder(self, records: JobRecords) -> PrivateFolder | None:
        """An earlier driver's. All jobs that share it must have one size."""
        if not (folder := records.private_folder(self._spec.name)):
            return None
        if not (briefing := folder.read(BRIEFING)):  # that driver died while making it
            folder.remove()
            return None
        size = self._spec.size._replace(cores=briefing["workers"], memory_bytes=briefing["memory"])
        self._spec = self._spec._replace(size=size)
        return folder

    def _make_folders(self, records: JobRecords, needs: Needs) -> PrivateFolder:
        spec, settings = self._spec, self._spec.settings
        records.add_name(spec.name)
        records.add_private_folder(spec.name, spec.private_folder)
        about = {
            "workers": spec.size.cores,
            "memory": spec.size.memory_bytes,
            "drivers": self._relay.driver if self._relay else None,
            "store": str(spec.store),
            "modules": needs.modules,
            "fingerprints": self._fingerprints,  # for the next driver, if this one is killed
        }
        folder = PrivateFolder(spec.private_folder)
        brief(folder, spec.logs, settings, about)
        return folder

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
