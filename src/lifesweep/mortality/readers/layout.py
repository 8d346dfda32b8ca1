"""Where a table lies in a sheet: its title, its header and its rows."""

import re
from typing import NamedTuple

from lifesweep.errors import InputError
from lifesweep.mortality.readers.sheet import TOP, Row, Sheet
from lifesweep.mortality.readers.words import (
    Heading,
    is_number,
    parse_age,
    parse_heading,
    parse_year,
    words,
)

KEYS = ("age", "year", "cohort", "sex")
_SUMMARIES = {"total", "totals", "sum", "summe", "average", "mean"}


class Layout(NamedTuple):
    sheet: Sheet
    title: str
    names: list[str]
    headings: list[Heading]
    rows: list[Row]

    def find(self, role: str) -> int | None:
        return next((n for n, heading in enumerate(self.headings) if heading.role == role), None)


def lay_out(sheet: Sheet) -> Layout:
    start, names = _header(sheet)
    title = " ".join(cell for row in sheet.rows[:start] if row.cells != names for cell in row.cells)
    while not names[-1]:
        names = names[:-1]
    headings = [parse_heading(name) for name in names]
    if {"m", "f"} <= {name.lower() for name in names}:
        sexes = {"m": "male", "f": "female"}
        headings = [parse_heading(sexes.get(name.lower(), name)) for name in names]
    layout = Layout(sheet, title, names, headings, [])
    return _melt(layout._replace(rows=_body(layout, sheet.rows[start:])))


def _header(sheet: Sheet) -> tuple[int, list[str]]:
    """The place of the first row under the header, and the names of the columns."""
    header = None
    for place, row in enumerate(sheet.rows[:TOP]):
        filled = [cell for cell in row.cells if cell]
        if header is not None and parse_age(row.at(header[2])) is not None:
            return header[:2]
        roles = [parse_heading(cell).role for cell in row.cells]
        if "age" in roles and len(filled) > 1:
            header = place + 1, row.cells, roles.index("age")
        elif header is not None and sum(map(is_number, filled)) >= 2:
            return header[:2]
    if header is not None:
        return header[:2]
    first = sheet.rows[0].cells if sheet.rows else []
    if len(first) == 2 and parse_age(first[0]) is not None and is_number(first[1]):
        return 0, ["age", "rate"]
    raise InputError(
        f"{sheet.path} holds no table that can be recognised. Give it the header age,q, or one "
        "such as year,age,sex,m, and then one row for each age."
    )


def _body(layout: Layout, rows: list[Row]) -> list[Row]:
    sheet, width = layout.sheet, len(layout.names)
    rows = [row for row in rows if row.cells[:width] != layout.names and row.at(0)[:1] != "#"]
    while rows and _is_footer(layout, rows[-1]):
        rows.pop()
    # Units or column numbers may stand under the header.
    while rows and not any(map(is_number, rows[0].cells)) and _is_footer(layout, rows[0]):
        layout.headings[:] = [
            heading._replace(unit=heading.unit or parse_heading(rows[0].at(n)).unit)
            for n, heading in enumerate(layout.headings)
        ]
        rows.pop(0)
    if not rows:
        raise InputError(f"{sheet.path} has a header but no rows. Check that it is complete.")
    if len(rows[-1].cells) < min(width, len(rows[max(len(rows) - 2, 0)].cells)):
        raise InputError(
            f"{sheet.place(rows[-1])} has too few cells, as if the file were cut off. Complete "
            "the line, or get the file again."
        )
    for row in rows:
        extra = any(map(is_number, row.cells[width:]))
        if extra or (sheet.by_spaces and len(row.cells) != width):
            raise InputError(
                f"{sheet.place(row)} has {len(row.cells)} cells, but the header has {width}. Give "
                "one for each column, with . if it is missing, and separate them with semicolons "
                "if numbers have decimal commas."
            )
    return rows


def _is_footer(layout: Layout, row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    if _SUMMARIES & set(words(filled[0])) and parse_age(row.at(layout.find("age") or 0)) is None:
        return True
    numbers = sum(is_number(cell) or parse_age(cell) is not None for cell in filled)
    if layout.sheet.by_spaces or not re.match("[0-9]", filled[0]):
        # Prose may hold a number or two, but a damaged row is mostly numbers.
        return numbers < len(filled) / 2 or (not re.match("[0-9]", filled[0]) and _is_prose(row))
    return not numbers


def _is_prose(row: Row) -> bool:
    """Whether a row opens with a label such as "Source:" or a sentence."""
    first = next(cell for cell in row.cells if cell)
    return not re.search("[0-9]", first) and (first.endswith(":") or first.lower() == "page")


def _melt(layout: Layout) -> Layout:
    """A table with a column for each year, as one with a row for each age and year."""
    years = [n for n, name in enumerate(layout.names) if parse_year(name)]
    if len(years) < 2 or layout.find("year") is not None:
        return layout
    keys = [n for n, heading in enumerate(layout.headings) if heading.role in KEYS]
    names = [*(layout.names[n] for n in keys), "year", "rate"]
    rows = [
        Row(row.line, [*map(row.at, keys), layout.names[year], row.at(year)])
        for year in years
        for row in layout.rows
    ]
    return layout._replace(names=names, headings=[*map(parse_heading, names)], rows=rows)
