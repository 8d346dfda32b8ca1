"""What was read, in words: so that a misread cannot stay silent."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from lifesweep.errors import InputError
from lifesweep.inputs.notices import Notice
from lifesweep.mortality.readers.axes import parse_age
from lifesweep.mortality.readers.layout.columns import Column
from lifesweep.mortality.readers.observed import DAV_BASE_YEAR, Observed
from lifesweep.mortality.readers.plausible import expectancy, oddities
from lifesweep.mortality.readers.series import UNDATED

_HOLDS = {
    "q": "death probabilities q",
    "m": "central death rates m",
    "l": "survivors l",
    "p": "survival probabilities p",
    "deaths": "deaths",
    "exposures": "exposures",
    "rate": "rates, q or m",
    "trend": "a yearly trend",
    "other": "something else",
    None: "not stated",
}
_UNITS = {
    "fraction": "as fractions",
    "percent": "in percent",
    "per_mille": "per 1000",
    "per_10000": "per 10,000",
    "per_100000": "per 100,000",
}
_MOST_LISTED = 40


def account(data: Observed, year: int | None = None, cohort: int | None = None) -> list[Notice]:
    """The line that says how one table was read, and any remarks and warnings."""
    start, rates = data.table(year, cohort)
    q = {age: rate for age, rate in enumerate(rates, start) if not math.isnan(rate)}
    reading = data.reading
    holds = "deaths and exposures" if reading.holds == "deaths" else _HOLDS[reading.holds]
    if reading.holds in ("q", "m", "p"):
        holds += " " + _UNITS[reading.unit or "fraction"]
    facts = [
        holds,
        data.sex or "sex not stated",
        f"ages {min(q)} to {max(q)}" if q else "no rates",
        *_dates(data, year, cohort),
    ]
    years, end = expectancy(q)
    life = f"life expectancy at 65: {years:.2f} years" + f" up to age {end}" * (end is not None)
    where = ", ".join(filter(None, [data.source, reading.place]))
    line = f"Read {where}: {', '.join(facts)}; "
    line += f"{life}." if 65 in q else "no life expectancy at 65, which it lacks."
    notices = [Notice(line), *(Notice(f"{data.source}: {note}") for note in reading.notes)]
    if odd := oddities(q):
        when = "".join(f", {each}" for each in _dates(data, year, cohort)[-1:])
        warning = (
            f"Warning: {data.source}{when} is not plausible as human mortality: {'; '.join(odd)}. "
            "Check its column, measure and unit."
        )
        notices.append(Notice(warning, is_warning=True))
    return notices


@lru_cache(maxsize=1024)
def sweep_account(data: Observed, year: int | None, cohort: int | None) -> tuple[Notice, ...]:
    """`account`, and whether stores may hold results from a misreading of this table."""
    correction = Notice(
        f"{data.source}: earlier releases of lifesweep could misread it, so no result that "
        "they stored is reused.",
        is_correction=True,
    )
    return *account(data, year, cohort), *[correction] * data.reading.was_misread


def account_of_years(data: Observed, years: range | None, cohort: int | None) -> list[Notice]:
    """`account` for a fit, by its last year that has a rate at 65."""
    if UNDATED in data.years and data.trend is None:
        return account(data)
    if data.trend is not None or (cohort is not None and years is None):
        dates = [(years[-1] if years else None, cohort)]
    else:
        held = sorted(t for (x, t), rate in data.cells.items() if x == 65 and not math.isnan(rate))
        held = [t for t in held or sorted({t for _, t in data.cells}) if not years or t in years]
        dates = [(t, None) for t in held[-1:]]
        if data.reading.by_cohort and held and not years:
            dates = [(None, held[-1] - 65)]
    for date in [*dates, (data.years[-1], None)]:
        try:
            return account(data, *date)
        except InputError:  # the fit will say what is wrong with its years
            continue
    return []


def _dates(data: Observed, year: int | None, cohort: int | None) -> list[str]:
    if data.trend is not None:
        held = [f"on its trend from {DAV_BASE_YEAR}"]
    elif UNDATED in data.years:
        return []
    else:
        held = [data.years_held().removeprefix("the ")]
        if " to " not in held[0]:
            return held
    taken = f"taking those born in {cohort}" if year is None else f"taking calendar year {year}"
    return [*held, taken]


def contents(columns: list[Column]) -> Iterator[str]:
    """The lines that list a file's tables, and how each column is understood."""
    yield str(columns[0].block.sheet.path)
    tables: dict[int, list[Column]] = {}
    for column in columns:
        tables.setdefault(column.table, []).append(column)
    for number, table in list(tables.items())[:_MOST_LISTED]:
        first = table[0]
        sheet = first.block.sheet.name
        names = [f"sheet {sheet!r}"] * bool(sheet and not sheet.isdigit())
        names += [key for key in first.keys if key in table[-1].keys]
        names += [repr(first.caption.text[:100])] * (first.caption.text not in ("", sheet))
        yield f"  Table {number}" + f": {', '.join(names)}" * bool(names)
        rows = [
            ("Row" if first.block.lines else "Column", "Header", "Holds", "Sex", "Ages", "Years")
        ]
        rows += _listed(table)
        widths = [max(map(len, each)) for each in zip(*rows, strict=True)]
        for row in rows:
            yield "    " + "  ".join(map(str.ljust, row, widths)).rstrip()
    if len(tables) > _MOST_LISTED:
        yield f"  And tables {_MOST_LISTED + 1} to {len(tables)}. Name a sheet to see fewer."


def _listed(table: list[Column]) -> Iterator[tuple[str, str, str, str, str, str]]:
    """Columns that differ only in their years share a row."""
    for _, each in groupby(table, lambda c: (c.labels, c.sex, c.is_headed_by_year or c.place + 2)):
        run = list(each)
        first, unit = run[0], run[0].unit or run[0].caption.unit
        holds = _HOLDS[first.holds]
        if unit and first.holds in ("q", "m", "rate", None):
            holds += " " + _UNITS[unit]
        rows = [(column, row) for column in run for row in column.rows if row.at(column.place)]
        ages = {parse_age(row.at(column.age_place)) for column, row in rows}
        years = {year for column, row in rows if (year := column.year_of(row))}
        dating = {"birth": " of birth", "generation": " of birth or calendar"}
        yield (
            _span({column.number for column in run}),
            (", ".join(reversed(first.labels)) if run[1:] else first.name)[:60],
            holds + f" ({first.stage})" * bool(first.stage),
            first.sex or "",
            _span({age for age in ages if age is not None}) + " in groups" * first.is_grouped,
            _span(years) + dating.get(first.dating or "", " calendar") if years else "",
        )


def _span(numbers: set[int]) -> str:
    return "-".join(map(str, sorted({min(numbers), max(numbers)}))) if numbers else ""
