"""An output in memory, one row a cell, with what is known about each figure's accuracy."""

import itertools
from collections.abc import Container, Mapping
from typing import Any, NamedTuple

import pandas as pd

from lifesweep.tables.blocks import STATISTIC, STATUS, Shape, is_error_statistic
from lifesweep.tables.cells import Block, Cells

SCENARIO, STATE = "/scenario", "/state"
OK = "ok"


class Part(NamedTuple):
    """The rows of one shape. Columns hold Python objects, so that labels keep their types."""

    shape: Shape
    frame: pd.DataFrame

    def figures(self, named: bool = False) -> list[str]:
        """The variables but for errors and statuses, which are kept if the user `named` them."""
        hidden = set() if named else set(self.shape.errors.values())
        if STATUS in self.frame and not named:
            hidden.add("status")
        fields = self.shape.fields.items()
        return [name for name, f in fields if name not in hidden and not f.is_coordinate]

    def without(self, names: Container[str]) -> "Part":
        """Fewer variables, unless that would leave none."""
        fields = {name: field for name, field in self.shape.fields.items() if name not in names}
        fewer = self._replace(shape=self.shape._replace(fields=fields))
        return fewer if fewer.figures() else self

    def coordinates(self) -> list[str]:
        return [name for name, field in self.shape.fields.items() if field.is_coordinate]


class Sheet(NamedTuple):
    cells: Cells
    axes: list[str]
    carried: dict[str, tuple[str, ...]]
    parts: list[Part]
    missing: pd.DataFrame  # a row for each scenario with no result, with its STATE
    parameters: list[Mapping[str, Any]]  # by SCENARIO
    is_cut: bool = False
    over: str = ""  # the dimension that has been summarised
    notes: tuple[str, ...] = ()

    @property
    def rows(self) -> int:
        return len(self.missing) + sum(len(part.frame) for part in self.parts)


def read(cells: Cells, most: int | None = None, for_people: bool = False) -> Sheet:
    """About the first `most` rows. People see a statistic's errors beside it, not as rows."""
    names = [*cells.sweep_names, SCENARIO]
    parts: dict[Any, tuple[Shape, dict[str, list[Any]]]] = {}
    missing: list[tuple[Any, ...]] = []
    parameters: list[Mapping[str, Any]] = []
    if for_people and STATISTIC in cells.dims and STATISTIC not in cells.select:
        kept = [s for s in cells.labels(STATISTIC) if not is_error_statistic(s)]
        if kept:
            cells = cells.narrowed({**cells.select, STATISTIC: kept})
    count, is_cut, last = 0, False, None
    for block in cells.blocks(doubts=True):
        if most is not None and count >= most:
            is_cut = True
            break
        if block.labels is not last:
            last = block.labels
            parameters.append(block.parameters)
        labels = (*block.labels, *block.carried, len(parameters) - 1)
        rows = block.rows
        if most is not None and not is_crossed(cells.output, block.shape):
            rows = min(rows, most - count)
            is_cut = rows < block.rows
        count += rows
        if block.state != "done":
            missing.append((*labels, block.state))
            continue
        _, columns = parts.setdefault(_kind(block), (block.shape, {}))
        for name, value in zip(names, labels, strict=True):
            columns.setdefault(name, []).extend(itertools.repeat(value, rows))
        for name, values in block.columns.items():
            columns.setdefault(name, []).extend(values[:rows])
    return Sheet(
        cells,
        cells.axes,
        cells.carried,
        [Part(shape, pd.DataFrame(columns, dtype=object)) for shape, columns in parts.values()],
        pd.DataFrame(missing, columns=[*names, STATE], dtype=object),
        parameters,
        is_cut,
    )


def is_crossed(output: str, shape: Shape) -> bool:
    """Whether this is a break-even table of ages by wealth."""
    has_both = {"age", "wealth"} <= set(shape.dims)  # in `pooling` they are mere coordinates
    return output == "break_even" and "break_even" in shape.attrs and has_both


def joined(sheet: Sheet) -> Sheet:
    """Scenarios in one part wherever they differ only in which variables they have."""
    parts: list[Part] = []
    for part in sheet.parts:
        own = _meanings(part.shape)
        for number, (shape, frame) in enumerate(parts):
            agree = all(own.get(name, each) == each for name, each in _meanings(shape).items())
            if shape.dims == part.shape.dims and agree:
                frame = pd.concat([frame, part.frame]).fillna({STATUS: OK})
                _, attrs, fields, errors = part.shape
                both = shape.attrs | attrs, shape.fields | fields, shape.errors | errors
                frame = frame.sort_values(SCENARIO, kind="stable", ignore_index=True)
                parts[number] = Part(Shape(shape.dims, *both), frame.astype(object))
                break
        else:
            parts.append(part)
    return sheet._replace(parts=parts)


def _kind(block: Block) -> tuple[Any, ...]:
    """Blocks share a table only if their columns mean the same."""
    return (block.shape.dims, *block.columns, *_meanings(block.shape).values())


def _meanings(shape: Shape) -> dict[str, tuple[str, str]]:
    return {n: (str(a.get("units")), str(a.get("description"))) for n, a in shape.attrs.items()}


def groups(frame: pd.DataFrame, names: list[str]) -> pd.Series:
    """A number for each combination of these columns, counted as they first come."""
    if not names:
        return pd.Series(0, frame.index)
    codes = {name: pd.factorize(frame[name], use_na_sentinel=False)[0] for name in names}
    return pd.DataFrame(codes, frame.index).groupby(names, sort=False).ngroup()
