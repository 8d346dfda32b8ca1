"""The male columns of a DAV 2004 R table: q in the base year, and its yearly rate of decline.

q(age, year) = q_male(age) exp(-trend_male(age) (year - 1999))
"""

from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

from lifesweep.errors import InputError
from lifesweep.mortality.readers.files import read_sheet
from lifesweep.mortality.readers.observed import Table, on_trend
from lifesweep.mortality.readers.options import Options

COLUMNS = ("age", "q_male", "trend_male")


class TrendTable(NamedTuple):
    first_age: int
    q: tuple[float, ...]
    trend: tuple[float, ...]

    def period(self, year: int) -> Table:
        return self._in_years([year] * len(self.q))

    def cohort(self, birth_year: int) -> Table:
        return self._in_years([birth_year + self.first_age + row for row in range(len(self.q))])

    def _in_years(self, years: list[int]) -> Table:
        rows = zip(self.q, self.trend, years, strict=True)
        return Table(self.first_age, tuple(on_trend(*row) for row in rows))


def is_dav(path: Path) -> bool:
    """Whether the file's header has the columns that `read_dav` needs."""
    return _has_columns(_rows(path))


def read_dav(path: Path) -> TrendTable:
    rows = _rows(path)
    if len(rows) < 2 or not _has_columns(rows):
        raise InputError(
            f"{path} must have the columns {', '.join(COLUMNS)} and then one row for each age."
        )
    header = rows[0][1]
    table: list[tuple[int, float, float]] = []
    for number, cells in rows[1:]:
        place = f"{path}, line {number}"
        try:
            row = dict(zip(header, cells, strict=True))
            age, q, trend = int(row["age"]), float(row["q_male"]), float(row["trend_male"])
        except ValueError:
            raise InputError(
                f"{place}: write {len(header)} cells, with a whole age and numbers such as 0.0128."
            ) from None
        if not 0 <= q <= 1:
            raise InputError(f"{place}: q_male={q} must be a probability from 0 to 1.")
        if not abs(trend) < 0.5:
            raise InputError(f"{place}: trend_male={trend} must be a fraction, such as 0.025.")
        if table and age != table[-1][0] + 1:
            raise InputError(f"{place}: age {age} follows {table[-1][0]}. Give every age in turn.")
        table.append((age, q, trend))
    ages, deaths, trends = zip(*table, strict=True)
    return TrendTable(ages[0], deaths, trends)


def _has_columns(rows: list[tuple[int, list[str]]]) -> bool:
    return bool(rows) and set(COLUMNS) <= set(rows[0][1])


def _rows(path: Path) -> list[tuple[int, list[str]]]:
    """From the header on. Every number is below 1000, so a comma in one is its decimal mark."""
    sheet = read_sheet(path, Options(spelling=None))
    rows = [
        (line, [cell.lower().replace(",", ".") for cell in cells]) for line, cells in sheet.rows
    ]
    return list(dropwhile(lambda row: not _has_columns([row]), rows))
