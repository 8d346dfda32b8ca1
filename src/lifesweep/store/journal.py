"""The append-only files that say what a store holds.

Each run writes a `.log` of checksummed JSON lines and a `.data` file of packed small outputs.
Data is on disk before the line that points to it, and a line cut short counts as unwritten.
A log begins by naming the logs before it, so that the loss of one shows.
"""

import json
import os
import re
import uuid
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from lifesweep.store.folder import RECORDS, flush, sync, upgrade
from lifesweep.store.patience import patient

MANIFEST = f"{RECORDS}/groups.json"
_NAME = re.compile(r"\d{6}-[0-9a-f]{8}")  # a file manager gives its copies other names
_REMEMBERED_LOGS = 3


def logs(root: Path) -> list[Path]:
    return _files(root, "log")


@patient
def _files(root: Path, suffix: str) -> list[Path]:
    return sorted(f for f in (root / RECORDS).glob(f"*.{suffix}") if _NAME.fullmatch(f.stem))


@patient
def stamp(root: Path) -> dict[str, int]:
    """The sizes of the logs and the notes of damage, which change with whatever a store holds."""
    notes = sorted((root / RECORDS).glob("*.damage"))
    return {file.name: _present_size(file) for file in [*logs(root), *notes]}


def _present_size(file: Path) -> int:
    with file.open("rb") as opened:  # NFS may answer a bare `stat` with what it saw a minute ago
        return os.fstat(opened.fileno()).st_size


@patient
def manifest(root: Path) -> dict[str, Any]:
    """The sizes of the `records`, and the checksums of the plain groups' `files` made from them."""
    try:
        return json.loads((root / MANIFEST).read_bytes())
    except (FileNotFoundError, ValueError):
        return {}


def read(root: Path) -> Iterator[tuple[str, dict[str, Any] | None]]:
    """Each line's place and its record, in the order written; None for what is damaged or lost."""
    # A running driver only adds, so the witnesses are read before the logs.
    least = {f"{data.stem}.log": 0 for data in _files(root, "data")}
    least |= manifest(root).get("records", {})
    sizes = {}
    for log in logs(root):
        sizes[log.name] = patient(log.stat)().st_size
        for place, record in _lines(log):
            if record and record["kind"] == "begin":
                if record["log"] != log.name:
                    break  # a copy of another log
                for name, size in record["before"].items():
                    least[name] = max(least.get(name, 0), size)
            yield place, record
    for name, size in least.items():
        log = root / RECORDS / name
        if log.suffix == ".log" and sizes.get(name, -1) < size:
            if not log.exists():
                yield f"{RECORDS}/{name}", None
            elif (found := log.stat().st_size) < size:
                yield f"{RECORDS}/{name}, from byte {found}", None


def _lines(log: Path) -> Iterator[tuple[str, dict[str, Any] | None]]:
    *lines, _unfinished = patient(log.read_bytes)().split(b"\n")
    for number, line in enumerate(lines, 1):
        text = line[9:]
        intact = line[:9] == b"%08x " % zlib.crc32(text)
        yield f"{RECORDS}/{log.name}, line {number}", json.loads(text) if intact else None


def _encoded(records: Iterable[dict[str, Any]]) -> bytes:
    texts = (json.dumps(record, separators=(",", ":")).encode() for record in records)
    return b"".join(b"%08x %s\n" % (zlib.crc32(text), text) for text in texts)


class Journal:
    """One run's pair of files. They are created by the first write."""

    def __init__(self, root: Path, check_lock: Callable[[], None]) -> None:
        self._root, self._check_lock = root, check_lock
        self._stem: str | None = None

    def _begun(self) -> str:
        self._check_lock()
        if self._stem is None:
            upgrade(self._root)
            earlier = logs(self._root)
            used = (int(file.name[:6]) for file in [*earlier, *_files(self._root, "data")])
            # The random part keeps two drivers apart even where locking has failed.
            name = f"{max(used, default=0) + 1:06d}-{uuid.uuid4().hex[:8]}"
            before = {log.name: log.stat().st_size for log in earlier[-_REMEMBERED_LOGS:]}
            self._stem = f"{RECORDS}/{name}"
            first = {"kind": "begin", "log": f"{name}.log", "before": before}
            self._append(f"{self._stem}.log", _encoded([first]))
        return self._stem

    @patient
    def write_data(self, data: bytes) -> tuple[str, int]:
        """Append packed outputs; return the file and where in it they start."""
        file = f"{self._begun()}.data"
        return file, self._append(file, data) if data else 0

    def write(self, records: Iterable[dict[str, Any]]) -> None:
        if lines := _encoded(records):
            self._write_lines(lines)

    @patient
    def _write_lines(self, lines: bytes) -> None:
        """A second try goes to a new log. A record that then stands twice does no harm."""
        self._append(f"{self._begun()}.log", lines)

    def _append(self, file: str, data: bytes) -> int:
        path = self._root / file
        try:
            with path.open("ab") as stream:
                start = stream.tell()
                stream.write(data)
                stream.flush()
                flush(stream.fileno())
            if start == 0:
                sync(path.parent)
        except BaseException:
            self._stem = None  # nothing may follow a line that was cut short
            raise
        return start
