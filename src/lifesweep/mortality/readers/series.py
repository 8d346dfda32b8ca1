"""One column of a table, by age and year."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from lifesweep.errors import InputError
from lifesweep.mortality.readers.columns import Column, choose_sex
from lifesweep.mortality.readers.layout import Layout
from lifesweep.mortality.readers.numbers import read_numbers
from lifesweep.mortality.readers.options import PER, Options
from lifesweep.mortality.readers.sheet import Row
from lifesweep.mortality.readers.words import parse_age, parse_sex, parse_year, plain

Key = TypeVar("Key")
UNDATED = 0  # the year of a table that names none
Cells = dict[tuple[int, int], float]  # by age and calendar year; NaN where missing


class Series(NamedTuple):
    layout: Layout
    column: Column
    cells: Cells
    by_cohort: bool

    @property
    def source(self) -> str:
        return str(self.layout.sheet.path)


def read_series(layout: Layout, column: Column, options: Options) -> Series:
    rows = layout.rows
    if (place := layout.find("sex")) is not None:
        sexes = _keys(layout, rows, place, parse_sex, "a sex. Write male, female or total")
        column = column._replace(sex=choose_sex(layout, set(sexes), options))
        rows = [row for row, sex in zip(rows, sexes, strict=True) if sex == column.sex]
    # Tables that stand side by side each have their own ages.
    places = [n for n, heading in enumerate(layout.headings) if heading.role == "age"]
    place = max((n for n in places if n < column.place), default=places[0])
    ages = _keys(layout, rows, place, parse_age, "one whole age. Give a row for each single age")

    dated = layout.find("year") if layout.find("year") is not None else layout.find("cohort")
    by_cohort = dated is not None and (
        dated == layout.find("cohort") or "(cohort" in plain(layout.title)
    )
    years = [UNDATED] * len(rows)
    if dated is not None:
        years = _keys(layout, rows, dated, parse_year, "one year. Write it as in 2007")
    _require_whole(layout, rows, ages, years, by_cohort)

    is_rate = column.holds in ("q", "m", "rate")
    per = PER[column.unit or "fraction"] if is_rate else 1
    small = is_rate and per <= 1000 and (column.holds != "rate" or column.unit is not None)
    values = read_numbers(layout.sheet, rows, column.place, options, per, small)
    keys = [(age, year + age * by_cohort) for age, year in zip(ages, years, strict=True)]
    return Series(layout, column, dict(zip(keys, values, strict=True)), by_cohort)


def _keys(
    layout: Layout, rows: list[Row], place: int, parse: Callable[[str], Key | None], wanted: str
) -> list[Key]:
    keys = []
    for row in rows:
        if (key := parse(row.at(place))) is None:
            raise InputError(f"{layout.sheet.place(row)}: {row.at(place)[:40]!r} is not {wanted}.")
        keys.append(key)
    return keys


def _require_whole(
    layout: Layout, rows: list[Row], ages: list[int], years: list[int], by_cohort: bool
) -> None:
    """Refuse a repeated row, a gap in the ages, and a last year that stops short."""
    seen: dict[int, set[int]] = {}
    for row, age, year in zip(rows, ages, years, strict=True):
        if age in seen.setdefault(year, set()):
            raise InputError(
                f"{layout.sheet.place(row)}: age {age}{in_year(year)} is repeated. Keep one row, "
                "or tell them apart with a column headed sex or year."
            )
        seen[year].add(age)
    for year, held in seen.items():
        if gaps := set(range(min(held), max(held))) - held:
            raise InputError(
                f"{layout.sheet.path} has a gap: no row for age {min(gaps)}{in_year(year)}. Gaps "
                "are never filled in, so give every single age."
            )
    *earlier, last = (max(held) for held in seen.values())
    if len(set(earlier)) == 1 and last < earlier[0] and not by_cohort:
        raise InputError(
            f"{layout.sheet.path} seems cut off: {years[-1]} ends at age {last}, and the other "
            f"years at {earlier[0]}. Get the file again, or remove that year's rows."
        )


def in_year(year: int) -> str:
    return "" if year == UNDATED else f" in {year}"
