"""Any law whose hazard does not fall with age, by Gauss-Legendre quadrature on panels.

The reach is the depletion time. A panel ends there, since consumption has a kink.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from lifesweep.errors import NumericalError
from lifesweep.models.pooling.lifetime import Dates, Shape, log_power_mean
from lifesweep.numerics.quadrature import Array, Rule

_CANDIDATE_EDGES = np.geomspace(1e-12, 1e5, 5000)
# Survival can fall very fast from a late starting point, so panels begin narrow there.
_GRADED_EDGES = np.append(0, 2.0 ** np.arange(-18, 9))
_NEGLIGIBLE = 60  # minus the logarithm of an integrand
_CERTAIN_DEATH = 1e100  # a cumulative hazard that stands in for an overflow


class ContinuousLifetime:
    def __init__(
        self,
        cumulative_hazard: Callable[[Array], Array],
        rate: float,
        risk_aversion: float,
        nodes: int,
    ) -> None:
        self.rate, self.risk_aversion = rate, risk_aversion
        self._law, self._unit_rule = cumulative_hazard, _legendre(nodes)
        self._edges = self._panel_edges(1 / max(1, risk_aversion))
        years, weights = self._rule(0, math.inf)
        self.annuity_factor = float(weights @ np.exp(-rate * years - self._hazard(years)))

    def shape(self, reach: float) -> Shape:
        years, weights = self._rule(0, reach)
        fall = math.inf
        if reach < math.inf:
            fall = float(self.decline(np.array(reach)))
            after = self._rule(reach, math.inf)
            years, weights = np.append(years, after.points), np.append(weights, after.weights)
        hazard = self._hazard(years)
        log_consumption = -np.minimum(hazard / self.risk_aversion, fall)
        log_weights = np.log(weights) - self.rate * years - hazard
        # Points that matter neither to survival nor to spending only carry rounding error.
        live = hazard / max(1, self.risk_aversion) + self.rate * years < 10 * _NEGLIGIBLE
        worth = log_power_mean(log_consumption[live], log_weights[live], 1 - self.risk_aversion)
        return Shape(reach, fall, self.reserve(0, reach), worth)

    def survival(self, years: Array) -> Array:
        return np.exp(-self._hazard(years))

    def decline(self, years: Array) -> Array:
        return self._hazard(years) / self.risk_aversion

    def reserve(self, year: int, reach: float) -> float:
        years, weights = self._rule(year, reach)
        decline = self.decline(years)
        discounted = np.exp(self.decline(np.array(year)) - decline - self.rate * (years - year))
        if reach < math.inf:
            discounted *= -np.expm1(np.minimum(decline - self.decline(np.array(reach)), 0))
        return float(weights @ discounted)

    def dates(self, power: float) -> Dates:
        """For integrands that fall as slowly as exp(-rate t) S(t)^power."""
        years, weights = self._rule(0, math.inf, self._panel_edges(power))
        return Dates(self._hazard(years), np.log(weights) - self.rate * years)

    def _hazard(self, years: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.minimum(self._law(years), _CERTAIN_DEATH)

    def _panel_edges(self, power: float) -> Array:
        """Within a panel the cumulative hazard at most doubles, and discounting is mild."""
        years = _CANDIDATE_EDGES
        hazard, small = self._hazard(years), 1e-4 * min(1, self.risk_aversion)
        over = power * hazard + self.rate * years > _NEGLIGIBLE
        if hazard[0] > small or not over.any():
            raise NumericalError(
                "lives are too short or too long to integrate over: use less extreme values of "
                "household.age, preferences.risk_aversion and the mortality law"
            )
        end = int(over.argmax())
        steps = np.log2(hazard + small) + abs(self.rate) * years / 2 + np.minimum(years, 160) / 8
        return np.append(years[np.flatnonzero(np.diff(np.floor(steps[:end])))], years[end])

    def _rule(self, start: float, end: float, edges: Array | None = None) -> Rule:
        edges = self._edges if edges is None else edges
        edges = np.append(edges[edges > start], start + _GRADED_EDGES)
        edges = np.unique(np.minimum(edges, end))
        widths = np.diff(edges)[:, None]
        points, weights = self._unit_rule
        return Rule((edges[:-1, None] + widths * points).ravel(), (widths * weights).ravel())


@cache
def _legendre(count: int) -> Rule:
    points, weights = np.polynomial.legendre.leggauss(count)
    return Rule((points + 1) / 2, weights / 2)
