"""Fitting, checking and queueing the driver's job of `cluster=slurm`."""

from contextlib import suppress
from pathlib import Path

from pydantic import ByteSize

from lifesweep.clusters.slurm.cluster import check_jobs
from lifesweep.clusters.slurm.commands import Slurm, SlurmError, SlurmUnavailable
from lifesweep.clusters.slurm.directives import options_of
from lifesweep.clusters.slurm.driver.script import driver_log, driver_script
from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.clusters.slurm.limits import read_limits
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.settings import JobSettings, SlurmSettings, seconds
from lifesweep.clusters.slurm.site import SlurmSite
from lifesweep.clusters.slurm.sizing import (
    Fitting,
    Seat,
    limits_of,
    size_beside,
    size_jobs,
    whole_megabytes,
)
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Demand
from lifesweep.sweep.plan import Plan
from lifesweep.sweep.progress import count, size

_LEAST_DRIVER_BYTES = 2**29


def fit(settings: SlurmSettings, demand: Demand) -> tuple[SlurmSettings, list[str]]:
    """Settings with which the driver and its workers can run together, and what was changed."""
    limits = read_limits(settings, options_of(_example_script(settings, Path())))
    own = Fitting(limits)
    own.one_node()
    cores = own.at_least(settings.driver_cores, "least cpu")
    cores = own.at_most(cores, "job cpu", "node cpu", "total cpu", need=own.least("least cpu") or 1)
    # Of memory that it shares with its workers, the driver takes at most half.
    shared = [
        limit for limit in limits.of("total mem") if limit.owner in limits_of(settings).owners
    ]
    least = min(settings.driver_memory, _LEAST_DRIVER_BYTES)
    memory = own.at_most(settings.driver_memory, "job mem", "node mem", "total mem", need=least)
    for limit in shared:
        if memory > (half := max(limit.value / 2, least)):
            memory = half
            own.reasons.append(str(limit))
    memory = whole_megabytes(own.at_least(memory, "least mem"))
    walltime = own.walltime(settings.driver_walltime or settings.walltime)
    own.at_most(1, "running", "submitted")

    seat = Seat(limits.owners, int(cores), memory, 2 if settings.driver_restarts else 1)
    jobs = size_beside(seat, settings, demand)
    changed: dict[str, object] = {}
    changes = []
    if own.reasons:
        changed |= {
            "driver_cores": int(cores),
            "driver_memory": ByteSize(memory),
            "driver_walltime": walltime,
        }
        changes.append(
            f"The driver's job has {count(int(cores), 'core')}, {size(memory)} and {walltime} "
            f"(fitted to {own.describe()})."
        )
    if jobs.fitted_to:
        changed |= {
            "max_jobs": jobs.count,
            "cores": jobs.cores,
            "memory": ByteSize(int(jobs.memory_bytes)),
            "walltime": jobs.walltime,
        }
        if jobs.walltime != settings.walltime:
            changed["driver_walltime"] = walltime
        changes.append(f"The workers run in {jobs.describe()}.")
    return settings.model_copy(update=changed), changes


def check(site: SlurmSite, plan: Plan, store: Path) -> None:
    check_worker_job(site.settings, plan)
    check_driver_job(site.settings, store)


def queue(site: SlurmSite, submission: Submission) -> tuple[str, Path]:
    """The first job's id, and the log of all the driver's jobs."""
    settings, slurm = site.settings, Slurm.of(site.settings)
    log = driver_log(settings, submission)
    try:
        job = slurm.submit(driver_script(settings, submission))
    except SlurmError:
        with suppress(SlurmError):  # sbatch can time out after SLURM has taken the job
            if jobs := slurm.jobs([submission.name]):
                return jobs[0].id, log
        submission.file.unlink()  # so a job that appears later does nothing
        raise
    records = JobRecords(submission.store)
    records.add(submission.name, job)
    if settings.driver_restarts:
        # A bad node can end the first job before it has queued a standby of its own.
        with suppress(SlurmError):
            records.add(submission.name, slurm.submit(driver_script(settings, submission)))
    return job, log


def check_worker_job(settings: SlurmSettings, plan: Plan) -> None:
    check_jobs(settings, size_jobs(settings, plan.demand), plan.store)
    refuse_long_job(settings, "", settings.partition, settings.walltime)


def check_driver_job(settings: SlurmSettings, store: Path) -> None:
    try:
        Slurm.of(settings).check(_example_script(settings, store))
    except SlurmUnavailable:
        raise
    except SlurmError as error:
        raise InputError(
            f"SLURM refuses the driver's job: {error}\nCheck cluster.driver_partition, "
            "cluster.driver_account, cluster.driver_qos, cluster.driver_walltime and "
            "cluster.driver_memory."
        ) from None
    partition = settings.driver_partition or settings.partition
    if not (settings.driver_qos or settings.driver_directives):
        walltime = settings.driver_walltime or settings.walltime
        refuse_long_job(settings, "driver_", partition, walltime)


def refuse_long_job(
    settings: JobSettings, prefix: str, partition: str | None, walltime: str
) -> None:
    """SLURM accepts such a job, and may say why it waits only after its user has logged out."""
    if settings.qos or settings.extra_directives or settings.skip_directives:
        return  # any of them may lift the limit
    try:
        slurm = Slurm.of(settings)
        answer = slurm.call(["sinfo", "--noheader", "--all", "--format=%P %l"])
        limits = dict(line.split() for line in answer.splitlines())
        asked = partition.split(",") if partition else []
        longest = max(
            seconds(limit if limit.count(":") == 2 else f"0:{limit:0>5}")
            for name, limit in limits.items()
            if (name.removesuffix("*") in asked if asked else name.endswith("*"))
        )
    except (SlurmError, ValueError):  # no answer, or no limit
        return
    if seconds(walltime) > longest:
        raise InputError(
            f"cluster.{prefix}walltime={walltime} is over the partition's limit of "
            f"{longest // 60:,} minutes. Lower it, choose another cluster.{prefix}partition, or "
            "name the cluster.qos that lifts the limit."
        )


def _example_script(settings: SlurmSettings, store: Path) -> str:
    return driver_script(settings, Submission(store.resolve(), "lifesweep-driver", ""))
