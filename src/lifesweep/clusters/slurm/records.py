"""Which jobs belong to a store.

A job is known by its name, which is random and is on disk before sbatch is called. An id would not
do: a driver can be killed before it learns the id, and SLURM gives old ids to new jobs.
"""

import os
import re
import secrets
from contextlib import suppress
from pathlib import Path
from typing import Literal

from lifesweep.clusters.slurm.commands import QueuedJob, Slurm
from lifesweep.clusters.slurm.folder import PrivateFolder
from lifesweep.store.folder import RECORDS, sync, writing

Role = Literal["driver", "worker", "doctor"]


class JobRecords:
    """One file a name: the store's path, then the ids that sbatch gave. No store need exist."""

    def __init__(self, store: str | os.PathLike[str]) -> None:
        self.store = Path(store).resolve()
        self.folder = self.store / RECORDS / "slurm"
        self.logs = self.folder / "logs"

    def new_name(self, role: Role) -> str:
        """A job name that nothing else has. Any number of jobs may share it."""
        return self.add_name(f"lifesweep-{role}-{secrets.token_hex(6)}")

    def add_name(self, name: str) -> str:
        with writing(self.store):
            self.folder.mkdir(parents=True, exist_ok=True)
            self._file(name).write_bytes(os.fsencode(self.store) + b"\n")
            sync(self._file(name))
            sync(self.folder)
        return name

    def add(self, name: str, job_id: str) -> None:
        """Note an id for people to read. Nothing depends on it, so a full disk does no harm."""
        with suppress(OSError), self._file(name).open("a") as file:
            file.write(f"{job_id}\n")

    def add_private_folder(self, name: str, folder: Path) -> None:
        """Note where these jobs' keys are, so that they are removed also after a driver's death."""
        with writing(self.store):
            self._file(name).with_suffix(".folder").write_bytes(os.fsencode(folder))

    def names(self, role: Role | None = None) -> list[str]:
        files = sorted(self.folder.glob(f"lifesweep-{role or '*'}-*.jobs"))
        return [
            file.stem
            for file in files
            if re.fullmatch(r"lifesweep-[a-z]+-[0-9a-f]{12}", file.stem) and not self._copied(file)
        ]

    def queued(self, slurm: Slurm, role: Role | None = None) -> list[QueuedJob]:
        """The store's jobs that have not ended."""
        return slurm.jobs(self.names(role))

    def cancel(self, slurm: Slurm, role: Role | None = None) -> list[QueuedJob]:
        """Cancel the store's jobs, drivers first, and return them. They take a moment to end."""
        jobs = self.queued(slurm, role)
        for name in sorted({job.name for job in jobs}):
            slurm.cancel(name)
        self.remove_private_folders(role)
        return jobs

    def private_folder(self, name: str) -> PrivateFolder | None:
        """The folder of these jobs, if it is still there and nobody else can have written to it."""
        with suppress(OSError, ValueError):
            path = Path(os.fsdecode(self._file(name).with_suffix(".folder").read_bytes()))
            # A store from elsewhere could name any folder.
            if path.name == f".{name}" and PrivateFolder(path).is_private():
                return PrivateFolder(path)
        return None

    def remove_private_folders(self, role: Role | None = None, but: str | None = None) -> None:
        """A job ends by itself when it finds its folder gone."""
        for name in set(self.names(role)) - {but}:
            self._remove_private_folder(name)

    def forget(self, name: str) -> None:
        """Drop a name that no job has, or can still get, and the private folder of its jobs."""
        self._remove_private_folder(name)
        with suppress(OSError):
            self._file(name).unlink()

    def _remove_private_folder(self, name: str) -> None:
        if folder := self.private_folder(name):
            folder.remove()
        with suppress(OSError):
            self._file(name).with_suffix(".folder").unlink()

    def _file(self, name: str) -> Path:
        return self.folder / f"{name}.jobs"

    def _copied(self, file: Path) -> bool:
        """Whether this record came with a copy of another store, whose jobs these are."""
        try:
            origin = Path(os.fsdecode(file.read_bytes().partition(b"\n")[0]))
            return origin.is_absolute() and not origin.samefile(self.store)
        except OSError:
            return False
