"""One cohort's mortality, as a function of age and of random-walk factors.

    link(q) = trend[age] + exposure[age] . factors        factors' = factors + step_sd[age] e

The factors start at 0, so 0 means "on trend", and e is standard normal with independent entries.
A life table has no factor, Lee-Carter one and CBD two. The year's q is known at its start.

The chance of survival is (1 - q)^power. A multiplier on the force of mortality is a shift of the
trend under the link log_hazard, but needs that power under the logit.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Exponential = Callable[[Array], Array]

_CERTAIN_DEATH = 700.0  # of link(q): any more would overflow


@dataclass(frozen=True, eq=False)
class MortalityProcess:
    """Arrays run over the ages from `first_age` to `last_age`. Nobody outlives `last_age`."""

    first_age: int
    link: Literal["logit", "log_hazard"]
    trend: Array
    exposure: Array  # by age and factor; the factor that matters most comes first
    step_sd: Array  # of the step from each age to the next
    drift: Array  # by age, how much higher the trend is for a cohort born one year later
    power: float = 1.0

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.trend) - 1

    @property
    def factors(self) -> int:
        return self.exposure.shape[1]

    def survival(self, age: int, factors: ArrayLike, exp: Exponential = np.exp) -> Array:
        """The chance of reaching age + 1, for states whose last axis is the factor."""
        year = age - self.first_age
        index = self.trend[year] + np.asarray(factors) @ self.exposure[year]
        return np.zeros_like(index) if age == self.last_age else self._survival(index, exp)

    def survival_by_age(self, factors: Array) -> Array:
        """The same at every age, for states by age, state and factor."""
        index = self.trend[:, None] + np.einsum("asf,af->as", factors, self.exposure)
        return np.vstack([self._survival(index[:-1]), np.zeros(index.shape[1])])

    def hazard(self, index: Array) -> Array:
        """Minus the log of a year's survival, at these values of link(q)."""
        return self.power * (np.logaddexp(0, index) if self.link == "logit" else np.exp(index))

    def _survival(self, index: Array, exp: Exponential = np.exp) -> Array:
        odds = exp(np.minimum(index, _CERTAIN_DEATH))
        survival = 1 / (1 + odds) if self.link == "logit" else np.exp(-odds)
        return survival if self.power == 1 else survival**self.power

    def variance(self, age: int) -> float:
        """The variance of each factor at this age, seen from the first."""
        return float(np.sum(self.step_sd[: age - self.first_age] ** 2))

    def covariance(self, age: int) -> Array:
        """Of link(q), between the ages from this one to the last but one."""
        years = slice(age - self.first_age, -1)
        steps, exposure = self.step_sd[years] ** 2, self.exposure[years]
        variance = np.cumsum(steps) - steps
        return np.minimum.outer(variance, variance) * (exposure @ exposure.T)
