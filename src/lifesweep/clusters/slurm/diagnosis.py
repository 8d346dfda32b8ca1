"""Putting the state of a job into words."""

import re
from pathlib import Path

from lifesweep.clusters.slurm.commands import QueuedJob, SlurmError
from lifesweep.clusters.slurm.script import JobSpec
from lifesweep.clusters.slurm.settings import JobSettings
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Loss

_LOG_LINES = 12
_LOG_BYTES = 8000
# Reasons for waiting that no amount of waiting ends, with the setting to change.
_HOPELESS = {
    r"PartitionTimeLimit|\w+MaxWallDurationPerJob\w*": "Lower cluster.walltime={walltime}",
    r"\w+Max\w+MinutesPerJob\w*": "Lower cluster.walltime={walltime} or cluster.cores",
    r"\w*Max(Mem|Memory)Per(Job|Node|Limit)\w*": "Lower cluster.memory",
    r"\w+Max\w+Per(Job|Node)(Limit)?|QOSMin\w+": "Change cluster.cores or cluster.memory",
    # SLURM's usual word for a walltime over the partition's limit, too.
    r"PartitionConfig": (
        "Lower cluster.walltime={walltime}, cluster.cores or cluster.memory to the limits that "
        "`sinfo` shows"
    ),
    r"BadConstraints": "Change cluster.extra_directives",
    r"AccountNotAllowed": "Change cluster.account",
    r"InvalidQOS|QOSNotAllowed": "Change cluster.qos",
    r"DependencyNeverSatisfied": "Change cluster.extra_directives",
}
_WAITS = {
    "Priority": "other jobs come first",
    "Resources": "the nodes are busy",
    "InvalidAccount": "this often passes; if it lasts, check cluster.account",
    "BeginTime": "its start time has not come",
    "PartitionDown": "the partition is down",
    "JobHeldUser": "it is held; `scontrol release` frees it",
    "REQUEUE_HOLD": "it was requeued and held; `scontrol release` frees it",
    "SPECIAL_EXIT": "it was requeued and held; `scontrol release` frees it",
    "RESV_DEL_HOLD": "it is held, since its reservation was deleted",
    "JobHeldAdmin": "an administrator holds it",
    "ReqNodeNotAvail": "its nodes are down, drained or reserved",
}
_OUT_OF_MEMORY = re.compile(r"oom.kill|exceeded.*memory limit|out of memory", re.IGNORECASE)
ONE_JOB = "Use cluster=allocation, which runs the driver and its workers in one job."
_ENDINGS = {
    "CANCELLED": "was cancelled",
    "PREEMPTED": "was pre-empted",
    "NODE_FAIL": "lost its node",
    "PENDING": "was requeued",
    "REQUEUED": "was requeued",
    "TIMEOUT": "reached its walltime",
    "OUT_OF_MEMORY": "ran out of memory",
    "FAILED": "failed",
}


def hopeless(job: QueuedJob, spec: JobSpec) -> str | None:
    """Why a waiting job can never start, if it cannot."""
    for reason, remedy in _HOPELESS.items():
        if job.state == "PENDING" and re.fullmatch(reason, job.reason):
            return (
                f"Job {job.id} can never start: SLURM gives the reason {job.reason}. "
                f"{remedy.format(walltime=spec.settings.walltime)}, or choose another "
                "cluster.partition."
            )
    return None


def refusal(job: str, error: SlurmError, settings: JobSettings, more_keys: str = "") -> InputError:
    """For a job that sbatch will not take."""
    said = str(error).replace("\n", "\n  ")
    return InputError(
        f"sbatch refuses {job}:\n  {said}\n"
        f"Check cluster.partition={settings.partition or 'null'}, cluster.account, "
        f"cluster.qos, {more_keys}cluster.cores, cluster.memory and cluster.walltime. "
        "`lifesweep plan` shows the job script."
    )


def wait(reason: str) -> str:
    meaning = _WAITS.get(reason.partition(",")[0])
    return f"{reason} ({meaning})" if meaning else reason


def names_memory(log: Path) -> bool:
    return any(map(_OUT_OF_MEMORY.search, log_tail(log)))


def ending(job: QueuedJob) -> str:
    """As in "job 12 was cancelled"."""
    return _ENDINGS.get(job.state, "ended")


def failed_start(job_id: str, what: str, spec: JobSpec) -> str:
    """The story of a job that no worker came from."""
    log = spec.log(job_id)
    if not (lines := log_tail(log)):
        return (
            f"Job {job_id} {what} and wrote nothing to {log}. Check cluster.setup, and that the "
            "compute nodes can write there; cluster.logs names another folder."
        )
    story = "\n  ".join([f"Job {job_id} {what}. The end of {log}:", *lines])
    if re.search("No such file|not found|No module named", lines[-1]):
        story += "\nCheck cluster.python and cluster.setup."
    return story


def log_tail(log: Path) -> list[str]:
    try:
        with log.open("rb") as file:
            file.seek(max(log.stat().st_size - _LOG_BYTES, 0))
            return file.read().decode(errors="replace").strip().splitlines()[-_LOG_LINES:]
    except OSError:
        return []


def walltime_loss(job_id: str, spec: JobSpec, solving: float, available: float) -> Loss:
    """A scenario is too long only if it had nearly all the seconds that its job could give it."""
    cause = (
        f"its job {job_id} reached its walltime after {solving:.0f} s on this scenario. "
        f"Raise cluster.walltime={spec.settings.walltime}"
    )
    return Loss(cause, unlucky=available - solving > max(0.1 * available, 5))
