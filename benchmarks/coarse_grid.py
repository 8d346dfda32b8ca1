"""The break-even loading at 65, with utility interpolated linearly as in Maurer et al. (2012).

Their grid has 64 double-exponential points for wealth up to 300, and 40 even ones for the holding
up to 10. This solver keeps the lower part of each, and can refine either. It is an emulation, not
their code: mortality has its main factor only, on smooth polynomials; the fund and liquid wealth
have one stock share; and choices are made by search on fine grids.
"""

import numpy as np
from numba import njit
from scipy.optimize import brentq

from lifesweep.models.vilda import motion
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.mortality.states import MortalityStates
from lifesweep.mortality.survival import from_age
from lifesweep.numerics.quadrature import lognormal_nodes

WEALTH = (2.0, 3.0, 4.0, 5.0)

P = Parameters()
AGE, RETIREMENT = 65, P.income.retirement_age
POWER = round(1 - P.preferences.risk_aversion)  # a whole number, for speed
DISCOUNT, SAFE = P.preferences.discount, 1 + P.market.rate
STOCK = lognormal_nodes(*motion.stock_return(P.market), 5)
STATES = MortalityStates(from_age(P.mortality.process(20, 120), AGE), (3, 1), (3, 1))
NODES, ON_TREND = range(len(STATES)), len(STATES) // 2
PRICES = dict(enumerate(STATES.annuity_due(1 / (1 + P.annuity.air), RETIREMENT), AGE))
SHARES = np.linspace(0, 1, 11)
SAVINGS, FINE_SAVINGS = (12 * np.linspace(0, 1, points) ** 2 for points in (41, 1001))
BOUGHT = np.linspace(0, 0.6, 121)  # holdings after a purchase


def break_even(wealth_refinement, holding_refinement):
    """By WEALTH; NaN where the participating annuity is not bought, so no loading is defined."""
    steps = np.arange(1, 44 * wealth_refinement + 1) / (63 * wealth_refinement)
    cash = np.expm1(np.expm1(steps * np.log1p(np.log1p(300))))
    holdings = np.arange(8 * holding_refinement + 1) * (10 / 39) / holding_refinement
    pooled, insured = (Household(cash, holdings, kind) for kind in (True, False))
    target = pooled.value(0.0)
    loadings = np.array([-0.02, 0, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1])
    gaps = np.array([insured.value(loading) - target for loading in loadings])
    return np.array([_root(loadings, gap) for gap in gaps.T])


def _root(points, values):
    if abs(values[-1]) < 1e-12:  # buying nothing is as good
        return np.nan
    return brentq(lambda x: np.interp(x, points, values), points[0], points[-1])


class Household:
    def __init__(self, cash, holdings, participates):
        self.cash, self.holdings, self.participates = cash, holdings, participates
        value = np.empty((len(STATES), len(cash), len(holdings)))
        value[...] = cash[:, None] ** POWER / POWER
        for age in range(119, RETIREMENT - 1, -1):
            later = self.expect(age, value, holdings)
            value = np.array([consume(cash, table) for table in later])
        self.last_purchase = self.expect(RETIREMENT - 1, value, BOUGHT)

    def expect(self, age, value, holdings, nodes=NODES):
        """Discounted expected utility by mortality node, savings and holding, at the best share."""
        weights, survival = STATES.transition(age), STATES.survival(age)
        following = -np.exp(np.tensordot(weights, np.log(-value), 1))
        retired = age >= RETIREMENT
        next_price = np.exp(weights @ np.log(PRICES[age + 1]))
        factor = ((PRICES[age] - retired) / survival)[:, None] / next_price
        if not self.participates:
            factor[...] = 1 / (1 + retired * P.annuity.air)
        points, unit = 1 if age + 1 >= RETIREMENT else 3, motion.income_trend(P, age + 1)
        wage = lognormal_nodes(*motion.earnings(P.income, age + 1), points)
        growth = lognormal_nodes(0.0, P.income.permanent_sd * (points > 1), points)
        income = unit * wage.points, wage.weights, growth.points, growth.weights
        paid, grid = float(age + 1 >= RETIREMENT), (self.cash, self.holdings)
        tables = [
            _expect(following[node], factor[node], STATES.weights, grid, holdings, income, paid)
            for node in nodes
        ]
        return DISCOUNT * survival[list(nodes), None, None] * np.array(tables)

    def value(self, loading):
        """At 65, on trend and with no holding, by WEALTH."""
        prices = (1 + loading) * PRICES[AGE + 1]
        pairs = zip(self.last_purchase, prices, strict=True)
        value = np.array([buy(self.cash, self.holdings, *pair) for pair in pairs])
        (later,) = self.expect(AGE, value, BOUGHT, [ON_TREND])
        price = (1 + loading) * PRICES[AGE][ON_TREND]
        return buy(np.array(WEALTH), np.zeros(1), later, price)[:, 0]


