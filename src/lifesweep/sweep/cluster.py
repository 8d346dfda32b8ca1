"""What the scheduling loop needs from a cluster."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from lifesweep.sweep.task import Batch, Report


class Needs(NamedTuple):
    """What a cluster is sized and prepared for."""

    workers: int
    modules: tuple[str, ...]  # of the models
    say: Callable[[str], None]  # tells the user something


class Loss(NamedTuple):
    """What became of a worker."""

    cause: str  # as in "its worker was killed"
    unlucky: bool = False  # the scenario that it was solving is not to blame


class Cluster(ABC):
    @abstractmethod
    def start(self, needs: Needs) -> None:
        """Ask for workers, without waiting for them."""

    @abstractmethod
    def connected(self) -> int:
        """The workers that can take a batch now."""

    @abstractmethod
    def submit(self, batch: Batch) -> None:
        """Each batch is answered by one report, also if its worker is lost."""

    @abstractmethod
    def collect(self, timeout: float) -> list[Report]:
        """The reports that have come in, after waiting this long at most for the first."""

    @abstractmethod
    def tend(self, scenarios_left: int) -> None:
        """Replace or release workers, or raise RunStopped. Called several times a second."""

    @abstractmethod
    def close(self) -> list[Report]:
        """Stop all workers, also after a failed start, and report what else they finished."""
