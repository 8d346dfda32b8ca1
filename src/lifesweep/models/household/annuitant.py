"""Backward induction for a household that holds cash and an annuity that it cannot sell.

Each year's value is tabulated over (x, holding), where cash on hand is x plus the least that the
year can bring: its lowest income, and the payout on the holding. A model supplies the terms of
its annuity, its income and its returns.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from lifesweep.errors import NumericalError
from lifesweep.models.household import expectations
from lifesweep.models.household.extent import Extent
from lifesweep.models.household.portfolio import Portfolio, choose_shares
from lifesweep.models.household.spending import Spending, choose_spending
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics import splines
from lifesweep.numerics.grids import Grid
from lifesweep.numerics.quadrature import Array, Rule

_EXACT = 1e-11  # the tolerance of choices that are reported, not tabulated
_OFF_CORNER = 0.05  # of consumption
_STARTS = np.linspace((0.8, 0), (0, 0.8), 9)  # fractions of cash: saved, and spent on annuities


class Terms(NamedTuple):
    """The annuity in one year, for each of some mortality states."""

    worth: Array  # the holding that stands for a yearly payout of 1
    units: Array  # the holding that one unit of money buys; 0 if none is on sale
    payout: Array  # paid this year on each unit of holding
    growth: Array  # of the holding to next year, apart from returns


class Year(NamedTuple):
    """One solved year. Arrays run by mortality node and grid node."""

    values: Array
    spending: Spending | None = None  # there is no choice in the last year
    portfolio: Portfolio | None = None
    fractions: Array = np.empty(0)  # of cash: saved, and spent on annuities
    shares: Array = np.empty(0)  # risky, of liquid savings and of the fund


class Choice(NamedTuple):
    """The best choice at some states, by mortality node and state."""

    value: Array  # log of the constant consumption that is worth as much
    savings: Array
    purchase: Array


class Annuitant(ABC):
    """Solves backward, only as far as it is asked to."""

    def __init__(
        self,
        extent: Extent,
        states: MortalityStates,
        risk_aversion: float,
        discount: float,
        tolerance: float,
    ) -> None:
        self.extent, self.grid, self.top = extent, extent.grid, extent.top
        self.states, self.tolerance = states, tolerance
        self.order, self.discount = 1 - risk_aversion, discount
        self.first_age, self.last_age = states.process.first_age, states.process.last_age
        self.solved: dict[int, Year] = {}
        self._years_alive = states.annuity_due(discount)
        self._x, self._holding = (np.tile(part, (len(states), 1)) for part in self.grid.points())

    @abstractmethod
    def terms(self, age: int) -> Terms:
        """The annuity's terms on the mortality nodes."""

    @abstractmethod
    def income(self, age: int) -> Rule:
        """This year's income, in rising order."""

    @abstractmethod
    def growth(self, age: int) -> Rule:
        """The growth of the unit of money from age - 1 to this age."""

    @abstractmethod
    def returns(self, age: int) -> Array:
        """`Portfolio.returns` from this age to the next."""

    def years_alive(self, age: int) -> Array:
        """The expected discounted number, this year included, by mortality node."""
        return self._years_alive[age - self.first_age]

    def least_cash(self, age: int, holding: Array) -> Array:
        return self.income(age).points[0] + self.terms(age).payout[:, None] * holding

    def year(self, age: int) -> Year:
        for unsolved in range(min(self.solved, default=self.last_age + 1) - 1, age - 1, -1):
            self.solved[unsolved] = self._step(unsolved)
        return self.solved[age]

    def choose(
        self,
        age: int,
        cash: Array,
        holding: Array,
        guess: Array | None = None,
        tolerance: float = _EXACT,
    ) -> Choice:
        """Solve this year's spending problem at any states, given by mortality node and state."""
        cash, holding = self._by_node(cash, holding)
        guess = None if guess is None else self._starts(guess)
        return spend(self.year(age).spending, age, cash, holding, guess, tolerance)

    def choose_best(self, age: int, cash: Array, holding: Array) -> Choice:
        """As `choose`, from several starts."""
        return spend_best(self.year(age).spending, age, *self._by_node(cash, holding))

    def _starts(self, fractions: Array) -> Array:
        """Where to start the search for spending, given a nearby optimum.

        A tall grid's shares crowd so closely next to an empty account that the values' last digits
        decide the slope there. A search that began in that corner could stay, year after year.
        """
        if not self.extent.margin:
            return fractions.copy()
        return np.maximum(fractions, _OFF_CORNER * (1 - fractions.sum(axis=-1, keepdims=True)))

    def _by_node(self, cash: Array, holding: Array) -> list[Array]:
        shape = len(self.states), cash.shape[-1]
        return [np.broadcast_to(part, shape).astype(float, "C") for part in (cash, holding)]

    def between(self, age: int, factors: Array) -> tuple[Spending | None, Portfolio | None]:
        """A year's problems at mortality states other than the nodes, given by state and factor.

        Choices have corners, which a polynomial cannot follow. The problems behind them are smooth.
        """
        year, mixture = self.year(age), self.states.basis(age, factors)
        if year.spending is None or year.portfolio is None:
            return None, None
        spending, portfolio = year.spending, year.portfolio
        return spending._replace(
            table=np.tensordot(mixture, spending.table, 1),
            units=mix_positive(mixture, spending.units),
            years=mix_positive(mixture, spending.years),
        ), portfolio._replace(
            table=np.tensordot(mixture, portfolio.table, 1),
            returns=np.tensordot(mixture, portfolio.returns, 1),
        )

    def value_on_trend(self, age: int, cash: Array, holding: Array) -> Array:
        """The log certainty equivalent at any states."""
        return self.states.on_trend(age) @ self.choose_best(age, cash, holding).value

    def invest(self, age: int, savings: Array, holding: Array) -> Array:
        """The risky shares at any states, by mortality node, state, and liquid or fund."""
        problem, shares = self.year(age).portfolio, np.full((*savings.shape, 2), 0.5)
        if problem is None:
            return shares * np.nan
        problem = problem._replace(tolerance=_EXACT, indifference=_EXACT)
        sound(choose_shares(problem, savings, holding, shares), age)
        return shares

    def _step(self, age: int) -> Year:
        grid, order, holding = self.grid, self.order, self._holding
        cash = self._x + self.least_cash(age, holding)
        if age == self.last_age:
            guesses = np.full((*cash.shape, 2), (0.5, 0.0))
            return Year(np.log(cash), fractions=guesses, shares=guesses)
        following = self.solved[age + 1]

        # 1. Next year's value, before its income and mortality are known.
        income, growth = self.income(age + 1), self.growth(age + 1)
        extra = Rule(income.points - income.points[0], income.weights)
        values = expectations.over_transitory_income(grid, following.values, extra, order)
        values = expectations.over_permanent_income(grid, values, growth, order)
        years = self.years_alive(age + 1)
        values = expectations.over_mortality(self.states, age, values, years, order)

        # 2. The best risky shares, for each (savings, holding).
        table, shares = splines.fit(grid, values), following.shares.copy()
        returns = self.returns(age)
        portfolio = Portfolio(grid, table, returns, order, self.tolerance, self.tolerance)
        values = choose_shares(portfolio, self._x, holding, shares)
        _fill_empty_accounts(grid, shares)

        # 3. The best consumption and purchase, for each (cash, holding).
        table, fractions = splines.fit(grid, values), self._starts(following.fractions)
        units = self.terms(age).units
        spending = Spending(grid, table, units, self.years_alive(age), order, self.tolerance)
        values = sound(choose_spending(spending, cash, holding, fractions), age)
        self.extent.extrapolate(values)
        return Year(values, spending, portfolio, fractions, shares)


