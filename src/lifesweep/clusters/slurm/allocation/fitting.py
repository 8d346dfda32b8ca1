"""Fitting the job that `submit` asks for to the site's limits."""

import math

from pydantic import ByteSize

from lifesweep.clusters.slurm.allocation.settings import AllocationSettings
from lifesweep.clusters.slurm.allocation.sizing import size_request
from lifesweep.clusters.slurm.sizing import Fitting, limits_of, whole_megabytes
from lifesweep.sweep.cluster import Demand

_MEGABYTE = 2**20


def fit(settings: AllocationSettings, demand: Demand) -> tuple[AllocationSettings, list[str]]:
    """Settings with which the job can start, and what was changed."""
    asked, fitting = size_request(settings, demand), Fitting(limits_of(settings))
    fitting.at_most(1, "running", "submitted")
    whole = ("job node", "total node", "job cpu", "total cpu")
    nodes = fitting.at_least(asked.nodes, "least node")
    nodes = int(fitting.at_most(nodes, *whole, need=fitting.least("least node") or 1))

    least = math.ceil(fitting.least("least cpu") / nodes) or 1
    cores = math.ceil(fitting.at_least(asked.cores * nodes, "least cpu") / nodes)
    most = fitting.at_most(cores, "node cpu", need=least)
    cores = int(fitting.at_most(most, "job cpu", "total cpu", each=nodes, need=least))

    changed: dict[str, object] = {"nodes": nodes, "cores": cores}
    wanted = whole_megabytes(size_request(settings.model_copy(update=changed), demand).memory_bytes)
    memory = whole_megabytes(fitting.at_least(wanted * nodes, "least mem") / nodes) / _MEGABYTE
    need = max(cores * demand.memory_bytes, fitting.least("least mem") / nodes) / _MEGABYTE
    memory = fitting.at_most(memory, "node mem", each=_MEGABYTE, need=need)
    memory = fitting.at_most(memory, "job mem", "total mem", each=nodes * _MEGABYTE, need=need)
    if memory * _MEGABYTE != wanted:
        changed["memory"] = ByteSize(int(memory * _MEGABYTE))
    changed["walltime"] = fitting.walltime(settings.walltime)
    if not fitting.reasons:
        return settings, []
    fitted = settings.model_copy(update=changed)
    request = size_request(fitted, demand).describe()
    return fitted, [f"The sweep runs in {request} (fitted to {fitting.describe()})."]
