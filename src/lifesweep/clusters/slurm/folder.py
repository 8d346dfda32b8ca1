"""The private folder that a driver shares with its jobs.

It holds the keys, the workers' journals, and notes that the driver and each job keep rewriting.
Those notes are the heartbeat. Dask's own would stop whenever a model held the GIL.
"""

import json
import os
import shutil
import stat
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from lifesweep.clusters.keys import Keys

BRIEFING = "briefing"  # what a job needs to start its workers
DRIVER = "driver"
ADDRESS = "address"  # of a submitted sweep's present driver


class PrivateFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.keys = Keys(str(path / "key.pem"), str(path / "certificate.pem"))

    def create(self, keys: Keys, briefing: dict[str, Any]) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.path.mkdir(mode=0o700)
        if not self.is_private():
            raise PermissionError(0, "its file system lets other users in")
        for file, text in zip(self.keys, keys, strict=True):
            Path(file).touch(mode=0o600)
            Path(file).write_text(text)
        (self.path / BRIEFING).write_text(json.dumps(briefing))

    def is_private(self) -> bool:
        """False also if it is gone, or if someone else has since taken its name."""
        try:
            found = self.path.lstat()
        except OSError:
            return False
        mine = stat.S_ISDIR(found.st_mode) and found.st_uid == os.geteuid()
        return mine and not found.st_mode & 0o077

    def is_gone(self) -> bool:
        """A passing error of the file system does not count."""
        try:
            self.path.lstat()
        except OSError as error:
            return isinstance(error, FileNotFoundError)
        return not self.is_private()

    def remove(self) -> None:
        # A worker that is still ending may add a file meanwhile.
        for _ in range(3):
            if self.is_private():
                shutil.rmtree(self.path, ignore_errors=True)

    def write(self, note: str, **content: Any) -> None:
        """In place, since NFS shows a file's new contents at once but a renaming only later."""
        with suppress(OSError):
            (self.path / note).write_text(json.dumps({"time": time.time(), **content}))

    def read(self, note: str) -> dict[str, Any]:
        """Empty if the note is absent, or is being written."""
        try:
            return dict(json.loads((self.path / note).read_bytes()))
        except (OSError, ValueError):
            return {}


def job_note(job_id: str) -> str:
    return f"job-{job_id}"


class Pulse:
    """How long a note has stayed the same. Clocks of different machines are never compared."""

    def __init__(self) -> None:
        self._stamp: float | None = None
        self.changed = time.monotonic()

    def silence(self, note: dict[str, Any]) -> float:
        if note and note["time"] != self._stamp:
            self._stamp, self.changed = note["time"], time.monotonic()
        return time.monotonic() - self.changed


def beat_seconds(silence_seconds: float) -> float:
    return min(silence_seconds / 10, 10.0)
