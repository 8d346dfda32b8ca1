"""Every column of numbers in a file, with what the cells above and beside it say of it."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise
from statistics import median

from lifesweep.mortality.readers.axes import is_abridged, parse_age, parse_ages, parse_year
from lifesweep.mortality.readers.layout.blocks import Block, find_blocks
from lifesweep.mortality.readers.layout.captions import Caption, captions
from lifesweep.mortality.readers.layout.headers import split_years, spread
from lifesweep.mortality.readers.layout.keys import Keys, find_keys
from lifesweep.mortality.readers.numbers import readings
from lifesweep.mortality.readers.sheet import Row, Sheet
from lifesweep.mortality.readers.words import (
    KEYS,
    MEASURES,
    dating_in,
    is_number,
    parse_heading,
    parse_sex,
    stage_in,
    words,
)

UNDATED = 0  # the year of a table that names none


@dataclass(eq=False)
class Column:
    block: Block
    caption: Caption
    table: int  # counted through the file: one for each block, and for each value of its keys
    keys: tuple[str, ...]  # those values
    rows: list[Row]
    place: int
    age_place: int
    year_place: int | None
    sex_place: int | None
    year: int | None  # if it is the same in every row
    labels: tuple[str, ...]  # the nearest first, without the year
    names: tuple[str, ...]  # the same, as they were written
    is_headed_by_year: bool = False
    holds: str | None = None  # one of MEASURES; "rate" may be q or m; "trend"; "other"
    is_exact: bool = False  # whether its label says that and no more
    is_firm: bool = False  # whether `holds` is stated for this very column
    sex: str | None = None
    unit: str | None = None  # that its labels state
    dating: str | None = None
    stage: str | None = None

    @property
    def number(self) -> int:
        return self.block.number(self.place)

    @property
    def name(self) -> str:
        return ", ".join(reversed(self.names))

    def year_of(self, row: Row) -> int | None:
        if self.year_place is None:
            return self.year or UNDATED
        return parse_year(row.at(self.year_place))

    @cached_property
    def covered(self) -> set[tuple[int | None, int | None]]:
        """Its ages and years."""
        rows = [row for row in self.rows if row.at(self.age_place)]
        return {(parse_age(row.at(self.age_place)), self.year_of(row)) for row in rows}

    @cached_property
    def sample(self) -> dict[int, float]:
        """In order of age, the values of its last year, as far as they can be read."""
        found, last = {}, self.year_of(self.rows[-1])
        for row in self.rows:
            if self.year_of(row) == last and (age := parse_age(row.at(self.age_place))) is not None:
                values = readings(row.at(self.place)).values()
                # Where 1,234 is in doubt, survivors are more likely to be thousands.
                found[age] = max(values, default=math.nan)
        return {age: found[age] for age in sorted(found) if not math.isnan(found[age])}

    @property
    def falls(self) -> bool:
        """Whether it goes down from age to age into adult life, as survivors do and no rates."""
        values = list(self.sample.values())
        is_steady = len(values) > 2 and all(a >= b for a, b in pairwise(values))
        return is_steady and values[-1] < values[0] and max(self.sample) > 30

    @property
    def rises(self) -> bool:
        """Whether it grows with age as adults' death rates do."""
        values = [value for age, value in self.sample.items() if age >= 30 and value > 0]
        half = len(values) // 2
        return half > 1 and median(values[half:]) > 1.02**half * median(values[:half])

    @cached_property
    def is_grouped(self) -> bool:
        cells = {row.at(self.age_place) for row in self.rows}
        ages = [each for each in map(parse_ages, cells) if each]
        is_wide = any(each.last and each.last > each.first + 1 for each in ages)
        return is_wide or is_abridged(sorted({each.first for each in ages}))


def find_columns(sheets: Sequence[Sheet]) -> list[Column]:
    blocks, tables = [block for sheet in sheets for block in find_blocks(sheet)], count(1)
    return [
        column
        for block, caption in zip(blocks, captions(blocks), strict=True)
        for column in _columns(block, caption, tables)
    ]


def width_of(block: Block) -> int:
    rows = block.header or [block.rows[0].cells]
    named = [c for cells in rows for c, cell in enumerate(cells, 1) if cell]
    return len(block.lines) if block.lines else max([*named, block.ages[0] + 2])