def spend(
    problem: Spending | None,
    age: int,
    cash: Array,
    holding: Array,
    guess: Array | None = None,
    tolerance: float = _EXACT,
) -> Choice:
    """Solve a year's spending problem. The last year has none: all is consumed."""
    if problem is None:
        return Choice(np.log(cash), np.zeros(cash.shape), np.zeros(cash.shape))
    fractions = np.full((*cash.shape, 2), (0.5, 0.0)) if guess is None else guess.copy()
    problem = problem._replace(tolerance=tolerance)
    values = sound(choose_spending(problem, cash, holding, fractions), age)
    return Choice(values, fractions[..., 0] * cash, fractions[..., 1] * cash)


def spend_best(problem: Spending | None, age: int, cash: Array, holding: Array) -> Choice:
    """As `spend`, from several starts.

    Where a purchase is nearly a matter of indifference, the spline's ripples make local
    maxima. They are too shallow to matter in a table, but what is reported takes the best.
    """
    if problem is None or not problem.units.any():
        return spend(problem, age, cash, holding)
    shape = len(cash), len(_STARTS), cash.shape[-1]
    guess = np.broadcast_to(_STARTS[:, None], (*shape, 2)).reshape(len(cash), -1, 2)
    found = spend(problem, age, np.tile(cash, shape[1]), np.tile(holding, shape[1]), guess)
    best = found.value.reshape(shape).argmax(axis=1)[:, None]
    return Choice(*(np.take_along_axis(x.reshape(shape), best, 1)[:, 0] for x in found))


def mix_positive(mixture: Array, values: Array) -> Array:
    """Interpolate between mortality nodes something that is positive on all, or else zero."""
    return np.exp(mixture @ np.log(values)) if values.all() else np.zeros(len(mixture))


def _fill_empty_accounts(grid: Grid, shares: Array) -> None:
    """Any share is optimal for an empty account: give it that of the nearest small one."""
    shares = shares.reshape(len(shares), grid.total.size, grid.share.size, 2)
    if grid.share.size > 1:
        shares[:, :, 0, 0], shares[:, :, -1, 1] = shares[:, :, 1, 0], shares[:, :, -2, 1]
    shares[:, 0] = shares[:, 1]


def sound(values: Array, age: int) -> Array:
    """The values, unless a search for the best choice failed."""
    if not np.isfinite(values).all():
        raise NumericalError(
            f"the best choice at age {age} could not be found: try a less "
            "extreme preferences.risk_aversion or mortality.shock_scale"
        )
    return values
