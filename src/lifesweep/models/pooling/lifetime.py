"""What the solver needs to know about mortality and interest.

With S(t) the chance of surviving t years, the optimal plan is

    c(t) = max(c(0) S(t)^(1 / risk_aversion), pension)

Its shape depends on wealth and pension only through one number, its `reach`, which rises with
wealth and is infinite when there is no pension. Each kind of lifetime measures the reach in
whichever way makes the rest of the plan explicit.
"""

from typing import NamedTuple, Protocol

import numpy as np

from lifesweep.numerics.quadrature import Array


class Shape(NamedTuple):
    """A plan, free of the unit of money."""

    depletion_years: float
    fall: float  # log(c(0) / pension)
    cost: float  # wealth / c(0)
    worth: float  # log(certainty equivalent / c(0))


class Dates(NamedTuple):
    """The times at which money is paid, as a rule for sums or integrals over a life."""

    hazard: Array  # -log S(t)
    log_discount: Array  # of the date, with its weight in the rule


class Lifetime(Protocol):
    @property
    def risk_aversion(self) -> float: ...

    @property
    def annuity_factor(self) -> float:
        """The fair price of 1 a year for life."""

    def shape(self, reach: float) -> Shape: ...

    def survival(self, years: Array) -> Array: ...

    def decline(self, years: Array) -> Array:
        """log(c(0) / c(t)), while wealth lasts."""

    def reserve(self, year: int, reach: float) -> float:
        """Wealth / consumption, in a year before depletion."""


def log_power_mean(logs: Array, log_weights: Array, order: float) -> float:
    """The logarithm of the power mean of exp(logs). The weights need not sum to 1."""
    return float(log_power_means(logs, log_weights, order))


def log_power_means(logs: Array, log_weights: Array, order: float) -> Array:
    """The same along the last axis."""
    log_weights = log_weights - log_sum(log_weights)[..., None]
    weights = np.exp(log_weights)
    if order == 0:
        return np.vecdot(weights, logs)
    # The plain formula loses digits as the order nears 0, so it only centres the accurate one.
    if abs(order) > 1e-6:
        centre = log_sum(log_weights + order * logs) / order
    else:
        centre = np.vecdot(weights, logs)
    powers = order * (logs - centre[..., None])
    excess = np.where(
        powers < 30, weights * np.expm1(np.minimum(powers, 30)), np.exp(log_weights + powers)
    )
    return centre + np.log1p(excess.sum(axis=-1)) / order


def log_sum(logs: Array) -> Array:
    """The logarithm of the sum of exp(logs), along the last axis."""
    largest = logs.max(axis=-1)
    return largest + np.log(np.exp(logs - largest[..., None]).sum(axis=-1))
