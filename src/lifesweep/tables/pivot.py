"""Which labels go in the rows, the columns and the panels of a table."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lifesweep.errors import InputError
from lifesweep.tables.selection import known_name, label
from lifesweep.tables.sheet import SCENARIO, STATE, Part, Sheet, groups


class Pivot(NamedTuple):
    panels: list[str]
    rows: list[str]
    columns: list[str]


def resolve(sheet: Sheet, rows: Sequence[str], columns: Sequence[str]) -> Pivot:
    """The user's names, checked. Panels depend on the part."""
    dims = [dim for dim in sheet.cells.dims if dim != sheet.over]
    names, keys = [*sheet.axes, *sheet.carried, *dims], sheet.cells.keys
    for word in (*rows, *columns):
        if sheet.over and keys.get(word, word) == sheet.over:
            raise InputError(f"--over {word} leaves no {word} for --rows or --columns. Drop one.")
    asked = Pivot(
        [],
        [known_name("--rows", word, names, keys) for word in rows],
        [known_name("--columns", word, names, keys) for word in columns],
    )
    placed = [*asked.rows, *asked.columns]
    if twice := [name for name in placed if placed.count(name) > 1]:
        raise InputError(f"{twice[0]} is named twice in --rows and --columns. Name it once.")
    if sheet.parts and not any(_has(sheet, part, placed) for part in sheet.parts):
        raise InputError(
            f"No variable of `{sheet.cells.output}` lies along all of {', '.join(placed)}. "
            "Name fewer in --rows and --columns."
        )
    return asked


def pivoted(sheet: Sheet, asked: Pivot) -> tuple[list[tuple[Part, Pivot]], list[str]]:
    """Each part that has these labels, with a place for its missing scenarios; and notes."""
    placed, found, others = [*asked.rows, *asked.columns], [], []
    for part in sheet.parts:
        if not _has(sheet, part, placed):
            others += part.figures()
            continue
        part = _with_missing(sheet, part)
        rest = [name for name in (*sheet.axes, *part.shape.dims) if name not in placed]
        if any(name in sheet.carried for name in placed):
            # An axis needs no panels if the keys that it carries tell its labels apart.
            along = {dim for name in placed for dim in sheet.carried.get(name, ())}
            for axis in [name for name in rest if name in along]:
                fewer = [name for name in rest if name != axis]
                if not groups(part.frame, [*placed, *fewer]).duplicated().any():
                    rest = fewer
        if asked.rows:
            found.append((part, asked._replace(panels=rest)))
        else:
            found.append((part, asked._replace(rows=rest)))
    shown = {name for part, _ in found for name in part.figures()}
    others = [name for name in dict.fromkeys(others) if name not in shown]
    note = f"Not shown, for want of {' or '.join(placed)}: {', '.join(others)}."
    return found, [note] if others else []


def _has(sheet: Sheet, part: Part, names: Iterable[str]) -> bool:
    return set(names) <= {*sheet.axes, *sheet.carried, *part.shape.dims}


def _with_missing(sheet: Sheet, part: Part) -> Part:
    if sheet.missing.empty:
        return part
    missing, dims = sheet.missing, list(part.shape.dims)
    if dims:
        missing = missing.merge(part.frame[dims].drop_duplicates(), how="cross")
    frame = pd.concat([part.frame.assign(**{STATE: "done"}), missing], ignore_index=True)
    return part._replace(frame=frame.sort_values(SCENARIO, kind="stable", ignore_index=True))


def ordered(sheet: Sheet, frame: pd.DataFrame, names: list[str]) -> pd.Series:
    """A number for each combination of labels: as selected, else a sweep's numbers ascending."""
    ranks: dict[str, Any] = {}
    for name in names:
        codes, values = pd.factorize(frame[name], use_na_sentinel=False)
        if name in sheet.cells.select:
            places = {text: place for place, text in enumerate(sheet.cells.select[name])}
            # Two labels may read the same, as 0.3 and 0.1 + 0.2 do.
            codes = codes + len(values) * np.array([places[label(v)] for v in values])[codes]
        elif name not in sheet.cells.dims and not any(isinstance(v, str) for v in values):
            codes = pd.Series(values, dtype=float).rank(na_option="bottom").to_numpy()[codes]
        ranks[name] = codes
    if not names:
        return pd.Series(0, frame.index)
    return pd.DataFrame(ranks, frame.index).groupby(names).ngroup()
