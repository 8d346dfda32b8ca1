"""Tables for people: rounded, in percent, pivoted, and with a note on their accuracy."""

import math
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from lifesweep.tables import sheet as sheets
from lifesweep.tables.blocks import ERROR, STATISTIC, STATUS
from lifesweep.tables.cells import Cells
from lifesweep.tables.digits import NOISE, Digits, is_fraction
from lifesweep.tables.household import whom
from lifesweep.tables.over import HIGH, LEFT_OUT, LOW
from lifesweep.tables.pivot import Pivot, ordered, pivoted
from lifesweep.tables.selection import label
from lifesweep.tables.sheet import OK, SCENARIO, STATE, Part, Sheet, is_crossed

__all__ = ["MAX_ROWS", "WORDS", "Style", "Table", "cut", "label", "lay_out", "tables"]

MAX_ROWS = 2_000
WORDS = {
    "no_root": "no root",
    "pending": "not computed yet",
    "absent": "not asked for",
}
_NO_UNITS = ("", "1", "label", "code", "fraction")

Row = Mapping[str, Any]


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    note: str = ""
    keys: int = 1  # how many columns label a row, and are repeated if the table is split
    # For a captioned table, which joins panels:
    where: str = ""  # the end of the title, which tells this panel from the others
    across: str = ""  # the name that each heading after the `keys` starts with


class Style(NamedTuple):
    digits: int | None = None
    errors: bool = False
    captioned: bool = False  # panels then share one note, which also gives the units


def tables(cells: Cells, most: int | None = None) -> tuple[list[Table], str]:
    """The default tables, and a remark if there was too much to show."""
    sheet = sheets.read(cells, most or MAX_ROWS, for_people=True)
    return lay_out(sheet), cut(sheet.rows, cells.output) if sheet.is_cut else ""


def cut(shown: int, output: str) -> str:
    return (
        f"Only the first {shown:,} cells are shown. "
        f"`lifesweep table STORE {output} --format csv` prints them all."
    )


def lay_out(
    sheet: Sheet, placed: Sequence[tuple[Part, Pivot]] = (), style: Style | None = None
) -> list[Table]:
    """Those pivots; or else break-even values as ages by wealth, and anything else as a list."""
    style = style or Style()
    if placed:
        return [t for part, pivot in placed for t in _Writer(sheet, part, style).panels(pivot)]
    found: list[Table] = []
    in_place = style.captioned and len(sheet.parts) == 1  # or else gaps get a table of their own
    for part in sheet.parts:
        keys = [*sheet.axes, *sheet.carried, *part.shape.dims]
        pivot = Pivot([], keys, [])
        if is_crossed(sheet.cells.output, part.shape):
            pivot = Pivot([], ["age"], ["wealth"])
        alone = sheet._replace(parts=[part], missing=sheet.missing[: None if in_place else 0])
        ((part, pivot),), _ = pivoted(alone, pivot)
        found += _Writer(sheet, part, style).panels(pivot)
    if len(sheet.missing) and not in_place:
        keys = [*sheet.axes, *sheet.carried]
        rows = [
            [*(_key(sheet, name, row[name]) for name in keys), _words(row[STATE])]
            for row in sheet.missing.to_dict("records")
        ]
        found.append(Table(f"{sheet.cells.output}: no result", [*keys, "status"], rows))
    return found


def _key(sheet: Sheet, name: str, value: Any) -> str:
    if name in sheet.carried and isinstance(value, float) and math.isfinite(value):
        return f"{value:z.6g}"  # a draw has 17 digits
    return label(value)


