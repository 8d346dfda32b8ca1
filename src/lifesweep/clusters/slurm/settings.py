"""The settings of SLURM jobs, and those of `cluster=slurm`."""

import os
import re
import shlex
import sys
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ByteSize,
    Field,
    StrictBool,
    StrictInt,
    field_validator,
)

from lifesweep.clusters.settings import ClusterSettings
from lifesweep.clusters.slurm.directives import parse

_UNIT_SECONDS = {"m": 60, "min": 60, "h": 3600, "d": 86400}
_UNTRACKABLE = ("--job-name", "--array", "--wrap", "--test-only", "--wait")


def seconds(walltime: str) -> int:
    """The length of a walltime. SLURM reads 12 and 12:00 as minutes, so those are refused."""
    if match := re.fullmatch(r"(\d+(?:\.\d+)?) ?(min|m|h|d)", walltime):
        return round(float(match[1]) * _UNIT_SECONDS[match[2]])
    if match := re.fullmatch(r"(\d+)-(\d+)(?::([0-5]\d)(?::([0-5]\d))?)?", walltime) or (
        re.fullmatch(r"()(\d+):([0-5]\d):([0-5]\d)", walltime)
    ):
        days, hours, minutes, rest = (int(part or 0) for part in match.groups())
        return ((days * 24 + hours) * 60 + minutes) * 60 + rest
    raise ValueError(
        "write hours:minutes:seconds, such as 12:00:00, or days-hours, such as 2-12, "
        "or give a unit, such as 90m, 12h or 2d"
    )


def clock(total: int) -> str:
    """Seconds, as SLURM writes a walltime."""
    days, rest = divmod(total, 86400)
    within = f"{rest // 3600:02}:{rest // 60 % 60:02}:{rest % 60:02}"
    return f"{days}-{within}" if days else within


def absolute(folder: str | None) -> Path | None:
    """The folder that a setting names, with ~ and variables expanded."""
    return Path(os.path.expanduser(os.path.expandvars(folder))).absolute() if folder else None


def _walltime(value: Any) -> str:
    total = seconds(str(value))
    if total < 60:
        raise ValueError("give at least one minute, 00:01:00")
    return clock(total)


def _name(value: Any) -> str:
    if isinstance(value, list):
        value = ",".join(map(str, value))
    if isinstance(value, bool | float) or not re.fullmatch(r"[\w.,:@+/=-]+", str(value)):
        raise ValueError("give a name without spaces, in quotes if it looks like a number")
    return str(value)


def _memory(value: Any) -> Any:
    """16G means what it does to SLURM: 16 GiB."""
    if isinstance(value, str) and re.fullmatch(r"[\d.]+ ?[KMGT]", value, re.IGNORECASE):
        return f"{value}iB"
    return value


def _lines(value: Any) -> Any:
    if isinstance(value, str):
        return value.splitlines()
    return () if value is None else value


def _directives(lines: tuple[str, ...]) -> tuple[str, ...]:
    options = tuple(line.strip().removeprefix("#SBATCH").strip() for line in lines)
    for option in options:
        if not re.fullmatch(r"--?[A-Za-z][^\r\n]*", option):
            raise ValueError("give one sbatch option in each entry, such as --constraint=avx2")
        names = parse([option])
        if "--clusters" in names:
            raise ValueError(f"remove {option} and set cluster.clusters, which squeue gets too")
        if any(name in names for name in _UNTRACKABLE):
            raise ValueError(f"remove {option}, since lifesweep could not keep track of jobs")
    return options


def _port_range(value: Any) -> str:
    match = re.fullmatch(r"(\d+):(\d+)", str(value))
    if not (match and 1024 <= int(match[1]) <= int(match[2]) <= 65535):
        raise ValueError("give the first and last port, from 1024 to 65535, such as 20000:20100")
    return f"{int(match[1])}:{int(match[2])}"


def _python_words(python: str | None) -> list[str]:
    """Text with spaces is one path if it names a file, or begins as a path but with no program."""
    if not (python and python.strip()):
        return [sys.executable]
    path = os.path.expanduser(python)
    if os.path.lexists(path):
        return [path]
    try:
        words = [os.path.expanduser(word) for word in shlex.split(python)]
    except ValueError:
        if os.path.isabs(path):
            return [path]
        raise ValueError("close its quotes") from None
    # Only the nodes may have it: "/my files/bin/python", or "/bin/apptainer exec a.sif python".
    is_path = (
        os.path.isabs(path)
        and not os.path.isfile(words[0])
        and "/" in words[-1]
        and not any(word.startswith(("/", "-")) or word in ("exec", "run") for word in words[1:])
    )
    return [path] if is_path else words


Walltime = Annotated[str, BeforeValidator(_walltime)]
Name = Annotated[str, BeforeValidator(_name)]
Memory = Annotated[ByteSize, BeforeValidator(_memory)]
Lines = Annotated[tuple[str, ...], BeforeValidator(_lines)]
Directives = Annotated[Lines, AfterValidator(_directives)]
PortRange = Annotated[str, BeforeValidator(_port_range)]
Seconds = Annotated[float, Field(gt=0, le=86400, strict=True)]


