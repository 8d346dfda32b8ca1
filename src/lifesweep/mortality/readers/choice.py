"""Which of a file's columns to read. Where that stays in doubt, the user is asked.

Every option that a question offers has been tried, and picks the table that it is offered for.
"""

import re
from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from lifesweep.errors import InputError
from lifesweep.mortality.readers.layout.columns import Column
from lifesweep.mortality.readers.options import Doubt, Options
from lifesweep.mortality.readers.words import MEASURES, parse_heading, plain, without_sex

COUNTS = ("deaths", "exposures")
_OF_ALL_YEARS = ("total", "average", "mean", "sum", "all")
_MOST_OFFERED = 12
_CENTRAL = re.compile(r"\bmedian\b|^(percentile 50|quantile 0[.,]50?|(point |central )?estimate)$")

Family = list[Column]  # the parts of one table: its years, or stretches of its ages


class Choice(NamedTuple):
    columns: Family
    notes: list[str]


def choose(columns: list[Column], options: Options, prefer: str) -> Choice:
    """Of several measures, `prefer` is taken unless the options name another."""
    families, notes = _narrow(columns, options, prefer)
    if len(families) > 1:
        raise _question(columns, families, options, prefer)
    return Choice(families[0], notes)


def _narrow(columns: list[Column], options: Options, prefer: str) -> tuple[list[Family], list[str]]:
    notes: list[str] = []
    pool = _of_sheet(columns, options)
    if options.column is not None:
        pool = _of_column(pool, options, notes)
    elif not (candidates := _in_each_table(pool, _candidates)):
        if len(pool) > 1 or not options.measure:
            raise _which_column(pool, options)
    else:
        pool = candidates
    # Unless one is named, a sex that has only select rates is not worth asking about.
    pool = _of_sex(pool, options) if options.sex else pool
    if len(pool) > len(pool := _unless_none(pool, lambda c: c.stage != "select")):
        notes.append("It has select rates too. These are the ultimate rates.")
    elif options.column is None and _is_select(pool):
        raise InputError(
            f"{_path(pool)} holds only select rates, by age at entry and duration. Give a table "
            "by attained age, such as the ultimate rates."
        )
    pool = pool if options.sex else _of_sex(pool, options)
    pool = _in_each_table(pool, lambda table: _best(table, options, prefer))
    pool = _across_tables(pool, options, prefer)
    if len(pool) > len(pool := _unless_none(pool, _is_central)):
        notes.append("It has several estimates of each rate. This is the central one.")
    return _families(pool), notes


def _path(columns: list[Column]) -> str:
    return str(columns[0].block.sheet.path)


def _unless_none(pool: list[Column], keeps: Callable[[Column], object]) -> list[Column]:
    return [column for column in pool if keeps(column)] or pool


def _grouped(pool: Iterable[Column], key: Callable[[Column], Hashable]) -> list[list[Column]]:
    groups: dict[Hashable, list[Column]] = {}
    for column in pool:
        groups.setdefault(key(column), []).append(column)
    return list(groups.values())


def _in_each_table(pool: list[Column], pick: Callable[[Family], Family]) -> list[Column]:
    return [column for table in _grouped(pool, lambda c: c.table) for column in pick(table)]


def _is_select(pool: list[Column]) -> bool:
    return all(c.stage == "select" for c in pool) and len({c.keys for c in pool}) > 1


def _is_central(column: Column) -> bool:
    return any(_CENTRAL.search(plain(label)) for label in (*column.keys, *column.labels[:1]))


def _numbers(text: str) -> Container[int]:
    """From 3, 3-8 or 3+5+7."""
    if found := re.fullmatch(r"([0-9]{1,6})-([0-9]{1,6})", text):
        return range(int(found[1]), int(found[2]) + 1)
    is_list = re.fullmatch(r"[0-9]{1,6}(\+[0-9]{1,6})*", text)
    return set(map(int, text.split("+"))) if is_list else ()


def _of_sheet(columns: list[Column], options: Options) -> list[Column]:
    if options.sheet is None:
        return columns
    name = options.sheet.casefold()
    numbers = _numbers(name.removeprefix("table"))
    found = (
        [c for c in columns if c.block.sheet.name.casefold() == name]
        or [c for c in columns if c.table in numbers]
        or [c for c in columns if name in map(str.casefold, (*c.keys, *c.caption.lines))]
    )
    if not found:
        tables = _grouped(columns, lambda c: c.block.sheet.name or c.table)
        names = [_typed(table[0].block.sheet.name or str(table[0].table)) for table in tables]
        raise InputError(
            f"{_path(columns)} has no table {options.sheet!r}. Remove "
            f"{options.say('sheet', options.sheet)}, or use "
            f"{options.say('sheet', *names[:_MOST_OFFERED])}."
        )
    return found