@njit
def buy(cash, holdings, later, price):
    """The best value by cash and holding, given later utility by SAVINGS and BOUGHT."""
    value = np.full((len(cash), len(holdings)), -np.inf)
    for k, bought in enumerate(BOUGHT):
        finely = _finely(later[:, k])
        for j, held in enumerate(np.minimum(holdings, BOUGHT[-1])):
            if bought + BOUGHT[1] / 2 >= held:
                value[:, j] = np.maximum(value[:, j], _save(cash - price * (bought - held), finely))
    return value


def consume(cash, later):
    """The best value by cash and holding, given later utility by SAVINGS and holding."""
    return np.transpose([_save(cash, _finely(column)) for column in later.T.copy()])


@njit
def _finely(later):
    """From SAVINGS to FINE_SAVINGS, by certainty equivalents, which are nearly linear."""
    return np.interp(FINE_SAVINGS, SAVINGS, (POWER * later) ** (1 / POWER)) ** POWER / POWER


@njit
def _save(cash, later):
    """Savings rise with cash, so each search goes on from the last."""
    value, s = np.empty(len(cash)), 0
    for i, amount in enumerate(cash):
        value[i] = max(amount - FINE_SAVINGS[s], 1e-6) ** POWER / POWER + later[s]
        while s + 1 < len(later):
            more = max(amount - FINE_SAVINGS[s + 1], 1e-6) ** POWER / POWER + later[s + 1]
            if more <= value[i] or amount <= FINE_SAVINGS[s + 1]:
                break
            value[i], s = more, s + 1
    return value


@njit
def _expect(following, factors, chances, grid, holdings, income, paid):
    wages, wage_chances, growths, growth_chances = income
    best = np.full((len(SAVINGS), len(holdings)), -np.inf)
    for share in SHARES:
        total = np.zeros_like(best)
        for r, g, e, w in np.ndindex(len(STOCK.points), len(growths), len(chances), len(wages)):
            gross = (SAFE + share * (STOCK.points[r] - SAFE)) / growths[g]
            chance = STOCK.weights[r] * growth_chances[g] * chances[e] * wage_chances[w]
            cash, held = SAVINGS * gross + wages[w], holdings * gross * factors[e]
            total += chance * growths[g] ** POWER * _linear(following[e], grid, cash, held, paid)
        best = np.maximum(best, total)
    return best


@njit
def _linear(table, grid, cash, held, paid):
    """Flat beyond the top of either grid, which these households seldom reach."""
    (wealth, holdings), utility = grid, np.empty((len(cash), len(held)))
    for column in range(len(held)):
        i, j = 0, min(int(held[column] / holdings[1]), len(holdings) - 2)
        y = min(held[column] / holdings[1] - j, 1.0)
        for row in range(len(cash)):
            amount = cash[row] + paid * held[column]
            while i < len(wealth) - 2 and wealth[i + 1] < amount:
                i += 1
            x = min((amount - wealth[i]) / (wealth[i + 1] - wealth[i]), 1.0)
            low = (1 - y) * table[i, j] + y * table[i, j + 1]
            high = (1 - y) * table[i + 1, j] + y * table[i + 1, j + 1]
            utility[row, column] = (1 - x) * low + x * high
    return utility
