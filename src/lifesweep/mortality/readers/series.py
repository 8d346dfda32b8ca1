"""The chosen columns as numbers by age and year, checked to be whole."""

import re
from itertools import pairwise
from typing import NamedTuple

from lifesweep.errors import InputError
from lifesweep.mortality.readers.axes import Ages, is_abridged, parse_ages
from lifesweep.mortality.readers.layout.blocks import Block, uneven
from lifesweep.mortality.readers.layout.columns import UNDATED, Column, width_of
from lifesweep.mortality.readers.numbers import read_numbers
from lifesweep.mortality.readers.options import PER, Options
from lifesweep.mortality.readers.sheet import Row
from lifesweep.mortality.readers.words import is_number, parse_sex, plain, years_later

__all__ = ["UNDATED", "Cells", "Series", "in_year", "read_series"]

Cells = dict[tuple[int, int], float]  # by age and year; NaN where missing


class Series(NamedTuple):
    columns: list[Column]
    cells: list[Row]  # each of one cell
    keys: list[tuple[int, int]]  # the age and the year of each, as the file names it
    widths: dict[tuple[int, int], int]  # of the groups of several ages
    is_stated: bool  # whether the groups are written as such, as in 65-69

    @property
    def column(self) -> Column:
        return self.columns[0]

    @property
    def source(self) -> str:
        return str(self.column.block.sheet.path)

    def numbers(self, options: Options, unit: str | None = None, small: bool = False) -> Cells:
        """In fractions. `small` numbers stay below 1000."""
        sheet, per = self.column.block.sheet, PER[unit or "fraction"]
        values = read_numbers(sheet, self.cells, 0, options, per, small)
        return dict(zip(self.keys, values, strict=True))


def read_series(columns: list[Column], by_cohort: bool) -> Series:
    for block in {id(column.block): column.block for column in columns}.values():
        _require_even(block, [c.place for c in columns if c.block is block])
    cells, keys = [], []
    by_year: dict[int, dict[int, Ages]] = {}
    repeated = None
    for column in columns:
        later = _years_to_add(column)
        for row in column.rows:
            if not row.at(column.age_place) and not row.at(column.place):
                continue  # a longer table stands beside this one
            ages, year = _keys(column, row)
            if (age := ages.first + later) in by_year.setdefault(year, {}):
                repeated = repeated or f"{column.block.sheet.place(row)}: age {age}{in_year(year)}"
            by_year[year][age] = ages
            cells.append(column.block.cell(row, column.place))
            keys.append((age, year))
    path = str(columns[0].block.sheet.path)
    widths = {(x, t): n for t, held in by_year.items() for x, n in _widths(path, t, held).items()}
    if repeated:
        raise InputError(
            f"{repeated} is repeated. Keep one row, or tell them apart with a column headed sex "
            "or year."
        )
    *earlier, last = (max(held) for held in by_year.values())
    if len(set(earlier)) == 1 and last < earlier[0] and not by_cohort and len(columns) == 1:
        raise InputError(
            f"{path} seems cut off: {keys[-1][1]} ends at age {last}, and the other "
            f"years at {earlier[0]}. Get the file again, or remove that year's rows."
        )
    is_stated = any(ages.last for held in by_year.values() for ages in held.values())
    return Series(columns, cells, keys, widths, is_stated)


def _keys(column: Column, row: Row) -> tuple[Ages, int]:
    ages, year = parse_ages(row.at(column.age_place)), column.year_of(row)
    if ages is None:
        place, wanted = column.age_place, "one whole age, or a group such as 65-69. Correct it"
    elif year is None:
        place, wanted = column.year_place or 0, "one year. Write it as in 2007"
    elif column.sex_place is not None and parse_sex(row.at(column.sex_place)) != column.sex:
        place, wanted = column.sex_place, "the sex of its table. Write male, female or total"
    else:
        return ages, year
    raise InputError(f"{column.block.sheet.place(row)}: {row.at(place)[:40]!r} is not {wanted}.")


def _years_to_add(column: Column) -> int:
    """In a select table, the ultimate rate in a row is for a later age than that at entry."""
    if column.stage != "ultimate" or column.age_place > column.place:
        return 0
    later = max(map(years_later, column.labels), default=0)
    label = " ".join(
        plain(row[column.age_place]) for row in column.block.header if row[column.age_place :]
    )
    if not later and re.search(r"issue|entry|select|eintritt|\[x\]", label):
        raise InputError(
            f"{column.block.sheet.path} has ultimate rates beside ages at entry. Add a last "
            "column, headed attained age, with the ages at which they apply."
        )
    return later


def _widths(path: str, year: int, held: dict[int, Ages]) -> dict[int, int]:
    """By first age, the width of each group of several ages. Refuses a gap."""
    firsts = sorted(held)
    is_bare = is_abridged(firsts) and not any(ages.last for ages in held.values())
    widths, beyond = {}, 1
    for first, following in pairwise(firsts):
        last = held[first].last or first
        # Some write 60-65 and some 60-64, before a group that starts at 65.
        beyond = following - last if last > first else beyond
        if following - first > 1 and not is_bare and (last == first or beyond not in (0, 1)):
            problem = f"has a gap: no row for age {last + 1}{in_year(year)}"
            if following < last:
                problem = f"has groups that overlap at age {following}{in_year(year)}"
            raise InputError(
                f"{path} {problem}, where age {following} follows {last}. Gaps are never filled "
                "in, so give every single age, or write groups as in 65-69."
            )
        if following < last:
            raise InputError(
                f"{path} has both age {following} and the group {first}-{last}. Keep one."
            )
        widths[first] = following - first
    final = held[firsts[-1]]
    if final.last:
        widths[firsts[-1]] = final.last - final.first + beyond
    return {first: width for first, width in widths.items() if width > 1}


def _require_even(block: Block, places: list[int]) -> None:
    """Refuse rows whose cells may have shifted, and a last line that stops short."""
    sheet, rows, width = block.sheet, block.rows, width_of(block)
    if block.lines is not None:
        return
    if len(rows[-1].cells) < min(width, len(rows[max(len(rows) - 2, 0)].cells)):
        raise InputError(
            f"{sheet.place(rows[-1])} has too few cells, as if the file were cut off. Complete "
            "the line, or get the file again."
        )
    last = max(places)
    for n, row in enumerate(rows):
        if (held := len(row.cells)) == width:
            continue
        is_lone = (
            held <= last and 0 < n < len(rows) - 1 and rows[n - 1].at(last) and rows[n + 1].at(last)
        )
        if sheet.by_spaces or is_lone or any(map(is_number, row.cells[width:])):
            raise uneven(sheet, row, width)


def in_year(year: int) -> str:
    return "" if year == UNDATED else f" in {year}"
