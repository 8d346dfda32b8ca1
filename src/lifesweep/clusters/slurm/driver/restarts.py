"""Which drivers a submission has had, and how many in a row have shown no sign of life."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from lifesweep.store.folder import replace

LONGEST_WAIT = 1000  # drivers in a row that store nothing, although their workers are queued


class Start(NamedTuple):
    job: str
    done: int  # scenarios in the store
    alive: bool = False  # it handed over in good order, with worker jobs in the queue


class Restarts:
    def __init__(self, file: Path, job_id: str, done: int) -> None:
        """Notes this job's start."""
        self._file = file
        self.earlier: list[Start] = []
        with suppress(FileNotFoundError):
            self.earlier = [Start(*fields) for fields in json.loads(file.read_bytes())]
        self._own = Start(job_id, done)
        self._save()

    @property
    def without_progress(self) -> int:
        """The restarts since a scenario was last stored, this one included."""
        return self._since([start.done < self._own.done for start in self.earlier])

    @property
    def without_life(self) -> int:
        """The restarts since the last sign of life or progress, this one included."""
        return min(self.without_progress, self._since([start.alive for start in self.earlier]))

    def note_life(self) -> None:
        self._own = self._own._replace(alive=True)
        with suppress(OSError):
            self._save()

    def _save(self) -> None:
        replace(self._file, json.dumps([*self.earlier, self._own]))

    @staticmethod
    def _since(signs: list[bool]) -> int:
        return signs[::-1].index(True) + 1 if any(signs) else len(signs)