def _columns(block: Block, caption: Caption, tables: Iterator[int]) -> Iterator[Column]:
    width = width_of(block)
    header = spread(block.header, block.ages, width, block.lines is not None)
    names = [[row[c] for row in reversed(header) if row[c]] for c in range(width)]
    keys = find_keys(block, names)
    taken = {*block.ages, *keys.years, *keys.sexes, *keys.others}
    places = [c for c in range(width) if c not in taken and _has_values(block, keys, c, names[c])]
    # A column without a name among named ones counts the rows, or holds remarks.
    places = [c for c in places if names[c]] or [c for c in places if c > block.ages[0]]
    dated = [split_years([row[c] for c in places]) for row in reversed(header) if not keys.years]
    ages_follow = bool(places) and places[0] < block.ages[0] and places[-1] < block.ages[-1]
    numbered: dict[tuple[str, ...], int] = {}
    for (sex, *values), rows in _groups(keys).items():
        stated = _stated(keys, rows)
        own = tuple(
            f"{names[c][0]} {value}" if names[c] and value[:1].isdigit() else value
            for c, value in zip(keys.others, values, strict=True)
            if value not in stated
        )
        whose = tuple(key for key in own if not stage_in(key))  # durations make one select table
        table = numbered.get(whose) or numbered.setdefault(whose, next(tables))
        found = []
        for n, c in enumerate(places):
            year = next(filter(None, (row[n][0] for row in dated)), None)
            labels = [row[n][1] for row in dated if row[n][1]] if year else names[c]
            year_place = _beside(keys.years, c)
            age = min(x for x in block.ages if x > c) if ages_follow else _beside(block.ages, c)
            column = Column(
                *(block, caption, table, own, rows, c, age or 0),
                year_place=year_place,
                sex_place=_beside(keys.sexes, c),
                year=year or caption.year,
                labels=tuple(labels),
                names=tuple(names[c]),
                is_headed_by_year=bool(year),
            )
            _read_labels(column, sex)
            if year and not column.holds:
                column.holds, column.is_exact = "rate", not labels
            axis = names[column.age_place] + labels if year else []
            column.dating = _dating(column, axis if year_place is None else names[year_place])
            found.append(column)
        _read_initial_h(found)
        _fill_in(found, stated)
        for column in found:
            column.holds = "l" if _is_survival_curve(column) else column.holds
        _find_stages(found, names)
        yield from found


def _has_values(block: Block, keys: Keys, place: int, names: list[str]) -> bool:
    role = parse_heading(names[0]).role if names else None
    if role in KEYS and block.lines is None:
        return False
    is_named = role in MEASURES and place not in keys.texts
    return is_named or any(is_number(row.at(place)) for row in block.rows)


def _beside(places: list[int], place: int) -> int | None:
    """Of several columns of ages or years, the one that belongs to a column of numbers."""
    return max((c for c in places if c < place), default=places[0]) if places else None


