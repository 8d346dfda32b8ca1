"""Which column of a table to read, and what it holds."""

import re
from typing import NamedTuple

from lifesweep.errors import InputError
from lifesweep.mortality.readers.layout import KEYS, Layout
from lifesweep.mortality.readers.options import Options
from lifesweep.mortality.readers.words import plain, sex_in, unit_in

_HMD_TITLE = re.compile(r"(death rates|deaths|exposure to risk)\W*\((period|cohort)")
_HMD_HOLDS = {"death rates": "m", "deaths": "deaths", "exposure to risk": "exposures"}
_VALUES = ("q", "m", "l", "deaths", "exposures", "rate")


class Column(NamedTuple):
    place: int
    holds: str  # one of _VALUES; "rate" if the file does not say
    sex: str | None
    unit: str | None


def choose_column(layout: Layout, options: Options, prefer: str) -> Column:
    """Of several measures, `prefer` is taken unless the options name another."""
    columns = _of_sex(layout, _candidates(layout, options), options)
    wanted = options.measure or prefer
    for holds in (wanted, *_VALUES):
        if found := [column for column in columns if column.holds == holds]:
            break
    if len(found) > 1 and holds == "l":
        # Life tables have both lx, the survivors, and Lx, the years that they live.
        found = [column for column in found if layout.names[column.place][0] == "l"] or found
    if len(found) > 1:
        raise _which_column(layout, found, options)
    (column,) = found
    if options.measure and column.holds == "rate":
        column = column._replace(holds=options.measure)
    if options.measure and column.holds != options.measure:
        raise InputError(
            f"{layout.sheet.path} holds {column.holds}, which does not agree with "
            f"{options.say('measure', options.measure)}. Remove that, or correct the header."
        )
    if options.unit and column.unit not in (None, options.unit):
        raise InputError(
            f"{layout.sheet.path} says that its unit is {column.unit}, which does not agree with "
            f"{options.say('unit', options.unit)}. Remove that, or correct the file."
        )
    return column._replace(unit=options.unit or column.unit)


def choose_sex(layout: Layout, held: set[str], options: Options) -> str:
    if options.sex in held or (options.sex is None and len(held) == 1):
        return options.sex or next(iter(held))
    problem = f"has no {options.sex} rates" if options.sex else "holds more than one sex"
    remedy = options.say("sex", *sorted(held))
    raise InputError(f"{layout.sheet.path} {problem}. Use {remedy}.")


def _candidates(layout: Layout, options: Options) -> list[Column]:
    stated = _HMD_TITLE.search(plain(layout.title))
    unnamed = _HMD_HOLDS[stated[1]] if stated else "rate"
    sex = sex_in(layout.title) if layout.find("sex") is None else None
    # A title's "per cent" is more often about interest than about mortality.
    unit = None if "interest" in layout.title.lower() else unit_in(layout.title)
    columns = [
        Column(n, role if role in _VALUES[:-1] else unnamed, own_sex or sex, own_unit or unit)
        for n, (role, own_sex, own_unit) in enumerate(layout.headings)
        if role not in KEYS and layout.names[n]
    ]
    if options.column is not None:
        name = options.column.casefold()
        found = [column for column in columns if layout.names[column.place].casefold() == name]
        found = found or [column for column in columns if str(column.place + 1) == name]
    else:
        found = [column for column in columns if layout.headings[column.place].role in _VALUES]
        found = found or (columns if len(columns) == 1 else [])
    if not found:
        raise _which_column(layout, columns, options)
    return found


def _of_sex(layout: Layout, columns: list[Column], options: Options) -> list[Column]:
    held = {column.sex for column in columns if column.sex}
    if not held or (options.sex is None and len(held) == 1):
        return columns
    sex = choose_sex(layout, held, options)
    return [column for column in columns if column.sex == sex]


def _which_column(layout: Layout, columns: list[Column], options: Options) -> InputError:
    if not columns:
        return InputError(f"{layout.sheet.path} has no column of rates. Add one, headed q or m.")
    listed = ", ".join(f"{c.place + 1} ({layout.names[c.place]!r})" for c in columns[:12])
    return InputError(
        f"{layout.sheet.path}: which column holds the rates? It has {listed}. Choose by number "
        f"or name, as in {options.say('column', columns[0].place + 1)}."
    )
