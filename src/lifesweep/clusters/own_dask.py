"""The site of a Dask cluster that the user has started, and that lifesweep only borrows."""

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from lifesweep.clusters.borrowed.folder import left_behind
from lifesweep.clusters.settings import ClusterSettings
from lifesweep.clusters.site import ConfiguredSite
from lifesweep.errors import InputError
from lifesweep.sweep.cluster import Cluster, Demand, Fit
from lifesweep.sweep.progress import size
from lifesweep.sweep.stopping import Signals

if TYPE_CHECKING:
    from distributed import Client


class DaskSettings(ClusterSettings):
    kind: Literal["dask"] = "dask"
    address: Annotated[str, Field(min_length=1)] | None = None
    """The scheduler's, such as tls://head:8786."""
    scheduler_file: Annotated[str, Field(min_length=1)] | None = None
    """The file that `dask scheduler --scheduler-file` writes."""
    timeout: Annotated[float, Field(gt=0, le=86400, strict=True)] = 30.0
    """The seconds to wait for the scheduler, and for its file."""


class DaskSite(ConfiguredSite[DaskSettings]):
    settings_type = DaskSettings
    client: "Client | None" = None

    def fit(self, demand: Demand) -> Fit:
        address, file, memory = (
            self.settings.address,
            self.settings.scheduler_file,
            self.settings.memory,
        )
        if sum(way is not None for way in (address, file, self.client)) != 1:
            raise InputError(
                "cluster=dask needs exactly one of cluster.address, such as tls://head:8786, "
                "cluster.scheduler_file and, in Python, client=."
            )
        if memory and demand.memory_bytes > memory:
            raise InputError(
                f"{demand.largest} needs about {size(demand.memory_bytes)} of memory, and "
                f"cluster.memory gives a thread {size(memory)}. Use smaller grids or fewer stored "
                "lives, or workers with more memory."
            )
        # The cluster's size is its owner's business, and may change at any time.
        rows = (("Cluster", "your own: each of its threads counts as a worker"),)
        return Fit(1, "on your Dask cluster", remote=True, rows=rows)

    def cluster(
        self, demand: Demand, store: Path, fingerprints: Mapping[str, str], signals: Signals
    ) -> Cluster:
        from lifesweep.clusters.borrowed.cluster import BorrowedCluster
        from lifesweep.clusters.borrowed.connection import Connection

        settings = self.settings
        connection = Connection(
            self.client, settings.address, settings.scheduler_file, settings.timeout, signals
        )
        return BorrowedCluster(connection, store, fingerprints)

    def tidy(self, store: Path, solving: bool) -> None:
        super().tidy(store, solving)
        for folder in left_behind(store):
            shutil.rmtree(folder, ignore_errors=True)


def site_of_client(client: Any, cluster: Mapping[str, Any], overrides: Sequence[str]) -> DaskSite:
    """The client takes the place of a sweep file's cluster, but not of one that was typed."""
    from lifesweep.clusters.borrowed.connection import refuse_unusable
    from lifesweep.clusters.kinds import site_of

    refuse_unusable(client)
    if cluster.get("kind") != "dask":
        for override in overrides:
            if override.lstrip("+ ").startswith(("cluster=", "cluster.")):
                raise InputError(f"{override} cannot hold together with client=. Drop one of them.")
        cluster = {"kind": "dask"}
    site = site_of(cluster)
    assert isinstance(site, DaskSite)
    site.client = client
    return site
