"""Fitted against observed death rates."""

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

# Okabe and Ito's colours, which stay distinct under colour blindness.
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#D55E00")
_MARKERS = "os^D"


def fit_figure(
    ages: range,
    years: range,
    observed: NDArray[np.float64],
    fitted: NDArray[np.float64],
    title: str,
) -> Figure:
    """The rates are by age and year. A year of 0 stands for a table without a date."""
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    figure.suptitle(title, parse_math=False)
    rates, errors = figure.subplots(1, 2)
    shown = np.unique(np.linspace(0, len(years) - 1, len(_COLOURS)).round().astype(int))
    for place, colour, marker in zip(shown, _COLOURS, _MARKERS, strict=False):
        dots = {"color": colour, "marker": marker, "markersize": 2.5, "linestyle": ""}
        label = str(years[place] or "Observed")
        rates.plot(ages, observed[:, place], label=label, **dots)
        rates.plot(ages, fitted[:, place], color=colour, linewidth=1)
        errors.plot(ages, 100 * (observed[:, place] / fitted[:, place] - 1), **dots)
    rates.set(yscale="log", ylabel="Death rate (per person-year)")
    rates.set_title("Observed (points) and fitted (lines)", fontsize="medium")
    rates.legend(frameon=False, markerscale=2)
    errors.axhline(0, color="black", linewidth=0.8)
    errors.set(ylabel="Observed above fitted (%)")
    errors.set_title("Errors", fontsize="medium")
    for axes in (rates, errors):
        axes.set_xlabel("Age (years)")
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    return figure
