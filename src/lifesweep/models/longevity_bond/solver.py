"""Backward induction for `longevity_bond`.

Values are tabulated over x, which is cash on hand less the year's lowest income. A worker who may
retire solves two problems, for working on and for making this year her last, and takes the better.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np

from lifesweep.models.household import expectations
from lifesweep.models.household.annuitant import sound
from lifesweep.models.household.portfolio import Portfolio, choose_shares
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.household.spending import Spending, choose_savings
from lifesweep.models.longevity_bond import motion, reach
from lifesweep.models.longevity_bond.bequest import Bequest
from lifesweep.models.longevity_bond.outlooks import (
    Bond,
    Origin,
    Outlook,
    is_concave,
    tabulate,
    without_bond,
)
from lifesweep.models.longevity_bond.parameters import Parameters
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics import splines
from lifesweep.numerics.grids import Axis, Grid
from lifesweep.numerics.quadrature import Array, Rule, lognormal_nodes, normal_nodes

# Below this many years of income the grid is even. Joy of giving needs detail next to zero,
# and so does the share of the small savings in a table of policies.
_BEND, _BEND_FOR_POLICIES, _BEND_FOR_GIVING = 0.25, 0.04, 0.01


class Plan(NamedTuple):
    """One year's best choices, given whether she works in it and in the next.

    Arrays run by mortality node and grid node. The bond share is a function of savings.
    """

    values: Array
    savings: Array
    shares: Array
    years: Array  # by node: the weight of this value, in discounted years
    log_leisure: float
    spending: Spending
    portfolio: Portfolio | None  # none if nothing follows


class Solver:
    """Its grid serves the scenario's own lives, and those who hold `cash` at any age."""

    def __init__(
        self,
        parameters: Parameters,
        resolution: Resolution,
        states: MortalityStates,
        cash: float = 0.0,
    ) -> None:
        self.parameters, self.states, self._resolution = parameters, states, resolution
        self.first_age, self.last_age = parameters.household.age, parameters.household.last_age
        self.order, motive = parameters.preferences.risk_order, parameters.preferences.bequest
        bend, points = _BEND_FOR_POLICIES if cash else _BEND, resolution.wealth_points
        if motive == "joy_of_giving":
            bend, points = _BEND_FOR_GIVING, round(1.5 * points)
        least = parameters.numerics.max_wealth
        headroom = resolution.headroom * max(reach.top(parameters, cash) / least, 1)
        total = resolution._replace(wealth_points=points, headroom=headroom).wealth_axis(
            least, bend
        )
        self.grid = Grid(total, Axis.up_to(1, 1, 1))
        self.x = np.tile(self.grid.total.points(), (len(states), 1))
        self.wage = lognormal_nodes(*motion.wage(parameters.income), resolution.shock_points)
        self.pensions = motion.pensions(parameters, states)
        self.bequest = None if motive == "none" else Bequest(parameters, states, self.grid)
        # The bond is risky even if mortality is not.
        self.surprise = normal_nodes(resolution.shock_points)
        if states.axes:
            self.surprise = Rule(states.shocks[:, 0].copy(), states.weights)
        excess = motion.excess_return(parameters, self.surprise.points)
        self._bond = Bond(1.0 + parameters.market.rate, excess, self.surprise.weights)
        self._corner = None if excess.min() < 0 < excess.max() else float(excess.max() > 0)
        self._shared = motion.shared_growth(parameters.income, self.surprise.points)
        self._level = np.ones(len(excess))
        self._retired: dict[tuple[int, int], Plan] = {}
        self._working: dict[int, dict[bool, Plan]] = {}

    def retired(self, age: int, last_wage_age: int) -> Plan:
        key = age, self.retirement_class(last_wage_age)
        if key not in self._retired:
            cash = self.x + self.pensions[age - self.first_age, :, None]
            self._retired[key] = self.retiree(age, key[1], cash, self.origin(age))
        return self._retired[key]

    def retiree(self, age: int, last_wage_age: int, cash: Array, origin: Origin) -> Plan:
        return self._plan(age, cash, 0.0, self._outlooks(age, last_wage_age, False), origin)

    def retirement_class(self, last_wage_age: int) -> int:
        """Retirees differ only in the unit of money, which matters only beside a child's income."""
        altruistic = self.parameters.preferences.bequest == "altruistic"
        return last_wage_age if altruistic else self.parameters.income.earliest_retirement

    def working(self, age: int) -> dict[bool, Plan]:
        if age not in self._working:
            self._working[age] = self.worker(age, self.x + self.wage.points[0], self.origin(age))
        return self._working[age]

    def worker(self, age: int, cash: Array, origin: Origin) -> dict[bool, Plan]:
        """The plans open to a worker, by whether she works on."""
        income = self.parameters.income
        leisure = motion.log_leisure_at_work(self.parameters.preferences)
        allowed = {True: age < income.latest_retirement, False: age >= income.earliest_retirement}
        return {
            works_on: self._plan(age, cash, leisure, self._outlooks(age, age, works_on), origin)
            for works_on in allowed
            if allowed[works_on]
        }

    def origin(self, age: int, factors: Array | None = None) -> Origin:
        """The nodes, or these factors, by state and factor."""
        states = self.states
        if factors is None or not states.axes:
            return Origin(self.survival(age), self.transition(age))
        step = states.process.step_sd[age - self.first_age] * states.shocks
        transition = states.basis(age + 1, factors[:, None] + step)
        hazard_scale = self.parameters.household.hazard_scale
        return Origin(states.process.survival(age, factors) ** hazard_scale, transition)

    def survival(self, age: int) -> Array:
        """The household's own, by mortality node."""
        return self.states.survival(age) ** self.parameters.household.hazard_scale

    def years_alive(self, discount: float) -> Array:
        """The household's own, by age and mortality node."""
        return self.states.annuity_due(discount, 0, self.parameters.household.hazard_scale)

    def _outlooks(self, age: int, last_wage_age: int, works_on: bool) -> list[Outlook]:
        """Death, if there is a bequest motive, and then survival, if that is possible."""
        outlooks = []
        if self.bequest:
            outlooks.append(Outlook(*self.bequest.worth(age, last_wage_age), False, self._level))
        if works_on:
            outlooks.append(self._at_work(age))
        elif age < self.last_age:
            plan = self.retired(age + 1, last_wage_age)
            outlooks.append(Outlook(plan.values, plan.years, True, self._level, plan.shares))
        return outlooks

    def _at_work(self, age: int) -> Outlook:
        """Next year at work, before its income is known."""
        plans, grid, order = list(self.working(age + 1).values()), self.grid, self.order
        values = reduce(np.maximum, (plan.values for plan in plans))
        values = expectations.over_transitory_income(grid, values, self.wage, order)
        values = expectations.over_permanent_income(grid, values, self.growth(age + 1), order)
        return Outlook(values, plans[0].years, True, self._shared, plans[0].shares)

    def growth(self, age: int) -> Rule:
        own = motion.own_growth(self.parameters, age)
        return lognormal_nodes(*own, self._resolution.shock_points)

    def transition(self, age: int) -> Array:
        """Interpolation weights by this year's node, the surprise, and next year's node."""
        if self.states.axes:
            return self.states.transition(age)
        return np.ones((1, len(self.surprise.points), 1))

    def invest(
        self, portfolio: Portfolio, savings: Array, start: Array | float | None = None
    ) -> tuple[Array, Array]:
        """The value of any savings and their best bond share, by mortality node and point.

        A bond that never beats the riskless asset is not held. One that always does is all she
        holds. No search could tell that where next to nothing is saved.
        """
        corner, shares = self._corner, np.zeros((*savings.shape, 2))
        shares[..., 0] = corner if corner is not None else 1.0 if start is None else start
        values = choose_shares(portfolio, savings, np.zeros(savings.shape), shares)
        return values, shares[..., 0].copy() if corner is None else np.full(savings.shape, corner)

    def _invest_on_grid(self, portfolio: Portfolio, alive: Outlook) -> tuple[Array, Array]:
        if not self.parameters.bond.available:
            later = without_bond(portfolio, self.x[0])
            return later, np.zeros(later.shape)
        amounts, start = self.x, alive.shares
        if len(portfolio.returns) != len(amounts):  # in states other than the nodes
            amounts, start = np.tile(self.x[0], (len(portfolio.returns), 1)), None
        concave = start is not None and is_concave(alive.values, self.x[0], self.order)
        later, shares = self.invest(portfolio, amounts, start if concave else None)
        shares[:, 0] = shares[:, 1]
        return later, shares

    def choose(self, spending: Spending, log_leisure: float, cash: Array) -> tuple[Array, Array]:
        """The value and the savings at any cash, rising along its last axis, by mortality node."""
        if cash.shape[:-1] != spending.years.shape:
            cash = cash + np.zeros((len(spending.years), 1))
        values, savings = choose_savings(spending, self.x[0], cash)
        return values + log_leisure, savings

    def _plan(
        self, age: int, cash: Array, log_leisure: float, outlooks: list[Outlook], origin: Origin
    ) -> Plan:
        # 1. The best bond share, for each amount saved.
        if outlooks:
            table, returns, later_years = tabulate(self.grid, self._bond, outlooks, origin)
            portfolio = Portfolio(self.grid, table, returns, self.order, self._resolution.tolerance)
            later, shares = self._invest_on_grid(portfolio, outlooks[-1])
        else:
            portfolio, later_years = None, np.zeros(len(origin.survival))
            later, shares = np.zeros((2, len(later_years), self.grid.total.size))

        # 2. The best savings, with the future restated at this year's leisure.
        years = 1 + self.parameters.preferences.discount * later_years
        table, no_annuity = splines.fit(self.grid, later - log_leisure), np.zeros(len(years))
        order, tolerance = self.parameters.preferences.time_order, self._resolution.tolerance
        spending = Spending(self.grid, table, no_annuity, years, order, tolerance)
        values, savings = self.choose(spending, log_leisure, cash)
        return Plan(sound(values, age), savings, shares, years, log_leisure, spending, portfolio)
