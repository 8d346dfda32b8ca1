"""What the titles above a block say of it. The nearest line that speaks of a thing decides it."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from lifesweep.mortality.readers.axes import split_year
from lifesweep.mortality.readers.layout.blocks import Block
from lifesweep.mortality.readers.words import (
    dating_in,
    measures_in,
    parse_sex,
    plain,
    sexes_in,
    stage_in,
    unit_in,
    without_sex,
)

Fact = TypeVar("Fact")

# As in "Death rates (period 1x1)", which is always m.
STATED = re.compile(r"(death rates|deaths|exposure to risk)\W*\((period|cohort)")
HOLDS = {"death rates": "m", "deaths": "deaths", "exposure to risk": "exposures"}
_ASIDE = re.compile(
    r"\W*(comments?|table reference|provider \w+|key ?words?|content ?type|scaling ?factor) ?:|"
    r"row, column"
)
_FOOTER = re.compile(r"\W*(source|notes?|quelle|page|seite)\b")
_FILLERS = "year years calendar period jahr in for of birth born cohort continued cont sex"


class Caption(NamedTuple):
    text: str = ""  # the line that names it best
    lines: tuple[str, ...] = ()
    topic: str = ""  # that line's words, without sex and year
    sex: str | None = None
    unit: str | None = None
    holds: str | None = None
    is_firm: bool = False  # whether `holds` is beyond doubt
    dating: str | None = None
    stage: str | None = None
    year: int | None = None
    content: str | None = None  # the kind of table, if a preamble has the key "Content Type"
    is_scaled: bool = False


def captions(blocks: Sequence[Block]) -> list[Caption]:
    """A block keeps what its own title leaves unsaid from the block above it."""
    titles = []
    for n, block in enumerate(blocks):
        is_first = n == 0 or blocks[n - 1].sheet is not block.sheet
        name = block.sheet.name
        titles.append(
            (
                is_first,
                [(name.isalpha() and parse_sex(name)) or name] * (is_first and bool(name))
                + block.title,
            )
        )
    years: dict[tuple[str, ...], set[int]] = {}
    for _, lines in titles:
        for year, rest in map(_dated, lines):
            years.setdefault(rest, set()).update([year] if year else [])
    found: list[Caption] = []
    for is_first, lines in titles:
        found.append(_caption(lines, Caption() if is_first else found[-1], years))
    return found


def _caption(every: list[str], above: Caption, years: dict[tuple[str, ...], set[int]]) -> Caption:
    lines = [line for line in reversed(every) if not _ASIDE.match(plain(line))]
    naming = [x for x in lines if not _FOOTER.match(plain(x)) and not _is_setting(x)]
    topic = _first(" ".join(_dated(line)[1]) for line in naming)
    if topic not in (None, above.topic):
        above = above._replace(holds=None, is_firm=False, stage=None, year=None)
    dated = [_dated(line) for line in naming]
    stated = _first(STATED.search(plain(line)) for line in lines)
    datings = [dating_in(line) for line in lines]
    content, scale = _value(every, "content ?type"), _value(every, "scaling ?factor")
    return Caption(
        text=", ".join(reversed(_nearest(naming))),
        lines=tuple(every),
        topic=topic or above.topic,
        sex=_one(lines, sexes_in, above.sex),
        # A title's "per cent" is more often about interest than about mortality.
        unit=_first(unit_in(x) for x in lines if "interest" not in x.lower()) or above.unit,
        holds=HOLDS[stated[1]] if stated else _one(naming, measures_in, above.holds),
        is_firm=bool(stated) or above.is_firm,
        dating=_first(d for d in datings if d != "calendar" or len(set(datings) - {None}) == 1)
        or above.dating,
        stage=_first(map(stage_in, naming)) or above.stage,
        # A table's name may hold a year too. It dates the rates if it is all that differs.
        year=_first(year for year, rest in dated if len(years[rest]) > 1)
        or _first(year for year, rest in dated if not rest)
        or above.year,
        content=above.content if content is None else content,
        is_scaled=above.is_scaled if scale is None else bool(re.match("[-0.,]*[1-9]", scale)),
    )


def _first(facts: Iterable[Fact | None]) -> Fact | None:
    return next(filter(None, facts), None)


def _one(lines: list[str], named: Callable[[str], set[str]], otherwise: str | None) -> str | None:
    found = _first(map(named, lines))
    return otherwise if found is None else found.pop() if len(found) == 1 else None


def _dated(line: str) -> tuple[int | None, tuple[str, ...]]:
    year, rest = split_year(line)
    return year, tuple(word for word in without_sex(rest) if word not in _FILLERS.split())


def _is_setting(line: str) -> bool:
    return bool(re.match(r"(sex|nation|data type|effdate|table identity) ?:|table #", plain(line)))


def _nearest(lines: list[str]) -> list[str]:
    """The nearest lines, up to one that says more than a sex or a year."""
    last = next((n for n, line in enumerate(lines) if _dated(line)[1]), len(lines))
    return [re.sub(r"(?i)^table (name|description): ", "", line) for line in lines[: last + 1]]


def _value(lines: list[str], key: str) -> str | None:
    found = _first(re.match(rf"{key} ?:(.*)", plain(line)) for line in reversed(lines))
    return found[1].strip() if found else None
