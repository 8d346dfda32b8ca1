"""An annuitant's choices, tabulated so that many lives can look them up."""

import numpy as np

from lifesweep.models.shared.annuitant import Annuitant
from lifesweep.numerics.linear import interpolate
from lifesweep.numerics.quadrature import Array

# Spending has kinks where constraints start to bind, so it is tabulated more finely than values.
_REFINEMENT = 2


Pair = tuple[Array, Array]


def split(outlay: Array, purchase: Array) -> Pair:
    """Savings and the purchase, from interpolated amounts.

    The purchase can switch abruptly between mortality nodes, so that a polynomial through them
    overshoots its bounds. The whole outlay is smooth, so consumption is not affected.
    """
    outlay = np.maximum(outlay, 0)
    purchase = np.minimum(np.maximum(purchase, 0), outlay)
    return outlay - purchase, purchase


class Policies:
    """`mixture` weighs the mortality nodes, by life and node. Results run by control and life."""

    def __init__(self, solver: Annuitant) -> None:
        self._solver, self._grid = solver, solver.grid.refined(_REFINEMENT)
        self._tables: dict[int, tuple[Array, Array]] = {}

    def spending(self, age: int, x: Array, holding: Array, mixture: Array) -> Pair:
        """Savings and the purchase, where x is cash on hand above the year's least."""
        return split(*interpolate(self._grid, self._tabulate(age)[0], x, holding, mixture))

    def shares(self, age: int, savings: Array, holding: Array, mixture: Array) -> Array:
        """The risky shares of liquid savings and of the fund."""
        shares = interpolate(self._solver.grid, self._tabulate(age)[1], savings, holding, mixture)
        return np.clip(shares, 0, 1, out=shares)

    def _tabulate(self, age: int) -> tuple[Array, Array]:
        if age not in self._tables:
            solver, (x, holding) = self._solver, self._grid.points()
            year = solver.year(age)
            nearest = np.add.outer(
                np.arange(self._grid.total.size) // _REFINEMENT * solver.grid.share.size,
                np.arange(self._grid.share.size) // _REFINEMENT,
            ).ravel()
            cash = x + solver.least_cash(age, holding)
            choice = solver.choose(age, cash, holding, year.fractions[:, nearest], solver.tolerance)
            amounts = np.stack([choice.savings + choice.purchase, choice.purchase], axis=-1)
            self._tables[age] = _layered(amounts), _layered(year.shares)
        return self._tables[age]


def _layered(controls: Array) -> Array:
    return np.ascontiguousarray(controls.transpose(1, 2, 0))
