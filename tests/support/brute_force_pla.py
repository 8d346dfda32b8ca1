"""The last years of the paper's problem, in nominal terms, by a search over all three controls.

It shares nothing with lifesweep. The state is cash and the guaranteed payment, as in the paper.
Returns are on a lattice, which is not split at the kinks.
"""

from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline, RectBivariateSpline
from scipy.special import ndtri


class Problem(NamedTuple):
    actual_q: tuple[float, float]
    assumed_q: tuple[float, float]
    surplus: str
    risk_aversion: float
    gir: float = 0.05
    loading: float = 0.15
    mortality_share: float = 0.6
    asset_share: float = 0.8
    equity_share: float = 0.3
    inflation: float = 0.04
    indexation: float = 0.01
    discount: float = 0.96
    log_stock_mean: float = 0.12
    log_stock_sd: float = 0.25
    yield_mean: float = 0.04
    yield_sd: float = 0.04
    correlation: float = -0.4
    eis: float | None = None
    bequest: float = 0.0
    threshold: float = 0.0
    hazard_scale: float = 1.0
    stock_share: float | None = None
    fee: float = 0.0
    deferred: bool = False  # no payment after the first year
    last_purchase: int = 1


def _returns(p, count, step):
    """A Fibonacci lattice, made to have exactly the first two moments of two normal shocks."""
    n = np.arange(count)
    z = ndtri(np.array([n + 0.5, (n * step) % count + 0.5]) / count)
    z = np.linalg.solve(np.linalg.cholesky(z @ z.T / count), z)
    shock = p.correlation * z[0] + np.sqrt(1 - p.correlation**2) * z[1]
    bond = 1 + np.maximum(p.yield_mean + p.yield_sd * shock, 0)
    return np.exp(p.log_stock_mean + p.log_stock_sd * z[0]), bond


def _weighted(p, count, step):
    """A small lattice, weighted to have the moments of a large one, up to the third."""

    def terms(stock, bond):
        earned = (p.equity_share * stock + (1 - p.equity_share) * bond) * (1 - p.fee) - 1
        parts = [np.ones_like(bond), np.log(stock), bond - 1, np.maximum(earned - p.gir, 0)]
        return np.array([a * b * c for a, b, c in combinations_with_replacement(parts, 3)])

    small = _returns(p, count, step)
    own, wanted = terms(*small), terms(*_returns(p, 46368, 28657)).mean(axis=1)
    return *small, 1 / count + np.linalg.lstsq(own, wanted - own.mean(axis=1), rcond=None)[0]


def _utility(order, c):
    return np.log(c) if order == 0 else c**order / order


def _inverse(order, u):
    return np.exp(u) if order == 0 else (u * order) ** (1 / order)


def _years(p, t):
    """The discounted years that this year's value stands for, and the weight of death."""
    alive = (1 - p.actual_q[t]) ** p.hazard_scale if t < 2 else 0
    death = p.discount * (1 - alive) * p.bequest
    return 1 + death + (alive and p.discount * alive * _years(p, t + 1)[0]), death


def _best(p, t, cash, guaranteed, following, returns, steps):
    """The certainty equivalent, by a pattern search over outlay, annuity share and stock share."""
    alive = np.cumprod(1 - np.array(p.assumed_q[t:]))
    due = float(t > 0 or not p.deferred)
    price = np.sum(
        alive * np.r_[due, 1][: len(alive)] / (1 + p.gir) ** np.arange(1, len(alive) + 1)
    )
    (years, death), risk = _years(p, t), 1 - p.risk_aversion
    time = risk if p.eis is None else 1 - 1 / p.eis
    stock, bond, weights = returns
    earned = (p.equity_share * stock + (1 - p.equity_share) * bond) * (1 - p.fee) - 1
    cash, guaranteed = cash[:, None, None], guaranteed[:, None, None]

    def value(controls):
        outlay, annuities, stocks = np.moveaxis(controls, -1, 0)[..., None]
        premium, saved = cash * outlay * annuities, cash * outlay * (1 - annuities)
        left = saved * (stocks * stock + (1 - stocks) * bond)
        future = 0.0
        if t < 2:
            future = (years - 1 - death) * _utility(risk, survivor(premium, left)) @ weights
        if death:
            estate = p.threshold + np.maximum(left, 1e-9) / (1 + p.inflation) ** (t + 1)
            future = future + death * _utility(risk, estate) @ weights
        now = _utility(time, (cash * (1 - outlay))[..., 0] / (1 + p.inflation) ** t)
        future = (years - 1) * _utility(time, _inverse(risk, future / (years - 1)))
        return _inverse(time, (now + future) / years)

    def survivor(premium, left):
        payment = guaranteed + premium / (1 + p.loading) / price
        owed = payment * price * (1 + p.gir) / (1 - p.assumed_q[t])
        surplus = p.mortality_share * owed * max(p.actual_q[t] - p.assumed_q[t], 0)
        surplus = surplus + p.asset_share * payment * price * np.maximum(earned - p.gir, 0)
        later = left + due * payment + (1 + p.indexation) ** (t + 1)
        if p.surplus == "annuitized" and t == 0:
            payment = payment + surplus * (1 + p.gir) / (1 - p.assumed_q[1])
        else:
            later = later + surplus
        return following(later, np.broadcast_to(payment, later.shape))

    low, high = np.zeros(3), np.array([0.95, t <= p.last_purchase, 1])
    if p.stock_share is not None:
        low[2] = high[2] = p.stock_share
    moves = np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])
    # Where nothing liquid is saved the stock share cannot move, so it starts near its optimum.
    best = np.full((len(cash), 3), (0.5, 0.5, 1.0 if p.risk_aversion == 1 else 0.5))
    for step in np.geomspace(0.25, 0.05 / steps, steps):
        trials = np.clip(best[:, None] + step * moves, low, high)
        values = value(trials)
        best = trials[np.arange(len(cash)), values.argmax(axis=1)]
    return values.max(axis=1), best


def solve(p, cash, guaranteed):
    """The log of the constant real consumption worth as much as each state, and the controls."""
    few, logs = _weighted(p, 55, 34), np.linspace(0, np.log(14), 44)
    wide = np.linspace(0, np.log(60), 60)
    if p.bequest:
        giving = CubicSpline(wide, np.log(_best(p, 2, np.exp(wide), 0 * wide, None, few, 90)[0]))

    def last(cash, guaranteed):
        return np.exp(giving(np.log(cash))) if p.bequest else cash / (1 + p.inflation) ** 2

    payments = np.linspace(0, 2.1, 32) ** 2
    states = (part.ravel() for part in np.meshgrid(np.exp(logs), payments, indexing="ij"))
    table = _best(p, 1, *states, last, few, 50)[0].reshape(len(logs), -1)
    spline = RectBivariateSpline(logs, payments, np.log(table))

    def middle(cash, guaranteed):
        return np.exp(spline.ev(np.log(cash), guaranteed))

    values, controls = _best(p, 0, cash, guaranteed, middle, _weighted(p, 233, 144), 90)
    return np.log(values), controls
