"""From what a file holds to rates, q or m, in fractions."""

import math
from statistics import median

from lifesweep.errors import InputError
from lifesweep.mortality.readers.options import Options
from lifesweep.mortality.readers.series import UNDATED, Cells, Series, in_year

_HMD_HEADER = ["year", "age", "female", "male", "total"]
_MOST_M = 50  # a handful of lives at the oldest ages can give an m of well above 1


def to_rates(series: Series, options: Options) -> tuple[str, Cells]:
    """The measure, q or m, and its cells."""
    holds = series.column.holds
    if holds == "rate" and _has_hmd_layout(series):
        young = [value for (age, _), value in series.cells.items() if age <= 80]
        holds = "deaths" if any(value > 1 for value in young) else "m"
    if holds in ("deaths", "exposures"):
        second = "the two files together" if "--" in options.say("x", "") else None
        raise InputError(
            f"{series.source} holds counts, not death rates. Deaths and exposures give rates only "
            f"as a pair: use {second or options.say('exposures', 'THE_OTHER_FILE')}."
        )
    if holds == "rate":
        raise InputError(
            f"{series.source} does not say whether it holds q (the chance of dying within a year), "
            f"m (the central death rate) or l (survivors). Use "
            f"{options.say('measure', 'q', 'm', 'l')}."
        )
    if holds == "l":
        return "q", _from_survivors(series, options)
    _require_fractions(series, holds, options)
    return holds, series.cells


def divide(first: Series, second: Series) -> Cells:
    """m, from deaths and exposures in either order. It is missing where nobody was exposed."""
    both = f"{first.source} and {second.source}"
    held = [first.column.holds, second.column.holds]
    totals = [sum(v for v in each.cells.values() if v > 0) for each in (first, second)]
    deaths, exposures = (first, second) if totals[0] < totals[1] else (second, first)
    # Untitled files are told apart by size: far fewer die in a year than live through it.
    unclear = "rate" in held and not 1e-4 < min(totals) / (max(totals) or 1) < 0.7
    if held in (["deaths", "exposures"], ["exposures", "deaths"]):
        deaths, exposures = (first, second) if held[0] == "deaths" else (second, first)
    elif (
        unclear
        or deaths.column.holds not in ("deaths", "rate")
        or exposures.column.holds not in ("exposures", "rate")
        or not any(value > 6 for value in deaths.cells.values())
    ):
        raise InputError(
            f"{both} are not one file of deaths and one of exposures. Give such a pair, with "
            "their title lines or with columns headed deaths and exposures, or one file of rates."
        )
    if len(places := {_population(deaths), _population(exposures)} - {""}) > 1:
        raise InputError(f"{both} are for {' and '.join(sorted(places))}. Give one population's.")
    if len({deaths.column.sex, exposures.column.sex} - {None}) > 1:
        raise InputError(f"{both} are for different sexes. Give the two files of one sex.")
    if odd := deaths.cells.keys() ^ exposures.cells.keys():
        age, year = min(odd)
        raise InputError(
            f"Only one of {both} has age {age}{in_year(year)}. Give two whole files of the same "
            "release."
        )
    return {
        key: deaths.cells[key] / lived if lived > 0 else math.nan
        for key, lived in exposures.cells.items()
    }


def _population(series: Series) -> str:
    """The country that opens an HMD title."""
    title = series.layout.title.lower()
    for words in ("deaths (", "exposure to risk ("):
        if words in title:
            return " ".join(title.partition(words)[0].replace(",", " ").split()).title()
    return ""


def _has_hmd_layout(series: Series) -> bool:
    """The HMD publishes m in these columns, with an open last age, but never q."""
    layout = series.layout
    oldest = max(age for age, _ in series.cells)
    return (
        [name.lower() for name in layout.names] == _HMD_HEADER
        and any(row.at(1) == "110+" for row in layout.rows)
        and any(value != 1 for (age, _), value in series.cells.items() if age == oldest)
    )


def _from_survivors(series: Series, options: Options) -> Cells:
    """q = 1 - l(x + 1) / l(x), so the last age has none."""
    q = {}
    for (age, year), alive in series.cells.items():
        later = series.cells.get((age + 1, year + (series.by_cohort and year != UNDATED)))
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


def _lightest(age: int) -> float:
    """Several times below the death rates of even the longest-lived annuitants."""
    return 4e-4 * math.exp(0.09 * (age - 60))


def _require_fractions(series: Series, holds: str, options: Options) -> None:
    unit, cells = series.column.unit, series.cells
    remedy = options.say("unit", *(u for u in ("percent", "per_mille", "per_100000") if u != unit))
    for (age, year), value in cells.items():
        if value > (1 if holds == "q" or age < 80 else _MOST_M):
            raise InputError(
                f"{series.source}: {holds} = {value:g} at age {age}{in_year(year)} is too large. "
                f"Correct it or, if the rates are percent or per mille, use {remedy}."
            )
    for youngest, oldest, limit in ((5, 50, 0.15), (51, 150, 3)):
        rates = [v for (age, _), v in cells.items() if youngest <= age <= oldest and v > 0]
        if unit is None and rates and median(rates) > limit:
            raise InputError(
                f"{series.source}: {holds} is typically {median(rates):.2g} from age {youngest}, "
                f"which suggests percent or per mille. Use {remedy}, or confirm with "
                f"{options.say('unit', 'fraction')}."
            )
    adults = [v / _lightest(age) for (age, _), v in cells.items() if age >= 30 and v > 0]
    if unit not in (None, "fraction") and adults and median(adults) < 1:
        raise InputError(
            f"{series.source}: in {unit}, {holds} would be far below any population's. "
            f"Check the unit in the header, the title or {options.say('unit', unit)}."
        )
