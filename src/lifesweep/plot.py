"""Figures of the outputs of `lifesweep.open`, `lifesweep.run` and `lifesweep.solve`.

Each function takes one output, draws on `ax` or on a new figure, and returns the matplotlib
Figure. Select with `.sel` until only the dimensions to be drawn are left; an InputError names any
that remain. Nothing is drawn where a result is missing, and the figure says why.
"""

from lifesweep.plots.curves import curves, policy
from lifesweep.plots.heat_map import heat_map
from lifesweep.plots.indices import sensitivity
from lifesweep.plots.life_cycle import allocation, fan_chart

__all__ = ["allocation", "curves", "fan_chart", "heat_map", "policy", "sensitivity"]
