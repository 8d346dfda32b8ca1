"""What `run` prints at its end: as much of the table as fits a screen or two."""

import shlex
from collections.abc import Iterator

from lifesweep.tables import markup, paper
from lifesweep.tables import sheet as sheets
from lifesweep.tables.blocks import STATISTIC
from lifesweep.tables.cells import Cells
from lifesweep.tables.paper import Table

LINES, WIDTH = 60, 120
_MOST_AGES = 12


def glance(cells: Cells, store: str) -> str:
    """If that is not all of it, the last lines name the command for the rest."""
    command = f"lifesweep table {shlex.quote(store)} {shlex.quote(cells.output)}"
    limits = []
    if STATISTIC in cells.dims and "mean" in cells.labels(STATISTIC):
        cells = cells.narrowed({STATISTIC: ["mean"]})
        limits.append("only means")
    if cells.output != "break_even" and "age" in cells.dims:
        ages = cells.labels("age")
        if len(ages) > _MOST_AGES:
            step = 5 * -(-len(ages) // (5 * _MOST_AGES))
            cells = cells.narrowed({**cells.select, "age": ages[::step]})
            limits.append("only some ages")
    sheet = sheets.read(cells, 10 * LINES, for_people=True)
    tables = paper.lay_out(sheet)
    dropped = {name for table in tables for name in _too_many(table, cells)}
    if dropped:
        carried = {name: along for name, along in sheet.carried.items() if name not in dropped}
        parts = [part.without(dropped) for part in sheet.parts]
        tables = paper.lay_out(sheet._replace(carried=carried, parts=parts))
    texts: list[str] = []
    room, is_cut = LINES, sheet.is_cut
    for table in tables:
        spare = room - markup.text(table).count("\n")
        if spare < 0:
            is_cut = True
            if texts:
                break
            table = table._replace(rows=table.rows[: max(len(table.rows) + spare, 1)])
        texts.append(markup.text(table))
        room = spare - 1
    if is_cut:
        limits.append(f"only the first rows of {len(cells):,} scenario{'s' * (len(cells) > 1)}")
    if dropped:
        limits.append(f"{len(dropped)} column{'s' * (len(dropped) > 1)} left out")
    if limits:
        over = [name for name in cells.axes if name in ("draw", "case") and is_cut]
        texts.append(
            f"Shown in part: {', '.join(limits)}. For the rest:\n  {command}\n"
            + "".join(f"  {command} --over {name}\n" for name in over[:1])
        )
    return "\n".join(texts) or f"`{cells.output}` has no values.\n"


def _too_many(table: Table, cells: Cells) -> Iterator[str]:
    """What to leave out so that it fits: the keys that an axis carries, then the last variables."""
    columns = zip(table.header, *table.rows, strict=True)
    widths = {column[0].removesuffix(" (%)"): max(map(len, column)) + 2 for column in columns}
    variables = [name for name in list(widths)[table.keys + 1 :] if name in cells.variables]
    for name in reversed([*variables, *(name for name in widths if name in cells.carried)]):
        if sum(widths.values()) - 2 > WIDTH:
            del widths[name]
            yield name
