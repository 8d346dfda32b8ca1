"""Integrating across the kinks of the two surpluses with few nodes.

The plane of returns is split where the insurer earns exactly the guaranteed rate. Each side gets
the Gauss rule of its own distribution of the stock's shock and, at each of those nodes, the Gauss
rule of the floored yield. Within a side every payoff is smooth in the two returns.
"""

import numpy as np
from scipy.special import ndtr

from lifesweep.models.pla import motion
from lifesweep.models.pla.parameters import Annuity, Market
from lifesweep.numerics.bases import lagrange_basis
from lifesweep.numerics.quadrature import Array, Rule

_REACH = 7.0  # standard deviations
_STOCK_SHOCKS = np.linspace(-_REACH, _REACH, 561)
_LEGENDRE = Rule(*np.polynomial.legendre.leggauss(24))
_NEGLIGIBLE = 1e-12


def market_nodes(market: Market, annuity: Annuity, count: int) -> tuple[motion.Returns, Array]:
    """Returns and their weights, from `count` stock nodes on each side of the kink."""
    density = np.exp(-(_STOCK_SHOCKS**2) / 2)
    density /= density.sum()
    nodes = []
    for surplus in (True, False):
        # 1. The stock's shock, on this side.
        yields, chances = _yields(market, annuity, _STOCK_SHOCKS, surplus)
        stock = _gauss(_STOCK_SHOCKS, density * chances.sum(axis=1), count)

        # 2. The mean yield at each node, by projection, so that its covariances are exact.
        moments = density * (chances * yields).sum(axis=1)
        means = moments @ lagrange_basis(stock.points, _STOCK_SHOCKS).T / stock.weights

        # 3. The yield's spread about that mean.
        given = _yields(market, annuity, stock.points, surplus)
        for shock, weight, mean, *spread in zip(*stock, means, *given, strict=True):
            bond = _gauss(spread[0], spread[1], max(count // 2, 2))
            points, shares = bond if len(bond.points) else (np.zeros(1), np.ones(1))
            shares = shares / shares.sum()
            # At the nearly weightless ends of a long rule the projection can give any mean, even a
            # loss of everything, which a retiree would heed however rare. Elsewhere it moves the
            # floor a little, and to undo that would bias the mean.
            points = np.clip(points + mean - shares @ points, -market.yield_sd, yields.max())
            nodes += [(shock, y, weight * share) for y, share in zip(points, shares, strict=True)]
    shocks, bonds, weights = np.array(nodes).T
    return motion.Returns(motion.stock_return(market, shocks), bonds), weights / weights.sum()


def _yields(market: Market, annuity: Annuity, shocks: Array, surplus: bool) -> tuple[Array, Array]:
    """By stock shock, a fine rule for the yield on one side of the kink. The floor comes first."""
    mean, sd = motion.yield_given_stock(market, shocks[:, None])
    sd = max(sd, _NEGLIGIBLE)
    from_stocks = annuity.equity_share * motion.stock_return(market, shocks[:, None])
    before_fee = (annuity.gir + annuity.fee) / (1 - annuity.fee)
    needed = (before_fee - from_stocks) / (1 - annuity.equity_share)
    floor, kink = (np.clip((y - mean) / sd, -_REACH, _REACH) for y in (0, np.maximum(needed, 0)))
    low, high = (kink, np.full_like(kink, _REACH)) if surplus else (floor, kink)
    points = low + (high - low) * (1 + _LEGENDRE.points) / 2
    chances = _LEGENDRE.weights * np.exp(-(points**2) / 2)
    chances *= (ndtr(high) - ndtr(low)) / chances.sum(axis=1, keepdims=True)
    at_floor = (ndtr(floor) - ndtr(-_REACH)) * ((needed < 0) == surplus)
    return np.hstack([np.zeros_like(mean), mean + sd * points]), np.hstack([at_floor, chances])


def _gauss(points: Array, weights: Array, count: int) -> Rule:
    """The Gauss rule of a discrete measure, by Lanczos; shorter if the measure has fewer points."""
    mass = weights.sum()
    if mass < _NEGLIGIBLE:
        return Rule(np.empty(0), np.empty(0))
    basis = np.sqrt(weights / mass)[None]
    while len(basis) < count:
        vector = points * basis[-1]
        for _ in range(2):  # once leaves rounding errors that a short vector would magnify
            vector -= basis.T @ (basis @ vector)
        if (length := np.linalg.norm(vector)) < 1e-7:
            break
        basis = np.vstack([basis, vector / length])
    nodes, vectors = np.linalg.eigh(basis * points @ basis.T)
    return Rule(nodes, mass * vectors[0] ** 2)
