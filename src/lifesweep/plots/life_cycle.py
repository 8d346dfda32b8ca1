"""Plots by age: the spread of one quantity, and the mix of assets."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from lifesweep.errors import InputError
from lifesweep.plots import canvas, labels
from lifesweep.plots.series import Data, Series, chosen, dataset, gap_notes, results, series

MOST_LIVES = 20_000
_FEWEST_LIVES = 20
_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)


def fan_chart(profiles: Data, variable: str | None = None, *, ax: Axes | None = None) -> Figure:
    """One scenario's quantiles and mean by age; by default, of consumption.

    `profiles` may also be a `panel`, of which the first 20,000 lives are read, or any output by
    `age` and `quantile`. A quantity that has no spread is drawn as one line.
    """
    data, notes = _by_age(profiles)
    name = chosen(data, variable, "consumption")
    if "life" in data[name].dims:
        lives = data.sizes["life"]
        data = data.isel(life=slice(MOST_LIVES))
        part = f"the first {MOST_LIVES:,} of " if lives > MOST_LIVES else ""
        notes.append(f"Survivors among {part}{lives:,} stored lives.")
    centre, mean, quantiles = _distribution(data, name)
    ages = centre.values["age"].values

    ax = canvas.axes(ax, labels.description(data[name]))
    colour = canvas.COLOURS[0]
    entries: list[tuple[Artist, str]] = []
    lower = sorted(level for level in quantiles if level < 0.5 and round(1 - level, 9) in quantiles)
    for depth, level in enumerate(lower, 1):
        shade = tuple(1 - (1 - np.array(to_rgb(colour))) * 0.42 * depth / len(lower))
        upper = round(1 - level, 9)
        band = ax.fill_between(ages, quantiles[level], quantiles[upper], color=shade, linewidth=0)
        entries.insert(0, (band, f"{100 * level:g}\N{EN DASH}{100 * upper:g}%"))
    if mean is not None and quantiles:
        entries.insert(0, (ax.plot(ages, mean, "--", color="black", linewidth=1.2)[0], "Mean"))
    elif mean is not None:
        ax.plot(ages, mean, color=colour, linewidth=2)
    if 0.5 in quantiles:
        entries.insert(0, (ax.plot(ages, quantiles[0.5], color=colour, linewidth=2)[0], "Median"))
    _label(ax, centre.values)
    canvas.footer(ax, entries, [*notes, *gap_notes(centre)])
    return canvas.figure(ax)


def _distribution(data: xr.Dataset, name: str) -> tuple[Series, Any, dict[float, Any]]:
    """A series that tells the gaps; the mean, if known; and the quantiles by level."""
    along = next((dim for dim in ("life", "statistic", "quantile") if dim in data[name].dims), None)
    if along is None:
        found = series(data, name, ["age"])
        return found, found.values.values, {}
    found = series(data, name, ["age", along])
    table, names = found.values.values, found.values[along].values.tolist()
    empty = np.isnan(table).all(axis=1)
    centre = Series(found.values.isel({along: 0}), None, np.where(empty, found.gaps[:, 0], ""))
    if along == "life":
        few = ~empty & ((~np.isnan(table)).sum(axis=1) < min(_FEWEST_LIVES, len(names) / 2))
        centre.gaps[few] = "too few lives"
        empty |= few
        rows = np.full((1 + len(_LEVELS), len(table)), np.nan)
        if not empty.all():
            rows[0, ~empty] = np.nanmean(table[~empty], axis=1)
            rows[1:, ~empty] = np.nanquantile(table[~empty], _LEVELS, axis=1)
        return centre, rows[0], dict(zip(_LEVELS, rows[1:], strict=True))
    columns = dict(zip(names, table.T, strict=True))
    if along == "quantile":
        return centre, None, {round(level, 9): column for level, column in columns.items()}
    quantiles = {int(k[1:]) / 100: v for k, v in columns.items() if re.fullmatch(r"q\d\d", str(k))}
    if "mean" not in columns and not quantiles:
        raise InputError(f"{name} has no statistic such as mean or q50: use lifesweep.plot.curves.")
    return centre, columns.get("mean"), quantiles


def holdings(data: xr.Dataset) -> list[str]:
    """The variables that look like portfolio shares or, failing those, like kinds of wealth."""
    names = [name for name in results(data) if "age" in data[name].dims]
    shares = [name for name in names if name.endswith("_share")]
    return shares or [name for name in names if name.endswith("wealth")]


def allocation(
    profiles: Data, variables: Sequence[str] | None = None, *, ax: Axes | None = None
) -> Figure:
    """One scenario's mean portfolio by age: by default, every variable named `*_share`.

    Shares that add up to 1 are stacked. Others, and amounts of money, are drawn as lines.
    """
    data, revision = _by_age(profiles)
    variables = [variables] if isinstance(variables, str) else variables
    names = [chosen(data, name) for name in variables or holdings(data)]
    if not names:
        raise InputError(
            f"No variable is named *_share or *wealth. Name some of: {', '.join(results(data))}."
        )
    if len({str(data[name].attrs.get("units")) for name in names}) > 1:
        raise InputError(f"{', '.join(names)} have different units. Plot them separately.")
    found = [series(data, name, ["age"]) for name in names]
    first = found[0].values
    ages, table = first["age"].values, np.array([each.values.values for each in found])
    total, percent = table.sum(axis=0), labels.in_percent(first)
    known = total[~np.isnan(total)]

    ax = canvas.axes(ax, "Asset allocation")
    colours = [canvas.COLOURS[i % len(canvas.COLOURS)] for i in range(len(names))]
    drawn: Sequence[Artist]
    if percent and len(names) > 1 and known.size and np.allclose(known, 1, atol=1e-3):
        drawn = ax.stackplot(ages, table, colors=colours, edgecolor="white", linewidth=0.6)
        ax.set_ylim(0, 1)
    else:
        drawn = [
            ax.plot(ages, row, color=colours[i], linestyle=canvas.DASHES[i % 4], linewidth=2)[0]
            for i, row in enumerate(table)
        ]
        ax.update_datalim([(ages[0], 0)], updatey=bool(np.isfinite(table).any()))
    units = first.attrs.get("units")
    amount = labels.words(units) if units else "Amount"
    _label(ax, first, "Mean share" if percent else amount)
    gaps = [gap_notes(each) for each in found]
    notes = gaps[0]
    if any(own != notes for own in gaps):
        named = zip(map(labels.words, names), gaps, strict=True)
        notes = [f"{name}. {note}" for name, own in named for note in own]
    texts = [labels.description(each.values) for each in found]
    canvas.footer(ax, list(zip(drawn, texts, strict=True)), [*revision, *notes])
    return canvas.figure(ax)


def _by_age(profiles: Data) -> tuple[xr.Dataset, list[str]]:
    data, notes = dataset(profiles, "profiles")
    if "age" in data.dims and not labels.is_numeric(data["age"]):
        raise InputError("These ages are not numbers. Use lifesweep.plot.curves.")
    return data, notes


def _label(ax: Axes, values: xr.DataArray, text: str | None = None) -> None:
    ages = values["age"]
    if ages.size > 1:
        ax.set_xlim(float(ages.min()), float(ages.max()))
    canvas.label_axis(ax.xaxis, ages)
    canvas.label_values(ax, values, text)
