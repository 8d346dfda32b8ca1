"""The batch script of a submitted driver."""

import os
import shlex
import sys
from pathlib import Path

from lifesweep.clusters.slurm.directives import directives, log_pattern, long_name, megabytes
from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.settings import SlurmSettings, absolute, seconds

_WARNING_SECONDS = 180  # to cancel the workers and bring the store up to date


def driver_script(settings: SlurmSettings, submission: Submission) -> str:
    walltime = settings.driver_walltime or settings.walltime
    pattern = log_pattern(_log_folder(settings, submission), submission.name)
    options = {
        "--job-name": submission.name,
        "--output": pattern.removesuffix("-%j.log") + ".log",  # one log for all its jobs
        "--open-mode": "append",
        "--partition": settings.driver_partition or settings.partition,
        "--account": settings.account,
        "--qos": settings.qos,
        "--ntasks": 1,
        "--cpus-per-task": 1,
        "--mem": megabytes(settings.driver_memory),
        "--time": walltime,
        "--signal": f"B:TERM@{min(_WARNING_SECONDS, seconds(walltime) // 6)}",
        # Jobs of one name run one after the other, so the next can wait behind this one.
        "--dependency": "singleton",
        "--no-requeue": True,
    }
    # A site may demand an option of every job, but the driver has no use for a whole node.
    own = {"--partition": settings.driver_partition, "--time": settings.driver_walltime}
    dropped = {"--exclusive", "--signal", *(option for option, value in own.items() if value)}
    extra = [line for line in settings.extra_directives if long_name(line) not in dropped]
    # -P keeps a stray numpy.py in the working folder from being imported.
    python = os.path.expanduser(settings.python or sys.executable)
    command = [python, "-P", "-m", "lifesweep.clusters.slurm.driver.job", *map(str, submission)]
    lines = [
        "#!/usr/bin/env bash",
        *directives(options, settings.skip_directives, extra),
        *settings.setup,
        f"cd {shlex.quote(os.getcwd())} || exit",
        f"exec {shlex.join(command)}",
    ]
    return "\n".join(lines) + "\n"


def driver_log(settings: SlurmSettings, submission: Submission) -> Path:
    return _log_folder(settings, submission) / f"{submission.name}.log"


def _log_folder(settings: SlurmSettings, submission: Submission) -> Path:
    return absolute(settings.logs) or JobRecords(submission.store).logs
