"""From what a file holds to rates, q or m, in fractions and by single ages."""

import math
import re
from statistics import median
from typing import NamedTuple

from lifesweep.errors import InputError
from lifesweep.mortality.readers.groups import graduate
from lifesweep.mortality.readers.options import PER, Doubt, Options
from lifesweep.mortality.readers.plausible import lightest
from lifesweep.mortality.readers.series import Cells, Series, in_year
from lifesweep.mortality.readers.words import MEASURES, plain, years_spanned

_LIGHTEST_GROUPS = 6  # times `lightest`: a fifth of the rates of a rich country's men
_MOST_M = 50  # a handful of lives at the oldest ages can give an m of well above 1
# The Society of Actuaries' formats hold lapse rates, improvement scales and much else.
_MORTALITY = re.compile("^$|mortality|life|cso|cet")
_OTHER = re.compile("projection|scale|improvement|factor")
_ABRIDGED = re.compile(
    r"abridg|abrevia|abr.?g|abgek|5x[15]|group|grp|interval|(?<![a-z0-9])[n5] ?q"
)


class Measured(NamedTuple):
    holds: str  # what the file has
    unit: str | None
    measure: str  # q or m
    cells: Cells


def measure(series: Series, options: Options) -> Measured:
    holds = holds_of(series, options)
    pair = options.say("exposures", "THE_OTHER_FILE")
    pair = "the two files together" if pair.startswith("--") else pair
    if holds in ("deaths", "exposures"):
        raise InputError(
            f"{series.source} holds counts, not death rates. Deaths and exposures give rates only "
            f"as a pair: use {pair}, or columns headed deaths and exposures. Exposures must be "
            "central: initial ones less half the deaths."
        )
    if holds is None:
        choices = ("l",) if series.column.falls else ("q", "m")
        may_count = max(series.column.sample.values(), default=0) > 100
        raise Doubt(
            f"{series.source} does not say whether it holds q (the chance of dying within a year), "
            f"m (the central death rate) or l (survivors). Use {options.say('measure', *choices)}."
            + f" If it holds deaths or exposures, use {pair} instead."
            * may_count
        )
    if (span := max(map(years_spanned, series.column.labels), default=1)) > 1 and not series.widths:
        raise InputError(
            f"{series.source}: {series.column.name!r} is a chance over {span} years, at single "
            "ages. Give the chances over one year, or the survivors."
        )
    if holds == "l":
        unit, cells = None, _from_survivors(series, options)
    else:
        unit, cells = _in_fractions(series, holds, options)
    found = Measured(holds, unit, "m" if holds == "m" else "q", cells)
    return single_ages(series, found, options) if series.widths else found


def holds_of(series: Series, options: Options) -> str | None:
    """One of MEASURES, from the labels, the options and the values. None if they leave it open."""
    column, content = series.column, series.column.caption.content
    if content is not None and (_OTHER.search(content) or not _MORTALITY.search(content)):
        raise InputError(
            f"{series.source} holds {content!r}, not death rates. Give a mortality table."
        )
    # An m for each group is how to say that its rate is a yearly one.
    is_yearly = series.widths and (column.holds, options.measure) == ("q", "m")
    if column.is_firm and options.measure not in (None, column.holds) and not is_yearly:
        raise InputError(
            f"{series.source} holds {column.holds}, which does not agree with "
            f"{options.say('measure', options.measure)}. Remove that, or correct the header."
        )
    if options.measure or column.is_firm:
        return options.measure or column.holds
    if column.holds in MEASURES:
        return column.holds
    first = next(iter(column.sample.values()), 0)
    if column.falls and len(column.sample) > 10 and first >= 1000 and math.log10(first) % 1 == 0:
        return "l"
    if _has_hmd_layout(series):
        return "deaths" if any(v > 1 for age, v in column.sample.items() if age <= 80) else "m"
    return None


def _has_hmd_layout(series: Series) -> bool:
    """The HMD publishes m in these columns, with an open last age, but never q."""
    column = series.column
    header = [cell.lower() for row in column.block.header[-1:] for cell in row if cell]
    oldest = [row.at(column.place) for row in column.rows if row.at(column.age_place) == "110+"]
    is_q = all(re.fullmatch(r"1([.,]0*)?", cell) for cell in oldest)
    return header == ["year", "age", "female", "male", "total"] and not is_q


def _survivors(series: Series, options: Options) -> Cells:
    try:
        return series.numbers(options)
    except Doubt:
        # Only thousands make sense of a radix written 100,000 or 100.000 that falls to 950. If the
        # survivors never fall below 1,000, either reading gives the same q.
        marks = {cell[-4] for row in series.cells if len(cell := row.at(0)) > 4}
        if len(marks) != 1:
            raise
        decimal = "point" if marks == {","} else "comma"
        cells = series.numbers(options._replace(decimal=decimal))
        # With decimals, 1.250 before 1 would seem to be a fall from 1250.
        steps = ((alive, cells.get((age + 1, year), alive)) for (age, year), alive in cells.items())
        if any(later > alive or 0 < later < alive / 50 for alive, later in steps):
            raise
        return cells


def _from_survivors(series: Series, options: Options) -> Cells:
    """q = 1 - l(x + 1) / l(x), so the last age has none."""
    cells, q = _survivors(series, options), {}
    for (age, year), alive in cells.items():
        later = cells.get((age + series.widths.get((age, year), 1), year))
        if later is not None and later > alive:
            raise InputError(
                f"{series.source}: the survivors rise from {alive:g} at age {age}{in_year(year)} "
                f"to {later:g}. Correct them, or check {options.say('measure', 'l')}."
            )
        if later is not None and alive != 0:
            q[age, year] = 1 - later / alive
    if not q:
        raise InputError(f"{series.source} needs the survivors at two ages or more. Add ages.")
    return q


