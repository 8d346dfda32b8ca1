"""Reading any mortality file. Its content decides the format, never its name or its publisher.

bytes -> sheets of cells -> blocks -> labelled columns -> the chosen ones -> rates by age and year
"""

import math
from collections.abc import Sequence
from pathlib import Path

from lifesweep.errors import InputError
from lifesweep.inputs.text import UNKNOWN, decode, read_bytes
from lifesweep.mortality.readers.choice import COUNTS, Choice, choose
from lifesweep.mortality.readers.counts import divide
from lifesweep.mortality.readers.former import was_misread
from lifesweep.mortality.readers.layout.columns import Column, find_columns
from lifesweep.mortality.readers.measures import Measured, measure, single_ages
from lifesweep.mortality.readers.observed import Observed, Reading
from lifesweep.mortality.readers.options import Doubt, Options
from lifesweep.mortality.readers.series import UNDATED, Cells, Series, read_series
from lifesweep.mortality.readers.sheet import Sheet, split_text
from lifesweep.mortality.readers.words import parse_heading
from lifesweep.mortality.readers.xlsx import is_workbook, one_sheet, read_workbook
from lifesweep.mortality.readers.xtbml import read_xtbml


def read_mortality(paths: Sequence[Path], options: Options, prefer: str = "q") -> Observed:
    """One file, or deaths and exposures in either order.

    `prefer` q, m or deaths, if a file has several. Raises Doubt if an option would settle it.
    """
    return understand(read_all(paths), options, prefer)


def read_all(paths: Sequence[Path]) -> list[list[Column]]:
    """The columns of numbers in each file."""
    if len(paths) > 2:
        raise InputError("Give one file of rates, or two of deaths and exposures, but no more.")
    files = [find_columns(read_sheets(path)) for path in paths]
    for path, columns in zip(paths, files, strict=True):
        if not columns:
            raise InputError(
                f"{path} holds no table of numbers by age. Give it the header age,q, or one such "
                "as year,age,sex,m, and then one row for each age."
            )
    return files


def understand(files: list[list[Column]], options: Options, prefer: str = "q") -> Observed:
    choices = [choose(each, options, "deaths" if files[1:] else prefer) for each in files]
    first = choices[0].columns[0]
    if len(files) == 1 and first.holds == "deaths" and not options.measure:
        choices += _exposures(files[0], first, options)
    by_cohort = any([_is_by_cohort(choice.columns, options) for choice in choices])
    series = [read_series(choice.columns, by_cohort) for choice in choices]
    notes = list(dict.fromkeys(note for choice in choices for note in choice.notes))
    exposures = None
    if len(series) == 2:
        m, exposures = divide(series[0], series[1], options)
        found = Measured("deaths", None, "m", m)
        if series[0].widths:
            found, exposures = single_ages(series[0], found, options), None
    else:
        found = measure(series[0], options)
    if all(map(math.isnan, found.cells.values())):
        raise InputError(f"{series[0].source} has no rate at any age. Check that it is complete.")
    if series[0].widths:
        notes.append("Its age groups were graduated to single ages, keeping each group's q.")
    trend = _trend(files[0], series[0], found, options)
    if trend is not None:
        found = found._replace(cells={(x, UNDATED): q for (x, _), q in found.cells.items()})
    reading = Reading(
        place=_place(files[0], choices[0].columns),
        holds=found.holds,
        unit=found.unit,
        by_cohort=by_cohort,
        notes=tuple(notes),
        was_misread=was_misread(series[0], options, found.holds, found.unit, by_cohort),
    )
    return Observed(
        source=" and ".join(str(each[0].block.sheet.path) for each in files),
        measure=found.measure,
        cells=_by_calendar_year(found.cells, by_cohort),
        sex=next(filter(None, (each.column.sex for each in series)), None),
        options=options,
        trend=trend,
        exposures=exposures and _by_calendar_year(exposures, by_cohort),
        reading=reading,
    )


