"""A table of cases: keys in its header, and a scenario in each row."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from lifesweep.errors import InputError
from lifesweep.inputs.keys import show
from lifesweep.inputs.text import decode, read_bytes, require_known
from lifesweep.scenarios.yaml_file import read_value

CASE = "case"
_KEY = re.compile(r"[^\W\d]\w*(\.\w+)*")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+| ?%)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_PERCENT = re.compile(r"([-+]?\d+(\.\d+)?([eE][-+]?\d{1,3})?) ?%")

Row = tuple[int, list[str]]  # a line's number, and its cells


class Cases(NamedTuple):
    rows: dict[Any, dict[str, Any]]  # settings, by label
    folder: Path  # where their relative paths start from


def names_a_file(value: Any) -> bool:
    """Whether this value of `cases` is a table. A model may have a key of that name."""
    return isinstance(value, str) and (bool(Path(value).suffix) or Path(value).is_file())


def read_cases(path: Path) -> Cases:
    """From CSV or xlsx, whichever the content is."""
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted Excel file. Save it as xlsx or CSV.")
    rows = _workbook(path, data) if data.startswith(b"PK\x03\x04") else _text(path, data)
    if not rows:
        raise InputError(f"{path} is empty. Give it a header of keys, and a row for each case.")
    (first, header), *body = rows
    while not header[-1]:
        header.pop()
    header = [CASE if name.lower() == CASE else name for name in header]
    _check_header(header, f"{path}, line {first}")
    records = []
    for line, cells in body:
        place = f"{path}, line {line}"
        if any(cells[len(header) :]):
            raise InputError(
                f"{place} has more cells than the header has keys. Write decimals with a point, "
                'and quote a list, as in "[1.0, 2.0]".'
            )
        cells += [""] * (len(header) - len(cells))
        pairs = zip(header, cells, strict=False)
        records.append((place, {key: _value(key, cell, place) for key, cell in pairs}))
    return Cases(labelled(records, str(path)), path.parent)


def labelled(
    records: Iterable[tuple[str, dict[str, Any]]], source: str
) -> dict[Any, dict[str, Any]]:
    """Rows by their `case`, or else by position from 0. Each comes with its place, for messages."""
    rows: dict[str, dict[str, Any]] = {}
    for position, (place, record) in enumerate(records):
        label = show(record.pop(CASE, position))
        if label in rows:
            raise InputError(f"{place}: {CASE} {label} comes twice. Give each row its own label.")
        if not record:
            raise InputError(f"{source} sets no key. Add a column, headed by a full key.")
        rows[label] = record
    if not rows:
        raise InputError(f"{source} has no cases. Add a row for each.")
    if all(re.fullmatch(r"0|-?[1-9][0-9]{0,14}", label) for label in rows):
        return {int(label): record for label, record in rows.items()}
    return rows


def _without_margins(rows: list[Row]) -> list[Row]:
    """Without comments and titles above the header, and empty columns to its left."""
    if not (rows := _without_comments(rows)):
        return rows
    filled = [[cell for cell in cells if cell] for _, cells in rows]
    start = next((n for n, cells in enumerate(filled) if len(cells) == len(filled[-1])), 0)
    # A row of values may be words too, so it takes a full key to show that the header is here.
    names = filled[start]
    is_header = all(map(_KEY.fullmatch, names)) and any("." in name for name in names)
    if is_header and not any("." in x and _KEY.fullmatch(x) for row in filled[:start] for x in row):
        rows = rows[start:]
    left = min(next(n for n, cell in enumerate(cells) if cell) for _, cells in rows)
    return [(line, cells[left:]) for line, cells in rows]


def _check_header(header: Sequence[str], place: str) -> None:
    for column, name in enumerate(header):
        if not _KEY.fullmatch(name):
            found = f"is headed {name!r}" if name else "has no heading"
            raise InputError(
                f"{place}: column {column + 1} {found}. The first row must hold full keys, such as "
                f"preferences.risk_aversion, and `{CASE}` for labels. Start a title with #."
            )
        if name in header[:column]:
            raise InputError(f"{place}: {name} heads two columns. Keep one of the two.")


def _value(key: str, cell: str, place: str) -> Any:
    if not require_known(cell, place):
        raise InputError(f"{place}: {key} is empty. Every case needs a value in every column.")
    if key == CASE:
        return cell
    if percent := _PERCENT.fullmatch(cell):
        return float(Decimal(percent[1]) / 100)
    return read_value(cell.replace("\N{MINUS SIGN}", "-"), f"{place}, {key}")


def _workbook(path: Path, data: bytes) -> list[Row]:
    from lifesweep.mortality.readers.options import Options
    from lifesweep.mortality.readers.xlsx import read_xlsx

    sheet = read_xlsx(path, data, Options(spelling="a workbook with just the {} {}"))
    return _without_margins([(row.line, list(row.cells)) for row in sheet.rows])


def _text(path: Path, data: bytes) -> list[Row]:
    lines = decode(data, path).split("\n")
    start = next((n for n, x in enumerate(lines) if not re.match(r'"?(#|sep=)|\W*$', x)), 0)
    # No key holds punctuation, so the header shows what separates the cells.
    separator = max(",;\t|", key=lines[start].count)
    text = io.StringIO("\n".join(lines[start:]))
    reader = csv.reader(text, delimiter=separator, skipinitialspace=True)
    try:
        rows = [(start + reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"{path} is not a table ({error}). Save it as CSV.") from None
    rows = _without_margins([row for row in rows if any(row[1])])
    return rows if separator == "," else _with_decimal_points(rows)


def _without_comments(rows: list[Row]) -> list[Row]:
    """Only above the header: below it, #1 may be a label."""
    return rows[next((n for n, (_, x) in enumerate(rows) if not x[0].startswith("#")), len(rows)) :]


def _with_decimal_points(rows: list[Row]) -> list[Row]:
    """1,234 alone could be either, and is left for its key to refuse."""
    columns = [n for n, name in enumerate(rows[0][1] if rows else ()) if name.lower() != CASE]
    values = [cells[n] for _, cells in rows for n in columns if n < len(cells)]
    commas = set(filter(_DECIMAL_COMMA.fullmatch, values))
    if all(map(_GROUPED.fullmatch, commas)) or any(
        re.fullmatch(r"[-+]?\d+\.\d+", x) for x in values
    ):
        return rows
    return [
        (
            line,
            [
                x.replace(",", ".") if x in commas and n in columns else x
                for n, x in enumerate(cells)
            ],
        )
        for line, cells in rows
    ]
