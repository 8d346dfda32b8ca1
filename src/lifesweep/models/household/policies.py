"""An annuitant's choices, tabulated so that many lives can look them up."""

import numpy as np

from lifesweep.models.household.annuitant import Annuitant
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.linear import Line, Table, interpolate, layered
from lifesweep.numerics.quadrature import Array

# Spending has kinks where constraints start to bind, so it is tabulated more finely than values.
_REFINEMENT = 2


Pair = tuple[Array, Array]


@kernel
def split(outlay: Array, purchase: Array) -> Pair:
    """Savings and the purchase, from interpolated amounts.

    The purchase can switch abruptly between mortality nodes, so that a polynomial through them
    overshoots its bounds. The whole outlay is smooth, so consumption is not affected.
    """
    saved, bought = np.empty(len(outlay)), np.empty(len(outlay))
    for n in range(len(outlay)):
        whole = max(outlay[n], 0.0)
        bought[n] = min(max(purchase[n], 0.0), whole)
        saved[n] = whole - bought[n]
    return saved, bought


class Policies:
    """`mixture` weighs the mortality nodes, by life and node. Results run by control and life."""

    def __init__(self, solver: Annuitant) -> None:
        self._solver, self._grid = solver, solver.grid.refined(_REFINEMENT)
        self.top = float(solver.grid.total.points()[-1])
        self._tables: dict[int, tuple[Table, Table]] = {}
        self._lines: dict[int, tuple[Line, Line]] = {}

    def lines(self, age: int) -> tuple[Line, Line]:
        """With no annuity: savings by x, and their risky share by savings. Neither is clipped."""
        if age not in self._lines:
            amounts, shares = self._tabulate(age)
            self._lines[age] = (
                Line.through(self._grid.total, amounts[:, 0]),
                Line.through(self._solver.grid.total, shares[:, 0]),
            )
        return self._lines[age]

    def spending(self, age: int, cash: Array, x: Array, holding: Array, mixture: Array) -> Pair:
        """Savings and the purchase, where x is cash on hand above the year's least."""
        amounts = interpolate(self._grid, self._tabulate(age)[0], x, holding, mixture)
        if len(amounts) == 1:
            amounts = np.vstack([amounts, np.zeros(len(x))])
        return self.mended(age, amounts, cash, x, holding, mixture)

    def mended(
        self, age: int, amounts: Array, cash: Array, x: Array, holding: Array, mixture: Array
    ) -> Pair:
        """The same, given the whole outlay and the purchase that the table has."""
        if x.min() < 0:
            # Less cash than the lowest income node: these few lives are below the table.
            short = np.flatnonzero(x < 0)
            weights = mixture[short] if len(mixture) > 1 else mixture
            exact = self._amounts(age, x[short], holding[short])
            amounts[:, short] = (exact.T * weights).sum(axis=-1)
        if (overdrawn := np.flatnonzero(amounts[0] >= cash)).size:
            # Far beyond the mortality nodes, a polynomial through outlays can pass the cash.
            # One through the logarithms of consumption cannot.
            weights = mixture[overdrawn] if len(mixture) > 1 else mixture
            own = cash[overdrawn]
            choice = self._solver.choose(age, own, holding[overdrawn])
            consumed = (np.log(own - choice.savings - choice.purchase).T * weights).sum(axis=-1)
            amounts[0, overdrawn] = own - np.exp(consumed)
        return split(amounts[0], amounts[1])

    def shares(self, age: int, savings: Array, holding: Array, mixture: Array) -> Array:
        """The risky shares of liquid savings and of the fund."""
        shares = interpolate(self._solver.grid, self._tabulate(age)[1], savings, holding, mixture)
        return shares.clip(0, 1, out=shares)

    def _tabulate(self, age: int) -> tuple[Table, Table]:
        if age not in self._tables:
            solver, (x, holding) = self._solver, self._grid.points()
            year = solver.year(age)
            nearest = np.add.outer(
                np.arange(self._grid.total.size) // _REFINEMENT * solver.grid.share.size,
                np.arange(self._grid.share.size) // _REFINEMENT,
            ).ravel()
            amounts = self._amounts(age, x, holding, year.fractions[:, nearest])
            amounts = amounts if amounts[..., 1].any() else amounts[..., :1]  # nothing is bought
            self._tables[age] = layered(amounts), layered(year.shares)
        return self._tables[age]

    def _amounts(self, age: int, x: Array, holding: Array, guess: Array | None = None) -> Array:
        """By mortality node, point, and the whole outlay or the purchase."""
        solver = self._solver
        cash = x + solver.least_cash(age, holding)
        choice = solver.choose(age, cash, holding, guess, solver.tolerance)
        return np.stack([choice.savings + choice.purchase, choice.purchase], axis=-1)