def _groups(keys: Keys) -> dict[tuple[str, ...], list[Row]]:
    """Rows by sex and other keys. A row whose sex is damaged stays in place, to be refused."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    sex = ""
    if len(keys.sexes) == 1:
        sex = next(filter(None, (parse_sex(row.at(keys.sexes[0])) for row in keys.rows)))
    for row in keys.rows:
        sex = sex and (parse_sex(row.at(keys.sexes[0])) or sex)
        groups.setdefault((sex, *map(row.at, keys.others)), []).append(row)
    return groups


def _stated(keys: Keys, rows: list[Row]) -> list[str]:
    """Texts that stand in every one of these rows, and name a measure or a unit."""
    texts = [rows[0].at(c) for c in keys.texts if len({row.at(c) for row in rows}) == 1]
    headings = {text: parse_heading(text) for text in texts if not parse_sex(text)}
    return [x for x, each in headings.items() if each.unit or each.role in (*MEASURES, "other")]


def _read_labels(column: Column, sex: str) -> None:
    """The nearest label that names a measure decides. "Male" and "Rate" leave it open."""
    headings = [parse_heading(label) for label in column.labels]
    telling = [each for each in headings if each.role not in (None, "rate", *KEYS)]
    # A name may be broken over two rows.
    broken = parse_heading(" ".join(reversed(column.labels[:2])))._replace(is_exact=False)
    telling = telling or [broken] * (broken.role in MEASURES)
    if heading := next(iter(telling or [each for each in headings if each.role == "rate"]), None):
        is_rate = heading.role == "deaths" and heading.unit
        column.holds = "rate" if is_rate else heading.role
        column.is_exact = heading.is_exact and (bool(telling) or heading is headings[0])
        column.is_firm = column.holds in MEASURES
    sexes = [each.sex for each in headings if each.sex]
    if column.sex_place is not None and not sex:  # tables side by side, each with such a column
        sex = parse_sex(column.rows[0].at(column.sex_place)) or ""
    # Under "Males", "Total" is that of smokers and others.
    own = next((each for each in sexes if each != "total"), sexes[0] if sexes else None)
    column.sex = sex or own or column.caption.sex
    column.unit = next(filter(None, (each.unit for each in headings)), None)


def _read_initial_h(columns: list[Column]) -> None:
    """Beside F, H is "hommes". Beside H, M may be "mujeres" or "medium", and settles nothing."""
    initials = {c: words(c.labels[0])[-1] for c in columns if c.labels and words(c.labels[0])}
    held = set(initials.values())
    for column, initial in initials.items() if "h" in held else ():
        if initial == "m":
            column.sex, column.is_exact = column.caption.sex, False
            if len(words(column.labels[0])) == 1:
                column.holds, column.is_firm = None, False
        elif initial in ("h", "f") and "f" in held and "m" not in held:
            column.sex, column.is_exact = "male" if initial == "h" else "female", False


def _is_survival_curve(column: Column) -> bool:
    """Whether chances of survival count from the first age, being too low for those of a year."""
    if column.holds != "p" or not column.falls:
        return False
    first = max(column.sample.values())
    if column.is_grouped:
        return first == 1
    return any(0 < p < 0.55 * first for age, p in column.sample.items() if age <= 90)


def _dating(column: Column, labels: list[str]) -> str | None:
    """What the labels of the years say, or else the title."""
    # "Birth" may stand alone above "Year", where it looks like a title.
    above = [line for line in column.block.title[-1:] if words(line) == ["birth"]]
    text = " ".join([*above, *reversed(labels)])
    found = dating_in(text)
    is_cohort = any(parse_heading(label).role == "cohort" for label in labels)
    if is_cohort or found in ("birth", "generation") or "birth" in words(text):
        return "birth"
    return "calendar" if "calendar" in words(text) else column.caption.dating


def _fill_in(columns: list[Column], stated: list[str]) -> None:
    """Columns that do not say what they hold take it from a key, or else from the title."""
    headings = [parse_heading(text) for text in stated]
    role = next((each.role for each in headings if each.role in (*MEASURES, "other")), None)
    symbols = {"".join(words(c.labels[0])): c for c in columns if c.labels and not c.sex}
    if {"qx", "qy"} <= symbols.keys() and len(symbols) == sum(not c.sex for c in columns):
        symbols["qx"].sex, symbols["qy"].sex = "male", "female"
    with_rates = {column.age_place for column in columns if column.holds == "rate"}
    with_measures = {column.age_place for column in columns if column.is_firm}
    for column in columns:
        if column.holds == "rate" or (not column.holds and column.age_place not in with_rates):
            column.unit = column.unit or next(filter(None, (h.unit for h in headings)), None)
            caption = column.caption
            if role and column.age_place not in with_measures:
                column.holds, column.is_firm = role, True
                column.names = (*column.names, *stated)
            elif caption.content is not None:
                # The Society of Actuaries' formats hold q, or survivors that start from a radix.
                first, *later = [*column.sample.values()] or [0]
                is_radix = (first == 1 or first >= 100) and first >= max(later, default=first)
                column.holds = "l" if is_radix and first > min(later, default=first) else "q"
            elif column.age_place not in with_measures and _agrees(column, caption.holds):
                column.holds, column.is_firm = caption.holds, caption.is_firm


def _agrees(column: Column, holds: str | None) -> bool:
    """Whether the values bear out a title, which may just mention a measure."""
    if holds is None or column.caption.is_firm:
        return holds is not None
    if holds in ("deaths", "exposures"):
        return max(column.sample.values(), default=0) > 6 and not column.caption.unit
    return column.falls == (holds == "l") and holds != "p"


def _find_stages(columns: list[Column], names: list[list[str]]) -> None:
    """Which rates are select and which ultimate, and at which ages the ultimate ones apply."""
    numbered = [c for c in columns if c.labels and re.fullmatch("[0-9]{1,2}", c.labels[0])]
    for column in columns:
        own = next(filter(None, map(stage_in, (*column.labels, *column.keys))), None)
        column.stage = own or column.caption.stage
        later = [c for c in column.block.ages if c > columns[-1].place]
        if own == "ultimate" and later:
            column.age_place = later[0]
    axis = " ".join(name for c in numbered[:1] for name in (*names[c.age_place], *c.labels))
    has_ultimate = any(c.stage == "ultimate" for c in columns if c not in numbered)
    if has_ultimate or (len(numbered) > 1 and "duration" in words(axis)):
        for column in numbered:
            column.stage = "select"
