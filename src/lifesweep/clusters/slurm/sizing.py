"""How many worker jobs to ask for, and how large."""

import math
from typing import NamedTuple

from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Demand
from lifesweep.sweep.progress import count, size

_LEAST_BYTES_A_CORE = 1e9
_MARGIN = 2  # models estimate their memory roughly, and SLURM kills a job that exceeds its own


class JobSize(NamedTuple):
    count: int  # type: ignore[assignment]
    cores: int
    memory_bytes: float
    walltime: str

    def wanted(self, scenarios_left: int) -> int:
        return min(self.count, math.ceil(scenarios_left / self.cores))

    def describe(self) -> str:
        return (
            f"{count(self.count, 'SLURM job')} of {count(self.cores, 'core')}, "
            f"{size(self.memory_bytes)} and {self.walltime}"
        )


def size_jobs(settings: SlurmSettings, demand: Demand) -> JobSize:
    scenarios, needed = demand.scenarios, demand.memory_bytes
    cores = min(settings.cores, scenarios)
    memory = settings.memory or cores * max(_MARGIN * needed, _LEAST_BYTES_A_CORE)
    if memory < cores * needed:
        fitting = int(memory // needed)
        remedy = f"set cluster.cores={fitting}" if fitting else "use smaller grids"
        raise InputError(
            f"{demand.largest} needs about {size(needed)} of memory, and a worker has "
            f"{size(memory / cores)}. Raise cluster.memory, which is for one job of "
            f"{count(cores, 'core')}, above {size(cores * needed)}, or {remedy}."
        )
    jobs = min(settings.max_jobs, math.ceil(scenarios / cores))
    return JobSize(jobs, cores, memory, settings.walltime)