class _Writer:
    """The panels of one part."""

    def __init__(self, sheet: Sheet, part: Part, style: Style) -> None:
        self.sheet, self.part, self.style = sheet, part, style
        self.attrs = part.shape.attrs
        chosen = sheet.cells.chosen
        self.figures = part.figures(named=chosen is not None and not style.errors)
        self.figures = self.figures or part.figures(named=True)

    def panels(self, pivot: Pivot) -> Iterator[Table]:
        frame = self.part.frame
        panel, row, column = (ordered(self.sheet, frame, names).tolist() for names in pivot)
        records = _records(frame)
        grids: dict[int, dict[tuple[int, int], Row]] = {}
        for number, place, record in zip(
            panel, zip(row, column, strict=True), records, strict=True
        ):
            grids.setdefault(number, {})[place] = record
        # Columns hold either labels or variables.
        for names in [[name] for name in self.figures] if pivot.columns else [self.figures]:
            shared = self._accuracy(names, records) if self.style.captioned else None
            for number in sorted(grids):
                yield self._panel(grids[number], names, pivot, shared)

    def _panel(
        self,
        grid: Mapping[tuple[int, int], Row],
        names: list[str],
        pivot: Pivot,
        shared: list[str] | None,
    ) -> Table:
        records = list(grid.values())
        lines: dict[int, list[Row]] = {}
        for (row, _), record in grid.items():
            lines.setdefault(row, []).append(record)
        heads = {column: record for (_, column), record in grid.items()}
        rows, columns = sorted(lines), sorted(heads)
        header = list(pivot.rows)
        body = [[_key(self.sheet, name, lines[row][0][name]) for row in rows] for name in header]
        for name in self.part.coordinates():
            # It labels a row only if it is the same all along the row.
            values = [{r[name] for r in lines[row] if _is_done(r)} for row in rows]
            if all(len(each) <= 1 for each in values):
                header.append(name)
                body.append([_coordinate(each.pop()) if each else "" for each in values])
        keys = len(header)
        for name in names:
            digits = self._digits(name, records)
            for column in columns:
                texts = [self._cell(name, grid.get((row, column)), digits) for row in rows]
                body.append(_on_their_points(texts))
                header.append(self._heading(name, heads[column], pivot))
        where = ", ".join(f"{name}={label(records[0][name])}" for name in pivot.panels)
        title = self._title(names[0]) if pivot.columns else self.sheet.cells.output
        units = self._units(names, pivot) if self.style.captioned else []
        notes = [*units, *self._about(records, pivot), *(shared or self._accuracy(names, records))]
        return Table(
            f"{title} ({where})" if where else title,
            header,
            [list(row) for row in zip(*body, strict=True)],
            "\n".join(filter(None, notes)),
            keys,
            where,
            pivot.columns[0] if len(pivot.columns) == 1 else "",
        )

    def _heading(self, name: str, record: Row, pivot: Pivot) -> str:
        if pivot.columns:
            return ", ".join(f"{n} {_key(self.sheet, n, record[n])}" for n in pivot.columns)
        return f"{name} (%)" if is_fraction(self.attrs[name]) else name

    def _title(self, name: str) -> str:
        attrs = self.attrs[name]
        title = attrs.get("description") or ("Break-even value" if name == "break_even" else name)
        if is_fraction(attrs):
            return f"{title}, in percent"
        return f"{title}, in {units}" if (units := _units(attrs)) else title

    def _digits(self, name: str, records: Sequence[Row]) -> Digits:
        errors = [_doubt(name, record) for record in records]
        return Digits(self.attrs[name], errors, self.style.digits)

    def _cell(self, name: str, record: Row | None, digits: Digits) -> str:
        if record is None:
            return ""
        if not _is_done(record):
            return "none*" if self.sheet.over else _words(record[STATE])
        value = record[name]
        if isinstance(value, str):
            return _words(value) if name == "status" else value
        if (status := record.get(STATUS, OK)) != OK and math.isnan(value):
            return _words(status)
        if not isinstance(value, float):
            return str(value)
        if name.endswith("error") and self.style.digits is None and math.isfinite(value):
            return _size(value, self.attrs[name])
        doubt = _doubt(name, record)
        text = digits.figure(value, doubt)
        if self.style.errors and ERROR + name in record:
            error = digits.error(value, doubt, record[ERROR + name])
            text += f" ({error})" if error else ""
        if self.sheet.over:
            if not math.isnan(value):
                low, high = (digits.beside(record[end + name], value, doubt) for end in (LOW, HIGH))
                text += f" [{low}, {high}]"
            if record[LEFT_OUT]:
                text = "none*" if math.isnan(value) else f"{text}*"
        return text

    def _about(self, records: Sequence[Row], pivot: Pivot) -> list[str]:
        """What the panel's labels stand for."""
        first, notes = records[0], []
        carried = [
            f"{name}={_key(self.sheet, name, first[name])}"
            for name, along in self.sheet.carried.items()
            if name not in (*pivot.rows, *pivot.columns)
            and set(along) <= set(pivot.panels)
            and label(first[name]) != "unset"
        ]
        if carried:
            notes.append(textwrap.fill(f"Here {', '.join(carried)}.", 100))
        by_age = "holding" in self.part.coordinates()
        if by_age or ("holding" in first and len({r["holding"] for r in records}) == 1):
            held = None if by_age else first["holding"]
            parameters = (self.sheet.parameters[n] for n in {r[SCENARIO] for r in records})
            sentences = {whom(self.attrs.get("holding", {}), held, each) for each in parameters}
            if len(sentences) == 1:
                notes.append(sentences.pop())
        return notes

    def _accuracy(self, names: list[str], records: Sequence[Row]) -> list[str]:
        records = [record for record in records if _is_done(record)]
        notes = []
        kind = "numerical error"
        if STATISTIC in self.attrs or self.sheet.over == STATISTIC:
            kind = "standard plus numerical error"
        if self.sheet.over:
            notes.append(f"Means across {self.sheet.over}, with [2.5th, 97.5th] percentiles.")
        largest, unknown, has_noise = [], 0, False
        for name in names:
            attrs, digits = self.attrs[name], Digits(self.attrs[name], ())
            found = [r for r in records if isinstance(r[name], float) and math.isfinite(r[name])]
            if ERROR + name not in self.part.frame:
                has_noise |= not is_fraction(attrs) and any(digits.is_noise(r[name]) for r in found)
                continue
            errors = [r[ERROR + name] for r in found if not math.isnan(r[ERROR + name])]
            unknown += 0 if STATISTIC in self.attrs else len(found) - len(errors)
            if errors and max(errors) > NOISE:
                size = _size(max(errors), attrs) + " percentage points" * is_fraction(attrs)
                largest.append(size if len(names) == 1 else f"{size} in {name}")
        if self.style.errors and any(ERROR + name in self.part.frame for name in names):
            notes.append(f"In parentheses: the {kind}, rounded up.")
        elif self.style.errors:
            notes.append("These figures have no error estimates.")
        elif largest:
            notes.append(textwrap.fill(f"Largest {kind}: {'; '.join(largest)}.", 100))
        elif self.style.captioned and any(ERROR + name in self.part.frame for name in names):
            notes.append("" if unknown else "Estimated errors are below the last digit.")
        if unknown:
            notes.append(f"No error estimate for {unknown} of these cells.")
        if has_noise:
            notes.append("Figures too small to tell from rounding are shown as 0.")
        if self.sheet.over and any(record[LEFT_OUT] for record in records):
            notes.append("* Some values are left out.")
        return notes

    def _units(self, names: list[str], pivot: Pivot) -> list[str]:
        notes = [f"{self._title(names[0])}."] if pivot.columns else []
        labelled = [name for name in self.part.shape.dims if name != "age"]
        alike: dict[str, list[str]] = {}
        for name in [*labelled, *self.part.coordinates(), *([] if pivot.columns else names)]:
            alike.setdefault(_units(self.attrs[name]), []).append(name.replace("_", " "))
        notes += [f"Unit of {', '.join(some)}: {units}." for units, some in alike.items() if units]
        return notes


