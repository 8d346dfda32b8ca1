"""A result over two dimensions, as coloured cells."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection, QuadMesh
from matplotlib.colors import CenteredNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import NDArray

from lifesweep.errors import InputError
from lifesweep.plots import canvas, labels
from lifesweep.plots.series import Data, Series, chosen, dataset, free, series

_MOST_WRITTEN = (14, 8)  # the rows and columns in which a number still fits
_HATCHES = ("///", "...", "xxx", "\\\\\\", "---", "|||", "+++", "ooo")
_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_GREY = "0.93"


def heat_map(
    output: Data,
    variable: str | None = None,
    *,
    x: str | None = None,
    y: str | None = None,
    ax: Axes | None = None,
) -> Figure:
    """A break-even table, or any result over two dimensions, as coloured and numbered cells.

    `y` and `x` default to the dimensions left unselected: ages by wealth, for a break-even table.
    A cell without a value is grey, and says why.
    """
    data, notes = dataset(output, "break_even", (x, y))
    name = chosen(data, variable, "break_even")
    array = data[name]
    left = [dim for dim in free(array) if dim not in (x, y, "statistic")]
    left.sort(key=lambda dim: "key" in array[dim].attrs)  # sweep axes are the ones to select
    left += [str(dim) for dim in array.dims if dim not in (x, y, "statistic", *left)]
    if len(left) < (x is None) + (y is None):
        raise InputError(
            f"A heat map needs two dimensions, and {name} has "
            f"{', '.join(map(str, array.dims)) or 'none'}. "
            "Select less, or use lifesweep.plot.curves."
        )
    y, x = y or left.pop(0), x or left.pop(0)
    found = series(data, name, [y, x])
    values, percent = found.values, labels.in_percent(array)

    ax = canvas.axes(ax, labels.description(array))
    known = values.values[found.gaps == ""]
    has_both_signs = known.size and min(-known.min(), known.max()) > 0.01 * np.ptp(known)
    mesh = ax.pcolormesh(
        np.arange(values.shape[1] + 1) - 0.5,
        np.arange(values.shape[0] + 1) - 0.5,
        np.ma.masked_invalid(values.values),
        cmap="RdBu" if has_both_signs else "viridis",
        norm=CenteredNorm() if has_both_signs else Normalize(),
        rasterized=values.size > 400,
    )
    ax.set_ylim(values.shape[0] - 0.5, -0.5)  # rows run downwards, as in a table
    ax.set_facecolor(_GREY)
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    canvas.label_categories(ax, ax.xaxis, values[x])
    canvas.label_categories(ax, ax.yaxis, values[y])
    if known.size:
        bar = ax.figure.colorbar(mesh, ax=ax)
        bar.ax.spines[:].set_visible(False)
        canvas.label_axis(bar.ax.yaxis, values)
        bar.formatter = bar.ax.yaxis.get_major_formatter()  # to outlast a change of scale

    entries = []
    if values.shape[0] <= _MOST_WRITTEN[0] and values.shape[1] <= _MOST_WRITTEN[1]:
        _write(ax, found, mesh)
    else:
        entries = _hatch(ax, found.gaps)
    if found.errors is not None and not np.isnan(found.errors).all():
        largest = labels.number(np.nanmax(found.errors) * (100 if percent else 1), False, 2)
        notes.append(f"Largest error: {largest}{' percentage points' if percent else ''}.")
    canvas.footer(ax, entries, notes)
    return canvas.figure(ax)


def _write(ax: Axes, found: Series, mesh: QuadMesh) -> None:
    percent, size = labels.in_percent(found.values), 9 if found.gaps.shape[1] <= 5 else 7
    numbers = labels.aligned(found.values.values.ravel().tolist(), percent)
    written = []
    for ((row, column), gap), number in zip(np.ndenumerate(found.gaps), numbers, strict=True):
        text = ax.text(
            column,
            row,
            gap.replace(" asked", "\nasked") or number,
            fontsize=size - 2 if gap else size,
            fontstyle="italic" if gap else "normal",
            ha="center",
            va="center",
            **canvas.PLAIN,
        )
        if not gap:
            written.append((text, found.values.values[row, column]))

    def contrast(_: object = None) -> None:
        for text, value in written:
            brightness = np.dot(mesh.cmap(mesh.norm(value))[:3], (0.299, 0.587, 0.114))
            text.set_color("white" if brightness < 0.5 else "black")

    contrast()
    mesh.callbacks.connect("changed", contrast)  # as when the colour scale is set afterwards


def _hatch(ax: Axes, gaps: NDArray[Any]) -> list[tuple[Artist, str]]:
    entries: list[tuple[Artist, str]] = []
    for i, reason in enumerate(sorted(set(gaps.ravel().tolist()) - {""})):
        style: dict[str, Any] = {"hatch": _HATCHES[i % len(_HATCHES)], "linewidth": 0}
        style |= {"facecolor": _GREY, "edgecolor": "0.45"}
        squares = np.argwhere(gaps == reason)[:, None, ::-1] + _CORNERS
        ax.add_collection(PolyCollection(list(squares), **style), autolim=False)
        entries.append((Patch(**style), reason))
    return entries
