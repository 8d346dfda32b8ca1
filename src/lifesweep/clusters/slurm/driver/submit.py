"""Handing a whole sweep to SLURM, with its driver as a batch job."""

import shlex
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from lifesweep.clusters.kinds import site_of
from lifesweep.clusters.site import ConfiguredSite
from lifesweep.clusters.slurm.commands import (
    QueueFull,
    Slurm,
    SlurmError,
    SlurmUnavailable,
    require_slurm,
)
from lifesweep.clusters.slurm.driver.script import driver_log
from lifesweep.clusters.slurm.driver.status import note_submission
from lifesweep.clusters.slurm.driver.submission import Submission, withdraw
from lifesweep.clusters.slurm.driver.ways import WAYS
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.errors import InputError
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.scenario import Sweep
from lifesweep.scenarios.sweep_file import find_sweep, read_sweep
from lifesweep.store.folder import writing
from lifesweep.sweep.plan import explain, plan_sweep
from lifesweep.sweep.progress import Progress
from lifesweep.sweep.run import open_writer

_REASON_SECONDS = 5  # for SLURM to say why a new job waits
# SLURM's two schedulers give the first two in turn for a job over its partition's limit.
_NEVER_STARTS = (
    "PartitionTimeLimit",
    "PartitionConfig",
    "PartitionNodeLimit",
    "MaxWallDurationPerJobLimit",
    "BadConstraints",
)


class Receipt(NamedTuple):
    job: str
    scenarios: int  # left to solve
    log: Path


def compose_for_slurm(
    sweep: str, overrides: Sequence[str], compose: Callable[..., Sweep] = compose
) -> tuple[Sweep, ConfiguredSite[Any]]:
    """As `compose`, with `cluster=slurm` as the default."""
    file = read_sweep(find_sweep(sweep))
    file.settings.setdefault("cluster", "slurm")
    composed = compose(file, overrides)
    site = site_of(composed.cluster)
    if (kind := site.settings.kind) not in WAYS:
        raise InputError(
            f"submit needs a SLURM cluster, not cluster={kind}. Give cluster=slurm, "
            "cluster=allocation or your site file, or use `lifesweep run`."
        )
    return composed, site


def submit(
    sweep: Sweep,
    site: ConfiguredSite[Any],
    store: Path,
    reuse: bool = False,
    command: str | None = None,
) -> Receipt | None:
    """Queue the driver, unless nothing is left to solve. Whatever can be checked now, is.

    `status` shows `command` as the way to resume.
    """
    require_slurm()
    way, say = WAYS[site.settings.kind], Progress(shown=True).say
    slurm, records = Slurm.of(site.settings), JobRecords(store)
    plan = plan_sweep(sweep, site, store, reuse)
    # Asked first, since opening the writer changes the answer.
    explained = explain(sweep, plan)
    try:
        _refuse_second(records, slurm.timeout)
        if plan.demand.scenarios:
            settings, changes = way.fit(site.settings, plan.demand)
            site = type(site)(settings)
            explained = [*explained, *changes]
            way.check(site, plan, store)
        # The driver gets the settings that were checked, even where it cannot read the limits.
        sweep = replace(sweep, cluster=site.settings.model_dump(mode="json"))
        # The store's lock keeps out a running driver, and another submit.
        with open_writer(sweep, site, plan) as writer:
            site.tidy(store, solving=bool(writer.missing))
            for message in dict.fromkeys([*explained, *writer.messages]):
                say(message)
            if not writer.missing:
                return None
            _refuse_second(records, slurm.timeout)
            withdraw(records)
            slurm.note(store)
            submission = Submission.freeze(records, sweep, plan.fingerprints, reuse)
            log = driver_log(site.settings, submission)
            with writing(log.parent):
                log.parent.mkdir(parents=True, exist_ok=True)
            note_submission(store, command, log)
            job, log = way.queue(site, submission)
        _refuse_endless_wait(submission, job, slurm, way.settings_to_check)
    except QueueFull as error:
        raise OSError(f"SLURM takes no further job until others have ended: {error}") from None
    except SlurmUnavailable as error:
        raise OSError(
            f"SLURM does not answer, or takes no job: {error}\nTry again later."
        ) from None
    except SlurmError as error:
        raise InputError(f"SLURM refuses: {error}") from None
    return Receipt(job, len(writer.missing), log)


def _refuse_second(records: JobRecords, timeout: float) -> None:
    if drivers := records.queued(Slurm.for_store(records.store, timeout), "driver"):
        job = min(drivers, key=lambda job: job.state == "PENDING")
        raise InputError(
            f"{records.store} has a driver already: job {job.id} is {job.state.lower()}. Wait for "
            f"it, stop it with `lifesweep cancel {shlex.quote(str(records.store))}`, or choose "
            "another --out."
        )


def _refuse_endless_wait(submission: Submission, job_id: str, slurm: Slurm, keys: str) -> None:
    """Many sites accept a job that is over their time limit, and leave it waiting for ever."""
    reason = "None"
    with suppress(SlurmError):
        for _ in range(_REASON_SECONDS):
            jobs = slurm.jobs([submission.name])
            waiting = [job for job in jobs if job.id == job_id and job.state == "PENDING"]
            if not waiting or (reason := waiting[0].reason) != "None":
                break
            time.sleep(1)
        # Given several partitions, squeue has the reason of only one of them at a time.
        asked = ["squeue", "--noheader", f"--jobs={job_id}", "--format=%P"]
        if not reason.endswith(_NEVER_STARTS) or "," in slurm.call(asked):
            return
    if reason.endswith(_NEVER_STARTS):
        submission.file.unlink()
        slurm.cancel(submission.name)
        raise InputError(
            f"The driver's job would wait for ever ({reason}), and is cancelled. Check {keys}."
        )
