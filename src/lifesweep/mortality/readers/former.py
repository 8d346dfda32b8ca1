"""Whether a release that knew headers of one row only took other rates from the same file.

A scenario is known by its file's contents, so a store would go on reusing what such a release
computed from the wrong rates. Scenarios for which `was_misread` holds get another id. Where those
releases refused a file, either answer will do. What this module says they did must never change.
"""

from itertools import takewhile

from lifesweep.mortality.readers.axes import parse_year
from lifesweep.mortality.readers.layout.captions import HOLDS, STATED
from lifesweep.mortality.readers.options import Options
from lifesweep.mortality.readers.series import Series
from lifesweep.mortality.readers.sheet import TOP
from lifesweep.mortality.readers.words import (
    KEYS,
    Heading,
    is_number,
    parse_heading,
    plain,
    sexes_in,
    unit_in,
    years_later,
)

_VALUES = ("q", "m", "l", "deaths", "exposures", "rate")
_UNITS = ("percent", "per_mille", "per_100000")


def was_misread(
    series: Series, options: Options, holds: str, unit: str | None, by_cohort: bool
) -> bool:
    column, sheet = series.column, series.column.block.sheet
    above = list(takewhile(lambda row: row is not column.block.rows[0], sheet.rows[:TOP]))
    for row in above:
        # These they took for Destatis's columns of q, and numbered among themselves.
        german = [c for c, x in enumerate(row.cells) if x.lower().startswith("sterbewahrsch")]
        if german and not row.at(0) and "age" not in _roles(row.cells):
            return column.place not in german or options.column is not None
    headers = [r.cells for r in above if "age" in _roles(r.cells) and sum(map(bool, r.cells)) > 1]
    if not headers or series.widths or column.block.lines or column.keys:
        return False
    names = headers[-1]
    start = next(n for n, row in enumerate(above) if row.cells is names)
    if any(is_number(cell) for row in above[start + 1 :] for cell in row.cells):
        return False
    title = " ".join(cell for row in above[:start] if row.cells != names for cell in row.cells)
    roles, years = _roles(names), [c for c, name in enumerate(names) if parse_year(name)]
    is_matrix = len(years) > 1 and "year" not in roles
    place = _column(names, title, options)
    if is_matrix:
        place = column.place if column.place in years else years[0]
    if place is None:
        return False
    stated = STATED.search(plain(title))
    unnamed = HOLDS[stated[1]] if stated else "q" if column.caption.content is not None else None
    held = roles[place] if roles[place] in _VALUES[:-1] else unnamed or options.measure
    if held is None:
        return False
    units = [parse_heading(row.at(place)).unit for row in above[start:]]
    units.append(None if "interest" in title.lower() else unit_in(title))
    scale = options.unit or next((x for x in units if x in _UNITS), "fraction")
    is_birth = ("cohort" in roles and "year" not in roles) or "(cohort" in plain(title)
    ages = [c for c, role in enumerate(roles) if role == "age"]
    return (
        place != column.place
        or column.age_place not in ages[:1] + [c for c in ages if c < place]
        or any(map(years_later, column.labels))
        or (held != holds and holds != "deaths")
        or (holds in ("q", "m") and scale != (unit or "fraction"))
        or (is_birth != by_cohort and (is_matrix or len({year for _, year in series.keys}) > 1))
    )


def _heading(name: str, names: list[str]) -> Heading:
    if name.lower() in ("m", "f") and {"m", "f"} <= set(map(str.lower, names)):
        name = "male" if name.lower() == "m" else "female"
    heading = parse_heading(name)
    return heading if heading.is_exact else heading._replace(role=None)


def _roles(names: list[str]) -> list[str | None]:
    return [_heading(name, names).role for name in names]


def _column(names: list[str], title: str, options: Options) -> int | None:
    """By name before number; or else the one of the sex and the first measure."""
    roles = _roles(names)
    places = [c for c, name in enumerate(names) if name and roles[c] not in KEYS]
    if options.column is not None:
        found = [c for c in places if names[c].casefold() == options.column.casefold()]
        found = found or [c for c in places if str(c + 1) == options.column]
    else:
        found = [c for c in places if roles[c] in _VALUES] or (places if len(places) == 1 else [])
    titled = named.pop() if len(named := sexes_in(title)) == 1 and "sex" not in roles else None
    sexes = {c: _heading(names[c], names).sex or titled for c in found}
    if (held := set(sexes.values()) - {None}) and (options.sex or len(held) > 1):
        found = [c for c in found if options.sex and sexes[c] == options.sex]
    for wanted in (options.measure or "q", *_VALUES):
        if same := [c for c in found if (roles[c] if roles[c] in _VALUES else "rate") == wanted]:
            same = [c for c in same if wanted == "l" and names[c][0] == "l"] or same
            return same[0] if len(same) == 1 else None
    return None
