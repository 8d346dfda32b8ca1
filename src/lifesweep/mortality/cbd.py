"""The two-factor model of Cairns, Blake and Dowd (2006).

logit q = A0 + A1 age        A' = A + drift + e        e ~ N(0, Sigma)
"""

from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from lifesweep.mortality.kind import Kind
from lifesweep.mortality.process import MortalityProcess

# Annuity prices respond most to mortality near this age, so its logit is the first factor.
_PIVOT_AGE = 85


class CBD(Kind):
    """The defaults are those of Maurer et al. (2012): US women, 1933 to 2007."""

    kind: Literal["cbd"] = "cbd"
    level: Annotated[float, "logit"] = Field(-10.1502416, ge=-30, le=0)
    """A0 in the household's first year."""
    slope: Annotated[float, "logit a year of age"] = Field(0.0904819, ge=0, le=0.5)
    """A1 in the household's first year."""
    level_drift: Annotated[float, "logit a year"] = Field(-0.0337497, ge=-0.5, le=0.5)
    """The mean yearly change in A0."""
    slope_drift: Annotated[float, "A1 a year"] = Field(0.0003242, ge=-0.01, le=0.01)
    """The mean yearly change in A1."""
    level_variance: Annotated[float, "A0 squared"] = Field(0.0019766, ge=0, le=0.25)
    """Of the yearly change in A0."""
    covariance: Annotated[float, "A0 times A1"] = -0.0000291
    """Of the yearly changes in A0 and A1. The variances bound its size."""
    slope_variance: Annotated[float, "A1 squared"] = Field(0.0000006, ge=0, le=1e-4)
    """Of the yearly change in A1."""

    _has_every_age: ClassVar[bool] = True

    @model_validator(mode="after")
    def _is_a_covariance_matrix(self) -> Self:
        limit = (self.level_variance * self.slope_variance) ** 0.5
        if abs(self.covariance) > limit * (1 + 1e-12):
            raise ValueError(
                f"mortality.covariance={self.covariance} implies a correlation beyond 1: with "
                f"these variances, keep its size at or below {limit:.4g}"
            )
        return self

    def process(self, first_age: int, last_age: int) -> MortalityProcess:
        ages = np.arange(first_age, last_age + 1)
        drift = self.trend_scale * (self.level_drift + ages * self.slope_drift)
        trend = self.level + ages * self.slope + (ages - first_age) * drift
        exposure = np.column_stack([np.ones(len(ages)), ages]) @ self._shocks()
        steps = np.ones(len(ages))
        return MortalityProcess(first_age, "logit", trend, exposure, steps, drift, self.multiplier)

    def _shocks(self) -> np.ndarray:
        """A root of Sigma, rotated so that only its first column moves the pivot age."""
        sigma = [[self.level_variance, self.covariance], [self.covariance, self.slope_variance]]
        variances, directions = np.linalg.eigh(self.shock_scale**2 * np.array(sigma))
        root = directions * np.sqrt(np.maximum(variances, 0))
        if not root.any():
            return np.zeros((2, 0))
        along, across = root[0] + _PIVOT_AGE * root[1]
        angle = np.arctan2(across, along)
        root = root @ [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
        return root * [1, np.copysign(1, root[1, 1])]
