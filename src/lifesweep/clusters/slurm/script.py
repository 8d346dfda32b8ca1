"""The batch script of a worker job, and the paths in it."""

import os
import shlex
import sys
from pathlib import Path
from typing import Any, NamedTuple

from dask_jobqueue.slurm import SLURMJob

from lifesweep.clusters.slurm.directives import directives, log_pattern, megabytes
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.settings import JobSettings, SlurmSettings, absolute
from lifesweep.clusters.slurm.sizing import JobSize

_PACKAGE_PARENT = Path(__file__).parents[3]


class JobSpec(NamedTuple):
    """All that the worker jobs of one run have in common."""

    settings: SlurmSettings
    size: JobSize
    store: Path
    name: str = "lifesweep-worker-NAME"

    @property
    def logs(self) -> Path:
        return absolute(self.settings.logs) or JobRecords(self.store).logs

    @property
    def private_folder(self) -> Path:
        parent = absolute(self.settings.shared_folder) or self.store.resolve().parent
        return parent / f".{self.name}"

    def log(self, job_id: str) -> Path:
        return self.logs / f"{self.name}-{job_id}.log"

    def job_options(self) -> dict[str, Any]:
        """For dask-jobqueue's SLURMJob, or its SLURMCluster."""
        return {
            "spec": self,
            "cores": self.size.cores,
            "processes": self.size.cores,
            "memory": int(self.size.memory_bytes),
            "shebang": "#!/usr/bin/env bash",
        }


class QuotedJob(SLURMJob):  # type: ignore[misc]
    """dask-jobqueue's job, with its paths quoted, and unaffected by a user's jobqueue.yaml."""

    def __init__(self, scheduler: str, *, spec: JobSpec, **options: Any) -> None:
        super().__init__(scheduler, **options)
        settings = spec.settings
        header = {
            "--job-name": spec.name,
            "--partition": settings.partition,
            "--account": settings.account,
            "--qos": settings.qos,
            "--nodes": 1,
            "--ntasks": 1,
            "--cpus-per-task": spec.size.cores,
            "--mem": megabytes(spec.size.memory_bytes),
            "--time": settings.walltime,
            "--output": log_pattern(spec.logs, spec.name),
            "--open-mode": "append",  # a requeued job keeps its log
        }
        lines = directives(header, settings.skip_directives, settings.extra_directives)
        self.job_header = "\n".join(lines) + "\n"
        self._job_script_prologue = list(settings.setup)
        if not _is_installed(_PACKAGE_PARENT):
            source = shlex.quote(str(_PACKAGE_PARENT))
            self._job_script_prologue.append(
                f'export PYTHONPATH={source}"${{PYTHONPATH:+:$PYTHONPATH}}"'
            )
        command = [*settings.python_command(), "-P", "-m", f"{__package__}.job"]
        command += [scheduler, str(spec.private_folder)]
        self._command_template = f"exec {shlex.join(command)}"


def example_script(settings: SlurmSettings, size: JobSize, store: Path) -> str:
    """The script, with stand-ins for the job's name and the driver's address."""
    options = JobSpec(settings, size, store).job_options()
    return str(QuotedJob(f"tls://DRIVER:{settings.port or 'PORT'}", **options).job_script())


def import_path(settings: JobSettings) -> list[str]:
    """Where workers look for modules first. Another Python has its own libraries."""
    folders = [os.path.abspath(folder) for folder in sys.path]
    return [folder for folder in folders if not (settings.python and _is_installed(Path(folder)))]


def _is_installed(folder: Path) -> bool:
    libraries = Path(sys.base_prefix, sys.platlibdir)
    return folder.name in ("site-packages", "dist-packages") or folder.is_relative_to(libraries)
