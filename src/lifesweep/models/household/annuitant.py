"""Backward induction for a household that holds cash and an annuity that it cannot sell.

Each year's value is tabulated over (x, holding), where cash on hand is x plus the least that the
year can bring: its lowest income, and the payout on the holding. A model supplies its
income and its market; the preferences, the rules and the annuity on offer are parts of their own.
"""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np

from lifesweep.errors import NumericalError
from lifesweep.models.household import expectations
from lifesweep.models.household.extent import Extent
from lifesweep.models.household.guesses import fill_empty_accounts, on_trend
from lifesweep.models.household.heirs import Heirs
from lifesweep.models.household.offer import Offer, Terms
from lifesweep.models.household.portfolio import (
    Portfolio,
    choose_shares,
    parts_of_value,
    tabulate_returns,
)
from lifesweep.models.household.preferences import Preferences
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.household.rules import share_at
from lifesweep.models.household.spending import Spending, choose_spending
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics import splines
from lifesweep.numerics.bases import mix_logs
from lifesweep.numerics.quadrature import Array, Rule

_EXACT = 1e-11  # the tolerance of choices that are reported, not tabulated
_OFF_CORNER = 0.05  # of consumption
_STARTS = np.linspace((0.8, 0), (0, 0.8), 9)  # fractions of cash: saved, and spent on annuities


