"""Fitted against observed death rates."""

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from lifesweep.plots import canvas

_MOST_YEARS = 4


def fit_figure(
    ages: range,
    years: range,
    observed: NDArray[np.float64],
    fitted: NDArray[np.float64],
    title: str,
) -> Figure:
    """The rates are by age and year. A year of 0 stands for a table without a date."""
    figure = canvas.new_figure(width=10)
    figure.suptitle(title, **canvas.PLAIN)
    rates, errors = figure.subplots(1, 2)
    canvas.axes(rates, "Observed (points) and fitted (lines)")
    canvas.axes(errors, "Errors")
    shown = np.unique(np.linspace(0, len(years) - 1, _MOST_YEARS).round().astype(int))
    for place, colour, marker in zip(shown, canvas.COLOURS, canvas.MARKERS, strict=False):
        dots = {"color": colour, "marker": marker, "markersize": 2.5, "linestyle": ""}
        label = str(years[place] or "Observed")
        rates.plot(ages, observed[:, place], label=label, **dots)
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