def _in_fractions(series: Series, holds: str, options: Options) -> tuple[str | None, Cells]:
    column = series.column

    def read(unit: str | None) -> Cells:
        cells = series.numbers(options, unit, small=PER[unit or "fraction"] <= 1000 and is_small)
        return {key: 1 - p for key, p in cells.items()} if holds == "p" else cells

    def fault(unit: str | None, cells: Cells) -> str | None:
        # A group's q is for several years.
        widths = {} if holds == "m" else series.widths
        return _fault(cells, widths, "m" if holds == "m" else "q", unit)

    unit = options.unit or column.unit or column.caption.unit
    is_small = column.is_firm or unit is not None or column.caption.content is not None
    if column.caption.is_scaled and options.unit is None:
        raise Doubt(
            f"{series.source} has a ScalingFactor, so its unit is in doubt. Name it with "
            f"{options.say('unit', 'fraction', 'per_mille')}."
        )
    if column.unit not in (None, unit) and not fault(column.unit, read(column.unit)):
        raise InputError(
            f"{series.source} says that its unit is {column.unit}, which does not agree with "
            f"{options.say('unit', unit)}. Remove that, or correct the file."
        )
    if not (problem := fault(unit, cells := read(unit))):
        return unit, cells
    if column.falls and not column.is_firm:
        raise Doubt(
            f"{series.source}: its numbers fall with age, as no death rates do. If they are "
            f"survivors, use {options.say('measure', 'l')}."
        )
    trials = {other: read(other) for other in PER if other != unit}
    fitting = {other: each for other, each in trials.items() if not fault(other, each)}
    if unit is None and "typically" in problem:
        fitting["fraction"] = cells
    if not fitting or column.falls:
        raise InputError(f"{series.source}: {problem}. No unit would explain that: correct it.")
    offered = sorted(fitting, key=lambda other: _oddness(fitting[other]))
    key = min(cells, key=lambda key: (math.isnan(cells[key]), abs(key[0] - 65), -key[1]))
    raise Doubt(
        f"{series.source}: {problem}. Check the unit, and use {options.say('unit', *offered)}, "
        f"which makes it {' or '.join(f'{fitting[other][key]:.3g}' for other in offered)} at age "
        f"{key[0]}."
    )


def _fault(
    cells: Cells, widths: dict[tuple[int, int], int], holds: str, unit: str | None
) -> str | None:
    """Why these cannot be human death rates in this unit."""
    for (age, year), value in cells.items():
        if value < 0 or value > (1 if holds == "q" or age < 80 else _MOST_M):
            return f"{holds} = {value:g} at age {age}{in_year(year)} is too large"
    yearly = [(key[0], v / widths.get(key, 1)) for key, v in cells.items() if v > 0]
    for youngest, oldest, limit in ((5, 50, 0.15), (51, 150, 3)):
        rates = [rate for age, rate in yearly if youngest <= age <= oldest]
        if unit is None and rates and median(rates) > limit:
            return f"{holds} is typically {median(rates):.2g} from age {youngest}"
    adults = [rate / lightest(age) for age, rate in yearly if age >= 30]
    if unit not in (None, "fraction") and adults and median(adults) < 1:
        return f"in {unit}, {holds} would be far below any population's"
    return None


def _oddness(cells: Cells) -> float:
    """How far the rates are from a rich country's, in logs."""
    ratios = [
        value / (20 * lightest(max(age, 20))) for (age, _), value in cells.items() if value > 0
    ]
    return abs(math.log(median(ratios))) if ratios else 0


def single_ages(series: Series, found: Measured, options: Options) -> Measured:
    """Groups of ages graduated. One with a q of 1 counts as its first age, as an open one does."""
    if found.holds in ("q", "p") and options.measure is None:
        _require_groups(series, found.cells, options)
    years: dict[int, dict[range, float]] = {}
    for (age, year), rate in sorted(found.cells.items()):
        width = series.widths.get((age, year), 1)
        if found.measure == "m":
            years.setdefault(year, {})[range(age, age + width)] = rate * width
        elif rate != 1:
            years.setdefault(year, {})[range(age, age + width)] = -math.log1p(-rate)
    cells = dict(found.cells)
    for year, hazards in years.items():
        wide = {age for ages in hazards if len(ages) > 1 for age in ages}
        # What follows the last group is an open one, whose rate is that of much greater ages.
        hazards = {ages: h for ages, h in hazards.items() if ages[0] <= max(wide, default=-1)}
        for age, m in graduate(list(hazards), list(hazards.values())).items():
            if age in wide:
                cells[age, year] = m if found.measure == "m" else -math.expm1(-m)
    return found._replace(cells=cells)


def _require_groups(series: Series, cells: Cells, options: Options) -> None:
    """A q beside a group may be that of the whole group, or of one year within it."""
    column = series.column
    text = plain(" ".join([*column.caption.lines, *map(" ".join, column.block.header)]))
    is_classic = {x: series.widths.get((x, series.keys[0][1])) for x in (0, 1, 5)} == {
        0: None,
        1: 4,
        5: 5,
    }
    old = [
        -math.log1p(-cells[key]) / width / lightest(key[0] + width // 2)
        for key, width in series.widths.items()
        if key[0] >= 60 and 0 < cells[key] < 1
    ]
    is_light = bool(old) and median(old) < _LIGHTEST_GROUPS
    if is_light or not (series.is_stated or is_classic or _ABRIDGED.search(text)):
        raise Doubt(
            f"{series.source} has a rate for every few ages, and does not say for how long. Use "
            f"{options.say('measure', 'q')} if it is the chance of dying before the next row's "
            f"age, or {options.say('measure', 'm')} if it is a yearly rate for all ages up to that."
        )
