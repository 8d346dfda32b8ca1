"""A stored output as a table: printed, written to a file, or as a DataFrame."""

import os
import uuid
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path

import pandas as pd

from lifesweep.errors import InputError
from lifesweep.store import folder
from lifesweep.store.code import Corrections
from lifesweep.store.entries import Scenario
from lifesweep.store.index import Index
from lifesweep.store.results import LARGE_OUTPUTS
from lifesweep.store.revisions import cautions
from lifesweep.tables import booktabs, data, files, markup, over, paper, pivot
from lifesweep.tables import sheet as sheets
from lifesweep.tables.cells import Cells
from lifesweep.tables.files import Say
from lifesweep.tables.request import FOR_PEOPLE, FORMATS, Request

_MARKUP = {"text": markup.text, "markdown": markup.markdown, "latex": markup.latex}
_BINARY = {"xlsx": files.excel, "stata": files.stata, "parquet": files.parquet}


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
    say: Say = lambda _: None,
) -> Iterator[str]:
    """What `render` returns, in parts, so that a huge CSV or JSON table needs little memory."""
    if format not in FORMATS:
        raise InputError(f"There is no format {format!r}. Use one of: {', '.join(FORMATS)}.")
    cells = open_cells(path, output, scenarios, asked, revision, corrections, say)
    return View(cells, Request(), say).stream(format)


def open_cells(
    path: str | os.PathLike[str] | Index,
    output: str | None = None,
    scenarios: Sequence[Scenario] | None = None,
    asked: Sequence[str] = (),
    revision: int | str | None = None,
    corrections: Corrections = lambda _: {},
    say: Say = lambda _: None,
) -> Cells:
    """The default output is chosen among those `asked`, if given, and not the latest sweep's.

    `say` is told which revision this is, unless one was chosen, and of results since corrected.
    """
    index = path if isinstance(path, Index) else Index(folder.existing(path))
    cells = Cells(index, _chosen(index, output, asked or index.asked), scenarios, revision)
    notes = [cells.remark, *cautions(index, cells.entries, cells.output, corrections)]
    for note in filter(None, notes):
        say(note)
    return cells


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


class View:
    """An output as a user asked to see it. `say` is told of whatever it leaves out."""

    def __init__(self, cells: Cells, request: Request, say: Say) -> None:
        named = [*request.select, *request.variables, *request.rows, *request.columns, request.over]
        known = {"", *cells.sweep_names, *cells.keys}
        if not cells.variables and (unknown := [name for name in named if name not in known]):
            raise InputError(
                f"No scenario has a result for `{cells.output}` yet, so the table has no "
                f"{unknown[0]}. See `lifesweep status`."
            )
        if request.select or request.variables:
            cells = cells.narrowed(request.select, request.variables, request.errors)
        self._cells, self._request, self._say = cells, request, say
        self._is_pivoted = bool(request.rows or request.columns)

    @cached_property
    def frame(self) -> pd.DataFrame:
        return self._data().frame()

    def stream(self, format: str, is_whole: bool = False) -> Iterator[str]:
        """Unless `is_whole`, a table for people stops after `paper.MAX_ROWS` cells, saying so."""
        if format in FOR_PEOPLE:
            return iter([self._for_people(format, None if is_whole else paper.MAX_ROWS)])
        self._note_idle_options()
        return (files.as_csv if format == "csv" else files.as_json)(self._data())

    def write(self, out: Path, format: str) -> None:
        """The file is whole or untouched."""
        parts = None if format in _BINARY else self.stream(format, is_whole=True)
        frame = self.frame if parts is None else None
        target = out.resolve()
        draft = target.with_name(f".lifesweep-{uuid.uuid4().hex[:8]}{out.suffix}")
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            try:
                if parts is None:
                    self._note_idle_options()
                    _BINARY[format](frame, draft, self._say)
                else:
                    with draft.open("w", encoding="utf-8", errors="backslashreplace") as file:
                        file.writelines(parts)
                draft.replace(target)
            finally:
                draft.unlink(missing_ok=True)
        except (PermissionError, NotADirectoryError, FileExistsError) as error:
            raise InputError(f"Cannot write {out}: {error.strerror}. Name another --out.") from None

    def _note_idle_options(self) -> None:
        request = self._request
        given = {"--digits": request.digits is not None}
        given |= {"--caption": bool(request.caption), "--label": bool(request.label)}
        if idle := [option for option, is_given in given.items() if is_given]:
            self._say(f"This format holds plain data at full precision: no {' or '.join(idle)}.")

    def _arranged(
        self, most: int | None, for_people: bool
    ) -> tuple[sheets.Sheet, list[tuple[sheets.Part, pivot.Pivot]]]:
        request = self._request
        # A mean or a pivot of the first cells alone would be wrong.
        is_whole = request.over or self._is_pivoted
        sheet = sheets.read(self._cells, None if is_whole else most, for_people)
        if is_whole:
            sheet = sheets.joined(sheet)
        if request.over:
            sheet = over.summarise(sheet, request.over)
        if not self._is_pivoted:
            return sheet, []
        placed, notes = pivot.pivoted(sheet, pivot.resolve(sheet, request.rows, request.columns))
        return sheet._replace(notes=(*sheet.notes, *notes)), placed

    def _data(self) -> data.Data:
        if not self._request.over and not self._is_pivoted:
            return data.tidy(self._cells)
        sheet, placed = self._arranged(None, for_people=False)
        for note in sheet.notes:
            self._say(note)
        if placed:
            return data.wide(sheet, placed, self._request.errors)
        return data.summary(sheet)

    def _for_people(self, format: str, most: int | None) -> str:
        request = self._request
        sheet, placed = self._arranged(most, for_people=True)
        is_captioned = format == "latex" and bool(request.caption or request.label)
        style = paper.Style(request.digits, request.errors, is_captioned)
        tables, notes = paper.lay_out(sheet, placed, style), list(sheet.notes)
        if most is None or format == "latex":  # whoever runs the command does not see these
            for note in notes:
                self._say(note)
        if sheet.is_cut:
            notes.append(paper.cut(sheet.rows, self._cells.output))
        if not tables:
            notes.append(f"`{self._cells.output}` has no values.")
        elif is_captioned:
            return booktabs.captioned(tables, request.caption, request.label, notes)
        if request.label:
            self._say("Only LaTeX has a --label.")
        parts = [markup.paragraph(request.caption, format)] if request.caption else []
        parts += map(_MARKUP[format], tables)
        if notes:
            parts.append("".join(markup.paragraph(note, format) for note in notes))
        return "\n".join(parts)
