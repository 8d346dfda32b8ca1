"""How many worker jobs to ask for, and how large, within the site's limits."""

import math
import os
from collections.abc import Iterable
from typing import NamedTuple

from lifesweep.clusters.open_files import allow_workers
from lifesweep.clusters.slurm.directives import bytes_of, parse
from lifesweep.clusters.slurm.limits import Limit, Limits, read_limits
from lifesweep.clusters.slurm.settings import JobSettings, SlurmSettings, clock, seconds
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Demand
from lifesweep.sweep.progress import count, size

_LEAST_BYTES_A_CORE = 1e9
_MARGIN = 2  # models estimate their memory roughly, and SLURM kills a job that exceeds its own
_MEGABYTE = 2**20  # SLURM counts whole ones
ONE_JOB = "Use cluster=allocation, which runs the driver and its workers in one job"


class JobSize(NamedTuple):
    count: int  # type: ignore[assignment]
    cores: int
    memory_bytes: float
    walltime: str
    fitted_to: str = ""  # the limits that changed it

    def wanted(self, scenarios_left: int) -> int:
        return min(self.count, math.ceil(scenarios_left / self.cores))

    def describe(self) -> str:
        return (
            f"{count(self.count, 'SLURM job')} of {count(self.cores, 'core')}, "
            f"{size(self.memory_bytes)} and {self.walltime}"
            + (f" (fitted to {self.fitted_to})" if self.fitted_to else "")
        )


class Seat(NamedTuple):
    """What a driver's own job takes from the limits that it shares with its workers."""

    owners: frozenset[str] = frozenset()
    cores: int = 0
    memory_bytes: float = 0.0
    queued: int = 0  # with its standby

    def taken(self, limit: Limit) -> float:
        uses = {
            "running": 1,
            "submitted": self.queued,
            "total cpu": self.cores,
            "total mem": self.memory_bytes,
        }
        return uses.get(limit.kind, 0) if limit.owner in self.owners else 0


class Fitting:
    """Moves amounts to within limits, and remembers the limits that moved any."""

    def __init__(self, limits: Limits, driver: Seat | None = None) -> None:
        self.limits, self.driver = limits, driver or Seat()
        self.reasons: list[str] = []

    def at_most(
        self, wanted: float, *kinds: str, each: float | None = None, need: float = 1
    ) -> float:
        """With `each`, the result counts whole things of that size. Below `need`, this raises."""
        for limit in self.limits.of(*kinds):
            room = limit.value - self.driver.taken(limit)
            room = room // each if each else room
            if room < need:
                raise self._no_room(limit)
            if room < wanted:
                wanted = room
                self.reasons.append(str(limit))
        return wanted

    def at_least(self, wanted: float, kind: str) -> float:
        for limit in self.limits.of(kind):
            if limit.value > wanted:
                wanted = limit.value
                self.reasons.append(str(limit))
        return wanted

    def least(self, kind: str) -> float:
        return max((limit.value for limit in self.limits.of(kind)), default=0)

    def one_node(self) -> None:
        for limit in self.limits.of("least node"):
            if limit.value > 1:
                raise InputError(
                    f"{limit} refuses the one-node jobs of cluster=slurm. {ONE_JOB}, with "
                    f"cluster.nodes={limit.value:.0f}."
                )

    def walltime(self, wanted: str) -> str:
        return clock(int(self.at_most(seconds(wanted), "walltime", need=60)))

    def describe(self) -> str:
        return " and ".join(dict.fromkeys(self.reasons))

    def _no_room(self, limit: Limit) -> InputError:
        if not self.driver.taken(limit):
            return InputError(
                f"{limit} leaves no room for a job of this sweep. Choose another cluster.qos, "
                "cluster.account or cluster.partition."
            )
        standby = " and its standby" if self.driver.taken(limit) == self.driver.queued == 2 else ""
        return InputError(
            f"{limit} leaves no room for a worker beside the driver's job{standby}. {ONE_JOB}; "
            "or `lifesweep run` on the login node."
        )


