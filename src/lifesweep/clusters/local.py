"""A Dask cluster on this machine."""

from collections.abc import Sequence
from pathlib import Path

from distributed import Scheduler, SpecCluster

from lifesweep.clusters.crew import Crew
from lifesweep.clusters.dask_cluster import DaskCluster, security
from lifesweep.clusters.keys import new_keys
from lifesweep.clusters.processes import Invitation
from lifesweep.sweep.cluster import Loss, Needs


class LocalCluster(DaskCluster):
    def __init__(self, modules: Sequence[str], dashboard: bool) -> None:
        super().__init__(dashboard)
        self._crew = Crew("lifesweep.clusters.local_worker:main", modules, channels=False)

    def launch(self, needs: Needs) -> SpecCluster:
        self._crew.open(self.cleanup)
        self.scratch = self._crew.scratch
        keys = new_keys()
        options = self.scheduler_options("127.0.0.1", 0, keys)
        cluster = SpecCluster(
            scheduler={"cls": Scheduler, "options": options}, security=security(keys)
        )
        self.cleanup.callback(cluster.close)
        self._crew.hire(needs.workers, Invitation(cluster.scheduler_address, keys, needs.modules))
        return cluster

    def tend(self, scenarios_left: int) -> None:
        self._crew.tend(scenarios_left)

    def cause_of_loss(self, worker: str, journal: Path) -> Loss:
        return self._crew.loss(worker)

    def stop_workers(self) -> None:
        self._crew.dismiss()
