"""The sites on the driver's own machine. Dask is slow to import, so that waits for work to do."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, StrictBool, StrictInt

from lifesweep.clusters import capacity
from lifesweep.clusters.settings import ClusterSettings
from lifesweep.clusters.site import ConfiguredSite
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Cluster, Demand, Fit
from lifesweep.sweep.progress import count, size
from lifesweep.sweep.stopping import Signals

# Of estimated work. Below this, starting and stopping Dask would be a noticeable part of the wait.
DASK_FROM_SECONDS = 120.0


class InlineSettings(ClusterSettings):
    kind: Literal["inline"] = "inline"


class LocalSettings(ClusterSettings):
    kind: Literal["local"] = "local"
    workers: Annotated[StrictInt, Field(ge=1, le=4096)] | None = None
    """The most worker processes to start; by default one a core, as far as memory allows."""
    dashboard: StrictBool = False
    """Serve Dask's dashboard on the loopback address, where every user of the machine sees it."""


class InlineSite(ConfiguredSite[InlineSettings]):
    settings_type = InlineSettings

    def fit(self, demand: Demand) -> Fit:
        return Fit(_workers(demand, 1, self.settings.memory), "in this process")

    def cluster(
        self, demand: Demand, store: Path, fingerprints: Mapping[str, str], signals: Signals
    ) -> Cluster:
        from lifesweep.clusters.inline import InlineCluster

        return InlineCluster(signals)


class LocalSite(ConfiguredSite[LocalSettings]):
    settings_type = LocalSettings

    def fit(self, demand: Demand) -> Fit:
        workers = _workers(demand, self.settings.workers, self.settings.memory)
        cores = min(self.settings.workers or capacity.cores(), capacity.cores())
        return Fit(workers, f"on {count(workers, 'worker')}", cores)

    def cluster(
        self, demand: Demand, store: Path, fingerprints: Mapping[str, str], signals: Signals
    ) -> Cluster:
        modules = [model.partition(":")[0] for model in fingerprints]
        if demand.total_seconds < DASK_FROM_SECONDS and not self.settings.dashboard:
            from lifesweep.clusters.plain import PlainCluster

            return PlainCluster(modules)
        from lifesweep.clusters.local import LocalCluster

        return LocalCluster(modules, self.settings.dashboard)


def _workers(demand: Demand, asked: int | None, memory: int | None) -> int:
    memory = memory or capacity.memory_bytes()
    fitting = int(memory // demand.memory_bytes)
    workers = min(asked or min(capacity.cores(), max(fitting, 1)), demand.scenarios)
    if workers > fitting:
        remedy = (
            f"Set cluster.workers={fitting}"
            if fitting
            else "Use smaller grids or fewer stored lives"
        )
        raise InputError(
            f"{demand.largest} needs about {size(demand.memory_bytes)} of memory, and a worker has "
            f"{size(memory / workers)}. {remedy}, or raise cluster.memory above {size(memory)} "
            "if the machine has more."
        )
    return workers
