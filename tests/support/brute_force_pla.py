"""The last years of the paper's problem, in nominal terms, by a search over all three controls.

It shares nothing with lifesweep. The state is cash and the guaranteed payment, as in the paper.
Returns are on a lattice, which is not split at the kinks.
"""

from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.interpolate import RectBivariateSpline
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
        earned = p.equity_share * stock + (1 - p.equity_share) * bond - 1
        parts = [np.ones_like(bond), np.log(stock), bond - 1, np.maximum(earned - p.gir, 0)]
        return np.array([a * b * c for a, b, c in combinations_with_replacement(parts, 3)])

    small = _returns(p, count, step)
    own, wanted = terms(*small), terms(*_returns(p, 46368, 28657)).mean(axis=1)
    return *small, 1 / count + np.linalg.lstsq(own, wanted - own.mean(axis=1), rcond=None)[0]


def _utility(p, c):
    return np.log(c) if p.risk_aversion == 1 else c ** (1 - p.risk_aversion) / (1 - p.risk_aversion)


def _inverse(p, u):
    g = p.risk_aversion
    return np.exp(u) if g == 1 else (u * (1 - g)) ** (1 / (1 - g))


def _best(p, t, cash, guaranteed, following, returns, steps):
    """The value at each state, by a pattern search over outlay, annuity share and stock share."""
    alive = np.cumprod(1 - np.array(p.assumed_q[t:]))
    price = np.sum(alive / (1 + p.gir) ** np.arange(1, len(alive) + 1))
    stock, bond, weights = returns
    earned = p.equity_share * stock + (1 - p.equity_share) * bond - 1
    cash, guaranteed = cash[:, None, None], guaranteed[:, None, None]

    def value(controls):
        outlay, annuities, stocks = np.moveaxis(controls, -1, 0)[..., None]
        premium, saved = cash * outlay * annuities, cash * outlay * (1 - annuities)
        payment = guaranteed + premium / (1 + p.loading) / price
        reserve = payment * price * (1 + p.gir) / (1 - p.assumed_q[t]) - payment
        surplus = p.mortality_share * (reserve + payment) * max(p.actual_q[t] - p.assumed_q[t], 0)
        surplus = surplus + p.asset_share * payment * price * np.maximum(earned - p.gir, 0)
        later = saved * (stocks * stock + (1 - stocks) * bond) + payment
        later = later + (1 + p.indexation) ** (t + 1)
        if p.surplus == "annuitized" and t == 0:
            payment = payment + surplus * (1 + p.gir) / (1 - p.assumed_q[1])
        else:
            later = later + surplus
        future = following(later, np.broadcast_to(payment, later.shape)) @ weights
        now = _utility(p, (cash * (1 - outlay))[..., 0] / (1 + p.inflation) ** t)
        return now + p.discount * (1 - p.actual_q[t]) * future

    moves = np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])
    # Where nothing liquid is saved the stock share cannot move, so it starts near its optimum.
    best = np.full((len(cash), 3), (0.5, 0.5, 1.0 if p.risk_aversion == 1 else 0.5))
    for step in np.geomspace(0.25, 0.05 / steps, steps):
        trials = np.clip(best[:, None] + step * moves, 0, [0.95, 1, 1])
        values = value(trials)
        best = trials[np.arange(len(cash)), values.argmax(axis=1)]
    return values.max(axis=1), best


def solve(p, cash, guaranteed):
    """The log of the constant real consumption worth as much as each state, and the controls."""
    years = 1 + p.discount * (1 - p.actual_q[1])

    def last(cash, guaranteed):
        return _utility(p, cash / (1 + p.inflation) ** 2)

    logs, payments = np.linspace(0, np.log(14), 44), np.linspace(0, 2.1, 32) ** 2
    states = (part.ravel() for part in np.meshgrid(np.exp(logs), payments, indexing="ij"))
    table = _best(p, 1, *states, last, _weighted(p, 55, 34), 50)[0].reshape(len(logs), -1)
    spline = RectBivariateSpline(logs, payments, np.log(_inverse(p, table / years)))

    def middle(cash, guaranteed):
        return years * _utility(p, np.exp(spline.ev(np.log(cash), guaranteed)))

    values, controls = _best(p, 0, cash, guaranteed, middle, _weighted(p, 233, 144), 90)
    return np.log(_inverse(p, values / (1 + p.discount * (1 - p.actual_q[0]) * years))), controls
