"""A life table: time is yearly, the rate is annual, and payments come in advance.

The reach is the fall in log consumption, since the depletion time moves in whole years.
"""

import math

import numpy as np

from lifesweep.models.pooling.lifetime import Dates, Shape, log_power_mean
from lifesweep.numerics.quadrature import Array


class YearlyLifetime:
    """The exact form, in which each year's survival p is adjusted to p^(1 / risk_aversion)."""

    def __init__(self, deaths: Array, rate: float, risk_aversion: float) -> None:
        """`deaths` holds q from the first age on. Nobody outlives its last age."""
        self.risk_aversion = risk_aversion
        last = int(np.argmax(np.append(deaths[:-1], 1) >= 1))
        self.deaths = np.append(deaths[:last], 1.0)
        self._log_survival = np.append(0, np.cumsum(np.log1p(-deaths[:last])))
        self._decline = -self._log_survival / risk_aversion
        self._interest = math.log1p(rate)
        self._log_weights = self._log_survival - self._interest * np.arange(last + 1)
        self.annuity_factor = float(np.exp(self._log_weights).sum())

    def shape(self, reach: float) -> Shape:
        years = float(np.sum(self._decline < reach)) if reach < math.inf else math.inf
        log_consumption = -np.minimum(self._decline, reach)
        worth = log_power_mean(log_consumption, self._log_weights, 1 - self.risk_aversion)
        return Shape(years, reach, self.reserve(0, reach), worth)

    def survival(self, years: Array) -> Array:
        return np.exp(self._log_survival[years.astype(int)])

    def decline(self, years: Array) -> Array:
        return self._decline[years.astype(int)]

    def reserve(self, year: int, reach: float) -> float:
        decline = self._decline[year:]
        discounted = np.exp(decline[0] - decline - self._interest * np.arange(len(decline)))
        return float(discounted @ -np.expm1(np.minimum(decline - reach, 0)))

    def dates(self, power: float) -> Dates:
        """Every year of life, however slowly the terms fall."""
        return Dates(-self._log_survival, self._log_weights - self._log_survival)


class ScaledLifetime(YearlyLifetime):
    """The paper's approximation, which adjusts q to min(q / risk_aversion, 1). With no pension.

    That includes the last q of 1, so above a risk aversion of 1 there is one more payment.
    """

    def __init__(self, deaths: Array, rate: float, risk_aversion: float) -> None:
        super().__init__(deaths, rate, risk_aversion)
        self._adjusted = 1 - np.minimum(self.deaths / risk_aversion, 1)
        with np.errstate(divide="ignore"):
            self._decline = np.append(0, -np.cumsum(np.log(self._adjusted)))

    def shape(self, reach: float) -> Shape:
        """The paper's equation 33, as a worth of log(a* / a) / (1 - risk_aversion)."""
        order, cost = 1 - self.risk_aversion, self.reserve(0, reach)
        gap = self._price_gap() / self.annuity_factor
        return Shape(math.inf, math.inf, cost, math.log1p(order * gap) / order if order else gap)

    def reserve(self, year: int, reach: float) -> float:
        return 1 + float(np.cumprod(self._adjusted[year:] * math.exp(-self._interest)).sum())

    def _price_gap(self) -> float:
        """(a* - a) / (1 - risk_aversion), summed so that nothing cancels next to 1."""
        aversion, discount = self.risk_aversion, math.exp(-self._interest)
        gap = total = 0.0
        for death, adjusted, weight in zip(
            self.deaths, self._adjusted, np.exp(self._log_weights), strict=True
        ):
            step = death / aversion if death <= aversion else (1 - death) / (1 - aversion)
            gap = discount * (gap * adjusted - weight * step)
            total += gap
        return float(total)
