"""Tables for programs: at full precision, as fractions, and with a column for each label."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import pandas as pd

from lifesweep.tables.blocks import ERROR, STATUS
from lifesweep.tables.cells import Cells
from lifesweep.tables.over import COUNT, HIGH, LEFT_OUT, LOW
from lifesweep.tables.pivot import Pivot, ordered
from lifesweep.tables.selection import label
from lifesweep.tables.sheet import OK, STATE, Part, Sheet

_SUMMARY = {"": "mean", LOW: "low", HIGH: "high", COUNT: "count"}


class Data(NamedTuple):
    """Blocks of rows, with None where a column does not apply. They can be read only once."""

    header: list[str]
    blocks: Iterable[Iterable[tuple[Any, ...]]]

    def frame(self) -> pd.DataFrame:
        parts = (pd.DataFrame.from_records(rows, columns=self.header) for rows in self._batches())
        frames = list(parts) or [pd.DataFrame(columns=self.header)]
        if len(frames) > 1:
            frames = [frame.dropna(axis="columns", how="all") for frame in frames]
        frame = pd.concat(frames, ignore_index=True).reindex(columns=self.header)
        return frame.where(frame.notna(), math.nan).infer_objects()

    def _batches(self) -> Iterator[list[tuple[Any, ...]]]:
        rows = itertools.chain.from_iterable(self.blocks)
        while batch := list(itertools.islice(rows, 100_000)):
            yield batch


def tidy(cells: Cells) -> Data:
    """One row a cell, read from the store as it is needed."""
    status = [] if cells.is_done else ["status"]
    own = list(dict.fromkeys([*cells.dims, *cells.variables, *status]))

    def blocks() -> Iterator[Iterator[tuple[Any, ...]]]:
        for block in cells:
            constant: dict[str, Any] = {"status": block.state}
            if block.state != "done":
                constant = dict.fromkeys(cells.variables, math.nan) | constant
            columns = [
                block.columns.get(name) or itertools.repeat(constant.get(name), block.rows)
                for name in own
            ]
            yield map((*block.labels, *block.carried).__add__, zip(*columns, strict=True))

    return Data([*cells.sweep_names, *own], blocks())


def summary(sheet: Sheet) -> Data:
    """One row for each cell that is left of a sheet that was summarised."""
    labels = [*sheet.axes, *sheet.carried]
    errors = sheet.cells.chosen is None
    frames = [
        pd.concat([p.frame[[*labels, *p.shape.dims]], _values(sheet, p, errors)], axis="columns")
        for p in sheet.parts
    ]
    missing = sheet.missing[[*labels, STATE]].rename(columns={STATE: "status"})
    dims = [dim for dim in sheet.cells.dims if any(dim in frame for frame in frames)]
    return _joined([*frames, missing], [*labels, *dims], ["status"])


def wide(sheet: Sheet, placed: Sequence[tuple[Part, Pivot]], errors: bool) -> Data:
    """A row for each panel and row, and columns such as `break_even[risk_aversion=5]`."""
    frames = []
    labels: dict[str, None] = {}
    for part, pivot in placed:
        keys, values = [*pivot.panels, *pivot.rows], _values(sheet, part, errors)
        if (values["status"] == OK).all() and "status" not in (sheet.cells.chosen or ()):
            del values["status"]
        row, column = (ordered(sheet, part.frame, names) for names in (keys, pivot.columns))
        heads = part.frame[pivot.columns].set_axis(column)[~column.duplicated().to_numpy()]
        if pivot.columns:
            body = values.set_axis(pd.MultiIndex.from_arrays([row, column])).unstack()
            body.columns = [_heading(name, heads.loc[place]) for name, place in body.columns]
        else:
            body = values.set_axis(row).sort_index()
        index = part.frame[keys].set_axis(row)[~row.duplicated().to_numpy()].sort_index()
        frames.append(pd.concat([index, body], axis="columns"))
        labels |= dict.fromkeys(keys)
    return _joined(frames, list(labels), [])


def _heading(name: str, labels: pd.Series) -> str:
    return f"{name}[{','.join(f'{key}={label(value)}' for key, value in labels.items())}]"


def _values(sheet: Sheet, part: Part, errors: bool) -> pd.DataFrame:
    """The figures under their public names, and each cell's `status`."""
    frame, chosen = part.frame, sheet.cells.chosen or ()
    columns = {name: frame[name] for name in part.coordinates()}
    for name in part.figures(named=bool(chosen)):
        if sheet.over:
            columns |= {f"{name}_{word}": frame[start + name] for start, word in _SUMMARY.items()}
        else:
            columns[name] = frame[name]
        error = part.shape.errors.get(name, f"{name}_error")
        if ERROR + name in frame and (errors or error in chosen):
            columns[error] = frame[ERROR + name]
    status = frame[STATUS] if STATUS in frame else pd.Series(OK, frame.index, dtype=object)
    if sheet.over:
        status = frame[LEFT_OUT].where(frame[LEFT_OUT] != "", OK)
    if STATE in frame:
        status = status.where(frame[STATE] == "done", frame[STATE])
    return pd.DataFrame(columns | {"status": status})


def _joined(frames: Sequence[pd.DataFrame], first: list[str], last: list[str]) -> Data:
    middle = (name for frame in frames for name in frame if name not in last)
    header = list(dict.fromkeys([*first, *middle, *last]))

    def rows(frame: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
        columns = (frame[n].tolist() if n in frame else [None] * len(frame) for n in header)
        return zip(*columns, strict=True)

    return Data(header, [rows(frame) for frame in frames if len(frame)])
