"""The settings of `cluster=slurm`."""

import os
import re
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ByteSize, Field, StrictBool, StrictInt, field_validator

from lifesweep.clusters.settings import ClusterSettings

_UNIT_SECONDS = {"m": 60, "min": 60, "h": 3600, "d": 86400}
_UNTRACKABLE = re.compile(
    r"(^|\s)(-[JaMW]|--job-name|--array|--clusters|--wrap|--test-only|--wait(?!-))"
)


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


def absolute(folder: str | None) -> Path | None:
    """The folder that a setting names, with ~ and variables expanded."""
    return Path(os.path.expanduser(os.path.expandvars(folder))).absolute() if folder else None


def _walltime(value: Any) -> str:
    total = seconds(str(value))
    if total < 60:
        raise ValueError("give at least one minute, 00:01:00")
    days, rest = divmod(total, 86400)
    clock = f"{rest // 3600:02}:{rest // 60 % 60:02}:{rest % 60:02}"
    return f"{days}-{clock}" if days else clock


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


Walltime = Annotated[str, BeforeValidator(_walltime)]
Name = Annotated[str, BeforeValidator(_name)]
Memory = Annotated[ByteSize, BeforeValidator(_memory)]
Lines = Annotated[tuple[str, ...], BeforeValidator(_lines)]
Seconds = Annotated[float, Field(gt=0, le=86400, strict=True)]


class SlurmSettings(ClusterSettings):
    kind: Literal["slurm"] = "slurm"
    partition: Name | None = None
    """The partition of worker jobs, or a list of them; by default the site's."""
    account: Name | None = None
    """The account to charge. SBATCH_* variables are ignored, so name it here."""
    qos: Name | None = None
    """The quality of service."""
    cores: Annotated[StrictInt, Field(ge=1, le=1024)] = 4
    """Cores of one job, each with one worker. Fewer are asked for if there are fewer scenarios."""
    memory: Memory | None = None
    """Memory of one job, such as 16GB. By default twice the estimate, and 1 GB a core at least."""
    walltime: Walltime = "01:00:00"
    """The time limit of one job: 12:00:00, 2-12, 90m, 12h or 2d. It must hold one scenario."""
    max_jobs: Annotated[StrictInt, Field(ge=1, le=10_000)] = 10
    """The most worker jobs in the queue at once, running or waiting."""
    interface: Name | None = None
    """The workers' network interface, such as ib0; by default the one that leads to the driver."""
    scheduler_interface: Name | None = None
    """The driver's interface; by default `interface`, or else the address of its host name."""
    port: Annotated[StrictInt, Field(ge=0, le=65535)] = 0
    """The driver's port, for a firewall that opens only some; 0 takes any free one."""
    setup: Lines = ()
    """Shell lines that run first in every job, such as `module load python`."""
    python: str | None = None
    """The path of Python on the compute nodes; by default the driver's own."""
    extra_directives: Lines = ()
    """Further sbatch options, such as --constraint=avx2. A submitted driver gets them too, except
    --exclusive, --dependency, --signal, and those that driver_partition or driver_walltime set."""
    skip_directives: Lines = ()
    """Options to leave out of job scripts, such as --mem on a site that refuses it."""
    logs: str | None = None
    """The folder for the logs of jobs; by default _records/slurm/logs in the store."""
    shared_folder: str | None = None
    """Where a run makes its private folder, for keys and unrecorded results. Every node must see
    it. By default the folder that holds the store. The private folder is removed afterwards."""
    dashboard: StrictBool = False
    """Serve Dask's dashboard on the loopback address, where every user of the machine sees it."""

    driver_partition: Name | None = None
    """The partition of a submitted driver; by default `partition`."""
    driver_walltime: Walltime | None = None
    """The time limit of a submitted driver; by default `walltime`."""
    driver_memory: Memory = ByteSize(4 * 2**30)
    """The memory of a submitted driver."""
    driver_restarts: Annotated[StrictInt, Field(ge=0, le=1000)] = 10
    """How often a submitted driver may start again, after its walltime or a node's failure."""

    poll_seconds: Seconds = 30.0
    """How often to ask squeue about the jobs."""
    command_seconds: Seconds = 60.0
    """How long to wait for sbatch, squeue or scancel to answer."""
    connect_seconds: Seconds = 60.0
    """How long a worker tries to reach the driver, and the driver a worker."""
    startup_seconds: Seconds = 900.0
    """How long a job may run without any worker connected, before it is replaced."""
    silence_seconds: Seconds = 300.0
    """How long a job, or the driver, may go unheard before the other takes it for dead."""
    outage_seconds: Seconds = 3600.0
    """How long a run with no workers goes on while SLURM's commands keep failing."""
    idle_seconds: Seconds = 10.0
    """How long a job is kept once there is no work for it."""

    @field_validator("driver_memory")
    @classmethod
    def _driver_memory_has_a_unit(cls, memory: ByteSize) -> ByteSize:
        if memory < 1e6:
            raise ValueError("give at least 1MB, with its unit, such as 4GB")
        return memory

    @field_validator("extra_directives", "skip_directives")
    @classmethod
    def _are_options(cls, lines: tuple[str, ...]) -> tuple[str, ...]:
        options = tuple(line.strip().removeprefix("#SBATCH").strip() for line in lines)
        for option in options:
            if not re.fullmatch(r"--?[A-Za-z][^\r\n]*", option):
                raise ValueError("give one sbatch option in each entry, such as --constraint=avx2")
            if _UNTRACKABLE.search(option):
                raise ValueError(f"remove {option}, since lifesweep could not keep track of jobs")
        return options
