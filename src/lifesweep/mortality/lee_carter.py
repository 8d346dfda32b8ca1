"""The model of Lee and Carter (1992), and its cohort extension by Renshaw and Haberman (2006).

log m = a[age] + b[age] k + cohort_effect        p = exp(-m)        k' = k + drift + sd e

The process's factor is the distance of k from its trend, in units of sd.
"""

import math
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from lifesweep.inputs.units import YEARS
from lifesweep.mortality import shipped
from lifesweep.mortality.closing import Extension, extension
from lifesweep.mortality.kind import Kind, require_ages
from lifesweep.mortality.process import MortalityProcess

# The drift and sd of k in Cocco and Gomes (2012).
_PROJECTIONS = {
    ("historical", "male"): (-0.648, 1.861),
    ("historical", "female"): (-0.896, 1.816),
    ("us_ssa", "male"): (-0.648, 4.84),
    ("us_ssa", "female"): (-0.496, 5.811),
    ("uk_gad", "male"): (-0.928, 10.238),
    ("uk_gad", "female"): (-0.836, 9.624),
}

ShippedCohort = Literal[1910, 1930]


class Calibration(NamedTuple):
    first_age: int
    a: tuple[float, ...]
    b: tuple[float, ...]
    k: float


class _OneIndex(Kind):
    sex: shipped.Sex = "male"
    """Picks the shipped calibration, and the projection's drift and sd."""
    projection: Literal["historical", "us_ssa", "uk_gad"] = "us_ssa"
    """Gives the drift and sd of k, unless they are set."""
    drift: Annotated[float | None, "units of k a year"] = Field(None, ge=-20, le=20)
    """The mean yearly change in k."""
    sd: Annotated[float | None, "units of k a year"] = Field(None, ge=0, le=50)
    """The standard deviation of the yearly change in k."""
    drift_se: Annotated[float, "units of k a year"] = Field(0.0, ge=0, le=5)
    """The standard error of the drift, which widens later steps."""
    first_age: Annotated[int | None, YEARS] = Field(None, ge=0, le=130)
    """The age of the first entry of a list by age."""
    a: Annotated[tuple[float, ...] | None, "log m"] = Field(None, min_length=1)
    """By age, log m where k is 0."""
    b: Annotated[tuple[float, ...] | None, "log m for a unit of k"] = Field(None, min_length=1)
    """By age, the response of log m to k."""
    k: Annotated[float | None, "units of k"] = Field(None, ge=-1000, le=1000)
    """The period index in the household's first year."""

    @model_validator(mode="after")
    def _own_fit_is_whole(self) -> Self:
        if self.a is None and self.b is None and self.first_age is None:
            return self
        # The shipped k and projections are in the units of the shipped b.
        keys = ("first_age", "a", "b", "k", "drift", "sd")
        if missing := [f"mortality.{key}" for key in keys if getattr(self, key) is None]:
            raise ValueError(
                f"your own fit needs all of {', '.join(keys)}: set {', '.join(missing)}"
            )
        if len(self.a or ()) != len(self.b or ()):
            raise ValueError("mortality.a and mortality.b differ in length: give one entry an age")
        if self.sex != "male" or self.projection != "us_ssa":
            raise ValueError(
                "mortality.sex and mortality.projection would do nothing to your own fit. Remove "
                "them, and change the fit or its mortality.drift and mortality.sd"
            )
        return self

    def check(self, first_age: int, last_age: int) -> None:
        start, a, *_ = self.calibration()
        require_ages("the fitted mortality model", (start, start + len(a) - 1), first_age, last_age)
        self._announce_closing()

    def calibration(self) -> Calibration:
        """With the ages that `close` adds, but before the multiplier."""
        fit = self._as_given()
        if (added := self._extension()) is None:
            return fit
        # At these ages k moves the logit of m as it does at the last fitted one.
        b = fit.b[-1] * (1 - added.m[1:]) / (1 - added.m[0])
        a = np.log(added.m[1:]) - b * fit.k
        return fit._replace(a=(*fit.a, *a.tolist()), b=(*fit.b, *b.tolist()))

    def _extension(self) -> Extension | None:
        if self.close is None:
            return None
        first_age, a, b, k = self._as_given()
        m = np.exp(np.array(a) + k * np.array(b))
        return extension(first_age, tuple(m.tolist()), self.close)

    def _as_given(self) -> Calibration:
        if self.first_age is None or self.a is None or self.b is None or self.k is None:
            fit = self._shipped()
            return fit if self.k is None else fit._replace(k=self.k)
        return Calibration(self.first_age, self.a, self.b, self.k)

    def drift_and_sd(self) -> tuple[float, float]:
        """Before `trend_scale` and `shock_scale`."""
        drift, sd = _PROJECTIONS[self.projection, self.sex]
        return drift if self.drift is None else self.drift, sd if self.sd is None else self.sd

    def process(self, first_age: int, last_age: int) -> MortalityProcess:
        self.check(first_age, last_age)
        fit, (drift, sd) = self.calibration(), self.drift_and_sd()
        years = np.arange(last_age - first_age + 1)
        a, b = (np.array(column)[first_age - fit.first_age + years] for column in (fit.a, fit.b))
        change = self.trend_scale * drift * b
        elapsed = self._years_since_k(first_age) + years
        trend = a + b * fit.k + elapsed * change + self._cohort_effect()
        trend += math.log(self.multiplier)
        unit = sd or self.drift_se
        if not unit * self.shock_scale:
            exposure, steps = np.zeros((len(years), 0)), np.ones(len(years))
        else:
            exposure = self.shock_scale * unit * b[:, None]
            # After h steps the variance is h sd^2 + (h drift_se)^2, as with an unknown drift.
            steps = np.sqrt(sd**2 + (2 * years + 1) * self.drift_se**2) / unit
        return MortalityProcess(first_age, "log_hazard", trend, exposure, steps, change)

    def _shipped(self) -> Calibration:
        fit = shipped.columns(f"lee_carter_us_{self.sex}")
        return Calibration(int(fit["age"][0]), fit["a"], fit["b"], fit["k_2007"][0])

    def _years_since_k(self, first_age: int) -> int:
        return 0

    def _cohort_effect(self) -> float:
        return 0.0