def limits_of(settings: JobSettings) -> Limits:
    """Those of a job with the settings' own partition, account and QOS."""
    own = {"--partition": settings.partition, "--account": settings.account, "--qos": settings.qos}
    skipped = parse(settings.skip_directives)
    options = {name: value for name, value in own.items() if name not in skipped}
    return read_limits(settings, options | parse(settings.extra_directives))


def size_jobs(settings: SlurmSettings, demand: Demand) -> JobSize:
    """For a driver in this process, whose limit of open files is raised to serve them."""
    jobs = size_beside(_own_seat(settings), settings, demand)
    workers = allow_workers(jobs.count * jobs.cores)
    if workers == jobs.count * jobs.cores:
        return jobs
    cores = min(jobs.cores, workers)
    fewer = settings.model_copy(update={"cores": cores, "max_jobs": workers // cores})
    fitted = size_beside(_own_seat(settings), fewer, demand)
    reasons = (jobs.fitted_to, "the hard limit of open files, `ulimit -Hn`")
    return fitted._replace(fitted_to=_joined(reasons))


def size_beside(driver: Seat, settings: SlurmSettings, demand: Demand) -> JobSize:
    """The workers never ask for the driver's room, or they would take it at a hand-over."""
    fit, needed = Fitting(limits_of(settings), driver), demand.memory_bytes
    fit.one_node()
    cpu, mem = (("job " + each, "node " + each, "total " + each) for each in ("cpu", "mem"))
    least = max(fit.least("least cpu"), 1)
    most = fit.at_most(min(settings.cores, demand.scenarios), *cpu, need=least)
    most = fit.at_most(most, *mem, each=max(needed, 1), need=least)
    cores = int(fit.at_least(most, "least cpu"))
    memory = fit.at_least(job_memory(settings.memory, cores, demand), "least mem")
    memory = fit.at_most(memory, *mem, need=fit.least("least mem"))
    jobs = fit.at_most(min(settings.max_jobs, math.ceil(demand.scenarios / cores)), "submitted")
    jobs = fit.at_most(jobs, "running")
    jobs = fit.at_most(jobs, "total cpu", each=cores)
    jobs = fit.at_most(jobs, "total mem", each=whole_megabytes(memory))
    return JobSize(int(jobs), cores, memory, fit.walltime(settings.walltime), fit.describe())


def job_memory(given: float | None, cores: int, demand: Demand) -> float:
    """The bytes for that many workers on one node, whatever the site's limits."""
    needed = demand.memory_bytes
    memory = given or cores * max(_MARGIN * needed, _LEAST_BYTES_A_CORE)
    if memory < cores * needed:
        fitting = int(memory // needed)
        remedy = f"set cluster.cores={fitting}" if fitting else "use smaller grids"
        raise InputError(
            f"{demand.largest} needs about {size(needed)} of memory, and a worker has "
            f"{size(memory / cores)}. Raise cluster.memory, which is for one job of "
            f"{count(cores, 'core')}, above {size(cores * needed)}, or {remedy}."
        )
    return float(memory)


def whole_megabytes(memory: float) -> int:
    return math.ceil(memory / _MEGABYTE) * _MEGABYTE


def _own_seat(settings: SlurmSettings) -> Seat:
    """From what SLURM tells the job that this process is in, if any."""
    told = os.environ.get
    if not told("SLURM_JOB_ID"):
        return Seat()
    place = {
        f"--{key}": told(f"SLURM_JOB_{key.upper()}") for key in ("partition", "account", "qos")
    }
    cores = int(told("SLURM_CPUS_ON_NODE", "1"))
    memory = bytes_of(told("SLURM_MEM_PER_NODE", "0"))
    memory += cores * bytes_of(told("SLURM_MEM_PER_CPU", "0"))
    standby = (
        told("SLURM_JOB_NAME", "").startswith("lifesweep-driver-") and settings.driver_restarts
    )
    return Seat(read_limits(settings, place).owners, cores, memory, 2 if standby else 1)


def _joined(reasons: Iterable[str]) -> str:
    return " and ".join(filter(None, reasons))
