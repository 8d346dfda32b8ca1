"""A GENESIS export of the German life table, 12621-0001.

A row of sexes stands above a row of measures, and a row such as 2020/22 opens each period.
"""

import re

from lifesweep.errors import InputError
from lifesweep.mortality.readers.sheet import TOP, Row, Sheet
from lifesweep.mortality.readers.words import is_number, parse_age, parse_heading, parse_sex

_PERIOD = re.compile(r"([12][0-9]{3})[/-]([0-9]{2}|[0-9]{4})")


def flatten_destatis(sheet: Sheet) -> Sheet:
    """With one header, of year, age and each sex's q. Any other sheet is returned as it is."""
    start = next((n for n, row in enumerate(sheet.rows[:TOP]) if _q_columns(row)), None)
    if start is None:
        return sheet
    columns = _q_columns(sheet.rows[start])
    header = [f"q {_sex_above(sheet.rows[:start], column)}".strip() for column in columns]
    rows, year, width = [], None, 0
    for row in sheet.rows[start + 1 :]:
        if period := _PERIOD.fullmatch(row.at(0)):
            year = str(int(period[1]) + (int(period[2]) - int(period[1])) % 100 // 2)
        elif _is_data(row, columns):
            if len(row.cells) < (width := width or len(row.cells)) - 1:
                raise InputError(f"{sheet.place(row)} is cut off. Export the table again.")
            rows.append(Row(row.line, [year or "", row.at(0), *map(row.at, columns)]))
    rows.insert(0, Row(sheet.rows[start].line, ["year", "age", *header]))
    return Sheet(sheet.path, rows if year else [Row(line, cells[1:]) for line, cells in rows])


def _is_data(row: Row, columns: list[int]) -> bool:
    """Damaged rows count too, so that they are refused and not skipped."""
    has_age = parse_age(row.at(0)) is not None or re.fullmatch(r"[0-9]+ J\w*", row.at(0))
    return bool(has_age) or any(is_number(row.at(column)) for column in columns)


def _sex_above(rows: list[Row], column: int) -> str:
    """A sex is named once, over the first of its columns."""
    cells = (cell for row in reversed(rows) for cell in reversed(row.cells[1 : column + 1]))
    return next(filter(None, map(parse_sex, cells)), "")


def _q_columns(row: Row) -> list[int]:
    if row.at(0):
        return []
    found = [n for n, cell in enumerate(row.cells) if cell.lower().startswith("sterbewahrsch")]
    return [] if any(parse_heading(cell).role == "age" for cell in row.cells) else found
