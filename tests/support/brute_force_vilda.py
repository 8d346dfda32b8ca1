"""`vilda` over a few years, by brute force. It shares no code with lifesweep.

Every history of shocks is a node of a tree, and every node has its own four controls. Expected
utility is maximised over all of them at once, so there is no grid, no interpolation and no
scaling by permanent income. The state is the paper's: cash W, the yearly payout L, and A.

    L' = (L + N / price) x the fund's return x the adjustment factor
    W' = (W - C - N) x the liquid return + income + L' from K

The controls are bonds, stocks and the purchase N, each as a multiple of C, and the fund's stock
share. These cover the same choices as C, N and two shares, with simple bounds.
"""

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize

START = np.array([-10.1502416, 0.0904819])
DRIFT = np.array([-0.0337497, 0.0003242])
SIGMA = np.array([[0.0019766, -0.0000291], [-0.0000291, 0.0000006]])
BOND, STOCK_MEAN, STOCK_SD = 1.02, 1.06, 0.20
PERMANENT_SD, TRANSITORY_SD, REPLACEMENT = 0.10, 0.225, 0.4
DISCOUNT = 0.96


@dataclass(frozen=True)
class Problem:
    first_age: int
    retirement_age: int
    last_age: int
    kind: str
    risk_aversion: float = 5.0
    loading: float = 0.0
    air: float = 0.03
    shock_scale: float = 5.0


class Year(NamedTuple):
    """The nodes of one age and their branches. Branch b of node n is next year's node n B + b."""

    chance: np.ndarray  # by node: of the history and of being alive, discounted
    units: np.ndarray  # by node: bought by one unit of money
    stock: np.ndarray  # by branch
    adjustment: np.ndarray  # by node and branch
    income: np.ndarray  # by node and branch
    pays: bool  # whether the annuity pays next year


def log_equivalent_consumption(problem, age, wealth, holding):
    """log c, where u(c) x the expected discounted years alive is the value at H = 1 on trend."""
    years, last_chance = _tree(problem, age)
    lifetime = sum(year.chance.sum() for year in years) + last_chance.sum()
    chance = np.concatenate([year.chance for year in years])
    splits = np.cumsum([len(year.chance) for year in years])[:-1]
    # Unscaled, the controls of unlikely nodes would hardly move.
    scale = np.sqrt(chance) * np.array([[0.2], [0.2], [0.2], [0.1]])
    upper = np.full_like(scale, np.inf)
    upper[2] = np.where(np.concatenate([year.units for year in years]) > 0, np.inf, 0)
    upper[3] = scale[3]

    def loss(scaled):
        controls = np.split(scaled.reshape(4, -1) / scale, splits, axis=1)
        value, gradient = _utility(problem, years, last_chance, controls, wealth, holding)
        power = 1 - problem.risk_aversion
        if power == 0:
            return -value / lifetime, -(gradient / scale).ravel() / lifetime
        log_c = np.log(power * value / lifetime) / power
        return -log_c, -(gradient / scale).ravel() / (power * value)

    result = minimize(
        loss,
        np.minimum(0.3 * scale, upper).ravel(),
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(0, upper.ravel()),
        options={"ftol": 1e-11, "gtol": 0, "maxiter": 2000, "maxcor": 6},
    )
    assert result.success, result.message
    return -result.fun


def _utility(problem, years, last_chance, controls, wealth, holding):
    """Expected utility and, by the chain rule, its gradient in every control."""
    aversion = problem.risk_aversion

    def utility(consumption):
        if aversion == 1:
            return np.log(consumption)
        return consumption ** (1 - aversion) / (1 - aversion)

    cash, payout = np.array([float(wealth)]), np.array([float(holding)])
    value, history = 0.0, []
    for year, (bonds, stocks, purchase, fund_share) in zip(years, controls, strict=True):
        consumption = cash / (1 + bonds + stocks + purchase)
        value += year.chance @ utility(consumption)
        held = payout + purchase * consumption * year.units
        growth = (BOND + fund_share[:, None] * (year.stock - BOND)) * year.adjustment
        payout = (held[:, None] * growth).ravel()
        liquid = consumption[:, None] * (bonds[:, None] * BOND + stocks[:, None] * year.stock)
        cash = (liquid + year.income).ravel() + year.pays * payout
        history.append((consumption, held, growth))
    value += last_chance @ utility(cash)

    by_cash, by_payout, gradient = last_chance * cash**-aversion, 0.0, []
    for year, control, past in reversed(list(zip(years, controls, history, strict=True))):
        consumption, held, growth = past
        by_payout = (by_payout + year.pays * by_cash).reshape(growth.shape)
        by_cash = by_cash.reshape(growth.shape)
        by_fund_share = held * ((by_payout * year.adjustment) @ (year.stock - BOND))
        by_payout = np.sum(by_payout * growth, axis=1)
        uses = np.array([BOND * by_cash.sum(axis=1), by_cash @ year.stock, by_payout * year.units])
        by_cash = year.chance * consumption**-aversion + np.sum(control[:3] * uses, axis=0)
        by_cash /= 1 + control[:3].sum(axis=0)
        gradient.insert(0, np.vstack([consumption * (uses - by_cash), by_fund_share]))
    return value, np.hstack(gradient)