class Market(NamedTuple):
    """A year's gross returns, by node of their quadrature."""

    stock: Array
    bond: Array | float
    weights: Array
    prices: float = 1.0  # their rise over the year, if the returns are nominal
    growth: Array | float = 1.0  # the part of the unit of money's growth that comes with them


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
        parameters: Any,
        offer: Offer,
        extent: Extent,
        states: MortalityStates,
        resolution: Resolution,
    ) -> None:
        self.extent, self.grid, self.top = extent, extent.grid, extent.top
        self.offer, self.states, self.tolerance = offer, states, resolution.tolerance
        self._values_only = resolution.values_only
        self.preferences: Preferences = parameters.preferences
        self.hazard_scale: float = parameters.household.hazard_scale
        self.loading: float = parameters.annuity.loading
        self.order, self._stock_share = (
            self.preferences.risk_order,
            parameters.household.stock_share,
        )
        self.first_age, self.last_age = states.process.first_age, states.process.last_age
        self.solved: dict[int, Year] = {}
        self._returns: dict[int, Array] = {}
        self._years = states.annuity_due(
            self.preferences.discount, 0, self.hazard_scale, self.preferences.death_weight
        )
        self._x, self._holding = (np.tile(part, (len(states), 1)) for part in self.grid.points())

    @abstractmethod
    def income(self, age: int) -> Rule:
        """This year's income, in rising order."""

    @abstractmethod
    def growth(self, age: int) -> Rule:
        """The growth of the unit of money from age - 1 to this age, apart from `Market.growth`."""

    @abstractmethod
    def market(self, age: int) -> Market:
        """From this age to the next."""

    def terms(self, age: int) -> Terms:
        """The annuity's terms on the mortality nodes."""
        return self.offer.on_nodes(age).loaded(self.loading)

    def returns(self, age: int, factors: Array | None = None) -> Array:
        """`Portfolio.returns` from this age to the next, on the nodes or at these factors."""
        if factors is None and age in self._returns:
            return self._returns[age]
        market, rule = self.market(age), share_at(self._stock_share, age)
        alike = factors is None and self.offer.contract is None and age + 1 in self._returns
        if (
            alike
            and market is self.market(age + 1)
            and rule == share_at(self._stock_share, age + 1)
        ):
            return self._returns.setdefault(age, self._returns[age + 1])
        safe, excess = market.bond, market.stock - market.bond
        if rule is not None:
            safe, excess = safe + rule * excess, 0 * excess
        carry = self.offer.carry(self.offer.year(age, factors), market.stock, market.bond)
        unit = market.prices * market.growth
        columns = (
            *(x / unit for x in (safe, excess, *carry)),
            market.weights,
            np.log(market.growth),
        )
        if factors is not None:
            return tabulate_returns(len(factors), *columns)
        return self._returns.setdefault(age, tabulate_returns(len(self.states), *columns))

    def ruled(self, age: int, shares: Array) -> Array:
        """Overwrite the shares that rules set. The last axis is liquid or fund."""
        for account, rule in enumerate((self._stock_share, self.offer.fund_share)):
            if rule is not None:
                shares[..., account] = share_at(rule, age)
        return shares

    def years(self, age: int) -> Array:
        """The discounted years that a value stands for, a bequest's included, by mortality node."""
        return self._years[age - self.first_age]

    def least_cash(self, age: int, holding: Array) -> Array:
        return self.income(age).points[0] + self.offer.on_nodes(age).payout[:, None] * holding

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
        To one who cares for heirs, that corner can be infinitely bad.
        """
        if not (self.extent.margin or self.preferences.death_weight):
            return fractions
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
        years, heirs = mix_positive(mixture, spending.years), spending.heirs
        if heirs is not None:
            years = 1 + mix_positive(mixture, spending.years - 1)
            heirs = heirs._replace(
                share=self._share_of_death(self.states.process.survival(age, factors), years),
                table=np.tensordot(mixture, heirs.table, 1),
            )
        return spending._replace(
            table=np.tensordot(mixture, spending.table, 1),
            units=mix_positive(mixture, spending.units),
            years=years,
            heirs=heirs,
        ), portfolio._replace(
            table=np.tensordot(mixture, portfolio.table, 1),
            returns=np.tensordot(mixture, portfolio.returns, 1),
            heirs=heirs,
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
        grid, holding, preferences = self.grid, self._holding, self.preferences
        terms = self.terms(age)
        cash = self._x + self.income(age).points[0]
        if grid.share.size > 1:
            cash += terms.payout[:, None] * holding
        if age < self.last_age:
            following = self.solved[age + 1]
            values = self._expected(age, following.values)
        else:
            guesses = np.full((*cash.shape, 2), (0.5, 0.0))
            following = Year(np.log(cash), fractions=guesses, shares=guesses)
            if not preferences.death_weight:
                return following
            values = following.values  # any would do, since nobody lives to have them

        # The best risky shares, for each (savings, holding).
        shares, fractions = self._guesses(age, following)
        table, heirs = splines.fit(grid, values), None
        if preferences.death_weight:
            share = self._share_of_death(self.states.survival(age), self.years(age))
            heirs = Heirs(share, preferences.bequest_threshold, self.order, table)
        tolerance, returns = self.tolerance, self.returns(age)
        portfolio = Portfolio(grid, table, returns, self.order, tolerance, tolerance, heirs)
        table, heirs = self._invested(portfolio, self._x, holding, shares)
        fill_empty_accounts(grid, shares)

        # The best consumption and purchase, for each (cash, holding).
        units, years = terms.units, self.years(age)
        spending = Spending(grid, table, units, years, preferences.time_order, tolerance, heirs)
        fractions = self._starts(fractions)
        values = sound(choose_spending(spending, cash, holding, fractions), age)
        self.extent.extrapolate(values)
        return Year(values, spending, portfolio, fractions, self.ruled(age, shares))

    def _guesses(self, age: int, following: Year) -> tuple[Array, Array]:
        """This year's shares and fractions, from later ones."""
        if not self._values_only or age + 2 >= self.last_age:
            return following.shares.copy(), following.fractions.copy()
        later = self.solved[age + 2]
        return (
            on_trend(following.shares, later.shares, False),
            on_trend(following.fractions, later.fractions, True),
        )

    def _expected(self, age: int, values: Array) -> Array:
        """Next year's value, before its income and mortality are known."""
        grid, order, income = self.grid, self.order, self.income(age + 1)
        values = expectations.over_transitory_income(grid, values, income, order)
        values = expectations.over_permanent_income(grid, values, self.growth(age + 1), order)
        if len(self.states) == 1:
            return values
        logs = self.offer.surprise(age)
        surprise, years = None if logs is None else (grid, logs), self.years(age + 1)
        return expectations.over_mortality(self.states, age, values, years, order, surprise)

    def _invested(
        self, portfolio: Portfolio, savings: Array, holding: Array, shares: Array
    ) -> tuple[Array, Heirs | None]:
        """Choose the shares on the grid, and give `Spending.table` and `Spending.heirs`."""
        values, heirs = choose_shares(portfolio, savings, holding, shares), portfolio.heirs
        if heirs is not None:
            alive, factor = parts_of_value(portfolio, savings, holding, shares)
            values = np.where(np.isnan(values), np.nan, alive)  # a failed search must still show
            heirs = heirs._replace(table=splines.fit(self.grid, values + factor))
        return splines.fit(self.grid, values), heirs

    def _share_of_death(self, survival: Array, years: Array) -> Array:
        weight = self.preferences.discount * self.preferences.death_weight
        return np.minimum(weight * (1 - survival**self.hazard_scale) / (years - 1), 1)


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
    starts = _STARTS if problem.heirs is None else np.maximum(_STARTS, (_OFF_CORNER / 5, 0))
    guess = np.broadcast_to(starts[:, None], (*shape, 2)).reshape(len(cash), -1, 2)
    found = spend(problem, age, np.tile(cash, shape[1]), np.tile(holding, shape[1]), guess)
    best = found.value.reshape(shape).argmax(axis=1)[:, None]
    return Choice(*(np.take_along_axis(x.reshape(shape), best, 1)[:, 0] for x in found))


def mix_positive(mixture: Array, values: Array) -> Array:
    """Interpolate between mortality nodes something that is positive on all, or else zero."""
    return mix_logs(mixture, values) if values.all() else np.zeros(len(mixture))


def sound(values: Array, age: int) -> Array:
    """The values, unless a search for the best choice failed."""
    if not np.isfinite(values).all():
        raise NumericalError(
            f"the best choice at age {age} could not be found: try a less "
            "extreme preferences.risk_aversion or mortality.shock_scale"
        )
    return values
