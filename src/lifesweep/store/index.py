"""What a store holds, read from its records into memory without the numbers."""

import json
import uuid
import zlib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import NDArray

from lifesweep.numerics.uncollected import uncollected
from lifesweep.store import journal
from lifesweep.store.archive import read_archive
from lifesweep.store.entries import Entry, decode
from lifesweep.store.folder import RECORDS, StoreError, replace
from lifesweep.store.grid import Grid, build_grid
from lifesweep.store.layout import Layout

SCENARIO = "scenario"
SCENARIO_STATUS = "scenario_status"


class Piece(NamedTuple):
    """Where one output of one attempt is kept."""

    layout: Layout
    file: str
    offset: int | None  # None for an archive, which fills its file
    size: int
    crc: int

    @property
    def place(self) -> str:
        return self.file if self.offset is None else f"{self.file} at byte {self.offset}"


class Attempt(NamedTuple):
    host: str
    seconds: float
    outputs: tuple[str, ...]
    error: str | None
    traceback: str
    run: dict[str, Any]  # `fingerprint`, `versions` and `recorded`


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
            self._name = piece.file
        self._stream.seek(piece.offset)
        data = self._stream.read(piece.size)
        if zlib.crc32(data) != piece.crc:
            raise DamageError(self._root, piece.place)
        return data

    def read(self, piece: Piece, name: str, box: tuple[slice, ...] = ()) -> NDArray[Any]:
        """One field of a piece, or a block of it."""
        if piece.offset is not None:
            values = piece.layout.unpack(self.packed(piece), name)
            return values[box] if box else values
        try:
            values = read_archive(self._root / piece.file, name, box)
        except (PermissionError, MemoryError):
            raise
        except Exception as error:  # zip, Zarr and each codec have errors of their own
            raise DamageError(self._root, piece.place) from error
        return values.astype(piece.layout.fields[name].dtype, copy=False)


class Index:
    def __init__(self, root: Path, damaged: Iterable[str] = ()) -> None:
        self.root = root
        self.name = ""
        self.description = ""
        self.order: dict[str, None] = {}  # of the axes
        self.entries: list[Entry] = []
        self.wanted: dict[str, tuple[str, ...]] = {}  # the outputs last asked of each id
        self.inputs: dict[int, dict[str, str]] = {}  # hashes of files, by revision and name
        self.asked: list[str] = []  # the outputs of the latest plan
        # By output and id. Computing an output again can add variables, in a further piece.
        self.pieces: dict[str, dict[str, tuple[Piece, ...]]] = {}
        self.attempts: dict[str, tuple[Attempt, ...]] = {}  # the successful ones
        self.failures: dict[str, Attempt] = {}  # those not followed by a success
        self.damaged: dict[str, dict[str, str]] = {}  # places, by id and output, until mended
        self.lost_lines: dict[str, None] = {}  # those that no run has reported yet
        self.is_whole = True  # no line was ever lost
        self.archives: set[str] = set()  # every recorded one, damaged or not
        self._layouts: dict[str, Layout] = {}
        self._marked = _marked(root).union(damaged)
        with uncollected():
            for place, record in journal.read(root):
                if record is None:
                    self.lost_lines[place] = None
                    self.is_whole = False
                else:
                    self.apply(record)

    def apply(self, record: dict[str, Any]) -> None:
        """Take one record into account."""
        match record["kind"]:
            case "plan":
                self._plan(record)
            case "results":
                self._results(record)
            case "lost":
                for place in record["lines"]:
                    self.lost_lines.pop(place, None)

    def _plan(self, record: dict[str, Any]) -> None:
        entries = list(decode(record))
        self.name, self.asked = record["name"], record["outputs"]
        self.description = record.get("description", "")
        self.order.update(dict.fromkeys(record["axes"]))
        self.entries += entries
        self.inputs.setdefault(entries[0].revision, {}).update(record.get("inputs", {}))
        self.wanted.update(dict.fromkeys((entry.id for entry in entries), tuple(self.asked)))

    def _results(self, record: dict[str, Any]) -> None:
        layouts = [self.layout(text) for text in record["layouts"]]
        for scenario_id, host, seconds, outputs, error, traceback in record["results"]:
            attempt = Attempt(host, seconds, tuple(outputs), error, traceback, record["run"])
            if error is not None:
                self.failures[scenario_id] = attempt
                continue
            self.failures.pop(scenario_id, None)
            self.attempts[scenario_id] = (*self.attempts.get(scenario_id, ()), attempt)
            for output, (layout, file, offset, size, crc) in outputs.items():
                piece = Piece(layouts[layout], file or record["data"], offset, size, crc)
                if file:
                    self.archives.add(file)
                if self._marked and size and piece.place in self._marked:
                    self.damaged.setdefault(scenario_id, {})[output] = piece.place
                    continue
                self.damaged.get(scenario_id, {}).pop(output, None)
                held = self.pieces.setdefault(output, {})
                held[scenario_id] = (*held.get(scenario_id, ()), piece)

    def layout(self, text: str) -> Layout:
        if text not in self._layouts:
            self._layouts[text] = Layout(text)
        return self._layouts[text]

    def outputs(self) -> list[str]:
        """Every output that is held or awaited."""
        wanted = {output for outputs in set(self.wanted.values()) for output in outputs}
        return sorted(wanted | self.pieces.keys())

    def all_pieces(self) -> Iterator[Piece]:
        for held in self.pieces.values():
            for pieces in held.values():
                yield from pieces

    def holds(self, scenario_id: str, output: str) -> bool:
        held = scenario_id in self.pieces.get(output, ())
        return held and output not in self.damaged.get(scenario_id, ())

    def state(self, scenario_id: str, output: str | None = None) -> str:
        """`done`, `pending`, `failed` or `damaged`; `absent` if the output was never asked for."""
        wanted = self.wanted.get(scenario_id, ())
        damaged = self.damaged.get(scenario_id, ())
        if damaged and (output is None or output in damaged):
            return "damaged"
        for name in wanted if output is None else (output,):
            if scenario_id not in self.pieces.get(name, ()):
                if name not in wanted:
                    return "absent"
                return "failed" if scenario_id in self.failures else "pending"
        return "done"

    def grid(self) -> Grid:
        taken = {SCENARIO, SCENARIO_STATUS, "status", *self.outputs()}
        for layout in self._layouts.values():
            taken.update(layout.sizes, layout.fields)
        return build_grid(self.entries, self.order, taken)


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


def _marked(root: Path) -> set[str]:
    places: set[str] = set()
    for note in (root / RECORDS).glob("*.damage"):
        try:
            places.update(json.loads(note.read_bytes()))
        except ValueError:
            continue  # the pieces still fail their checksums, and are found again
    return places
