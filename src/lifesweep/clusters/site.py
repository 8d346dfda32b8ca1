"""What every kind of site shares."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import ClassVar, Generic, TypeVar

from lifesweep.clusters.settings import ClusterSettings
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.salvage import cancel_orphans, unrecorded
from lifesweep.store import Result
from lifesweep.sweep.cluster import Site

Settings = TypeVar("Settings", bound=ClusterSettings)


class ConfiguredSite(Site, Generic[Settings]):
    """Only SLURM's workers outlive their driver, but a site of any kind may resume its store."""

    settings_type: ClassVar[type[ClusterSettings]]

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def salvage(self, store: Path, fingerprints: Mapping[str, str]) -> Iterator[Result]:
        return unrecorded(JobRecords(store), fingerprints)

    def tidy(self, store: Path, solving: bool) -> None:
        JobRecords(store).remove_private_folders("worker")
        cancel_orphans(store)
