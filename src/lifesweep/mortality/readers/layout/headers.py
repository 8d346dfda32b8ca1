"""Which rows above a block are its header, and which columns each label stands over."""

import re
from itertools import pairwise

from lifesweep.mortality.readers.axes import parse_year, split_year
from lifesweep.mortality.readers.numbers import MISSING
from lifesweep.mortality.readers.sheet import Row, Sheet
from lifesweep.mortality.readers.words import KEYS, MEASURES, parse_heading, words

Header = list[list[str]]


def is_key_and_value(row: Row) -> bool:
    """As in the preamble "Table name:, ..."."""
    filled = [cell for cell in row.cells if cell]
    is_header = len(filled) > 1 and all(cell.endswith(":") for cell in filled)
    return filled[0].endswith((":", " #")) and not is_header


def is_numbering(cells: list[str]) -> bool:
    """Whether a row just counts the columns, from 1."""
    filled = [cell.strip("()") for cell in cells if cell]
    return len(filled) > 2 and filled == [str(n + 1) for n in range(len(filled))]


def split_heading(
    sheet: Sheet, rows: list[Row], first: Row, ages: list[int], above: Header | None
) -> tuple[list[str], Header]:
    """The title and the header of a block that starts with `first`.

    A block under no more than a line such as "Females" has the header of the one `above`.
    """
    anchor = _anchor(sheet, rows, first, ages[0], above)
    title: list[str] = []
    header: Header = []
    for n, row in enumerate(rows):
        filled = [c for c, cell in enumerate(row.cells) if cell]
        if anchor is None or is_key_and_value(row):
            is_header = False
        elif n == anchor:
            is_header = True
        elif sheet.by_spaces:
            is_header = n > anchor and len(filled) == len(first.cells)
        elif n < anchor:
            is_header = _spans(row, filled, ages[0])
        else:
            heading = parse_heading(row.at(filled[0]))
            is_label = filled[0] > ages[0] and (heading.unit or heading.role in MEASURES)
            is_alone = all(not any(cells[ages[0] + 1 :]) for cells in header)
            is_header = len(filled) > 1 or bool(is_label) or is_alone or heading.role == "age"
        if anchor is not None and n > anchor and is_numbering(row.cells) and row.at(ages[0]):
            continue
        if is_header and anchor is not None and n < anchor:
            own, cells = _without_title(row, filled, ages, rows[anchor:])
            title += own
            header += [cells] * any(cells)
        elif is_header:
            header.append(row.cells)
        else:
            title.append(" ".join(filter(None, row.cells)))
            if anchor is not None and n < anchor:  # as with a link at the top of the page
                header = [cells for cells in header if any(map(_is_telling, cells))]
    if sheet.by_spaces and header and len(header[0]) == len(first.cells) - 1:
        is_named = any(parse_heading(cell).role == "age" for cell in header[0])
        header = header if is_named else [["", *header[0]]]  # R leaves out the corner
    return title, header or above or []


def _anchor(
    sheet: Sheet, rows: list[Row], first: Row, age: int, above: Header | None
) -> int | None:
    """The row that surely belongs to the header: the one that names the ages, or else the last."""
    places = [n for n in reversed(range(len(rows))) if not is_key_and_value(rows[n])]
    for n in places:
        if any(parse_heading(cell).role == "age" for cell in rows[n].cells[age : age + 1]):
            return n
    width = max(c for c, cell in enumerate(first.cells, 1) if cell)
    for n in places[:2]:
        beyond = sum(map(bool, rows[n].cells[age + 1 :]))
        if sheet.by_spaces:
            fits = len(rows[n].cells) in (width - 1, width) and (not above or width > 3)
        elif above:
            corners = {"", *(cells[age] for cells in above if age < len(cells))}
            fits = rows[n].at(age) in corners and beyond >= min(2, width - age - 1)
        else:
            fits = 2 * beyond >= width - age - 1 and beyond > 0
        if fits:
            return n
    return None


def _spans(row: Row, filled: list[int], age: int) -> bool:
    """Whether a row labels columns. Commas split a title into cells too, but leave no gaps."""
    headings = [parse_heading(row.at(c)) for c in filled]
    if filled[0] > age or (len(filled) > 1 and headings[0].role in KEYS):
        return True
    if len(filled) <= filled[-1] - filled[0] or len({row.at(c) for c in filled}) < len(filled):
        return True
    told = [(h.sex, h.role in MEASURES and h.role) for h in headings[1:]]
    years = {split_year(row.at(c))[0] for c in filled[1:]}
    is_full = len(filled) > 2 and all(map(any, told)) and len(set(told)) > 1
    return is_full or (len(years) > 1 and None not in years)


