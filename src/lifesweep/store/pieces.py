"""One output of one attempt: where it is kept, reading it, and noting that it is damaged."""

import json
import os
import uuid
import zlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import NDArray

from lifesweep.store.archive import read_archive
from lifesweep.store.folder import ARRAYS, RECORDS, StoreError, replace
from lifesweep.store.layout import Layout
from lifesweep.store.patience import is_passing, patient


class Piece(NamedTuple):
    """Where one output of one attempt is kept."""

    layout: Layout
    file: str
    offset: int | None  # None for an archive, which fills its file
    size: int
    crc: int
    version: str

    @property
    def place(self) -> str:
        return self.file if self.offset is None else f"{self.file} at byte {self.offset}"


class DamageError(StoreError):
    def __init__(self, root: Path, place: str) -> None:
        super().__init__(
            f"{root} is damaged: {place} cannot be read. Run `lifesweep status {root} --verify`, "
            "then the sweep again, which recomputes only what is damaged."
        )
        self.root, self.place = root, place

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.root, self.place)


class Reader:
    """Reads pieces, keeping the last data file open."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._name = ""
        self._stream: Any = None

    def __enter__(self) -> "Reader":
        return self

    def __exit__(self, *_: object) -> None:
        if self._stream:
            self._stream.close()

    @patient
    def packed(self, piece: Piece) -> bytes:
        if not piece.size:
            return b""
        if piece.file != self._name:
            self.__exit__()
            self._name = ""
            try:
                self._stream = (self._root / piece.file).open("rb")
            except FileNotFoundError:
                raise DamageError(self._root, piece.place) from None
        self._name = ""  # until the read succeeds: a stale file must be opened again
        self._stream.seek(piece.offset)
        data = self._stream.read(piece.size)
        self._name = piece.file
        if zlib.crc32(data) != piece.crc:
            raise DamageError(self._root, piece.place)
        return data

    def read(self, piece: Piece, name: str, box: tuple[slice, ...] = ()) -> NDArray[Any]:
        """One field of a piece, or a block of it."""
        if piece.offset is not None:
            values = piece.layout.unpack(self.packed(piece), name)
            return values[box] if box else values
        try:
            values = patient(read_archive)(self._root / piece.file, name, box)
        except (PermissionError, MemoryError):
            raise
        except Exception as error:  # zip, Zarr and each codec have errors of their own
            if is_passing(error):
                raise
            raise DamageError(self._root, piece.place) from error
        return values.astype(piece.layout.fields[name].dtype, copy=False)


def sources(pieces: Iterable[Piece]) -> Mapping[str, Piece]:
    """The piece to read each field from: the first that has it, so nothing is overwritten."""
    found: dict[str, Piece] = {}
    for piece in pieces:
        for name in piece.layout.fields:
            found.setdefault(name, piece)
    return found


def mark_damaged(root: Path, places: Iterable[str]) -> None:
    """Note pieces for the next run to recompute. A file of its own needs no lock."""
    replace(root / RECORDS / f"{uuid.uuid4().hex[:12]}.damage", json.dumps(sorted(places)))


@patient
def marked(root: Path) -> set[str]:
    places: set[str] = set()
    for note in (root / RECORDS).glob("*.damage"):
        try:
            places.update(json.loads(note.read_bytes()))
        except ValueError:
            continue  # the pieces still fail their checksums, and are found again
    return places


class Presence:
    """Tells, without reading them, whether pieces' files are there and long enough."""

    def __init__(self, root: Path, measure_archives: bool) -> None:
        self._root = root
        self._sizes: dict[str, int] = {}
        self._listed: set[str] = set()
        if not measure_archives:  # one listing, in place of a request to the server for each
            with suppress(FileNotFoundError):
                self._listed = {f"{ARRAYS}/{name}" for name in os.listdir(root / ARRAYS)}

    @patient
    def has(self, piece: Piece) -> bool:
        end = (piece.offset or 0) + piece.size
        if self._sizes.get(piece.file, 0) >= end or piece.file in self._listed:
            return True
        with suppress(FileNotFoundError):  # again each time: a running driver may have added to it
            self._sizes[piece.file] = (self._root / piece.file).stat().st_size
        return self._sizes.get(piece.file, 0) >= end
