"""How far an annuitant's grid reaches, and what is assumed beyond it."""

from typing import NamedTuple

import numpy as np

from lifesweep.models.household.resolution import Numerics, Resolution
from lifesweep.numerics.grids import Axis, Grid
from lifesweep.numerics.quadrature import Array

_USUAL_TOP = 150.0  # a level's points are counted up to here
_MARGIN = 4.0  # the factor by which one year's shocks can raise the total, at the most


class Bends(NamedTuple):
    """Below these a grid is even, and above them geometric."""

    total: float
    liquid: float  # as a share of the total
    held: float = np.inf  # likewise: only policies need small holdings told apart


class Extent(NamedTuple):
    """A grid whose last `margin` totals only catch what a year's shocks carry past its top."""

    grid: Grid
    margin: int

    @classmethod
    def reaching(
        cls, top: float, numerics: Numerics, resolution: Resolution, bends: Bends
    ) -> "Extent":
        """A grid up to `top`, or to `max_wealth` if that is more. A taller one is no coarser."""
        usual = numerics.max_wealth
        if numerics.wealth_points is None and max(top, usual) > min(usual, _USUAL_TOP):
            usual = _USUAL_TOP
        stretch = max(top, numerics.max_wealth, usual) / usual * resolution.headroom
        total = resolution._replace(headroom=stretch).wealth_axis(usual, bends.total)
        share = Axis.up_to(1, resolution.holding_points, bends.liquid, 1 / (1 + bends.held))
        if stretch <= 1:
            return cls(Grid(total, share), 0)
        if share.size > 1:
            # Beside a larger holding, the same cash is a smaller share.
            bend = share.bend / stretch
            more = round(share.density * np.log((1 + 1 / bend) / (1 + 1 / share.bend)))
            share = Axis.up_to(1, share.size + more, bend, share.crowding)
        margin = round(np.log(_MARGIN) * total.density)
        return cls(Grid(total._replace(size=total.size + margin), share), margin)

    @property
    def top(self) -> float:
        return float(self.grid.total.points()[-1 - self.margin])

    def extrapolate(self, values: Array) -> None:
        """Overwrite the margin of log values, by mortality node and grid node, with their trend.

        A spline takes the value to grow in proportion to wealth beyond its end. A holding that
        cannot be spent for years adds far less, and a household would gamble to get there.
        """
        if self.margin:
            rows, last = values.reshape(len(values), self.grid.total.size, -1), -1 - self.margin
            rise = np.clip(rows[:, last] - rows[:, last - 1], 0, 1 / self.grid.total.density)
            steps = np.arange(1, self.margin + 1)[:, None]
            rows[:, last + 1 :] = rows[:, last, None] + steps * rise[:, None]
