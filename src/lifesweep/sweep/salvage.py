"""Results that workers finished after their driver was killed."""

import os
from contextlib import suppress
from pathlib import Path

from lifesweep.store import Result
from lifesweep.sweep.clusters.slurm.folder import PrivateFolder
from lifesweep.sweep.clusters.slurm.records import JobRecords
from lifesweep.sweep.task import Batch, read_journal


def salvage(records: JobRecords, since: float) -> list[Result]:
    """What the journals hold of runs that began after this time, on the file system's clock."""
    results: list[Result] = []
    for name in records.names("worker"):
        note = records.folder / f"{name}.folder"
        with suppress(OSError):
            folder = PrivateFolder(Path(os.fsdecode(note.read_bytes())))
            # Journals are pickles, so only those that nobody else can have written are read.
            ours = folder.path.name == f".{name}" and folder.is_private()
            if ours and note.stat().st_mtime >= since:
                for journal in folder.path.glob("batch-*"):
                    results += read_journal(journal, Batch(0, [], "", {})).results
    return results
