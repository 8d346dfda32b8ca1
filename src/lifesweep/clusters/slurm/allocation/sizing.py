"""How large a job to ask for."""

from typing import NamedTuple

from lifesweep.clusters.slurm.allocation.settings import AllocationSettings
from lifesweep.clusters.slurm.sizing import job_memory
from lifesweep.sweep.cluster import Demand
from lifesweep.sweep.progress import count, size

_NODES, _CORES = 1, 4
DRIVER_BYTES = 2e9


class Request(NamedTuple):
    nodes: int
    cores: int  # of one node
    memory_bytes: float  # of one node
    walltime: str

    def describe(self) -> str:
        return (
            f"a SLURM job of {count(self.nodes, 'node')} for {self.walltime}, with "
            f"{count(self.cores, 'core')} and {size(self.memory_bytes)} a node"
        )


def size_request(settings: AllocationSettings, demand: Demand) -> Request:
    """A size that the user gave is kept however little is left, since a site may demand it."""
    cores = settings.cores or min(_CORES, demand.scenarios)
    memory = job_memory(settings.memory, min(cores, demand.scenarios), demand)
    if not settings.memory:
        memory += DRIVER_BYTES
    return Request(settings.nodes or _NODES, cores, memory, settings.walltime)
