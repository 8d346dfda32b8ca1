"""Mortality laws in continuous time. They have no trend and no shocks.

exponential         hazard(x) = hazard
Gompertz-Makeham    hazard(x) = makeham + exp((x - mode) / dispersion) / dispersion
"""

import math
from abc import abstractmethod
from typing import Annotated, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from lifesweep.inputs.units import YEARS
from lifesweep.mortality.kind import Kind
from lifesweep.mortality.process import Array, MortalityProcess

# Beyond this, the chance of survival is too close to the smallest float to divide by.
_MOST_CUMULATIVE_HAZARD = 500


class Law(Kind):
    _has_every_age: ClassVar[bool] = True

    def cumulative_hazard(self, age: ArrayLike, years: ArrayLike) -> Array:
        """Minus the log of the chance that someone of this age lives these years more."""
        with np.errstate(over="ignore"):
            return self.multiplier * self._integral(age, years)

    @abstractmethod
    def _integral(self, age: ArrayLike, years: ArrayLike) -> Array:
        """Of the law's own hazard, before the multiplier."""

    def check(self, first_age: int, last_age: int) -> None:
        if self.cumulative_hazard(first_age, last_age - first_age) > _MOST_CUMULATIVE_HAZARD:
            raise ValueError(
                f"under this mortality law nobody aged {first_age} reaches {last_age}. Lower "
                "household.last_age, or make mortality lighter"
            )

    def process(self, first_age: int, last_age: int) -> MortalityProcess:
        self.check(first_age, last_age)
        hazards = self.cumulative_hazard(np.arange(first_age, last_age + 1), 1)
        return without_factors(first_age, hazards)


class Exponential(Law):
    kind: Literal["exponential"] = "exponential"
    hazard: Annotated[float, "deaths a life-year"] = Field(0.05, gt=0, le=2)
    """The force of mortality, a year, at every age."""

    @property
    def force(self) -> float:
        """The hazard that people face."""
        return self.multiplier * self.hazard

    def _integral(self, age: ArrayLike, years: ArrayLike) -> Array:
        return self.hazard * (np.zeros(np.shape(age)) + np.asarray(years))


class GompertzMakeham(Law):
    """The defaults are those of Milevsky and Huang (2017)."""

    kind: Literal["gompertz"] = "gompertz"
    mode: Annotated[float, YEARS] = Field(81.0, gt=0, le=150)
    """The commonest age at death, without the Makeham term."""
    dispersion: Annotated[float, YEARS] = Field(11.5, ge=1, le=100)
    """The years in which the Gompertz hazard grows by a factor of e."""
    makeham: Annotated[float, "deaths a life-year"] = Field(0.0, ge=0, le=1)
    """The part of the hazard that is the same at every age."""

    def _integral(self, age: ArrayLike, years: ArrayLike) -> Array:
        age, years = np.asarray(age), np.asarray(years)
        ageing = np.exp((age - self.mode) / self.dispersion) * np.expm1(years / self.dispersion)
        return ageing + self.makeham * years if self.makeham else ageing


def without_factors(first_age: int, hazards: Array) -> MortalityProcess:
    """From each year's -log(1 - q). The limits keep its log finite, and change no q."""
    trend = np.log(np.clip(hazards, math.exp(-100), _MOST_CUMULATIVE_HAZARD))
    years = len(trend)
    return MortalityProcess(
        first_age, "log_hazard", trend, np.zeros((years, 0)), np.ones(years), np.zeros(years)
    )
