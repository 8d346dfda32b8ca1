"""What a store holds, read from its records into memory without the numbers."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from lifesweep.numerics.uncollected import uncollected
from lifesweep.store import journal
from lifesweep.store.added_keys import completed
from lifesweep.store.code import FIRST, with_source
from lifesweep.store.entries import Entry, decode
from lifesweep.store.grid import Announcement, Grid, build_grid
from lifesweep.store.layout import Layout
from lifesweep.store.pieces import Piece, Presence, marked

SCENARIO = "scenario"
SCENARIO_STATUS = "scenario_status"

Slot = tuple[str, str]  # an output, and the version of its results


class Attempt(NamedTuple):
    host: str
    seconds: float
    outputs: dict[str, Piece]
    error: str | None
    traceback: str
    run: dict[str, Any]  # `fingerprint`, `versions` and `recorded`


class Index:
    """With `thorough`, an archive that was cut short shows at once, and not only when read."""

    def __init__(self, root: Path, damaged: Iterable[str] = (), thorough: bool = False) -> None:
        self.root = root
        self.name = ""
        self.description = ""
        self.order: dict[str, None] = {}  # of the axes
        self.entries: list[Entry] = []  # a later one replaces an earlier one in the same cell
        self.inputs: dict[int, dict[str, str]] = {}  # hashes of files, by revision and name
        self.causes: dict[int, str] = {}  # why each revision began
        self.asked: list[str] = []  # the outputs of the latest plan
        self.defaults: list[dict[str, Any]] = []  # these records, in order
        self.announced: list[Announcement] = []
        self.parts: list[dict[str, Any]] = []  # these records, in order
        self.reuses: dict[tuple[str, str], dict[str, Any]] = {}  # these, by model and source
        # By id. Computing an output again can add variables, in a further piece.
        self.pieces: dict[Slot, dict[str, tuple[Piece, ...]]] = {}
        self.attempts: dict[str, tuple[Attempt, ...]] = {}  # the successful ones
        self.failures: dict[str, Attempt] = {}  # those not followed by a success
        self.damaged: dict[str, dict[Slot, str]] = {}  # places, by id, until mended
        self.lost_lines: dict[str, None] = {}  # those that no run has reported yet
        self.archives: set[str] = set()  # every recorded one, damaged or not
        self._reported: set[str] = set()
        self._layouts: dict[str, Layout] = {}
        self._models: dict[str, str] = {}  # by id
        self._first_versions: dict[str, str] = {}  # of users' models in format 1
        self._marked = marked(root).union(damaged)
        self._presence: Presence | None = Presence(root, thorough)
        with uncollected():
            for place, record in journal.read(root):
                if record is not None:
                    self.apply(record)
                elif place not in self._reported:
                    self.lost_lines[place] = None
        self._presence = None

    @property
    def lost_pieces(self) -> bool:
        return any(self.damaged.values())

    def apply(self, record: dict[str, Any]) -> None:
        """Take one record into account."""
        match record["kind"]:
            case "plan":
                self._plan(record)
            case "results":
                self._results(record)
            case "defaults":
                self.defaults.append(record)
                self.entries = completed(self.entries, record)
            case "labels":
                self.announced.append(Announcement(len(self.entries), record["labels"]))
            case "part":
                self.parts.append(record)
            case "renamed":
                self._rename(record["ids"])
            case "reuse":
                self.reuses[record["model"], record["source"]] = record
            case "lost":
                self._reported.update(record["lines"])
                for place in record["lines"]:
                    self.lost_lines.pop(place, None)

    def unknown(self, records: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
        """Those of these `labels` and `part` records that say something new."""
        known = [*self.label_records(), *self.parts]
        return [record for record in records if record not in known]

    def label_records(self) -> list[dict[str, Any]]:
        return [{"kind": "labels", "labels": each.labels} for each in self.announced]

    def _plan(self, record: dict[str, Any]) -> None:
        entries = list(decode(record))
        revision = entries[0].revision
        self.name, self.asked = record["name"], record["outputs"]
        self.description = record.get("description", "")
        self.order.update(dict.fromkeys(record["axes"]))
        self.entries += entries
        self.inputs.setdefault(revision, {}).update(record.get("inputs", {}))
        if record.get("cause"):
            self.causes[revision] = record["cause"]
        self._models.update((entry.id, entry.model) for entry in entries)

    def _results(self, record: dict[str, Any]) -> None:
        layouts = [self.layout(text) for text in record["layouts"]]
        for scenario_id, host, seconds, outputs, error, traceback in record["results"]:
            attempt = Attempt(host, seconds, {}, error, traceback, record["run"])
            if error is not None:
                self.failures[scenario_id] = attempt
                continue
            self.failures.pop(scenario_id, None)
            self.attempts[scenario_id] = (*self.attempts.get(scenario_id, ()), attempt)
            for output, (layout, file, offset, size, crc, *stated) in outputs.items():
                version = stated[0] if stated else self._first_version(scenario_id, record["run"])
                piece = Piece(layouts[layout], file or record["data"], offset, size, crc, version)
                attempt.outputs[output] = piece
                self._add(scenario_id, output, piece)

    def _add(self, scenario_id: str, output: str, piece: Piece) -> None:
        slot = output, piece.version
        if piece.offset is None:
            self.archives.add(piece.file)
        if piece.size and (
            (self._marked and piece.place in self._marked)
            or (self._presence and not self._presence.has(piece))
        ):
            self.damaged.setdefault(scenario_id, {})[slot] = piece.place
            return
        self.damaged.get(scenario_id, {}).pop(slot, None)
        held = self.pieces.setdefault(slot, {})
        held[scenario_id] = (*held.get(scenario_id, ()), piece)

    def _first_version(self, scenario_id: str, run: dict[str, Any]) -> str:
        """Format 1 has no versions. It holds one fingerprint for each model."""
        model = self._models.get(scenario_id, "")
        if model.startswith("lifesweep."):
            return FIRST
        return self._first_versions.setdefault(model, with_source(FIRST, run["fingerprint"]))

    def _rename(self, ids: dict[str, str]) -> None:
        self.entries = [e._replace(id=ids[e.id]) if e.id in ids else e for e in self.entries]
        tables: list[dict[str, Any]] = [self.failures, self.damaged, self._models]
        for table in tables:
            table.update({new: table.pop(old) for old, new in ids.items() if old in table})
        tables = [self.attempts, *self.pieces.values()]
        for table in tables:
            for old, new in ids.items():
                if old in table:
                    table[new] = (*table.pop(old), *table.get(new, ()))

    def layout(self, text: str) -> Layout:
        if text not in self._layouts:
            self._layouts[text] = Layout(text)
        return self._layouts[text]

    def outputs(self) -> list[str]:
        """Every output that is held or awaited."""
        awaited = {tuple(entry.outputs) for entry in self.latest().values()}
        slots = [*self.pieces, *(slot for each in self.damaged.values() for slot in each)]
        return sorted({output for output, _ in slots}.union(*awaited))

    def latest(self) -> dict[tuple[str, int], Entry]:
        """The last entry of each scenario in each revision."""
        return {(entry.id, entry.revision): entry for entry in self.entries}

    def all_pieces(self) -> Iterator[Piece]:
        for held in self.pieces.values():
            for pieces in held.values():
                yield from pieces

    def version(self, entry: Entry, output: str) -> str:
        """The version of the results that an entry shows."""
        return entry.versions.get(output) or self._first_versions.get(entry.model, FIRST)

    def held(self, entry: Entry, output: str) -> tuple[Piece, ...]:
        """The pieces of that version; none if one of them is damaged."""
        return self.find(entry.id, (output, self.version(entry, output)))

    def find(self, scenario_id: str, slot: Slot) -> tuple[Piece, ...]:
        if slot not in self.pieces or slot in self.damaged.get(scenario_id, ()):
            return ()
        return self.pieces[slot].get(scenario_id, ())

    def damage(self, entry: Entry) -> dict[str, str]:
        """The damaged places of what an entry shows, by output."""
        return {
            output: place
            for (output, version), place in self.damaged.get(entry.id, {}).items()
            if version == self.version(entry, output)
        }

    def state(self, entry: Entry, output: str | None = None) -> str:
        """`done`, `pending`, `failed` or `damaged`; `absent` if the output was never asked for."""
        damaged = self.damage(entry) if entry.id in self.damaged else ()
        if damaged and (output is None or output in damaged):
            return "damaged"
        for name in entry.outputs if output is None else (output,):
            if not self.held(entry, name):
                if name not in entry.outputs:
                    return "absent"
                return "failed" if entry.id in self.failures else "pending"
        return "done"

    def grid(self) -> Grid:
        taken = {SCENARIO, SCENARIO_STATUS, "status", *self.outputs()}
        for layout in self._layouts.values():
            taken.update(layout.sizes, layout.fields)
        return build_grid(self.entries, self.order, taken, self.announced)
