"""The site whose workers run in SLURM jobs. dask-jobqueue is imported only for work to do."""

from collections.abc import Mapping
from pathlib import Path

from lifesweep.clusters.site import ConfiguredSite
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.relay import Relay
from lifesweep.clusters.slurm.salvage import cancel_orphans
from lifesweep.clusters.slurm.settings import SlurmSettings, seconds
from lifesweep.clusters.slurm.sizing import size_jobs
from lifesweep.sweep.cluster import Cluster, Demand, Fit
from lifesweep.sweep.progress import duration
from lifesweep.sweep.stopping import Signals


class SlurmSite(ConfiguredSite[SlurmSettings]):
    settings_type = SlurmSettings

    def __init__(self, settings: SlurmSettings, relay: Relay | None = None) -> None:
        super().__init__(settings)
        self._relay = relay

    def fit(self, demand: Demand) -> Fit:
        jobs = size_jobs(self.settings, demand)
        too_slow = (
            f"{demand.slowest} may take {duration(demand.seconds)}, "
            f"and cannot outlast its job. Raise cluster.walltime={jobs.walltime}."
        )
        return Fit(
            workers=min(jobs.count * jobs.cores, demand.scenarios),
            where=f"in {jobs.describe()}",
            remote=True,
            rows=(("Jobs", jobs.describe()),),
            warnings=(too_slow,) if demand.seconds > seconds(jobs.walltime) else (),
        )

    def preview(self, demand: Demand, store: Path) -> str:
        from lifesweep.clusters.slurm.script import example_script

        script = example_script(self.settings, size_jobs(self.settings, demand), store)
        return f"\nJob script\n\n{script}"

    def cluster(
        self, demand: Demand, store: Path, fingerprints: Mapping[str, str], signals: Signals
    ) -> Cluster:
        from lifesweep.clusters.slurm.cluster import SlurmCluster

        jobs = size_jobs(self.settings, demand)
        return SlurmCluster(self.settings, jobs, store, dict(fingerprints), self._relay)

    def has_workers(self, store: Path) -> bool:
        return bool(self._relay and JobRecords(store).private_folder(self._relay.workers))

    def tidy(self, store: Path, solving: bool) -> None:
        kept = self._relay.workers if self._relay and solving else None
        JobRecords(store).remove_private_folders("worker", but=kept)
        if not solving:  # or the new jobs' fleet sees to it, and keeps trying
            cancel_orphans(store)
