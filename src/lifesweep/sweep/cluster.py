"""What a run needs from the place where it solves: a Site to plan with, and its Cluster."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from lifesweep.store import Result
from lifesweep.sweep.history import History
from lifesweep.sweep.stopping import Signals
from lifesweep.sweep.task import Batch, Report


class Demand(NamedTuple):
    """What is left to solve, by the models' own rough estimates."""

    scenarios: int
    memory_bytes: float  # of the largest scenario, with its process
    seconds: float = 0.0  # of the slowest
    largest: str = "A scenario"  # these two name them in a message
    slowest: str = "A scenario"
    total_seconds: float = 0.0


class Fit(NamedTuple):
    """The workers that a site would give to a demand."""

    workers: int
    where: str  # as in "Solving 3 scenarios on 2 workers"
    cores: int = 1  # that the workers share; those of idle workers go to the busy ones
    remote: bool = False  # they may have another CPU than the driver, and so other kernels
    rows: tuple[tuple[str, str], ...] = ()  # further lines of the plan, each with its label
    warnings: tuple[str, ...] = ()


class Needs(NamedTuple):
    """What a cluster is sized and prepared for."""

    workers: int
    modules: tuple[str, ...]  # of the models
    say: Callable[[str], None]  # tells the user something


class Loss(NamedTuple):
    """What became of a worker."""

    cause: str  # as in "its worker was killed"
    unlucky: bool = False  # the scenario that it was solving is not to blame
    memory: bool = False  # it seems to have been killed for using too much


class Cluster(ABC):
    @abstractmethod
    def start(self, needs: Needs) -> None:
        """Ask for workers, without waiting for them."""

    def history(self) -> History:
        """Where the run notes what goes wrong. It may hold what earlier drivers noted."""
        return History()

    def inherit(self, claim: Callable[[list[str]], tuple[int, list[str]]]) -> None:
        """Take on the batches that workers began for an earlier driver, and report them too.

        Given a batch's scenario ids, `claim` returns its new number and the ids still wanted.
        """
        return

    def finish(self) -> None:
        """All work is done, so no worker is to be kept for a later driver."""
        return

    @abstractmethod
    def connected(self) -> int:
        """The workers that can take a batch now."""

    @abstractmethod
    def submit(self, batch: Batch) -> None:
        """Each batch is answered by one report, also if its worker is lost."""

    @abstractmethod
    def collect(self, timeout: float) -> list[Report]:
        """The reports that have come in, after waiting this long at most for the first."""

    def recorded(self) -> None:
        """The reports collected so far are in the store, so nothing else need keep them."""
        return

    @abstractmethod
    def tend(self, scenarios_left: int) -> None:
        """Replace or release workers, or raise RunStopped. Called several times a second."""

    @abstractmethod
    def close(self) -> list[Report]:
        """Stop all workers, also after a failed start, and report what else they finished."""


class Site(ABC):
    """One kind of cluster, with its settings. Fingerprints are by model."""

    @abstractmethod
    def fit(self, demand: Demand) -> Fit:
        """Starts nothing. Raises InputError for a demand that cannot be met."""

    def preview(self, demand: Demand, store: Path) -> str:
        """What else a user may want to read before running, such as a job script."""
        return ""

    @abstractmethod
    def cluster(
        self, demand: Demand, store: Path, fingerprints: Mapping[str, str], signals: Signals
    ) -> Cluster:
        """Not yet started. Raises InputError for settings that cannot work here."""

    @abstractmethod
    def salvage(self, store: Path, fingerprints: Mapping[str, str]) -> Iterator[Result]:
        """What a dead driver's workers finished with this code. Drawn under the store's lock."""

    def has_workers(self, store: Path) -> bool:
        """Whether an earlier driver's workers go on writing to the store, for this one."""
        return False

    @abstractmethod
    def tidy(self, store: Path, solving: bool) -> None:
        """End those workers and remove their files. `solving` if a cluster is about to start."""
