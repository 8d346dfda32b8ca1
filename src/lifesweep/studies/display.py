"""The answers of studies as tables for people."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import pandas as pd

from lifesweep.tables.digits import Digits, is_fraction
from lifesweep.tables.paper import Table, label

if TYPE_CHECKING:
    from lifesweep.studies.sensitivity import Sensitivity

MEANINGS = {
    "within_error": "the figure varies by less than its numerical error, so shares may be noise",
    "constant": "no sampled key moves the figure",
    "no_value": "the figure does not exist in some draws",
    "failed": "a scenario failed",
    "unfinished": "too few draws are finished",
}
_WIDE = 0.5  # of the variance


def cells(table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """The rows of each cell of a table of indices, with the words that place it."""
    dims = list(table.columns[: table.columns.get_loc("variable")])
    for place, rows in table.groupby([*dims, "variable"], sort=False, dropna=False):
        named = zip(dims, place, strict=False)
        yield ", ".join(f"{dim}={label(_plain(x))}" for dim, x in named if not pd.isna(x)), rows


def indices(found: "Sensitivity") -> Iterator[Table]:
    """A table for each cell, with the key that matters most on top."""
    for where, rows in cells(found.table):
        first = rows.iloc[0]
        title = f"{found.output}.{first['variable']}".rstrip(".") + (f" ({where})" if where else "")
        body = [
            [row["key"], *_interval(row, "first_order"), *_interval(row, "total")]
            for row in rows.sort_values("total", ascending=False, kind="stable").to_dict("records")
        ]
        notes = []
        if not math.isnan(first["mean"]):
            mean, low, high = _spread(found, first)
            notes.append(
                f"Mean {mean}; 95% of {2 * first['draws']:,} scenarios give {low} to {high}."
            )
        if (rows["total_high"] - rows["total_low"]).max() > _WIDE:
            notes.append("The intervals are wide: raise sampled.draws.")
        if first["status"] != "ok":
            notes.append(f"{first['status']}: {MEANINGS[first['status']]}.")
        header = ["key", "first_order", "95% interval", "total", "95% interval"]
        yield Table(title, header, body, " ".join(notes))


def spreads(found: "Sensitivity", table: pd.DataFrame) -> Table:
    """A row for each cell of some of the indices: its interval, and the key that matters most."""
    rows = []
    for where, cell in cells(table):
        top = cell.sort_values("total", ascending=False).iloc[0]
        driver = ["", ""] if math.isnan(top["total"]) else [top["key"], f"{top['total']:.2f}"]
        rows.append([top["variable"], where, *_spread(found, top), *driver, top["status"]])
    header = ["variable", "cell", "mean", "low", "high", "main key", "its total", "status"]
    return Table("Across the draws", header, rows, "95% of draws lie from low to high.", 2)


def _spread(found: "Sensitivity", row: Any) -> list[str]:
    attrs, width = found.attrs.get(row["variable"], {}), (row["high"] - row["low"]) / 40
    digits, unit = Digits(attrs, [width]), "%" * is_fraction(attrs)
    return [
        "" if math.isnan(row[name]) else digits.beside(row[name], row["mean"], width) + unit
        for name in ("mean", "low", "high")
    ]


def _interval(row: dict[Any, Any], name: str) -> list[str]:
    if math.isnan(row[name]):
        return ["", ""]
    return [f"{row[name]:z.3f}", f"{row[f'{name}_low']:z.3f} to {row[f'{name}_high']:z.3f}"]


def answers(table: pd.DataFrame, title: str) -> Table:
    """A search's rows. Numbers are as they would be typed, with the digits that errors allow."""
    axes, numbers = table.attrs["axes"], [*table.attrs["keys"], *table.attrs["figures"]]
    rows = []
    notes: dict[str, list[str]] = {}
    for row in table.to_dict("records"):
        figures = [
            text for name in numbers for text in _with_error(row[name], row[f"{name}_error"])
        ]
        rows.append([*(label(row[axis]) for axis in axes), *figures, row["status"]])
        if row["note"]:
            where = ", ".join(f"{axis}={label(row[axis])}" for axis in axes)
            notes.setdefault(row["note"], []).append(where)
    lines = [
        note
        if len(places) == len(rows)
        else f"{'; '.join(places[:3])}{'; ...' * (len(places) > 3)}: {note}"
        for note, places in notes.items()
    ]
    header = [*axes, *(text for name in numbers for text in (name, "error")), "status"]
    return Table(title, header, rows, "\n".join(lines), len(axes))


def _with_error(value: float, error: float) -> list[str]:
    if not math.isfinite(value):
        return ["", ""]
    digits = 6
    if value and 0 < error < math.inf:
        digits = min(
            max(math.floor(math.log10(abs(value))) - math.floor(math.log10(error)) + 1, 2), 6
        )
    return [f"{value:z.{digits}g}", f"{error:.2g}" if error > 0 else ""]


def _plain(value: Any) -> Any:
    return value.item() if hasattr(value, "item") else value