class JobSettings(ClusterSettings):
    """What every kind of SLURM job has."""

    partition: Name | None = None
    """The partition of worker jobs, or a list of them; by default the site's."""
    account: Name | None = None
    """The account to charge. SBATCH_* variables are ignored, so name it here."""
    qos: Name | None = None
    """The quality of service."""
    clusters: Name | None = None
    """The cluster that takes the jobs, as for `sbatch --clusters`; by default this machine's."""
    cores: Annotated[StrictInt, Field(ge=1, le=1024)] = 4
    """Cores of one job, each with one worker. Fewer are asked for if there are fewer scenarios."""
    memory: Memory | None = None
    """Memory of one job, such as 16GB. By default twice the estimate, and 1 GB a core at least."""
    walltime: Walltime = "01:00:00"
    """The time limit of one job: 12:00:00, 2-12, 90m, 12h or 2d. It must hold one scenario."""
    interface: Name | None = None
    """The workers' network interface, such as ib0; by default the one that leads to the driver."""
    scheduler_interface: Name | None = None
    """The driver's interface; by default `interface`, or else the address of its host name."""
    port: Annotated[StrictInt, Field(ge=0, le=65535)] = 0
    """The driver's port, for a firewall that opens only some; 0 takes any free one."""
    worker_ports: PortRange | None = None
    """The ports that workers may listen on, such as 20000:20100; by default any free ones."""
    setup: Lines = ()
    """Shell lines that run first in every job, such as `module load python`."""
    python: str | None = None
    """Python on the compute nodes: a path, or a command such as `apptainer exec image.sif python`.
    By default the driver's own."""
    extra_directives: Directives = ()
    """Further sbatch options, such as --constraint=avx2."""
    skip_directives: Directives = ()
    """Options to leave out of job scripts, such as --mem on a site that refuses it."""
    logs: str | None = None
    """The folder for the logs of jobs; by default _records/slurm/logs in the store."""
    shared_folder: str | None = None
    """Where a run makes its private folder, for keys and unrecorded results. Every node must see
    it. By default the folder that holds the store. The private folder is removed afterwards."""
    dashboard: StrictBool = False
    """Serve Dask's dashboard on the loopback address, where every user of the machine sees it."""

    poll_seconds: Seconds = 30.0
    """How often to ask squeue about the jobs."""
    command_seconds: Seconds = 60.0
    """How long to wait for sbatch, squeue or scancel to answer."""
    connect_seconds: Seconds = 60.0
    """How long a worker tries to reach the driver."""
    startup_seconds: Seconds = 900.0
    """How long a job may run without any worker connected, before it is replaced."""
    silence_seconds: Seconds = 300.0
    """How long a job, or the driver, may go unheard before the other takes it for dead."""
    outage_seconds: Seconds = 3600.0
    """How long a run with no workers goes on while SLURM's commands keep failing."""
    idle_seconds: Seconds = 10.0
    """How long a job is kept once there is no work for it."""

    @field_validator("clusters")
    @classmethod
    def _is_one_cluster(cls, name: str | None) -> str | None:
        if name and ("," in name or name == "all"):
            raise ValueError("name one cluster, since a job cannot wait for a job on another")
        return name

    @field_validator("python")
    @classmethod
    def _is_a_command(cls, python: str | None) -> str | None:
        _python_words(python)
        return python

    def python_command(self) -> list[str]:
        """The words that start Python on a compute node."""
        return _python_words(self.python)


class SlurmSettings(JobSettings):
    kind: Literal["slurm"] = "slurm"
    max_jobs: Annotated[StrictInt, Field(ge=1, le=10_000)] = 10
    """The most worker jobs in the queue at once, running or waiting."""

    driver_partition: Name | None = None
    """The partition of a submitted driver; by default `partition`."""
    driver_account: Name | None = None
    """The account of a submitted driver; by default `account`."""
    driver_qos: Name | None = None
    """The quality of service of a submitted driver; by default `qos`."""
    driver_directives: Directives | None = None
    """Further sbatch options of a submitted driver. By default it gets `extra_directives`, except
    --exclusive, --dependency, --signal, and those that another driver_ setting replaces."""
    driver_walltime: Walltime | None = None
    """The time limit of a submitted driver; by default `walltime`."""
    driver_cores: Annotated[StrictInt, Field(ge=1, le=1024)] = 1
    """The cores of a submitted driver. It uses one, but a site may demand more of every job."""
    driver_memory: Memory = ByteSize(4 * 2**30)
    """The memory of a submitted driver."""
    driver_restarts: Annotated[StrictInt, Field(ge=0, le=1000)] = 10
    """How often in a row a submitted driver may start again with no sign of progress."""

    @field_validator("driver_memory")
    @classmethod
    def _driver_memory_has_a_unit(cls, memory: ByteSize) -> ByteSize:
        if memory < 1e6:
            raise ValueError("give at least 1MB, with its unit, such as 4GB")
        return memory
