"""The site that is one SLURM allocation. Dask is imported only for work to do."""

from collections.abc import Mapping
from pathlib import Path

from lifesweep.clusters.site import ConfiguredSite
from lifesweep.clusters.slurm.allocation.granted import Allocation
from lifesweep.clusters.slurm.allocation.settings import AllocationSettings
from lifesweep.clusters.slurm.allocation.sizing import size_request
from lifesweep.clusters.slurm.settings import seconds
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Cluster, Demand, Fit
from lifesweep.sweep.history import History
from lifesweep.sweep.progress import count, duration, size
from lifesweep.sweep.stopping import Signals


class AllocationSite(ConfiguredSite[AllocationSettings]):
    settings_type = AllocationSettings

    def __init__(self, settings: AllocationSettings, history: History | None = None) -> None:
        """The `history` is that of a chain's earlier jobs, and the run adds to it."""
        super().__init__(settings)
        self._history = history

    def fit(self, demand: Demand) -> Fit:
        """For the allocation that this process is in, or else the one that `submit` asks for."""
        allocation = Allocation.current()
        if allocation and any(allocation.workers(self.settings, demand)):
            return self._fit_granted(allocation, demand)
        request = size_request(self.settings, demand)
        too_slow = (
            f"{demand.slowest} may take {duration(demand.seconds)}, "
            f"and cannot outlast its job. Raise cluster.walltime={request.walltime}."
        )
        return Fit(
            workers=min(request.nodes * request.cores, demand.scenarios),
            where=f"in {request.describe()}",
            remote=True,
            rows=(
                ("Job", request.describe()),
                ("Successors", f"at most {self.settings.successors:,}"),
            ),
            warnings=(too_slow,) if demand.seconds > seconds(request.walltime) else (),
        )

    def preview(self, demand: Demand, store: Path) -> str:
        from lifesweep.clusters.slurm.allocation.script import example_script

        script = example_script(self.settings, size_request(self.settings, demand), store)
        return f"\nJob script\n\n{script}"

    def cluster(
        self, demand: Demand, store: Path, fingerprints: Mapping[str, str], signals: Signals
    ) -> Cluster:
        if not (allocation := Allocation.current()):
            raise InputError(
                "cluster=allocation runs in a SLURM job, and this command is in none. Use "
                "`lifesweep submit` with the same arguments, or run this inside sbatch or salloc."
            )
        if not any(workers := allocation.workers(self.settings, demand)):
            raise InputError(
                f"{demand.largest} needs about {size(demand.memory_bytes)} of memory, which no "
                f"node of job {allocation.job} has. Ask for more, with the job's --mem or "
                "cluster.memory, or use smaller grids."
            )
        from lifesweep.clusters.slurm.allocation.cluster import AllocationCluster

        return AllocationCluster(
            self.settings,
            allocation,
            workers,
            store,
            dict(fingerprints),
            self._history or History(),
        )

    def _fit_granted(self, allocation: Allocation, demand: Demand) -> Fit:
        counts = allocation.workers(self.settings, demand)
        workers = min(sum(counts), demand.scenarios)
        where = f"{count(workers, 'worker')} on {count(len(counts), 'node')}"
        where += f" of job {allocation.job}"
        most = min(self.settings.cores or demand.scenarios, demand.scenarios)
        short = any(
            n < min(cores, most) for n, cores in zip(counts, allocation.cores, strict=False)
        )
        idle = (
            f"Some cores stay idle: a worker needs about {size(demand.memory_bytes)} of the job's "
            "memory, and 4 of the driver's open files (`ulimit -Hn`)."
        )
        return Fit(
            workers,
            f"with {where}",
            remote=True,
            rows=(("Allocation", where),),
            warnings=(idle,) if short else (),
        )
