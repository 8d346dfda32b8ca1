"""What the successive drivers of one submission share: the worker jobs, and their folder."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from lifesweep.clusters.slurm.exclusions import Exclusions
from lifesweep.clusters.slurm.folder import PrivateFolder
from lifesweep.store.folder import replace
from lifesweep.sweep.history import History

_MEMORY = "memory"


@dataclass
class Relay:
    """A submitted driver's side of it. Its cluster leaves the jobs in the queue when it stops."""

    driver: str  # the name of the submission's driver jobs
    node: str  # of this one
    exclusions: Exclusions
    steer_standby: Callable[[], None]  # keeps it off the excluded nodes
    has_jobs: bool = False  # worker jobs were queued or running when SLURM was last asked

    @property
    def workers(self) -> str:
        """The name of the worker jobs."""
        return workers_of(self.driver)


def workers_of(drivers: str) -> str:
    return drivers.replace("driver", "worker")


@dataclass
class Starts:
    """What is known of the starts of worker jobs."""

    worked: list[str] = field(default_factory=list)  # the jobs from which a worker came
    judged: list[str] = field(default_factory=list)  # those whose end has been looked into
    failed: list[tuple[str, str]] = field(default_factory=list)  # in a row: the job and its node
    story: str = ""  # of the last of those
    moves: int = 0  # of the driver, away from a node that no worker could reach


class Memory:
    """Kept in the private folder, or every driver would begin to count anew and none give up."""

    def __init__(self, folder: PrivateFolder) -> None:
        self._file, self._saved = folder.path / _MEMORY, ""
        found: dict[str, Any] = folder.read(_MEMORY)
        self.history = History(**found.get("history", {}))
        self.starts = Starts(**found.get("starts", {}))

    def save(self) -> None:
        text = json.dumps({"history": vars(self.history), "starts": vars(self.starts)})
        if text != self._saved:
            with suppress(OSError):
                replace(self._file, text)
                self._saved = text
