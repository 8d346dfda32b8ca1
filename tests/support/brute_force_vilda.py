"""`vilda` over a few years, by brute force. It shares no code with lifesweep.

Every history of shocks is a node of a tree, and every node has its own four controls. Epstein-Zin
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
    eis: float | None = None
    bequest: float = 0.0
    threshold: float = 0.0
    hazard_scale: float = 1.0
    stock_share: float | tuple | None = None
    fund_share: float | tuple | None = None
    payout_age: int | None = None
    purchase_ages: tuple[int, ...] | None = None
    fee: float = 0.0
    correlation: float = 0.0
    passed_on: float = 1.0  # of a participating annuity's surprises

    @property
    def first_payout(self):
        return self.payout_age or self.retirement_age


class Year(NamedTuple):
    """The nodes of one age and their branches. Branch b of node n is next year's node n B + b."""

    chance: np.ndarray  # by node: of the history and of being alive, discounted
    units: np.ndarray  # by node: bought by one unit of money
    stock: np.ndarray  # by branch
    adjustment: np.ndarray  # by node and branch, the fee included
    income: np.ndarray  # by node and branch
    pays: bool  # whether the annuity pays next year
    weights: np.ndarray  # by branch
    survival: np.ndarray  # by node: the household's own
    threshold: np.ndarray  # by node: in money
    bond: np.ndarray | float  # the return on the first control, which under a rule is a mix


def log_equivalent_consumption(problem, age, wealth, holding):
    """log c, the constant consumption that is worth as much, at H = 1 on trend."""
    years = _tree(problem, age)
    sizes = [len(year.chance) for year in years]
    chance, splits = np.concatenate([year.chance for year in years]), np.cumsum(sizes)[:-1]
    # Unscaled, the controls of unlikely nodes would hardly move.
    scale = np.sqrt(chance) * np.array([[0.2], [0.2], [0.2], [0.1]])
    lower, upper = np.zeros_like(scale), np.full_like(scale, np.inf)
    lower[0] = 1e-5 * scale[0] * (problem.bequest > 0)
    upper[1] = np.inf if problem.stock_share is None else 0
    upper[2] = np.where(np.concatenate([year.units for year in years]) > 0, np.inf, 0)
    upper[3] = scale[3]
    if problem.fund_share is not None:
        shares = [_rule(problem.fund_share, age + t) for t in range(len(years))]
        lower[3] = upper[3] = scale[3] * np.repeat(shares, sizes)

    def loss(scaled):
        controls = np.split(scaled.reshape(4, -1) / scale, splits, axis=1)
        value, gradient = _utility(problem, years, controls, wealth, holding)
        return -value, -(gradient / scale).ravel()

    result = minimize(
        loss,
        np.clip(0.3 * scale, lower, upper).ravel(),
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(lower.ravel(), upper.ravel()),
        options={"ftol": 1e-11, "gtol": 0, "maxiter": 2000, "maxcor": 6},
    )
    assert result.success, result.message
    return -result.fun


def _utility(problem, years, controls, wealth, holding):
    """log c and, by the chain rule, its gradient in every control."""
    cash, payout, history = np.array([float(wealth)]), np.array([float(holding)]), []
    for year, (bonds, stocks, purchase, fund_share) in zip(years, controls, strict=True):
        consumption = cash / (1 + bonds + stocks + purchase)
        held = payout + purchase * consumption * year.units
        growth = (BOND + fund_share[:, None] * (year.stock - BOND)) * year.adjustment
        payout = (held[:, None] * growth).ravel()
        liquid = consumption[:, None] * (bonds[:, None] * year.bond + stocks[:, None] * year.stock)
        cash = (liquid + year.income).ravel() + year.pays * payout
        estate = liquid + year.threshold[:, None] if problem.bequest else np.ones_like(liquid)
        history.append((consumption, estate, held, growth))
    value, slopes, last = _recursion(problem, years, history, cash)

    by_cash, by_payout, gradient = last / cash, 0.0, []
    for year, control, past, slope in zip(
        *map(reversed, (years, controls, history, slopes)), strict=True
    ):
        consumption, estate, held, growth = past
        by_payout = (by_payout + year.pays * by_cash).reshape(growth.shape)
        by_liquid = by_cash.reshape(growth.shape) + slope[1] / estate
        by_fund_share = held * ((by_payout * year.adjustment) @ (year.stock - BOND))
        by_payout = np.sum(by_payout * growth, axis=1)
        saving = np.sum(by_liquid * year.bond, axis=1), by_liquid @ year.stock
        uses = np.array([*saving, by_payout * year.units])
        by_cash = slope[0] / consumption + np.sum(control[:3] * uses, axis=0)
        by_cash /= 1 + control[:3].sum(axis=0)
        gradient.insert(0, np.vstack([consumption * (uses - by_cash), by_fund_share]))
    return value, np.hstack(gradient)


