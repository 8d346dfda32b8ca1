"""Why a job waits, and whether a worker job should go on waiting for its next driver."""

import re
from contextlib import suppress
from pathlib import Path

from lifesweep.clusters.slurm.commands import QueuedJob, Slurm, SlurmError
from lifesweep.clusters.slurm.relay import workers_of

_OWN_LIMIT = re.compile(r"QOSMax\w+PerUser\w*|AssocMaxJobsLimit")


def waits_for_own_jobs(job: QueuedJob) -> bool:
    """Whether it waits for a limit that only this user's jobs fill."""
    return job.state == "PENDING" and bool(_OWN_LIMIT.fullmatch(job.reason))


def failed_launch(job: QueuedJob) -> bool:
    """Whether SLURM holds a job that it could not start, as with "user env retrieval failed"."""
    held = re.search("launch|env.retrieval", job.reason, re.IGNORECASE)
    return job.state == "PENDING" and bool(held)


def reason_to_leave(store: Path, drivers: str, busy: bool) -> str | None:
    """None while another driver of this name will come, and if SLURM does not answer."""
    slurm = Slurm.for_store(store)
    with suppress(SlurmError):
        # Twice, since one empty answer may be a faulty one.
        if not (jobs := slurm.jobs([drivers]) or slurm.jobs([drivers])):
            slurm.cancel(workers_of(drivers), pending_only=True)
            return None if busy else "No driver is left in the queue"
        for job in filter(failed_launch, jobs):
            slurm.call(["scontrol", "release", job.id])
        if not busy and any(map(waits_for_own_jobs, jobs)):
            return "The next driver needs this job's share of your limits"
    return None
