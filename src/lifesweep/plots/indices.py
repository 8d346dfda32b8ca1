"""Sobol's indices: bars with their intervals for one figure, and a map for a table of them."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from lifesweep.errors import InputError
from lifesweep.plots import canvas, labels
from lifesweep.tables.paper import label

MOST_CELLS = 24
_INDICES = {"total": "Total, with interactions", "first_order": "First order"}
_SHARE = "Share of the variance"


def sensitivity(table: pd.DataFrame, ax: Axes | None = None) -> Figure:
    """Rows of `lifesweep.sensitivity`, of one variable. Keys are in order of their total index.

    One cell gives bars with 95% intervals. Up to 24 give a map of the total index.
    """
    if not isinstance(table, pd.DataFrame) or not {"variable", "key", *_INDICES} <= set(table):
        raise InputError("Pass the DataFrame of lifesweep.sensitivity, or some of its rows.")
    names = table["variable"].unique().tolist()
    if len(names) != 1:
        raise InputError(
            f"Select the rows of one variable, as in table[table.variable == 'NAME']. "
            f"These rows have: {', '.join(names) or 'none'}."
        )
    dims = [
        dim
        for dim in table.columns[: table.columns.get_loc("variable")]
        if table[dim].nunique() > 1
    ]
    cells = list(table.groupby(dims, sort=False, dropna=False)) if dims else [((), table)]
    if len(cells) > MOST_CELLS:
        raise InputError(f"{len(cells):,} cells are too many to draw. Select by {', '.join(dims)}.")
    keys = table.groupby("key", sort=False)["total"].mean().sort_values(ascending=False).index
    rows = [cell.set_index("key").reindex(keys) for _, cell in cells]
    if ax is None:
        figure = canvas.new_figure(6.0 if len(cells) < 9 else 3.5 + 0.34 * len(cells))
        figure.set_figheight(max(3.2, 2.0 + 0.27 * len(keys)))
        ax = figure.add_subplot()
    ax = canvas.axes(ax, f"What drives {labels.words(names[0]).lower()}")
    ax.set_yticks(range(len(keys)), list(keys), fontsize=9, **canvas.PLAIN)
    ax.set_ylim(len(keys) - 0.5, -0.5)
    counts = table.loc[table["status"] != "ok", "status"].value_counts() // len(keys)
    notes = [
        f"{status.replace('_', ' ')}: {n} of {len(cells)} cells." for status, n in counts.items()
    ]
    if dims:
        _map(ax, rows, ["\n".join(map(label, place)) for place, _ in cells], dims, notes)
    else:
        _bars(ax, rows[0], notes)
    return canvas.figure(ax)


def _bars(ax: Axes, rows: pd.DataFrame, notes: list[str]) -> None:
    entries = []
    for (name, words), shift, colour in zip(
        _INDICES.items(), (-0.19, 0.19), canvas.COLOURS, strict=False
    ):
        places = np.arange(len(rows)) + shift
        entries.append((ax.barh(places, rows[name], 0.38, color=colour)[0], words))
        ax.hlines(places, rows[f"{name}_low"], rows[f"{name}_high"], color="black", linewidth=1)
    ax.axvline(0, color="black", linewidth=0.8)
    ax.grid(axis="x", color="0.9")
    ax.set_xlabel(_SHARE)
    ax.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    about = f"Lines are 95% intervals, from {rows['draws'].max():,.0f} draws."
    canvas.footer(ax, entries, [about, *notes])


def _map(
    ax: Axes, rows: list[pd.DataFrame], cells: list[str], dims: list[str], notes: list[str]
) -> None:
    totals = np.transpose([cell["total"] for cell in rows])
    places = np.arange(len(cells)), np.arange(len(totals))
    ax.pcolormesh(*places, totals, cmap="Blues", vmin=0, vmax=1, edgecolors="white")
    for (key, cell), total in np.ndenumerate(totals):
        text = "\N{EN DASH}" if np.isnan(total) else f"{100 * total:.0f}"
        colour = "white" if total > 0.55 else "black"
        ax.text(cell, key, text, ha="center", va="center", fontsize=8, color=colour)
    ax.set_xticks(places[0], cells, fontsize=8, **canvas.PLAIN)
    if max(len(line) for cell in cells for line in cell.split("\n")) * len(cells) > 80:
        ax.tick_params(axis="x", labelrotation=90)
    ax.set_xlabel(", ".join(map(labels.words, dims)), **canvas.PLAIN)
    ax.spines[:].set_visible(False)
    canvas.footer(ax, [], [f"Total index: {_SHARE.lower()}, in percent.", *notes])
