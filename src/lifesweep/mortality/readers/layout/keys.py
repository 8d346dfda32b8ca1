"""The columns beside the numbers that say whose they are: year, sex, and whatever else varies."""

import re
from collections import Counter
from typing import NamedTuple

from lifesweep.mortality.readers.axes import parse_year
from lifesweep.mortality.readers.layout.blocks import Block
from lifesweep.mortality.readers.numbers import MISSING
from lifesweep.mortality.readers.sheet import Row
from lifesweep.mortality.readers.words import MEASURES, is_number, parse_heading, parse_sex

_CODE = re.compile(r"[0-9]+|0[.,][0-9]{1,3}|[0-9]+[.,]5")


class Keys(NamedTuple):
    """Places of columns."""

    years: list[int]
    sexes: list[int]
    others: list[int]  # those that tell apart rows of the same age, year and sex
    texts: list[int]  # all without a number
    rows: list[Row]  # with a key that was given once for many rows repeated in each


def find_keys(block: Block, labels: list[list[str]]) -> Keys:
    """`labels` are those of each column, the nearest first."""
    roles = [_role(each) for each in labels]
    places = [c for c in range(len(labels)) if c not in block.ages]
    cells = {c: {row.at(c) for row in block.rows} - {""} for c in places}
    texts = [c for c in places if cells[c] and _is_text(cells[c])]

    def held(*wanted: str) -> list[int]:
        parse = parse_sex if "sex" in wanted else parse_year
        return [c for c in places if roles[c] in wanted and any(map(parse, cells[c]))]

    years, born = held("year"), held("cohort")
    if not years or (born and _are_few_cohorts(cells[born[0]], cells[years[0]])):
        years = born
    sexes = held("sex") or [c for c in texts if _are_sexes(cells[c])][:1]
    unnamed = [c for c in places if roles[c] is None and all(map(parse_year, cells[c] or [""]))]
    rows = _filled_down(block.rows, {*years, *sexes, *texts, *unnamed})

    def repeats(keys: list[int]) -> int:
        counts = Counter(tuple(map(row.at, [block.ages[0], *keys])) for row in rows)
        return sum(count - 1 for key, count in counts.items() if key[0])

    others: list[int] = []
    # A few repeats are a fault, to be refused. Many are several tables in one.
    if 3 * (left := repeats(years + sexes)) >= len(rows):
        codes = [c for c in places if all(_CODE.fullmatch(x) or not is_number(x) for x in cells[c])]
        codes.sort(key=lambda c: len(cells[c]))  # counts, such as dx, look like codes too
        for c in dict.fromkeys([*unnamed, *texts, *codes]):
            if not left or roles[c] in (*MEASURES, "rate") or 2 * len(cells[c]) > len(rows):
                continue
            if (fewer := repeats([*years, *sexes, *others, c])) < left:
                (years if c in unnamed and not years else others).append(c)
                left = fewer
    return Keys(years, sexes, others, texts, rows)


def _are_few_cohorts(born: set[str], years: set[str]) -> bool:
    """Whether a table that has both follows chosen cohorts, so that its years have gaps."""
    held = set(filter(None, map(parse_year, born)))
    return len(held) < len(years) and len(held) <= max(held) - min(held)


def _role(labels: list[str]) -> str | None:
    return next(filter(None, (parse_heading(label).role for label in labels)), None)


def _is_text(cells: set[str]) -> bool:
    return not any(map(is_number, cells)) and not all(x.lower() in MISSING for x in cells)


def _are_sexes(cells: set[str]) -> bool:
    """One initial alone may be a flag."""
    return all(map(parse_sex, cells)) and (len(cells) > 1 or len(min(cells)) > 1)


def _filled_down(rows: list[Row], places: set[int]) -> list[Row]:
    """As under cells that were merged downwards."""
    sparse = [
        c for c in places if rows[0].at(c) and 2 * sum(bool(row.at(c)) for row in rows) < len(rows)
    ]
    if not sparse:
        return rows
    filled = [rows[0]]
    for row in rows[1:]:
        cells = [x or (filled[-1].at(c) if c in sparse else "") for c, x in enumerate(row.cells)]
        filled.append(Row(row.line, cells))
    return filled
