"""Ages and years, as tables write them."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

_YEARS = r"(?: ?(?:jahren?|jahre?|years?|yrs?|ans?|a\wos?|anni|jaar|\wr|歳)(?: old)?)?"
_AGE = re.compile(
    rf"(?:ages?[ _.]?|alter |[xy])?(?P<first>[0-9]{{1,3}})(?:[.,]0+)?{_YEARS}"
    rf"(?:(?: ?(?:[-\u2010-\u2014\ufffd]+|to|bis(?: unter)?) ?| \w )(?P<last>[0-9]{{1,3}}){_YEARS}"
    rf"| ?(?P<open>\+|plus|以上|(?:and|or|&|und|u\.|et|ou|y|e) (?:over|older|above|more|mehr|"
    rf".?lter|plus|m.s|oltre)){_YEARS})?\*{{0,2}}"
)
_OPEN = re.compile(r"(?:y_ge|>= ?|≥ ?)([0-9]{1,3})")
_INFANT = re.compile(rf"(?:y_lt|< ?|under |less than |unter )1{_YEARS}")
_INTERVAL = re.compile(r"\[([0-9]{1,3}) ?[,;] ?([0-9]{1,3}) ?[)\[\]]")
_YEAR = re.compile(r"([12][,.' ]?[0-9]{3})(?:[.,]0+)?")
_DATE = re.compile(
    r"(?<![0-9.,])(1[6-9][0-9]{2}|2[0-2][0-9]{2})"
    r"(?:-[01][0-9]-[0-3][0-9](?: 00:00:00)?| ?(?:[-/\u2013\ufffd]|to) ?([0-9]{4}|[0-9]{2}))?"
    r"(?![0-9])"
)
_WIDEST_GROUP = 10


class Ages(NamedTuple):
    """One age or a group. Whether `last` belongs to the group shows only from the next one."""

    first: int
    last: int | None = None
    is_open: bool = False


@lru_cache(maxsize=4096)
def parse_ages(cell: str) -> Ages | None:
    text = _whole(cell).lower()
    if found := _AGE.fullmatch(text):
        last = int(found["last"]) if found["last"] else None
        ages = Ages(int(found["first"]), last, bool(found["open"]))
    elif found := _INTERVAL.fullmatch(text):
        ages = Ages(int(found[1]), int(found[2]))
    elif found := _OPEN.fullmatch(text):
        ages = Ages(int(found[1]), None, True)
    else:
        return Ages(0) if _INFANT.fullmatch(text) else None
    return ages if ages.first <= (ages.first if ages.last is None else ages.last) <= 150 else None


def _whole(cell: str) -> str:
    """65 for 6.5E+01, as numpy and spreadsheets may write it."""
    if re.fullmatch(r"[0-9]([.,][0-9]*)?[eE]\+?0*[0-3]", cell):
        number = float(cell.replace(",", "."))
        return str(int(number)) if number.is_integer() else cell
    return cell


def parse_age(cell: str) -> int | None:
    """A group, such as 65-69 or 110+, counts as its first age."""
    return ages.first if (ages := parse_ages(cell)) else None


def run_of_ages(cells: Sequence[str]) -> list[int]:
    """As many of the first cells as go up by years, or as the groups of an abridged table do."""
    run: list[int] = []
    for cell in cells:
        age = parse_age(cell)
        if age is None or (run and age != run[-1] + 1 and not is_group(run[-1], age)):
            break
        run.append(age)
    return run


def is_group(first: int, following: int) -> bool:
    return following % 5 == 0 and following - first in (4, 5, _WIDEST_GROUP)


def is_abridged(ages: Sequence[int]) -> bool:
    """Whether these first ages, in order, are those of groups and not of a table with gaps."""
    steps = [(a, b) for a, b in pairwise(ages) if b - a > 1]
    return len(steps) >= 3 and all(is_group(*step) for step in steps)


@lru_cache(maxsize=4096)
def parse_year(cell: str) -> int | None:
    """A period, such as 2020/22, counts as its middle year."""
    if year := _YEAR.fullmatch(_whole(cell)):
        return int(re.sub("[^0-9]", "", year[1]))
    middle, rest = split_year(cell)
    return None if rest.strip("*") else middle


def split_year(text: str) -> tuple[int | None, str]:
    """The year or period in a label, if it has just one, and the rest of the label."""
    if year := _YEAR.fullmatch(_whole(text)):
        return int(re.sub("[^0-9]", "", year[1])), ""
    if len(found := list(_DATE.finditer(text))) != 1:
        return None, text
    first, last = int(found[0][1]), found[0][2] or found[0][1]
    length = int(last) - first if len(last) == 4 else (int(last) - first) % 100
    if not 0 <= length <= _WIDEST_GROUP:
        return None, text
    rest = _DATE.sub(" ", text).strip(" _.,-()")
    return first + length // 2, "" if rest in ("X", "Y", "x", "y") else rest