def read_sheets(path: Path) -> list[Sheet]:
    data = read_bytes(path)
    if is_workbook(data):
        return read_workbook(path, data)
    text = decode(data, path)
    if UNKNOWN in text and text.replace(UNKNOWN, "").isascii() and b"\0" not in data:
        # Windows code pages agree on the no-break space, which pads and groups numbers.
        text = decode(data.replace(b"\xa0", b" "), path)
    is_xml = text.lstrip().startswith("<") and not text.lstrip()[1:].lstrip()[:1].isdigit()
    return read_xtbml(path, text) if is_xml else [split_text(path, text)]


def read_sheet(path: Path, options: Options) -> Sheet:
    """The one sheet of a file, or the one that the options name."""
    return one_sheet(path, read_sheets(path), options)


def _exposures(columns: list[Column], deaths: Column, options: Options) -> list[Choice]:
    """Those in the same file: beside the deaths, or else in a table of their own."""
    found = [c for c in columns if c.holds == COUNTS[1] and c.keys == deaths.keys]
    beside = [c for c in found if c.block.sheet is deaths.block.sheet and c.block is deaths.block]
    same = [c for c in beside if c.labels[1:] == deaths.labels[1:]]
    pool = same or beside or found
    options = options._replace(column=None, sheet=None, sex=deaths.sex or options.sex)
    if not pool:
        return []
    try:
        return [choose(pool, options, COUNTS[1])]
    except Doubt:
        raise InputError(
            f"{deaths.block.sheet.path} has several exposures for these deaths. Keep one."
        ) from None


def _is_by_cohort(columns: list[Column], options: Options) -> bool:
    column = columns[0]
    years = {each.year for each in columns}
    if column.year_place is not None:
        years = {column.year_of(row) for row in column.rows}
    if years == {None}:
        if options.dating:
            asked = options.say("dating", options.dating)
            raise InputError(f"{column.block.sheet.path} names no years. Remove {asked}.")
        return False
    if options.dating or column.dating != "generation":
        return (options.dating or column.dating) == "birth"
    # Survivors are counted along lives, and a generation's table of one year is that generation's.
    if len(years) == 1 or column.holds == "l" or column.falls:
        return len(years) > 1
    raise Doubt(
        f"{column.block.sheet.path} speaks of cohorts or generations, so its years may be years of "
        f"birth or calendar years. Use {options.say('dating', 'birth', 'calendar')}."
    )


def _by_calendar_year(cells: Cells, by_cohort: bool) -> Cells:
    return {(age, year + age): x for (age, year), x in cells.items()} if by_cohort else cells


def _place(columns: list[Column], chosen: list[Column]) -> str:
    """Where in the file, in words."""
    first = chosen[0]
    sheets = list(dict.fromkeys(column.block.sheet.name for column in chosen))
    parts = list(first.keys)
    if len(sheets) == 1 and sheets[0] and not sheets[0].isdigit():
        parts.insert(0, f"sheet {sheets[0]!r}")
    elif len({c.table for c in chosen}) == 1 and columns[-1].table > 1 and not parts:
        parts.append(f"table {first.table}")
    numbers = sorted({column.number for column in chosen})
    kind = "row" if first.block.lines else "column"
    if len(numbers) > 1:
        parts.append(f"{kind}s {numbers[0]} to {numbers[-1]}")
    elif first.caption.content is None:
        parts.append(f"{kind} {first.number}" + f" ({first.name!r})" * bool(first.name))
    return ", ".join(parts)


def _trend(
    columns: list[Column], series: Series, found: Measured, options: Options
) -> dict[int, float] | None:
    """By age, the yearly rate of decline, from a column such as DAV 2004 R's trend_male."""
    column = series.column
    if column.year_place is not None or series.columns[1:] or found.holds != "q" or series.widths:
        return None
    for each in columns:
        is_beside = each.block is column.block and each.holds == "trend"
        headings = [parse_heading(label) for label in each.labels] if is_beside else []
        if column.sex and any((h.role, h.sex) == ("trend", column.sex) for h in headings):
            cells = read_series([each], False).numbers(options, each.unit, small=True)
            if any(trend >= 0.5 for trend in cells.values()):
                raise InputError(f"{series.source}: the trend must be a fraction, such as 0.025.")
            return {age: trend for (age, _), trend in cells.items()}
    return None
