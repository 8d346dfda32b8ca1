"""The append-only files that say what a store holds.

Each run writes a `.log` of checksummed JSON lines and a `.data` file of packed small outputs.
Data is on disk before the line that points to it, and a line cut short counts as unwritten.
"""

import json
import os
import uuid
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from lifesweep.store.folder import RECORDS, sync


def logs(root: Path) -> list[Path]:
    return sorted((root / RECORDS).glob("*.log"))


def read(root: Path) -> Iterator[tuple[str, dict[str, Any] | None]]:
    """Each line's place and its record, in the order written; None if the line is damaged."""
    for log in logs(root):
        with log.open("rb") as lines:
            for number, line in enumerate(lines, 1):
                if not line.endswith(b"\n"):
                    break
                text = line[9:-1]
                intact = line[:9] == b"%08x " % zlib.crc32(text)
                yield f"{RECORDS}/{log.name}, line {number}", json.loads(text) if intact else None


class Journal:
    """One run's pair of files. They are created by the first write."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._begin()

    def _begin(self) -> None:
        number = max((int(log.name[:6]) for log in logs(self._root)), default=0) + 1
        # The random part keeps two drivers apart even where locking has failed.
        self._stem = f"{RECORDS}/{number:06d}-{uuid.uuid4().hex[:8]}"

    def write_data(self, data: bytes) -> tuple[str, int]:
        """Append packed outputs; return the file and where in it they start."""
        file = f"{self._stem}.data"
        return file, self._append(file, data) if data else 0

    def write(self, records: Iterable[dict[str, Any]]) -> None:
        texts = [json.dumps(record, separators=(",", ":")).encode() for record in records]
        if texts:
            lines = b"".join(b"%08x %s\n" % (zlib.crc32(text), text) for text in texts)
            self._append(f"{self._stem}.log", lines)

    def _append(self, file: str, data: bytes) -> int:
        path = self._root / file
        try:
            with path.open("ab") as stream:
                start = stream.tell()
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if start == 0:
                sync(path.parent)
        except BaseException:
            with suppress(OSError):
                self._begin()  # nothing may follow a line that was cut short
            raise
        return start
