"""A stored output as text, CSV, JSON, Markdown or LaTeX."""

import csv
import io
import itertools
import json
import math
import os
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from lifesweep.errors import InputError
from lifesweep.store import folder
from lifesweep.store.code import Corrections
from lifesweep.store.entries import Scenario
from lifesweep.store.index import Index
from lifesweep.store.results import LARGE_OUTPUTS
from lifesweep.store.revisions import cautions
from lifesweep.tables import markup, paper
from lifesweep.tables.cells import Cells

FORMATS = ("text", "csv", "json", "markdown", "latex")
_MARKUP = {"text": markup.text, "markdown": markup.markdown, "latex": markup.latex}
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[+-]\d+(\.\d+)?")


def render(
    path: str | os.PathLike[str],
    output: str | None = None,
    format: str = "text",
    scenarios: Sequence[Scenario] | None = None,
) -> str:
    """One output as a table ending in a newline; only these `scenarios`, if given.

    The default output is `break_even` if the latest sweep asked for it, else its first small one.
    CSV and JSON have one row a cell, at full precision. The other formats round, show fractions
    in percent, and stop after `paper.MAX_ROWS` cells, saying so.
    """
    return "".join(stream(path, output, format, scenarios))


def stream(
    path: str | os.PathLike[str],
    output: str | None = None,
    format: str = "text",
    scenarios: Sequence[Scenario] | None = None,
    asked: Sequence[str] = (),
    revision: int | str | None = None,
    corrections: Corrections = lambda _: {},
    say: Callable[[str], None] = lambda _: None,
) -> Iterator[str]:
    """What `render` returns, in parts, so that a huge CSV or JSON table needs little memory.

    The default output is chosen among those `asked`, if given, and not the latest sweep's. `say`
    is told which revision this is, unless one was chosen, and of results since corrected.
    """
    if format not in FORMATS:
        raise InputError(f"There is no format {format!r}. Use one of: {', '.join(FORMATS)}.")
    index = Index(folder.existing(path))
    cells = Cells(index, _chosen(index, output, asked or index.asked), scenarios, revision)
    notes = [cells.remark, *cautions(index, cells.entries, cells.output, corrections)]
    for note in filter(None, notes):
        say(note)
    if format in _MARKUP:
        tables, remark = paper.tables(cells)
        parts = [_MARKUP[format](table) for table in tables]
        if remark or not tables:
            remark = remark or f"`{cells.output}` has no values."
            parts.append(f"% {remark}\n" if format == "latex" else f"{remark}\n")
        return iter(["\n".join(parts)])
    return _csv(cells) if format == "csv" else _json(cells)


def _chosen(index: Index, output: str | None, asked: Sequence[str]) -> str:
    held = index.outputs()
    if not held:
        raise InputError(f"{index.root} holds nothing yet. Run a sweep into it.")
    if output is None:
        return min(
            [*asked, *held],
            key=lambda name: (
                name in LARGE_OUTPUTS,
                name not in asked or name == "diagnostics",
                name != "break_even",
            ),
        )
    if output not in held:
        raise InputError(
            f"{index.root} has no output {output!r}. Name one of {', '.join(held)}, "
            "or add it to the sweep's `outputs` and run again."
        )
    return output


def _header(cells: Cells) -> list[str]:
    status = [] if cells.is_done else ["status"]
    return list(dict.fromkeys([*cells.axes, *cells.dims, *cells.variables, *status]))


def _blocks(cells: Cells) -> Iterator[Iterator[tuple[Any, ...]]]:
    """Rows under `_header`, with None where a column does not apply."""
    names = _header(cells)[len(cells.axes) :]
    for block in cells:
        constant: dict[str, Any] = {"status": block.state}
        if block.state != "done":
            constant = dict.fromkeys(cells.variables, math.nan) | constant
        columns = [
            block.columns.get(name) or itertools.repeat(constant.get(name), block.rows)
            for name in names
        ]
        yield map(block.labels.__add__, zip(*columns, strict=True))


def _csv(cells: Cells) -> Iterator[str]:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    for rows in itertools.chain([iter([tuple(_header(cells))])], _blocks(cells)):
        writer.writerows(map(_csv_cell, row) for row in rows)
        if buffer.tell() > 1 << 16:
            yield buffer.getvalue()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue()


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        # A spreadsheet would run this as a formula; the apostrophe marks it as text.
        return f"'{value}" if _FORMULA.match(value) and not _NUMBER.fullmatch(value) else value
    return "NaN" if value != value else value


def _json(cells: Cells) -> Iterator[str]:
    header, separator = _header(cells), "\n"
    yield "["
    for rows in _blocks(cells):
        records = (dict(zip(header, map(_json_cell, row), strict=True)) for row in rows)
        yield separator + ",\n".join(map(json.dumps, records))
        separator = ",\n"
    yield "\n]\n"


def _json_cell(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else json.dumps(value)  # JSON has no such numbers
    return value
