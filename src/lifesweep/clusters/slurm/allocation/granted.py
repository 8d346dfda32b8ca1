"""The allocation that this process is in, as sbatch and salloc describe it."""

import math
import os
import re
from contextlib import suppress
from typing import NamedTuple

from lifesweep.clusters.open_files import allow_workers
from lifesweep.clusters.slurm.allocation.settings import AllocationSettings
from lifesweep.clusters.slurm.allocation.sizing import DRIVER_BYTES
from lifesweep.clusters.slurm.commands import Slurm, SlurmError
from lifesweep.clusters.slurm.settings import seconds
from lifesweep.sweep.cluster import Demand


class Allocation(NamedTuple):
    job: str
    node_list: str  # in SLURM's short form, such as n[1-3]
    cores: tuple[int, ...]  # of each node
    memory_bytes: tuple[float | None, ...]  # of each node; None if SLURM does not say

    @classmethod
    def current(cls) -> "Allocation | None":
        try:
            job, node_list, cpus = (
                os.environ[f"SLURM_JOB_{name}"] for name in ("ID", "NODELIST", "CPUS_PER_NODE")
            )
        except KeyError:
            return None
        # As in 72(x2),36.
        groups = re.findall(r"(\d+)(?:\(x(\d+)\))?", cpus)
        cores = tuple(int(each) for each, times in groups for _ in range(int(times or 1)))
        a_node, a_core = (
            2**20 * int(os.environ.get(f"SLURM_MEM_PER_{unit}") or 0) for unit in ("NODE", "CPU")
        )
        return cls(job, node_list, cores, tuple(a_node or a_core * n or None for n in cores))

    def workers(self, settings: AllocationSettings, demand: Demand) -> list[int]:
        """For each node that is used: one a core, as far as memory and open files allow."""
        counts = []
        for cores, granted in list(zip(self.cores, self.memory_bytes, strict=True))[
            : settings.nodes
        ]:
            memory = min(filter(None, (granted, settings.memory)), default=None)
            if memory and not settings.memory:  # a whole node's cores may come with little of it
                spare = memory - min(DRIVER_BYTES, memory / 3)
                memory = max(spare, min(memory, demand.memory_bytes))
            fitting = cores if memory is None else int(memory // demand.memory_bytes)
            counts.append(min(cores, settings.cores or cores, fitting, demand.scenarios))
        if (served := allow_workers(wanted := sum(counts))) < wanted:
            counts = [max(number * served // wanted, min(number, 1)) for number in counts]
        return counts

    def nodes(self, slurm: Slurm) -> list[str]:
        return slurm.call(["scontrol", "show", "hostnames", self.node_list]).split()

    def times(self, slurm: Slurm) -> tuple[float, float] | None:
        """The seconds that the job has left, and had in all; None if SLURM does not say."""
        with suppress(SlurmError, ValueError):
            answer = slurm.call(["squeue", "--noheader", f"--jobs={self.job}", "--format=%A %L %l"])
            # One task of an array has the id of the whole array, for which all are listed.
            for job, left, limit in map(str.split, answer.splitlines()):
                if job == self.job:
                    return _seconds(left), _seconds(limit)
        return None


def _seconds(clock: str) -> float:
    """Of a time as squeue prints it. The time left is INVALID once the limit has passed."""
    if clock in ("INVALID", "UNLIMITED"):
        return 0.0 if clock == "INVALID" else math.inf
    return seconds(clock if clock.count(":") == 2 else f"0:{clock:0>5}")
