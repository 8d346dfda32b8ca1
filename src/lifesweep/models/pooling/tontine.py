"""A tontine (Milevsky and Salisbury 2015), for members who consume what it pays them.

n people of one age pay in 1 each. The pool pays n d(t) a year, with a present value of n, and the
N survivors share it. To a survivor, N - 1 is binomial(n - 1, S(t)).

    utility     = integral of exp(-r t) S(t) E[u(n d(t) / N)]
    optimal       d(t) is proportional to (S(t) E[(n / N)^(1 - risk_aversion)])^(1 / risk_aversion)
    natural       d(t) is proportional to S(t)
"""

import math
from typing import Literal

import numpy as np
from scipy.special import gammaln, xlogy

from lifesweep.models.pooling.lifetime import Dates, log_power_mean, log_power_means, log_sum
from lifesweep.numerics.quadrature import Array

Schedule = Literal["optimal", "natural"]

_REACH = 10  # standard deviations of the number of survivors
_ALONE = 100  # a cumulative hazard beyond which a survivor is surely the last


def slowest_power(schedule: Schedule, risk_aversion: float) -> float:
    """The power of S(t) at which the slowest of the integrands falls, once one member is left."""
    return min(1, 1 / risk_aversion if schedule == "optimal" else 2 - risk_aversion)


class Tontine:
    def __init__(self, members: int, schedule: Schedule, risk_aversion: float, dates: Dates):
        self._members, self._schedule, self._risk_aversion = members, schedule, risk_aversion
        hazard, log_discount = dates
        if slowest_power(schedule, risk_aversion) == 0:
            # S(t) cancels from the last survivor's term, which a vast hazard would only round away.
            hazard = np.minimum(hazard, _ALONE)
        share = self._log_share(hazard)
        payout = self._log_payout(hazard, share)
        self._log_cost = float(log_sum(log_discount + payout))
        worth = log_power_mean(payout + share, log_discount - hazard, 1 - risk_aversion)
        # Of the certain income for life that is worth as much as a stake of 1.
        self.log_income = worth - self._log_cost

    @property
    def price(self) -> float:
        """The stake that buys a first payout of 1 a year: 1 / d(0)."""
        return math.exp(self._log_cost)

    def mean_payout(self, hazard: Array) -> Array:
        """To a survivor with a stake of 1: d(t) E[n / N], which is d(t) (1 - (1 - S)^n) / S."""
        survival = np.exp(-np.minimum(hazard, _ALONE))
        with np.errstate(divide="ignore"):
            anyone_alive = -np.expm1(self._members * np.log1p(-survival))
        payout = self._log_payout(hazard, self._log_share(hazard)) - self._log_cost
        return np.exp(payout) * anyone_alive / survival

    def _log_payout(self, hazard: Array, log_share: Array) -> Array:
        """log(d(t) / d(0))."""
        if self._schedule == "natural":
            return -hazard
        return ((1 - self._risk_aversion) * log_share - hazard) / self._risk_aversion

    def _log_share(self, hazard: Array) -> Array:
        """The log of the certainty equivalent of n / N."""
        others, log_chances = _other_survivors(self._members - 1, hazard, self._risk_aversion)
        shares = np.log(self._members / (1 + others))
        return log_power_means(shares, log_chances, 1 - self._risk_aversion)


def _other_survivors(others: int, hazard: Array, risk_aversion: float) -> tuple[Array, Array]:
    """By date, the counts that matter, and their binomial log chances up to a constant.

    A wide binomial is so smooth that counts a third of a deviation apart sum it to rounding error.
    That makes a pool of a million as cheap as one of a thousand.
    """
    hazard = np.minimum(hazard, 10 * _ALONE)[:, None]
    alive, dead = np.exp(-hazard), -np.expm1(-hazard)
    mean, sd = others * alive, np.sqrt(others * alive * dead)
    # Risk aversion gives weight to large counts, and moves the mode by at most its own size.
    reach = _REACH * np.sqrt(sd**2 + risk_aversion) + 2 * _REACH
    least = np.maximum(np.floor(mean - reach), 0)
    most = np.minimum(mean + reach + risk_aversion, others)
    stride = np.maximum(np.floor(sd / 3), 1)
    counts = least + stride * np.arange(np.max((most - least) // stride) + 1)
    possible, counts = counts <= others, np.minimum(counts, others)
    ways = -gammaln(counts + 1) - gammaln(others - counts + 1)
    return counts, np.where(
        possible, ways - counts * hazard + xlogy(others - counts, dead), -np.inf
    )