def _of_column(pool: list[Column], options: Options, notes: list[str]) -> list[Column]:
    """A number counts from the left, even if another column has it for a name."""
    name = str(options.column).casefold()
    named = [c for c in pool if name in map(str.casefold, (*c.names[:1], c.name))]
    named = named or [c for c in pool if name in map(str.casefold, (*c.names, *c.labels))]
    numbers = _numbers(name)
    counted = [c for c in pool if c.number in numbers]
    if named and counted and named[0].number != counted[0].number:
        if not name.isdigit():
            return named
        notes.append(
            f"{options.say('column', name)} counts from the left, to the column headed "
            f"{counted[0].name!r}. The one headed {name!r} is "
            f"{options.say('column', named[0].number)}."
        )
    if not counted and not named:
        raise _which_column(pool, options)
    return counted or named


def _candidates(table: list[Column]) -> list[Column]:
    """Those that may hold mortality. A column without a known name does if no other does."""
    found = [column for column in table if column.holds not in ("other", "trend")]
    if len(found) > 1:
        # M(x) beside q(x) is a commutation column, and falls with age.
        found = _unless_none(found, lambda c: not (c.holds == "m" and c.is_firm and c.falls))
    if any(column.is_firm and column.holds not in COUNTS for column in found):
        return [c for c in found if c.is_firm or c.is_exact or c.stage == "ultimate"]
    if any(column.is_headed_by_year for column in found):
        return [c for c in found if c.is_headed_by_year or plain(c.name) not in _OF_ALL_YEARS]
    if any(column.is_firm for column in found):  # beside counts, large numbers are counts too
        return [c for c in found if c.holds or max(c.sample.values(), default=0) <= 1]
    return found


def _of_sex(pool: list[Column], options: Options) -> list[Column]:
    held = {column.sex for column in pool if column.sex}
    if not held or (options.sex is None and len(held) == 1):
        return pool
    if options.sex not in held:
        problem = f"has no {options.sex} rates" if options.sex else "holds more than one sex"
        kind = InputError if options.sex else Doubt
        raise kind(f"{_path(pool)} {problem}. Use {options.say('sex', *sorted(held))}.")
    # A table that names no sex may be the one wanted, with its title underneath.
    sexed = {column.table for column in pool if column.sex}
    return [column for column in pool if column.sex == options.sex or column.table not in sexed]


def _best(table: list[Column], options: Options, prefer: str) -> list[Column]:
    """The columns of one measure. Beside the same ages, a plain name wins over a longer one."""
    if options.measure:
        table = [c for c in table if c.holds == options.measure] or _unless_none(
            table, lambda c: not c.is_firm
        )
    elif prefer in COUNTS:
        table = _unless_none(table, lambda c: c.holds in COUNTS)
    is_pair = set(COUNTS) <= {column.holds for column in table}

    def rank(column: Column) -> int:
        if column.holds in COUNTS and not is_pair:
            return 4
        return 2 * (column.holds not in MEASURES) + (not column.is_exact)

    table = [
        column
        for panel in _grouped(table, lambda c: c.age_place)
        for best in [min(map(rank, panel))]
        for column in panel
        if rank(column) == best
    ]
    # The q of a group is kept as it is, where its m would give another.
    first = "q" if prefer == "m" and table[0].is_grouped else prefer
    for holds in (first, *MEASURES):
        if found := [column for column in table if column.holds == holds]:
            return [c for c in found if holds != "l" or not _is_years_lived(c, found)]
    return table


def _is_years_lived(column: Column, rivals: list[Column]) -> bool:
    """Life tables have both lx, the survivors, and Lx, which lies between two of them."""
    for rival in rivals:
        if rival is column or plain(rival.name) != plain(column.name):
            continue
        if rival.name != column.name:
            return rival.name > column.name
        lived, alive = column.sample, rival.sample
        between = [alive.get(x + 1, 0) <= lived[x] < alive.get(x, 0) for x in lived if lived[x]]
        if sum(between) > 0.7 * len(between):
            return True
    return False


def _across_tables(pool: list[Column], options: Options, prefer: str) -> list[Column]:
    """Without tables of other things, such as of life expectancy or of improvements."""
    if len({column.table for column in pool}) > 1:
        if options.measure:
            pool = _unless_none(pool, lambda c: c.holds == options.measure or not c.is_firm)
        if all(column.holds in COUNTS for column in pool) or prefer in COUNTS:
            wanted = prefer if prefer in COUNTS else COUNTS[0]
            pool = _unless_none(pool, lambda c: c.holds == wanted)
        if options.measure != "l":
            pool = _unless_none(pool, lambda c: c.holds in MEASURES or _may_be_rates(c))
    return pool


