"""Fitted against observed death rates."""

import numpy as np
from matplotlib.figure import Figure, FigureBase
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from lifesweep.plots import canvas

_MOST_YEARS = 4


def fit_figure(
    ages: range,
    years: range,
    observed: NDArray[np.float64],
    fitted: NDArray[np.float64],
    title: str,
    residuals: NDArray[np.float64] | None = None,
) -> Figure:
    """Rates and deviance residuals are by age and year. A year of 0 is a table without a date."""
    figure = canvas.new_figure(width=10)
    figure.suptitle(title, **canvas.PLAIN)
    top: FigureBase = figure
    if residuals is not None:
        figure.set_figheight(7.6)
        top, bottom = figure.subfigures(2, 1, squeeze=False, height_ratios=[4, 3.4]).flat
        _draw_residuals(bottom, ages, years, residuals)
    rates, errors = top.subplots(1, 2)
    canvas.axes(rates, "Observed (points) and fitted (lines)")
    canvas.axes(errors, "Errors")
    shown = np.unique(np.linspace(0, len(years) - 1, _MOST_YEARS).round().astype(int))
    for place, colour, marker in zip(shown, canvas.COLOURS, canvas.MARKERS, strict=False):
        dots = {"color": colour, "marker": marker, "markersize": 2.5, "linestyle": ""}
        label = str(years[place] or "Observed")
        rates.plot(ages, np.where(observed > 0, observed, np.nan)[:, place], label=label, **dots)
        rates.plot(ages, fitted[:, place], color=colour, linewidth=1)
        errors.plot(ages, 100 * (observed[:, place] / fitted[:, place] - 1), **dots)
    rates.set(yscale="log", ylabel="Death rate (per person-year)")
    rates.legend(frameon=False, markerscale=2)
    errors.axhline(0, color="black", linewidth=0.8)
    errors.set(ylabel="Observed above fitted (%)")
    for axes in (rates, errors):
        axes.set_xlabel("Age (years)")
        axes.grid(alpha=0.25)
    return figure


def _draw_residuals(
    row: FigureBase, ages: range, years: range, residuals: NDArray[np.float64]
) -> None:
    by_age, by_year = np.meshgrid(ages, years, indexing="ij")
    views = [("age", "Age (years)", by_age), ("year", "Year", by_year)][: min(len(years), 2)]
    panels = row.subplots(1, 2 * len(views) - 1, squeeze=False)[0]
    for axes, (name, label, places) in zip(panels, views, strict=False):
        canvas.axes(axes, f"Residuals by {name}")
        size = 1.5 if residuals.size > 300 else 4
        axes.plot(places.ravel(), residuals.ravel(), ".", markersize=size, color=canvas.COLOURS[0])
        axes.axhline(0, color="black", linewidth=0.8)
        axes.set(xlabel=label, ylabel="Deviance residual")
    if len(years) > 1:
        axes = canvas.axes(panels[-1], "By age and year")
        limit = max(float(np.nanquantile(np.abs(residuals), 0.99)), 1)
        cells = axes.pcolormesh(by_year, by_age, residuals, cmap="RdBu_r", vmin=-limit, vmax=limit)
        axes.set(xlabel="Year", ylabel="Age (years)", facecolor="0.6")
        row.colorbar(cells, ax=axes, extend="both", label="Deviance residual")
    for axes in panels:
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
