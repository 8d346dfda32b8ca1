"""Tables for people: rounded, in percent, and with break-even values as ages by wealth."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from lifesweep.tables.cells import Block, Cells
from lifesweep.tables.household import whom

MAX_ROWS = 2_000
WORDS = {
    "no_root": "no root",
    "pending": "not computed yet",
    "absent": "not asked for",
}


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    note: str = ""
    keys: int = 1  # how many columns label a row, and are repeated if the table is split


def tables(cells: Cells, most: int | None = None) -> tuple[list[Table], str]:
    """The tables, and a remark if there was too much to show."""
    found: dict[Any, Table] = {}
    shown, is_cut = 0, False
    for block in cells:
        room = (most or MAX_ROWS) - shown
        if room <= 0:
            is_cut = True
            break
        if cells.output == "break_even" and _is_crossed(block):
            for table in _ages_by_wealth(cells, block):
                found[len(found)] = table
            shown += block.rows
        else:
            table = _listed(cells, block, room)
            key = (table.title, *table.header)
            found.setdefault(key, table._replace(rows=[])).rows.extend(table.rows)
            shown += len(table.rows)
            is_cut = block.rows > room
    remark = (
        f"Only the first {shown:,} cells are shown. "
        f"`lifesweep table STORE {cells.output} --format csv` prints them all."
    )
    return list(found.values()), remark if is_cut else ""


def _is_crossed(block: Block) -> bool:
    return {"age", "wealth"} <= set(block.shape.dims) and "break_even" in block.columns


def _listed(cells: Cells, block: Block, room: int) -> Table:
    labels = [label(value) for value in block.labels]
    if block.state != "done":
        words = WORDS.get(block.state, block.state)
        return Table(f"{cells.output}: no result", [*cells.axes, "status"], [[*labels, words]])
    header, columns = list(cells.axes), []
    for name, attrs in block.shape.attrs.items():
        values = block.columns[name][:room]
        if name in block.shape.dims:
            header.append(name)
            columns.append([label(value) for value in values])
        else:
            header.append(f"{name} (%)" if _is_fraction(attrs) else name)
            columns.append([_value(name, value, attrs) for value in values])
    rows = [[*labels, *row] for row in zip(*columns, strict=True)]
    return Table(cells.output, header, rows, keys=len(cells.axes) + len(block.shape.dims))


def _ages_by_wealth(cells: Cells, block: Block) -> Iterable[Table]:
    columns, attrs = block.columns, block.shape.attrs["break_even"]
    others = [dim for dim in block.shape.dims if dim not in ("age", "wealth")]
    is_held_by_age = "holding" in columns and "holding" not in others
    sheets: dict[tuple[Any, ...], dict[tuple[Any, Any], int]] = {}
    for row in range(block.rows):
        sheet = sheets.setdefault(tuple(columns[dim][row] for dim in others), {})
        sheet[columns["age"][row], columns["wealth"][row]] = row
    statuses = columns.get("status", ["ok"] * block.rows)
    errors = columns.get("error", [math.nan] * block.rows)

    def cell(row: int | None) -> str:
        if row is None:
            return ""
        if statuses[row] != "ok":
            return _value("status", statuses[row], {})
        return _value("break_even", columns["break_even"][row], attrs)

    for rest, sheet in sheets.items():
        ages, wealths = (list(dict.fromkeys(labels)) for labels in zip(*sheet, strict=True))
        named = zip([*cells.axes, *others], [*block.labels, *rest], strict=True)
        where = ", ".join(f"{name}={label(value)}" for name, value in named)
        title = attrs.get("description", "Break-even value")
        title += ", in percent" if _is_fraction(attrs) else ""
        solved = [errors[row] for row in sheet.values() if statuses[row] == "ok"]
        held = dict(zip(others, rest, strict=True)).get("holding")
        note = whom(block.shape.attrs.get("holding", {}), held, block.parameters)
        keys = {age: [label(age)] for age in ages}
        if is_held_by_age:
            for (age, _), row in sheet.items():
                keys[age][1:] = [f"{columns['holding'][row]:.3f}"]
        header = ["age", "holding"] if is_held_by_age else ["age"]
        yield Table(
            f"{title} ({where})" if where else title,
            [*header, *(f"wealth {label(wealth)}" for wealth in wealths)],
            [[*keys[age], *(cell(sheet.get((age, w))) for w in wealths)] for age in ages],
            f"{note}\n{_largest_error(solved, _is_fraction(attrs))}".strip(),
            len(header),
        )


def _largest_error(errors: list[float], in_percent: bool) -> str:
    known = [error for error in errors if not math.isnan(error)]
    sentences = []
    if known:
        size = f"{100 * max(known):.2g} percentage points" if in_percent else f"{max(known):.2g}"
        sentences.append(f"Largest numerical error: {size}.")
    if len(known) < len(errors):
        sentences.append(f"No error estimate for {len(errors) - len(known)} of these cells.")
    return " ".join(sentences)


def _is_fraction(attrs: dict[str, Any]) -> bool:
    return attrs.get("units") == "fraction"


def label(value: Any) -> str:
    if isinstance(value, float):
        return "unset" if math.isnan(value) else repr(value).removesuffix(".0")
    return str(value)


def _value(name: str, value: Any, attrs: dict[str, Any]) -> str:
    if isinstance(value, str):
        return WORDS.get(value, value) if name == "status" else value
    if isinstance(value, float) and math.isnan(value):
        return "NaN"
    if not _is_fraction(attrs):
        if name.endswith("error") and abs(value) < 100:
            return f"{value:.2g}"
        return f"{value:.6g}" if isinstance(value, float) else str(value)
    percent = 100 * value
    if name.endswith("error") and 0 < abs(percent) < 0.01:
        return f"{percent:.2g}"  # an error is never rounded to nothing
    return f"{percent:z.{4 if 5e-5 < abs(percent) < 0.01 else 3}f}"