def _may_be_rates(column: Column) -> bool:
    return column.rises or max(column.sample, default=0) < 40 or len(column.sample) < 10


def _families(pool: list[Column]) -> list[Family]:
    """Columns with the same labels are one table, if no two have the same age and year."""

    def likeness(column: Column) -> Hashable:
        labels = " ".join(column.labels)
        told = column.keys, column.holds, column.sex, column.unit, column.caption.unit
        # The tables under one preamble are one publication, whatever each is called.
        topic = column.caption.topic if column.caption.content is None else ""
        return *told, topic, *without_sex(labels), *re.findall("[0-9]+", labels)

    families = []
    for alike in _grouped(pool, likeness):
        parts = [run for table in _grouped(alike, lambda c: c.table) for run in _runs(table)]
        families += [alike] if len(parts) > 1 and len(_runs(alike)) == 1 else parts
    return sorted(families, key=lambda family: (family[0].table, family[0].number))


def _runs(columns: list[Column]) -> list[Family]:
    if len(columns) == 1:
        return [columns]
    runs: list[Family] = [[]]
    covered: set[object] = set()
    for column in columns:
        if not covered.isdisjoint(column.covered):
            runs.append([])
            covered = set()
        runs[-1].append(column)
        covered |= column.covered
    return runs


def _question(
    columns: list[Column], families: list[Family], options: Options, prefer: str
) -> InputError:
    """First which table, and then which of its columns."""
    tables = [{column.table for column in family} for family in families]
    key = "column" if all(each == tables[0] for each in tables) else "sheet"
    offers: dict[str, str] = {}
    for family in families:
        if len(offers) == _MOST_OFFERED:
            break
        for value in _values(key, family):
            with suppress(InputError):
                left, _ = _narrow(columns, options._replace(**{key: value}), prefer)
                # A sheet that leaves a choice of columns leads to the next question.
                is_alone = all(each[0].table in {c.table for c in family} for each in left)
                if left == [family] or (key == "sheet" and family in left and is_alone):
                    offers.setdefault(value, _described(key, value, family))
                    break
    if not offers:
        return InputError(
            f"{_path(columns)} holds {len(families)} tables that no option tells apart. Save the "
            "one that you want in a file of its own."
        )
    more = ", and more, which `lifesweep inspect` lists" * (len(offers) == _MOST_OFFERED)
    return Doubt(
        f"{_path(columns)}: which {'table' if key == 'sheet' else key} holds the rates? It has "
        f"{', '.join(offers.values())}{more}. Use {options.say(key, *map(_typed, offers))}."
    )


def _values(key: str, family: Family) -> Iterator[str]:
    """What might pick this family, the most readable first."""
    first = family[0]
    numbers = sorted({c.table if key == "sheet" else c.number for c in family})
    span = str(numbers[0]) if len(numbers) == 1 else f"{numbers[0]}-{numbers[-1]}"
    if key == "sheet":
        names = [first.block.sheet.name, *first.keys]
        yield from (name for name in names if _is_typable(name))
        yield from (span, f"table{span}", "+".join(map(str, numbers)))
    else:
        yield span
        yield from (name for name in (*first.labels, *first.names) if _is_typable(name))
        yield "+".join(map(str, numbers))


def _is_typable(name: str) -> bool:
    """Whether a shell and Hydra both leave it as it is."""
    is_value = re.fullmatch(r"(?i)true|false|null|inf|nan|0[0-9_]+|[0-9]*[._e][0-9._e-]*", name)
    return bool(re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_. -]*", name)) and not is_value


def _typed(value: str) -> str:
    return f"'{value}'" if " " in value else value


def _described(key: str, value: str, family: Family) -> str:
    first = family[0]
    name = ", ".join(reversed(first.labels)) if family[1:] else first.name
    stated = [each for each in first.names if parse_heading(each).role in MEASURES]
    whose = ", ".join([*first.keys, *stated]) if first.keys else first.caption.text
    text = name if key == "column" else whose or name
    return f"{value} ({text[:90]!r})" if text not in ("", value) else value


def _which_column(pool: list[Column], options: Options) -> InputError:
    distinct = list({column.number: column for column in pool}.values())[:_MOST_OFFERED]
    listed = ", ".join(f"{column.number} ({column.name!r})" for column in distinct)
    problem = "no column is headed as death rates are"
    if options.column is not None:
        problem = f"{options.say('column', options.column)} is no column of numbers"
    return InputError(
        f"{_path(pool)}: {problem}. It has {listed}. Say which column holds the rates, by number "
        f"or name, as in {options.say('column', 'NUMBER')}."
    )