def _recursion(problem, years, history, last_cash):
    """log c; by year, its slopes in log consumption and the log estate; and in the last cash."""
    risk = 1 - problem.risk_aversion
    time = risk if problem.eis is None else 1 - 1 / problem.eis
    c, n, parts = np.log(last_cash), np.ones(len(last_cash)), []
    for year, (consumption, estate, *_) in zip(years[::-1], history[::-1], strict=True):
        s = year.survival[:, None]
        dead = (1 - s) * problem.bequest * year.weights
        weights = np.hstack([s * n.reshape(estate.shape) * year.weights, dead])
        g, outcomes = _mean(np.hstack([c.reshape(estate.shape), np.log(estate)]), weights, risk)
        n = 1 + DISCOUNT * weights.sum(axis=1)
        c, times = _mean(np.c_[np.log(consumption), g], np.c_[np.ones(len(n)), n - 1], time)
        parts.insert(0, (times[:, 0], times[:, 1:] * outcomes))
    reach, slopes = np.ones(1), []
    for now, later in parts:
        alive, dead = np.hsplit(reach[:, None] * later, 2)
        slopes.append((reach * now, dead))
        reach = alive.ravel()
    return c[0], slopes, reach


def _mean(logs, weights, order):
    """The log of each row's power mean, and its slope in each term."""
    weights = weights / weights.sum(axis=1, keepdims=True)
    if order == 0:
        return np.sum(weights * logs, axis=1), weights
    terms = weights * np.exp(order * logs)
    return np.log(terms.sum(axis=1)) / order, terms / terms.sum(axis=1, keepdims=True)


def _rule(rule, age):
    return np.interp(age, *zip(*rule, strict=True)) if isinstance(rule, tuple) else rule


def _tree(problem, start):
    """The years with a choice. The last age has one only if there are heirs."""
    a = (START + (start - problem.first_age) * DRIFT)[None]
    chance, permanent, years = np.ones(1), np.ones(1), []
    on_sale = problem.purchase_ages or range(problem.first_payout)
    for age in range(start, problem.last_age + (problem.bequest > 0)):
        weights, stock, permanent_shock, transitory, step = _branches(problem, age)
        last, paying = age == problem.last_age, age >= problem.first_payout
        survival, price = _survival(a, age), _fair_price(problem, a, age) - paying
        threshold = problem.threshold * _profile(problem, age) * permanent
        a = a[:, None] + step
        permanent = permanent[:, None] * permanent_shock
        retired = age + 1 >= problem.retirement_age
        income = _profile(problem, age + 1) * permanent * (REPLACEMENT if retired else transitory)

        adjustment = np.full(income.shape, 1 / (1 + problem.air) if paying else 1.0)
        if problem.kind == "participating" and not last:
            whole = (price / survival)[:, None] / _fair_price(problem, a, age + 1)
            adjustment += problem.passed_on * (whole - adjustment)
        on_offer = problem.kind != "none" and age in on_sale
        units = 1 / ((1 + problem.loading) * price) if on_offer else 0 * price
        own = survival**problem.hazard_scale * (not last)
        bond = BOND + (_rule(problem.stock_share, age) or 0) * (stock - BOND)
        terms = (
            units,
            stock,
            adjustment * (1 - problem.fee),
            income,
            age + 1 >= problem.first_payout,
        )
        years.append(Year(chance, *terms, weights, own, threshold, bond))
        chance = np.outer(chance * DISCOUNT * own, weights).ravel()
        a, permanent = a.reshape(-1, 2), permanent.ravel()
    return years


def _branches(problem, age):
    """The weights, then the stock return, both income shocks and the step of A."""
    working = age + 1 < problem.retirement_age
    # The borrowing limit puts a kink in the value, so transitory income needs many nodes.
    weights, normal = _normal(3, 3, 12) if working else _normal(4, 1, 1)
    rho = problem.correlation * working
    normal[:, 1] = rho * normal[:, 0] + np.sqrt(1 - rho**2) * normal[:, 1]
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
    return 1 + later / (1 + problem.air) if age >= problem.first_payout else later


def _profile(problem, age):
    t = np.array([min(age, problem.retirement_age - 1), problem.first_age])
    logs = 0.1682 * t - 0.0323 * t**2 / 10 + 0.0020 * t**3 / 100
    return np.exp(logs[0] - logs[1])
