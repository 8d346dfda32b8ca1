"""The blocks of numbers in a sheet, each with the rows of text above it.

A block is found by its ages. They run down a column, under a header that names them or in an
unbroken run; or they run along a row, and then the block is turned so that they run down.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lifesweep.errors import InputError
from lifesweep.mortality.readers.axes import parse_age, parse_year, run_of_ages
from lifesweep.mortality.readers.layout.headers import is_key_and_value, is_numbering, split_heading
from lifesweep.mortality.readers.numbers import MISSING
from lifesweep.mortality.readers.sheet import Row, Sheet
from lifesweep.mortality.readers.words import is_number, parse_heading, words

_SUMMARIES = {"total", "totals", "sum", "summe", "average", "mean", "all", "insgesamt"}
_NOT_AGES = re.compile(r"(policy |calendar )?(years?|dur\w*|months?|term)|id|no\.?|index|row|#")
_IN_YEARS = re.compile(r"(?i)[0-9] (jahre?|years?|ans?)$")
_RATE = re.compile(r"[0-9]*[.,][0-9]{4,}|0[.,]0[0-9]+")
_KEY_COLUMNS = 12  # ages that no header names are looked for among the first columns
_OLDER_THAN_DURATIONS = 30


class Block(NamedTuple):
    sheet: Sheet
    title: list[str]  # its own lines, from the top
    header: list[list[str]]  # the rows that label its columns
    rows: list[Row]
    ages: list[int]  # the columns that hold ages
    lines: list[int] | None = None  # of a turned block: the line that each column was

    def number(self, place: int) -> int:
        """What `column` calls this column."""
        return self.lines[place] if self.lines else place + 1

    def cell(self, row: Row, place: int) -> Row:
        """One cell, with its line in the file."""
        return Row(self.lines[place] if self.lines else row.line, [row.at(place)])


def find_blocks(sheet: Sheet) -> Iterator[Block]:
    rows, top, previous = _with_axes_named(sheet.rows), 0, None
    while found := _first_row(rows, top, previous):
        start, ages, is_across = found
        if is_across:
            block, top = _turned(sheet, rows, top, start, ages)
            previous = None
        else:
            above = previous.header if previous and previous.ages[0] == ages[0] else None
            title, header = split_heading(sheet, rows[top:start], rows[start], ages, above)
            ages = _age_columns(header, ages)
            body, top = _body(sheet, rows, start, ages)
            held = [c for c in ages if any(parse_age(row.at(c)) is not None for row in body)]
            block = previous = Block(sheet, title, header, body, held or ages)
        yield block


def uneven(sheet: Sheet, row: Row, width: int) -> InputError:
    return InputError(
        f"{sheet.place(row)} has {len(row.cells)} cells, but the header has {width}. Give one for "
        "each column, with . if it is missing, and separate them with semicolons if numbers have "
        "decimal commas."
    )


def _with_axes_named(rows: list[Row]) -> list[Row]:
    """A preamble may name the axes of a table whose corner says just Row\\Column."""
    named, axes = [], "Age"
    for row in rows:
        if (first := row.cells[0].lower()).endswith("axisname:"):
            axes = "\\".join(filter(None, row.cells[1:]))
        named.append(Row(row.line, [axes, *row.cells[1:]]) if first == "row\\column" else row)
    return named


def _first_row(
    rows: list[Row], top: int, previous: Block | None
) -> tuple[int, list[int], bool] | None:
    """Where the next block starts, the columns with its ages, and whether those are a header."""
    named: list[int] = []
    barred: set[int] = set()  # columns that are headed as something else that counts up
    for n in range(top, len(rows)):
        row = rows[n]
        if is_key_and_value(row):
            continue
        if across := _ages_across(rows, n):
            return n, across, True
        barred |= {c for c, x in enumerate(row.cells) if _NOT_AGES.fullmatch(_rows_name(x))}
        if labelled := _named_ages(row.cells):
            named = labelled
        elif is_numbering(row.cells) or not _has_numbers(row) or _is_summary(row, named):
            continue
        elif named and (_is_data(row, named) or _is_damaged_first(rows[n : n + 2], named[0])):
            return n, named, False
        elif previous and not named and _is_data(row, previous.ages):
            return n, previous.ages, False
        elif unnamed := _unnamed_ages(rows, top, n, barred):
            # Rows that break the run belong to the block too, and are refused with it.
            while n > top and _belongs(rows[n - 1], unnamed, rows[n]):
                n -= 1
            return n, unnamed, False
    return None


def _is_damaged_first(rows: list[Row], age: int) -> bool:
    """Whether the first of two rows is one of the table: it has rates, or survivors as the next."""
    first, following = rows[0], rows[-1]
    is_large = any(x.isdigit() and int(x[:9]) > 150 for x in first.cells)
    is_followed = is_large and bool(parse_age(following.at(age)))
    return _is_damaged(first, age, first) or (is_followed and _is_damaged(first, age, following))


def _belongs(row: Row, ages: list[int], below: Row) -> bool:
    if is_key_and_value(row) or is_numbering(row.cells) or _is_summary(row, ages):
        return False
    others = row.cells[ages[0] + 1 :]
    if any(map(_RATE.fullmatch, others)):
        return True
    is_like_age = row.at(ages[0])[:1].isdigit() and any(map(is_number, others))
    return is_like_age and _is_damaged(row, ages[0], below)


def _rows_name(corner: str) -> str:
    return corner.lower().partition("\\")[0]


def _named_ages(cells: list[str]) -> list[int]:
    return [c for c, x in enumerate(cells) if not is_number(x) and parse_heading(x).role == "age"]


def _age_columns(header: list[list[str]], found: list[int]) -> list[int]:
    """Tables that stand side by side may each have their own ages."""
    named = {c for row in header for c in _named_ages(row)}
    names = [cell.lower() for cell in header[-1]] if header else []
    # Women's ages are y. Ages under an unknown name may come again under the same.
    same = {"y", *(names[c] for c in found if c < len(names) and c not in named)} - MISSING
    return sorted({*found, *named, *(c for c, name in enumerate(names) if name in same)})


def _unnamed_ages(rows: list[Row], top: int, n: int, barred: set[int]) -> list[int]:
    above = rows[n - 1] if n > top else Row(0, [])
    enough = min(3, len(rows)) if n == 0 else 3
    found = [
        c
        for c in range(min(len(rows[n].cells) - 1, _KEY_COLUMNS))
        if len(run := run_of_ages([row.at(c) for row in rows[n : n + enough]])) == enough
        or (run and _IN_YEARS.search(rows[n].at(c)))
        if c not in barred
    ]
    # Programs number their rows in a first column that has no name.
    return ([c for c in found if above.at(c)] or found)[:1]


def _ages_across(rows: list[Row], n: int) -> list[int]:
    """The columns in which this row is a header of ages, unless they are durations."""
    cells = rows[n].cells
    first = next((c for c, x in enumerate(cells) if parse_age(x) is not None), len(cells))
    run = run_of_ages(cells[first:])
    if len(run) < (3 if _named_ages(cells[:first]) else 5) or n + 1 == len(rows):
        return []
    below = rows[n + 1 : n + 160]
    down = [
        age
        for c in range(first + is_numbering(cells))
        for skipped in range(3)
        for age in run_of_ages([row.at(c) for row in below[skipped:]])
    ]
    if run[-1] <= max([_OLDER_THAN_DURATIONS, *down]) or not _has_numbers(below[0], *below[1:3]):
        return []
    # A damaged age counts, so that it is refused.
    return [c for c, x in enumerate(cells) if c >= first and re.search("[0-9]", x)]


def _turned(
    sheet: Sheet, rows: list[Row], top: int, start: int, ages: list[int]
) -> tuple[Block, int]:
    """The block under a row of ages, and where it ends."""
    corner, end, body = rows[start], start + 1, []
    while end < len(rows) and not _ages_across(rows, end):
        if sum(is_number(rows[end].at(c)) for c in ages) > (len(ages) > 3):
            body.append(rows[end])
        elif body:
            break
        end += 1
    if sheet.by_spaces and body and len(body[0].cells) == len(corner.cells) + 1:
        corner, ages = Row(corner.line, ["", *corner.cells]), [c + 1 for c in ages]
    for row in body:
        extra = [x for c, x in enumerate(row.cells) if c > ages[-1] and not corner.at(c)]
        if any(map(is_number, extra)) or (sheet.by_spaces and len(row.cells) != len(corner.cells)):
            raise uneven(sheet, row, len(corner.cells))
    # Labels above the ages, such as a sex for each run of them, become columns of keys.
    keys = [
        row
        for row in rows[max(top, start - 2) : start]
        if not sheet.by_spaces and not any(row.cells[: ages[0]]) and sum(map(bool, row.cells)) > 1
    ]
    title = [row for row in rows[top : end - len(body)] if row not in (*keys, rows[start])]
    lines = [corner, *keys, *body]
    header = [[line.at(c) for line in lines] for c in range(ages[0])]
    turned = [Row(corner.line, [line.at(c) for line in lines]) for c in ages]
    texts = [" ".join(filter(None, row.cells)) for row in title]
    return Block(sheet, texts, header, turned, [0], [line.line for line in lines]), end


def _body(sheet: Sheet, rows: list[Row], start: int, ages: list[int]) -> tuple[list[Row], int]:
    """Damaged rows count too, so that they are refused and not skipped."""
    body = [rows[start]]
    for n in range(start + 1, len(rows)):
        row = rows[n]
        if row.cells[0][:1] == "#":
            continue
        if sheet.by_spaces and len(row.cells) != len(body[0].cells) and _is_prose(row):
            return body, n
        if _is_data(row, ages):
            body.append(row)
        elif _is_summary(row, ages):
            continue
        elif _is_damaged(row, ages[0], body[-1]) and not _ages_across(rows, n):
            body.append(row)
        else:
            return body, n
    return body, len(rows)


def _is_summary(row: Row, ages: list[int]) -> bool:
    """Whether it has the numbers of all ages together."""
    if not ages or parse_age(row.at(ages[0])) is not None:
        return False
    if not _SUMMARIES & {*words(row.at(ages[0])), *words(_label(row))}:
        return False
    return any(is_number(cell) and not parse_year(cell) for cell in row.cells)


def _label(row: Row) -> str:
    return next(cell for cell in row.cells if cell)


def _has_numbers(*rows: Row) -> bool:
    return any(is_number(cell) for row in rows for cell in row.cells)


def _is_prose(row: Row) -> bool:
    numbers = sum(is_number(x) or parse_age(x) is not None or x in MISSING for x in row.cells)
    return 2 * numbers < len(row.cells) or row.cells[0].lower() == "page" or row.cells[0][-1] == ":"


def _is_data(row: Row, ages: list[int]) -> bool:
    if all(parse_age(row.at(c)) is None for c in ages):
        return False
    others = [cell for c, cell in enumerate(row.cells) if cell and c not in ages]
    # A footnote has a number and a sentence.
    return any(map(is_number, others)) or not any(len(words(cell)) > 2 for cell in others)


def _is_damaged(row: Row, age: int, neighbour: Row) -> bool:
    """Whether a row without a valid age has the numbers of a table, and is not a header."""
    label = _label(row)
    numbers = [c for c, x in enumerate(row.cells) if is_number(x) and not parse_year(x)]
    if not numbers or is_key_and_value(row) or ":" in label or _named_ages(row.cells):
        return False
    if row.at(age)[:1].isdigit() and not parse_year(row.at(age)):
        return len(words(row.at(age))) < 3
    if row.at(age) and neighbour is not row:
        # As in "Radix, 100000", under rates that are not whole numbers.
        alike = [c for c in numbers if row.at(c).isdigit() == neighbour.at(c).isdigit()]
        return any(is_number(neighbour.at(c)) for c in alike) and len(words(row.at(age))) < 3
    return any(_RATE.fullmatch(row.at(c)) for c in numbers)
