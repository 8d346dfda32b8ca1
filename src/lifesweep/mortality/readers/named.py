"""Columns of numbers that are found by their headers, in a CSV file or a workbook of any kind."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lifesweep.errors import InputError
from lifesweep.mortality.readers.files import read_sheet
from lifesweep.mortality.readers.numbers import readings
from lifesweep.mortality.readers.options import Options
from lifesweep.mortality.readers.sheet import Row, Sheet

# A code page's euro or pound sign is decoded as U+FFFD.
_SIGN = r"(?:[A-Z]{0,2}[$£€¥₹\ufffd]|USD|EUR|GBP|CHF|CAD|AUD|JPY|SEK|NOK|DKK|kr\.?)"
_CURRENCY = re.compile(rf"^{_SIGN} ?| ?{_SIGN}$", re.IGNORECASE)
_REMARK = re.compile(rf"[(\[].*|\*+$|( in)? {_SIGN}$", re.IGNORECASE)
_SUMMARY = re.compile(r"(totals?|sum|summe|average|mean)\b", re.IGNORECASE)


def read_columns(path: Path, names: Sequence[str]) -> dict[str, NDArray[np.float64]]:
    """The columns with these headers, in the file's order. Every cell must hold a number.

    Letter case and a remark in brackets do not count in a header. Titles, footers and other
    columns are passed over. 2% is 0.02. Raises InputError, which names the line at fault.
    """
    sheet = read_sheet(path, Options(spelling=None))
    start, places = _header(sheet, names)
    rows = _body(sheet, start, list(places.values()))
    cells = {
        name: [_readings(sheet, row, place, name) for row in rows] for name, place in places.items()
    }
    # 1,234 can be read in two ways. A cell such as 0,5 tells which, or else the file's separator.
    usual = _mark([each for column in cells.values() for each in column])
    usual = usual or ("point" if sheet.separator == "," else None)
    columns = {}
    for name, column in cells.items():
        money = [row.at(places[name]) for row in rows if re.search(_SIGN, row.at(places[name]))]
        # Money has no third decimal.
        grouped = re.search(r"([.,])[0-9]{3}(?![0-9])", " ".join(money))
        mark = _mark(column) or (grouped and {",": "point", ".": "comma"}[grouped[1]]) or usual
        for row, each in zip(rows, column, strict=True):
            if mark not in each and (mark or len(set(each.values())) > 1):
                raise InputError(
                    f"{sheet.place(row)}: the {name} {row.at(places[name])!r} may have decimals "
                    "or thousands. Use one decimal mark, and no separator of thousands."
                )
        columns[name] = np.array([each[mark] if mark else min(each.values()) for each in column])
    return columns


def _header(sheet: Sheet, names: Sequence[str]) -> tuple[int, dict[str, int]]:
    """The place of the header among the rows, and of each name within it."""
    best: dict[str, list[int]] = {}
    for start, row in enumerate(sheet.rows):
        found = {name: places for name in names if (places := _places(row, name))}
        if len(found) == len(set(names)):
            for name, places in found.items():
                if len(places) > 1:
                    raise InputError(f"{sheet.place(row)} has two columns {name}. Keep one.")
            return start, {name: places[0] for name, places in found.items()}
        best = max(best, found, key=len)
    raise InputError(
        f"{sheet.path} has no column {' or '.join(name for name in names if name not in best)}. "
        f"Give it a header with {', '.join(names)}."
    )


def _places(row: Row, name: str) -> list[int]:
    for cells in (row.cells, [_REMARK.sub("", cell).strip() for cell in row.cells]):
        if places := [n for n, cell in enumerate(cells) if cell.casefold() == name.casefold()]:
            return places
    return []


def _body(sheet: Sheet, start: int, places: list[int]) -> list[Row]:
    header = sheet.rows[start]
    rows = [r for r in sheet.rows[start + 1 :] if r.cells != header.cells and r.at(0)[:1] != "#"]

    def is_remark(row: Row) -> bool:
        filled = [cell for cell in row.cells if cell]
        if re.match(r"\W{0,2}[0-9]", filled[0]):
            return False
        numbers = [x for c in places for x in _parse(row.at(c)).values() if not math.isnan(x)]
        is_label = row.cells.index(filled[0]) in places
        return not numbers or ":" in filled[0] or (is_label and bool(_SUMMARY.match(filled[0])))

    for end in (-1, 0):  # footers, and units under the header
        while rows and is_remark(rows[end]):
            rows.pop(end)
    if not rows:
        raise InputError(f"{sheet.path} has a header but no rows. Check that it is complete.")
    width = max(n for n, cell in enumerate(header.cells, 1) if cell)
    for row in rows:
        extra = any(cell and _parse(cell) for cell in row.cells[width:])
        if extra or (sheet.by_spaces and len(row.cells) != width):
            raise InputError(
                f"{sheet.place(row)} has {len(row.cells)} cells, but the header has {width}. "
                "Give one for each column, and put numbers with commas in quotes."
            )
    return rows


def _parse(cell: str) -> dict[str, float]:
    cell = _CURRENCY.sub("", cell.replace("\u2212", "-").replace("\u2019", "'"))
    if negative := re.fullmatch(r"-(.+)|\((.+)\)", cell):
        size = readings(_CURRENCY.sub("", negative[1] or negative[2]))
        return {mark: -value for mark, value in size.items()}
    return readings(cell)


def _readings(sheet: Sheet, row: Row, place: int, name: str) -> dict[str, float]:
    found = _parse(row.at(place))
    if not found or any(map(math.isnan, found.values())):
        state = "is missing" if found else f"{row.at(place)[:40]!r} is not a number"
        raise InputError(f"{sheet.place(row)}: the {name} {state}. Correct it.")
    return found


def _mark(cells: list[dict[str, float]]) -> str | None:
    marks = {next(iter(each)) for each in cells if len(each) == 1}
    return marks.pop() if len(marks) == 1 else None
