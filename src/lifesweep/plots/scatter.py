"""A figure against one sampled or varied key, with a point for each scenario."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from lifesweep.plots import canvas, labels

_MOST_VECTOR_POINTS = 500


def scatter(values: xr.DataArray, key: str) -> Figure:
    """`values` run along one dimension, and `key` names a coordinate along it."""
    ax = canvas.axes(None, labels.description(values))
    is_many = values.size > _MOST_VECTOR_POINTS
    style = {"markersize": 2 if is_many else 4, "alpha": 0.6, "color": canvas.COLOURS[0]}
    ax.plot(values[key].values, values.values, "o", rasterized=is_many, **style)  # type: ignore[arg-type]
    canvas.label_axis(ax.xaxis, values[key])
    ax.locator_params(axis="x", nbins=5)
    canvas.label_values(ax, values)
    if gaps := int((~np.isfinite(values.values)).sum()):
        canvas.footer(ax, [], [f"Not drawn (no value): {gaps:,} of {values.size:,} scenarios."])
    return canvas.figure(ax)
