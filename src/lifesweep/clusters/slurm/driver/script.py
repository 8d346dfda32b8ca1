"""The batch script of a submitted driver."""

import os
import shlex
from pathlib import Path

from lifesweep.clusters.slurm.directives import directives, log_pattern, long_name, megabytes
from lifesweep.clusters.slurm.driver.guard import guard
from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.settings import JobSettings, SlurmSettings, absolute, seconds

_WARNING_SECONDS = 180  # to cancel the workers and bring the store up to date


def driver_script(settings: SlurmSettings, submission: Submission) -> str:
    walltime = settings.driver_walltime or settings.walltime
    pattern = log_pattern(_log_folder(settings, submission), submission.name)
    options = {
        "--job-name": submission.name,
        "--output": pattern.removesuffix("-%j.log") + ".log",  # one log for all its jobs
        "--open-mode": "append",
        "--partition": settings.driver_partition or settings.partition,
        "--account": settings.driver_account or settings.account,
        "--qos": settings.driver_qos or settings.qos,
        "--ntasks": 1,
        "--cpus-per-task": settings.driver_cores,
        "--mem": megabytes(settings.driver_memory),
        "--time": walltime,
        "--signal": f"B:TERM@{min(_WARNING_SECONDS, seconds(walltime) // 6)}",
        # Jobs of one name run one after the other, so the next can wait behind this one.
        "--dependency": "singleton",
        "--no-requeue": True,
    }
    # -P keeps a stray numpy.py in the working folder from being imported.
    command = [*settings.python_command(), "-P", "-m", "lifesweep.clusters.slurm.driver.job"]
    command += map(str, submission)
    header = directives(options, settings.skip_directives, _extra_directives(settings))
    lines = [
        "#!/usr/bin/env bash",
        *header,
        *guard(settings, submission, header),
        *settings.setup,
        f"cd {shlex.quote(os.getcwd())} || exit",
        f"exec {shlex.join(command)}",
    ]
    return "\n".join(lines) + "\n"


def driver_log(settings: JobSettings, submission: Submission) -> Path:
    return _log_folder(settings, submission) / f"{submission.name}.log"


def _extra_directives(settings: SlurmSettings) -> list[str]:
    if settings.driver_directives is not None:
        return list(settings.driver_directives)
    # A site may demand an option of every job, but the driver has no use for a whole node.
    own = {
        "--partition": settings.driver_partition,
        "--time": settings.driver_walltime,
        "--account": settings.driver_account,
        "--qos": settings.driver_qos,
    }
    dropped = {"--exclusive", "--signal", *(option for option, value in own.items() if value)}
    return [line for line in settings.extra_directives if long_name(line) not in dropped]


def _log_folder(settings: JobSettings, submission: Submission) -> Path:
    return absolute(settings.logs) or JobRecords(submission.store).logs