def _without_title(
    row: Row, filled: list[int], ages: list[int], below: list[Row]
) -> tuple[list[str], list[str]]:
    """The part of an upper row that is a title, and the rest."""
    cell = row.at(filled[0])
    if len(filled) == 1:
        names = [name for name in max((r.cells for r in below), key=_count) if name]
        if len(set(names)) < len(names):
            return [], row.cells
        # Over columns that all differ it may be a title in the middle of the page.
        return [cell], [] if sum(bool(parse_year(name)) for name in names) > 1 else row.cells
    has_peer = any(
        (parse_heading(cell).sex and parse_heading(row.at(c)).sex)
        or (split_year(cell)[0] and split_year(row.at(c))[0])
        for c in filled[1:]
    )
    if filled[0] > ages[0] or len(ages) > 1 or has_peer or parse_heading(cell).role in KEYS:
        return [], row.cells
    return [cell], ["" if c == filled[0] else x for c, x in enumerate(row.cells)]


def _is_telling(label: str) -> bool:
    return any(parse_heading(label)) or split_year(label)[0] is not None


def _count(cells: list[str]) -> int:
    return sum(map(bool, cells))


def spread(header: Header, ages: list[int], width: int, is_turned: bool) -> Header:
    """The header with each merged label repeated over all of its columns."""
    header = [["" if cell in MISSING else cell for cell in cells] for cells in header]
    rows = [_with_initials([*cells[:width], *[""] * (width - len(cells))]) for cells in header]
    starts = set(ages[1:])
    for n, cells in enumerate(rows[:-1]):
        below = [tuple(row[c] for row in rows[n + 1 :]) for c in range(width)]
        cells = _moved_to_starts(cells, below, ages)
        own, label = [c for c, cell in enumerate(cells) if cell], ""
        for c in range(width):
            if cells[c] or c in starts:
                is_corner = c <= ages[0] and (is_turned or parse_heading(cells[c]).role in KEYS)
                label = "" if is_corner or parse_heading(cells[c]).role == "age" else cells[c]
            elif any(below[c]):
                cells[c] = label
        starts |= set(own) if len(own) > 1 else set()
        rows[n] = cells
    return rows


def _with_initials(cells: list[str]) -> list[str]:
    """M is a sex beside F or W, and a death rate otherwise."""
    held = {cell.lower() for cell in cells}
    if "m" not in held or not held & {"f", "w"}:
        return cells
    return [{"m": "male", "f": "female", "w": "female"}.get(x.lower(), x) for x in cells]


def _moved_to_starts(cells: list[str], below: list[tuple[str, ...]], ages: list[int]) -> list[str]:
    """Labels that stand in the middle of their groups of columns, moved to the first of each.

    A group ends where the names below start to repeat; or also at a column of ages, since a table
    with other names may stand beside it.
    """
    edge = ages[0] if ages[-1] < len(cells) - 1 or ages[0] == 0 else -1  # ages may come last
    places = [c for c in range(edge + 1, len(cells)) if c not in ages]
    own = [c for c in places if cells[c]]
    # One label over some of the columns may be meant for just those, unless they are years.
    if len(own) < (1 if own and parse_year(below[own[0]][-1]) else 2):
        return list(cells)
    for walls in [], ages:
        starts = _group_starts({c: below[c] for c in places if any(below[c])}, walls)
        groups = list(pairwise([*starts, len(cells)]))
        if len(own) != len(groups) or own[0] == starts[0]:
            continue
        if all(start <= c < end for c, (start, end) in zip(own, groups, strict=True)):
            moved = {start: cells[c] for c, start in zip(own, starts, strict=True)}
            return [moved.get(c, "" if c in own else cell) for c, cell in enumerate(cells)]
    return list(cells)


def _group_starts(names: dict[int, tuple[str, ...]], walls: list[int]) -> list[int]:
    starts: list[int] = []
    seen: set[tuple[str, ...]] = set()
    for c, name in names.items():
        if not starts or name in seen or any(starts[-1] < wall < c for wall in walls):
            starts, seen = [*starts, c], set()
        seen.add(name)
    return starts


def split_years(labels: list[str]) -> list[tuple[int | None, str]]:
    """Each label's year and the rest of it, where labels differ in their years alone."""
    parts = [split_year(label) for label in labels]
    years: dict[str, set[int]] = {}
    for year, rest in parts:
        if year:
            years.setdefault(_key(rest), set()).add(year)
    return [
        (year, rest) if year and len(years[_key(rest)]) > 1 else (None, label)
        for (year, rest), label in zip(parts, labels, strict=True)
    ]


def _key(label: str) -> str:
    return " ".join([*words(label), *re.findall("[0-9]+", label)])
