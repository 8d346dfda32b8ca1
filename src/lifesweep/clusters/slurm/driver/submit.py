"""Handing a whole sweep to SLURM, with its driver as a batch job."""

import shlex
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from lifesweep.clusters.kinds import site_of
from lifesweep.clusters.slurm.cluster import check_jobs
from lifesweep.clusters.slurm.commands import (
    QueueFull,
    Slurm,
    SlurmError,
    SlurmUnavailable,
    require_slurm,
)
from lifesweep.clusters.slurm.driver.script import driver_log, driver_script
from lifesweep.clusters.slurm.driver.submission import Submission, withdraw
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.settings import SlurmSettings, seconds
from lifesweep.clusters.slurm.site import SlurmSite
from lifesweep.clusters.slurm.sizing import size_jobs
from lifesweep.errors import InputError
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.scenario import Sweep
from lifesweep.scenarios.sweep_file import find_sweep, read_sweep
from lifesweep.store.folder import writing
from lifesweep.sweep.plan import Plan, explain, plan_sweep
from lifesweep.sweep.progress import Progress
from lifesweep.sweep.run import open_writer

_REASON_SECONDS = 5  # for SLURM to say why a new job waits
# SLURM's two schedulers give the first two in turn for a job over its partition's limit.
_NEVER_STARTS = (
    "PartitionTimeLimit",
    "PartitionConfig",
    "MaxWallDurationPerJobLimit",
    "BadConstraints",
)


class Receipt(NamedTuple):
    job: str
    scenarios: int  # left to solve
    log: Path


def compose_for_slurm(sweep: str, overrides: Sequence[str]) -> tuple[Sweep, SlurmSite]:
    """As `compose`, with `cluster=slurm` as the default."""
    file = read_sweep(find_sweep(sweep))
    file.settings.setdefault("cluster", "slurm")
    composed = compose(file, overrides)
    site = site_of(composed.cluster)
    if not isinstance(site, SlurmSite):
        kind = site.settings.kind
        raise InputError(
            f"submit needs a SLURM cluster, not cluster={kind}. Give cluster=slurm or your site "
            "file, or use `lifesweep run`."
        )
    # With its defaults filled in, so that the driver has the settings that were checked.
    return replace(composed, cluster=site.settings.model_dump(mode="json")), site


def submit(sweep: Sweep, site: SlurmSite, store: Path, reuse: bool = False) -> Receipt | None:
    """Queue the driver, unless nothing is left to solve. Whatever can be checked now, is."""
    require_slurm()
    settings = site.settings
    slurm, records = Slurm.of(settings), JobRecords(store)
    plan = plan_sweep(sweep, site, store, reuse)
    # Asked first, since opening the writer changes the answer.
    explained = explain(sweep, plan)
    try:
        _refuse_second(records, Slurm.for_store(store, slurm.timeout))
        if plan.demand.scenarios:
            check_worker_job(settings, plan)
            check_driver_job(settings, store)
        # The store's lock keeps out a running driver, and another submit.
        with open_writer(sweep, site, plan) as writer:
            site.tidy(store, solving=bool(writer.missing))
            for message in dict.fromkeys([*explained, *writer.messages]):
                Progress(shown=True).say(message)
            if not writer.missing:
                return None
            _refuse_second(records, Slurm.for_store(store, slurm.timeout))
            withdraw(records)
            slurm.note(store)
            submission = Submission.freeze(records, sweep, plan.fingerprints, reuse)
            log = driver_log(settings, submission)
            with writing(log.parent):
                log.parent.mkdir(parents=True, exist_ok=True)
            job = _queue(settings, submission, slurm)
        # Given several partitions, squeue has the reason of only one of them at a time.
        if "," not in (settings.driver_partition or settings.partition or ""):
            _refuse_endless_wait(submission, job, slurm)
    except QueueFull as error:
        raise OSError(f"SLURM takes no further job until others have ended: {error}") from None
    except SlurmUnavailable as error:
        raise OSError(f"SLURM does not answer: {error}\nTry again later.") from None
    except SlurmError as error:
        raise InputError(f"SLURM refuses: {error}") from None
    return Receipt(job, len(writer.missing), log)


def check_worker_job(settings: SlurmSettings, plan: Plan) -> None:
    check_jobs(settings, size_jobs(settings, plan.demand), plan.store)
    _refuse_long_job(settings, "", settings.partition, settings.walltime)


def check_driver_job(settings: SlurmSettings, store: Path) -> None:
    script = driver_script(settings, Submission(store.resolve(), "lifesweep-driver", ""))
    try:
        Slurm.of(settings).check(script)
    except SlurmUnavailable:
        raise
    except SlurmError as error:
        raise InputError(
            f"SLURM refuses the driver's job: {error}\nCheck cluster.driver_partition, "
            "cluster.driver_walltime and cluster.driver_memory."
        ) from None
    partition = settings.driver_partition or settings.partition
    _refuse_long_job(settings, "driver_", partition, settings.driver_walltime or settings.walltime)


def _refuse_long_job(
    settings: SlurmSettings, prefix: str, partition: str | None, walltime: str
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


def _refuse_second(records: JobRecords, slurm: Slurm) -> None:
    if drivers := records.queued(slurm, "driver"):
        job = min(drivers, key=lambda job: job.state == "PENDING")
        raise InputError(
            f"{records.store} has a driver already: job {job.id} is {job.state.lower()}. Wait for "
            f"it, stop it with `lifesweep cancel {shlex.quote(str(records.store))}`, or choose "
            "another --out."
        )


def _queue(settings: SlurmSettings, submission: Submission, slurm: Slurm) -> str:
    try:
        job = slurm.submit(driver_script(settings, submission))
    except SlurmError:
        with suppress(SlurmError):  # sbatch can time out after SLURM has taken the job
            if jobs := slurm.jobs([submission.name]):
                return jobs[0].id
        submission.file.unlink()  # so a job that appears later does nothing
        raise
    records = JobRecords(submission.store)
    records.add(submission.name, job)
    if settings.driver_restarts:
        # A bad node can end the first job before it has queued a standby of its own.
        with suppress(SlurmError):
            records.add(submission.name, slurm.submit(driver_script(settings, submission)))
    return job


def _refuse_endless_wait(submission: Submission, job_id: str, slurm: Slurm) -> None:
    """Many sites accept a job that is over their time limit, and leave it waiting for ever."""
    reason = "None"
    with suppress(SlurmError):
        for _ in range(_REASON_SECONDS):
            jobs = slurm.jobs([submission.name])
            waiting = [job for job in jobs if job.id == job_id and job.state == "PENDING"]
            if not waiting or (reason := waiting[0].reason) != "None":
                break
            time.sleep(1)
    if reason.endswith(_NEVER_STARTS):
        submission.file.unlink()
        slurm.cancel(submission.name)
        raise InputError(
            f"The driver's job would wait for ever ({reason}), and is cancelled. Lower "
            "cluster.driver_walltime, which is cluster.walltime by default, or choose another "
            "cluster.driver_partition."
        )
