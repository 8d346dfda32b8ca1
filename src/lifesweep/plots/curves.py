"""A result along one dimension, with a line for each label of another."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifesweep.errors import InputError
from lifesweep.plots import canvas, labels
from lifesweep.plots.series import Data, Series, chosen, dataset, free, gap_notes, series

MOST_LINES = len(canvas.COLOURS)
_MOST_MARKED = 25
_POLICY_LINES = 5


def curves(
    output: Data,
    variable: str | None = None,
    *,
    x: str | None = None,
    by: str | None = None,
    ax: Axes | None = None,
) -> Figure:
    """A result and its numerical error against `x`, with a line for each label of `by`.

    They may be sweep axes or the output's own dimensions, and default to those left unselected.
    Of `profiles` it draws the mean. The default variable is the output's first.
    """
    data, notes = dataset(output, along=(x, by))
    name = chosen(data, variable)
    left = [dim for dim in ranked(data[name]) if dim not in (x, by, "statistic")]
    if x is None and not left:
        raise InputError(f"{name} has no dimension left to plot against. Select less, or sweep.")
    x = x or left.pop(0)
    by = by or (left[0] if left else None)
    lines = data.sizes.get(by, 0)
    if by == "statistic" and lines:  # errors are drawn around their statistic's line
        lines = sum(not str(label).endswith("_error") for label in data[by].values)
    if lines > MOST_LINES:
        raise InputError(
            f"{by} has {lines:,} labels, and at most {MOST_LINES} lines can be told "
            f"apart. Select some with .sel({by}=[...]), or use lifesweep.plot.heat_map."
        )
    return _draw(series(data, name, [x, by] if by else [x]), notes, ax)


def policy(
    solution: Data,
    variable: str | None = None,
    *,
    x: str | None = None,
    by: str = "age",
    ax: Axes | None = None,
) -> Figure:
    """A choice, by default consumption, against the state `x`, by default cash or wealth.

    There is a line for each label of `by`. Of more than eight, five are picked, evenly spaced
    among those at which the choice is not always zero.
    """
    data, notes = dataset(solution, "solution", (x, by))
    name = chosen(data, variable, "consumption")
    x = x or state(data[name], by)
    if x is None:
        raise InputError(f"{name} has no state left to plot against. Select less.")
    if by == "age" and (by == x or by not in data[name].dims):
        return _draw(series(data, name, [x]), notes, ax)
    found = series(data, name, [x, by])
    if data.sizes[by] > MOST_LINES:
        known = found.gaps == ""
        choices = known & (found.values.values != 0), known, np.ones_like(known)
        exists = next(np.flatnonzero(cells.any(axis=0)) for cells in choices if cells.any())
        # The last age is left out: there everything is consumed, which dwarfs the other lines.
        picks = np.unique(exists[np.arange(_POLICY_LINES) * exists.size // _POLICY_LINES])
        errors = None if found.errors is None else found.errors[:, picks]
        found = found._replace(
            values=found.values[:, picks], errors=errors, gaps=found.gaps[:, picks]
        )
    return _draw(found, notes, ax)


def state(array: xr.DataArray, by: str = "age") -> str | None:
    """The dimension that a policy is usually drawn against."""
    dims = [dim for dim in free(array) if dim != by and "key" not in array[dim].attrs]
    return next((dim for dim in ("cash", "wealth", *reversed(dims)) if dim in dims), None)


def ranked(array: xr.DataArray) -> list[str]:
    """The free dimensions, that best suited to the horizontal axis first."""

    def merit(dim: str) -> tuple[bool, bool, int]:
        size = array.sizes[dim]
        return size > MOST_LINES, labels.is_numeric(array[dim]) and size > 2, size

    return sorted(free(array), key=merit, reverse=True)


def _draw(found: Series, notes: list[str], ax: Axes | None) -> Figure:
    values = found.values
    x, by = values[values.dims[0]], values[values.dims[1]] if values.ndim > 1 else None
    table = values.values.reshape(x.size, -1).T
    errors = None if found.errors is None else found.errors.reshape(x.size, -1).T
    is_scale = labels.is_numeric(x) and bool(np.isfinite(x.values).all())
    places = x.values.astype(float) if is_scale else np.arange(x.size, dtype=float)
    order, is_dense = np.argsort(places), is_scale and x.size > _MOST_MARKED

    ax = canvas.axes(ax, labels.description(values))
    entries: list[tuple[Artist, str]] = []
    for i, text in enumerate([""] if by is None else labels.ticks(by)):
        colour = _colour(by, i)
        # Categories are not joined by lines, and sit side by side so that none hides another.
        at = places[order] + (0 if is_scale else (i - (len(table) - 1) / 2) * 0.4 / len(table))
        row = table[i, order]
        known = np.pad(~np.isnan(row), 1)
        (line,) = ax.plot(
            at,
            row,
            color=colour,
            linestyle=canvas.DASHES[i % 4] if is_scale else "none",
            linewidth=1.8,
            marker=canvas.MARKERS[i],
            markersize=5,
        )
        if is_dense:
            alone = known[1:-1] & ~known[:-2] & ~known[2:]  # a line would not show these
            line.set(markevery=alone.tolist(), marker=canvas.MARKERS[i] if alone.any() else "")
        if errors is not None and is_dense:
            low, high = row - errors[i, order], row + errors[i, order]
            ax.fill_between(at, low, high, color=colour, alpha=0.2, linewidth=0)
        elif errors is not None and not np.isnan(errors[i]).all():
            ax.errorbar(at, row, errors[i, order], fmt="none", color=colour, capsize=3, lw=1)
        if by is not None:
            entries.append((line, text))

    if is_scale:
        ax.update_datalim([(places.min(), 0), (places.max(), 0)], updatey=False)
        ax.autoscale_view()
        canvas.label_axis(ax.xaxis, x)
    else:
        ax.set_xlim(-0.5, x.size - 0.5)
        canvas.label_categories(ax, ax.xaxis, x)
    canvas.label_values(ax, values)
    notes = [*gap_notes(found), *notes]
    if errors is not None and not np.isnan(errors).all():
        notes.insert(
            0, f"{'Bands' if is_dense else 'Bars'}: \N{PLUS-MINUS SIGN} {found.error_meaning}."
        )
    canvas.footer(ax, entries, notes, "" if by is None else labels.title(by))
    return canvas.figure(ax)


def _colour(by: xr.DataArray | None, position: int) -> Any:
    if by is not None and labels.is_numeric(by) and by.size > 3:
        return colormaps["viridis"](0.85 * position / (by.size - 1))
    return canvas.COLOURS[position]
