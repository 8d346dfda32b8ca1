"""A constant hazard, in closed form. The reach is the depletion time."""

import math
from typing import NamedTuple

import numpy as np

from lifesweep.models.pooling.lifetime import Shape
from lifesweep.numerics.quadrature import Array


class ExponentialLifetime(NamedTuple):
    hazard: float
    rate: float
    risk_aversion: float

    @property
    def annuity_factor(self) -> float:
        return 1 / (self.rate + self.hazard)

    @property
    def adjusted_hazard(self) -> float:
        return self.hazard / self.risk_aversion

    def shape(self, reach: float) -> Shape:
        return Shape(reach, self.adjusted_hazard * reach, self._cost(reach), self._worth(reach))

    def survival(self, years: Array) -> Array:
        return np.exp(-self.hazard * years)

    def decline(self, years: Array) -> Array:
        return self.adjusted_hazard * years

    def reserve(self, year: int, reach: float) -> float:
        return self._cost(reach - year)

    def _cost(self, years: float) -> float:
        """The paper's equation 27: consumption less the pension, discounted until depletion."""
        consumption = annuity_certain(self.rate + self.adjusted_hazard, years)
        if years == math.inf:
            return consumption
        # Written so that neither factor overflows under a negative rate.
        fall = (self.adjusted_hazard + min(self.rate, 0)) * years
        return consumption - math.exp(-fall) * annuity_certain(abs(self.rate), years)

    def _worth(self, years: float) -> float:
        """The paper's equation 29, integrated and turned into a certainty equivalent."""
        order = 1 - self.risk_aversion
        loss = self.adjusted_hazard * annuity_certain(self.rate + self.adjusted_hazard, years)
        return math.log1p(-order * loss) / order if order else -loss


def annuity_certain(rate: float, years: float) -> float:
    """The present value of 1 a year, paid continuously for so many years."""
    return -math.expm1(-rate * years) / rate if rate else years
