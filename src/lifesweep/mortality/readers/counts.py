"""Death rates from deaths and exposures."""

import math
from statistics import median

from lifesweep.errors import InputError
from lifesweep.mortality.readers.measures import holds_of
from lifesweep.mortality.readers.options import Options
from lifesweep.mortality.readers.series import Cells, Series, in_year

_MOST_TYPICAL_M = 0.7  # up to age 90


def divide(first: Series, second: Series, options: Options) -> tuple[Cells, Cells]:
    """m and the exposures, from the two in either order. m is missing where nobody was exposed."""
    both = " and ".join(dict.fromkeys([first.source, second.source]))
    if options.unit:
        raise InputError(f"{both}: counts have no {options.say('unit', options.unit)}.")
    held = [_label(each, options) for each in (first, second)]
    counts = [each.numbers(options) for each in (first, second)]
    totals = [sum(value for value in each.values() if value > 0) for each in counts]
    is_stated = set(held) == {"deaths", "exposures"}
    # Untitled files are told apart by size: far fewer die in a year than live through it.
    order = 1 if (held[0] == "deaths" if is_stated else totals[0] < totals[1]) else -1
    (deaths, exposures), held = counts[::order], held[::order]
    if not is_stated and (
        not 1e-4 < min(totals) / (max(totals) or 1) < 0.7
        or held[0] not in ("deaths", None)
        or held[1] not in ("exposures", None)
        or not any(value > 6 for value in deaths.values())
    ):
        raise InputError(
            f"{both} are not one file of deaths and one of exposures. Give such a pair, with "
            "their title lines or with columns headed deaths and exposures, or one file of rates."
        )
    if len(places := {_population(first), _population(second)} - {""}) > 1:
        raise InputError(f"{both} are for {' and '.join(sorted(places))}. Give one population's.")
    if len({first.column.sex, second.column.sex} - {None}) > 1:
        raise InputError(f"{both} are for different sexes. Give the two files of one sex.")
    if odd := deaths.keys() ^ exposures.keys():
        age, year = min(odd)
        raise InputError(
            f"Only one of {both} has age {age}{in_year(year)}. Give two whole files of the same "
            "release."
        )
    m = {key: deaths[key] / lived if lived > 0 else math.nan for key, lived in exposures.items()}
    adults = [rate for (age, _), rate in m.items() if 5 <= age <= 90 and rate > 0]
    if adults and median(adults) > _MOST_TYPICAL_M:
        raise InputError(
            f"{both}: deaths are typically {median(adults):.2g} times the exposures. Give both as "
            "they were counted, and not in thousands."
        )
    return m, exposures


def _label(series: Series, options: Options) -> str | None:
    """What it holds, if its own labels or the options say."""
    return holds_of(series, options) if series.column.is_firm or options.measure else None


def _population(series: Series) -> str:
    """The country that opens a title such as "Japan, Deaths (period 1x1)"."""
    title = " ".join(series.column.block.title).lower()
    for words in ("deaths (", "exposure to risk ("):
        if words in title:
            return " ".join(title.partition(words)[0].replace(",", " ").split()).title()
    return ""