class LeeCarter(_OneIndex):
    """The defaults are fitted to US death rates of 1933 to 2007, and start from k in 2007."""

    kind: Literal["lee_carter"] = "lee_carter"


class RenshawHaberman(_OneIndex):
    """A shipped cohort has, at 30, the fitted k of that year, and follows the projection after."""

    kind: Literal["renshaw_haberman"] = "renshaw_haberman"
    cohort: ShippedCohort = 1930
    """The year of birth of a shipped US cohort."""
    cohort_effect: Annotated[float | None, "log m"] = Field(None, ge=-3, le=3)
    """Added to log m at every age, in place of the shipped cohort's."""

    @model_validator(mode="after")
    def _own_fit_has_its_own_cohort(self) -> Self:
        if self.a is not None and (self.cohort_effect is None or self.cohort != 1930):
            raise ValueError("with your own fit, set mortality.cohort_effect, not mortality.cohort")
        return self

    def _shipped(self) -> Calibration:
        fit = shipped.columns(f"renshaw_haberman_us_{self.sex}")
        return Calibration(int(fit["age"][0]), fit["a"], fit["b"], self._of_cohort("k_at_30"))

    def _years_since_k(self, first_age: int) -> int:
        return first_age - 30 if self.k is None else 0

    def _cohort_effect(self) -> float:
        given = self.cohort_effect
        return self._of_cohort("cohort_effect") if given is None else given

    def _of_cohort(self, column: str) -> float:
        table = shipped.columns(f"renshaw_haberman_us_{self.sex}_cohorts")
        return table[column][table["cohort"].index(self.cohort)]