def _tree(problem, start):
    """The years with a choice, and the weight of each node at the last age."""
    a = (START + (start - problem.first_age) * DRIFT)[None]
    chance, permanent, years = np.ones(1), np.ones(1), []
    for age in range(start, problem.last_age):
        weights, stock, permanent_shock, transitory, step = _branches(problem, age)
        survival, price = _survival(a, age), _fair_price(problem, a, age)
        a = a[:, None] + step
        permanent = permanent[:, None] * permanent_shock
        retired, pays = age >= problem.retirement_age, age + 1 >= problem.retirement_age
        income = _profile(problem, age + 1) * permanent * (REPLACEMENT if pays else transitory)

        if problem.kind == "participating":
            carried = price - 1 if retired else price
            adjustment = (carried / survival)[:, None] / _fair_price(problem, a, age + 1)
        else:
            adjustment = np.full(income.shape, 1 / (1 + problem.air) if retired else 1.0)
        on_offer = problem.kind != "none" and not retired
        units = on_offer / ((1 + problem.loading) * price)
        years.append(Year(chance, units, stock, adjustment, income, pays))
        chance = np.outer(chance * DISCOUNT * survival, weights).ravel()
        a, permanent = a.reshape(-1, 2), permanent.ravel()
    return years, chance


def _branches(problem, age):
    """The weights, then the stock return, both income shocks and the step of A."""
    working = age + 1 < problem.retirement_age
    # The borrowing limit puts a kink in the value, so transitory income needs many nodes.
    weights, normal = _normal(3, 3, 12) if working else _normal(4, 1, 1)
    mortality_weights, steps = _mortality_steps(problem, age)
    log_sd = np.sqrt(np.log(1 + (STOCK_SD / STOCK_MEAN) ** 2))
    logs = normal * [log_sd, PERMANENT_SD, TRANSITORY_SD]
    logs[:, 0] += np.log(STOCK_MEAN) - log_sd**2 / 2
    shocks = np.repeat(np.exp(logs), len(steps), axis=0)
    return np.outer(weights, mortality_weights).ravel(), *shocks.T, np.tile(steps, (len(logs), 1))


def _mortality_steps(problem, age):
    """Shock next year's logit, then the slope given that logit; omit what can no longer matter."""
    remaining = problem.last_age - (age + 1)
    weights, normal = _normal(3 if remaining > 0 else 1, 2 if remaining > 1 else 1)
    to_logit = np.array([[1, age + 1], [0, 1]])
    root = np.linalg.solve(to_logit, np.linalg.cholesky(to_logit @ SIGMA @ to_logit.T))
    return weights, DRIFT + problem.shock_scale * normal @ root.T


def _normal(*counts):
    rules = [np.polynomial.hermite_e.hermegauss(count) for count in counts]
    weights = np.prod(list(itertools.product(*(rule[1] for rule in rules))), axis=1)
    return weights / weights.sum(), np.array(list(itertools.product(*(rule[0] for rule in rules))))


def _survival(a, age):
    return 1 / (1 + np.exp(a[..., 0] + a[..., 1] * age))


def _fair_price(problem, a, age):
    if age == problem.last_age:
        return np.ones(a.shape[:-1])
    weights, steps = _mortality_steps(problem, age)
    later = _survival(a, age) * (_fair_price(problem, a[..., None, :] + steps, age + 1) @ weights)
    return 1 + later / (1 + problem.air) if age >= problem.retirement_age else later


def _profile(problem, age):
    t = np.array([min(age, problem.retirement_age - 1), problem.first_age])
    logs = 0.1682 * t - 0.0323 * t**2 / 10 + 0.0020 * t**3 / 100
    return np.exp(logs[0] - logs[1])
