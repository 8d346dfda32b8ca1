"""A grid over two amounts x, h >= 0, laid out by their total x + h and the share x / (x + h).

Where the two are close substitutes, a function of them barely depends on the share. Its
interpolation error then barely does either, and so cannot sway a choice between them.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lifesweep.numerics.elementary import log
from lifesweep.numerics.jit import inline
from lifesweep.numerics.quadrature import Array

# The share is undefined at a total of zero, so x counts as at least this.
CRUMB = 1e-7


class Axis(NamedTuple):
    """Point i lies where density x log(1 + value / bend) = i: even below `bend`, then geometric.

    With `crowding`, the ratio is divided by 1 - crowding x value, and points close up again as
    they near 1 / crowding. That is for an axis of shares, whose two ends are small accounts.
    """

    size: int
    bend: float
    density: float
    crowding: float = 0.0

    @classmethod
    def up_to(cls, top: float, size: int, bend: float, crowding: float = 0.0) -> "Axis":
        length = float(np.log1p(top / bend) - np.log1p(-crowding * top))
        return cls(size, float(bend), (size - 1) / length, float(crowding))

    def points(self) -> Array:
        if self.size == 1:
            return np.ones(1)
        rise = np.expm1(np.arange(self.size) / self.density)
        return self.bend * rise / (1 + self.crowding * self.bend * (rise + 1))

    def refined(self, times: int) -> "Axis":
        return self._replace(size=(self.size - 1) * times + 1, density=self.density * times)


class Grid(NamedTuple):
    """With a single share, h is always zero and the grid has one dimension."""

    total: Axis
    share: Axis

    def points(self) -> tuple[Array, Array]:
        """x and h at every node, the share running fastest."""
        return _nodes(self)

    def refined(self, times: int) -> "Grid":
        return Grid(self.total.refined(times), self.share.refined(times))


@lru_cache(32)
def _nodes(grid: Grid) -> tuple[Array, Array]:
    total, share = grid.total.points()[:, None], np.minimum(grid.share.points(), 1)
    return (total * share).ravel(), (total * (1 - share)).ravel()


@inline
def position(axis: Axis, value: float) -> float:
    """The fractional index of a value."""
    ratio = 1 + value * (1 / axis.bend)
    return axis.density * log(ratio / (1 - axis.crowding * value) if axis.crowding else ratio)


@inline
def cell(axis: Axis, index: float) -> tuple[float, float]:
    """The cell of a fractional index, and the distance into it: above 1 beyond the last point."""
    lower = np.floor(index) if index > 0 else 0.0
    lower = lower if lower < axis.size - 2 else axis.size - 2.0
    return lower, index - lower