def _words(status: str) -> str:
    return WORDS.get(status, status)


def _records(frame: pd.DataFrame) -> list[Row]:
    names = list(frame.columns)
    return [dict(zip(names, row, strict=True)) for row in frame.to_numpy(object).tolist()]


def _is_done(record: Row) -> bool:
    return record.get(STATE, "done") == "done"


def _doubt(name: str, record: Row) -> float:
    """What limits a figure's digits: its error, or a tenth of the width of its interval."""
    error = record.get(ERROR + name, math.nan)
    tenth = (record.get(HIGH + name, math.nan) - record.get(LOW + name, math.nan)) / 10
    return tenth if NOISE < tenth < math.inf and not tenth <= error else error


def _size(error: float, attrs: Mapping[str, Any]) -> str:
    """An error to two digits."""
    if abs(error) < NOISE:
        return "0"
    rounded = float(f"{error * (100 if is_fraction(attrs) else 1):.2g}")
    return f"{rounded:.12f}".rstrip("0").rstrip(".") if abs(rounded) < 1e15 else f"{rounded:g}"


def _units(attrs: Mapping[str, Any]) -> str:
    units = str(attrs.get("units", ""))
    return "" if units in _NO_UNITS or units.startswith("as ") else units


def _coordinate(value: Any) -> str:
    if isinstance(value, float) and (value == 0 or abs(value) >= 5e-4):
        return f"{value:.3f}"
    return label(value)


def _on_their_points(texts: list[str]) -> list[str]:
    """Pad the numbers of a column with spaces, so that their decimal points line up."""
    found = [re.fullmatch(r"-?\d+(\.\d+)?", text) for text in texts]
    tails = [len(match[1] or "") if match else None for match in found]
    most = max(filter(None, tails), default=0)
    return [t if n is None else t + " " * (most - n) for t, n in zip(texts, tails, strict=True)]
