"""What a fit minimises: squared errors, or the deviance of the counts of deaths.

A criterion holds the cells that have weight, as flat arrays. A model gives each an index, which is
log m or logit q. The criterion is the sum of the squares of its residuals.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.special import expit, gammaln, log_expit, logit, xlog1py

from lifesweep.errors import InputError
from lifesweep.mortality.process import Array
from lifesweep.mortality.rates import Rates
from lifesweep.mortality.readers.series import in_year

Link = Literal["log", "logit"]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Criterion(ABC):
    used: Mask  # by age and year

    @abstractmethod
    def guess(self) -> Array:
        """A finite index near each cell's own."""

    @abstractmethod
    def residuals(self, index: Array) -> Array: ...

    @abstractmethod
    def scoring(self, index: Array) -> tuple[Array, Array]:
        """Half the criterion's curvature in each index, and half its downward slope."""

    @abstractmethod
    def resampled(self, index: Array, parameters: int, random: Generator) -> Self:
        """Data that might as well have been observed, given a fit with so many parameters."""

    @property
    def has_closed_form(self) -> bool:
        return False

    def spread(self, values: Array) -> Array:
        """By age and year; NaN in the cells without weight."""
        table = np.full(self.used.shape, np.nan)
        table[self.used] = values
        return table


@dataclass(frozen=True, eq=False)
class Squares(Criterion):
    observed: Array

    def guess(self) -> Array:
        return self.observed

    def residuals(self, index: Array) -> Array:
        return self.observed - index

    def scoring(self, index: Array) -> tuple[Array, Array]:
        return np.ones(len(index)), self.observed - index

    def resampled(self, index: Array, parameters: int, random: Generator) -> Self:
        """The wild bootstrap: each error keeps its cell, since their size varies with age."""
        shrinkage = np.sqrt(max(len(index) - parameters, 1) / len(index))
        signs = random.choice([-1, 1], len(index))
        return replace(self, observed=index + signs * self.residuals(index) / shrinkage)

    @property
    def has_closed_form(self) -> bool:
        return bool(self.used.all())


@dataclass(frozen=True, eq=False)
class Likelihood(Criterion):
    deaths: Array
    exposures: Array

    @abstractmethod
    def log_likelihood(self, index: Array) -> float: ...

    @abstractmethod
    def _outcomes(self, index: Array) -> list[tuple[Array, Array]]:
        """The observed and expected numbers of each outcome that is counted, deaths first."""

    def residuals(self, index: Array) -> Array:
        """The signed roots of each cell's deviance."""
        outcomes, deviance = self._outcomes(index), np.zeros(len(index))
        for seen, expected in outcomes:
            gap = seen - expected
            deviance += 2 * (xlog1py(seen, np.where(seen > 0, gap / expected, 0)) - gap)
        return np.copysign(np.sqrt(np.maximum(deviance, 0)), self.deaths - outcomes[0][1])


class Poisson(Likelihood):
    """Of log m, on central exposures."""

    def guess(self) -> Array:
        return np.log((self.deaths + 0.5) / (self.exposures + 1))

    def scoring(self, index: Array) -> tuple[Array, Array]:
        expected = self.exposures * np.exp(index)
        return expected, self.deaths - expected

    def resampled(self, index: Array, parameters: int, random: Generator) -> Self:
        return replace(self, deaths=random.poisson(self.deaths).astype(float))

    def log_likelihood(self, index: Array) -> float:
        logs = index + np.log(self.exposures)
        return float(np.sum(self.deaths * logs - np.exp(logs) - gammaln(self.deaths + 1)))

    def _outcomes(self, index: Array) -> list[tuple[Array, Array]]:
        return [(self.deaths, self.exposures * np.exp(index))]


class Binomial(Likelihood):
    """Of logit q, on initial exposures."""

    def guess(self) -> Array:
        return logit((self.deaths + 0.5) / (self.exposures + 1))

    def scoring(self, index: Array) -> tuple[Array, Array]:
        expected = self.exposures * expit(index)
        return expected * expit(-index), self.deaths - expected

    def resampled(self, index: Array, parameters: int, random: Generator) -> Self:
        lives = np.ceil(self.exposures).astype(int)
        share = random.binomial(lives, self.deaths / self.exposures) / lives
        return replace(self, deaths=share * self.exposures)

    def log_likelihood(self, index: Array) -> float:
        """The binomial coefficient takes whole numbers, as in StMoMo."""
        lives, deaths = np.rint(self.exposures), np.rint(self.deaths)
        ways = gammaln(lives + 1) - gammaln(deaths + 1) - gammaln(lives - deaths + 1)
        survivors = self.exposures - self.deaths
        return float(np.sum(self.deaths * log_expit(index) + survivors * log_expit(-index) + ways))

    def _outcomes(self, index: Array) -> list[tuple[Array, Array]]:
        lives = self.exposures
        return [(self.deaths, lives * expit(index)), (lives - self.deaths, lives * expit(-index))]


def unclipped(rates: Rates, cohorts: int) -> Mask:
    """The cells outside that many of the oldest cohorts, and as many of the youngest."""
    born, most = rates.births(), min(rates.m.shape) - 2
    if cohorts > max(most, 0):
        raise InputError(
            f"--clip-cohorts {cohorts} leaves some age or year with under 2 rates. Clip "
            f"{max(most, 0)} at most, or choose more --ages and --years."
        )
    return (born >= born.min() + cohorts) & (born <= born.max() - cohorts)


def squares(rates: Rates, link: Link, wanted: Mask | None = None) -> Squares:
    used = np.ones(rates.m.shape, bool) if wanted is None else wanted
    logs = rates.logs(used)[used]
    m = np.exp(logs)
    return Squares(used, logs if link == "log" else m + np.log(-np.expm1(-m)))


def likelihood(rates: Rates, link: Link, wanted: Mask) -> Likelihood:
    """A cell with no deaths is data. One in which nobody was exposed is none, and has no weight."""
    if rates.exposures is None:
        raise InputError(
            "--method likelihood needs the numbers of deaths and the exposures, but this file "
            "gives rates. Give a file of each, or one with both columns, or remove --method."
        )
    used = wanted & (rates.exposures != 0)
    _refuse(rates, used & ~np.isfinite(rates.m * rates.exposures), "has a missing count")
    exposures = rates.exposures[used]
    # Rounding undoes the division by the exposures, so that a count of 7.5 is that again.
    deaths = np.round(rates.m[used] * exposures, 8)
    if link == "log":
        return Poisson(used, deaths, exposures)
    _refuse(rates, used & (rates.m > 2), "has more deaths than its initial exposure")
    return Binomial(used, deaths, np.maximum(exposures + deaths / 2, deaths))


def require_data(criterion: Criterion, name: str, labels: NDArray[np.int_], least: int) -> None:
    """Each age, year or cohort that has parameters needs that many cells, and some deaths."""
    held = labels[criterion.used]
    for label in np.unique(labels[labels >= 0]):
        cells = held == label
        no_deaths = isinstance(criterion, Likelihood) and not criterion.deaths[cells].any()
        if no_deaths or cells.sum() < least:
            clip = "--clip-cohorts, or " if name == "cohort" else ""
            raise InputError(
                f"The {name} {label} has {'no deaths' if no_deaths else 'too few rates'}, so its "
                f"parameters cannot be estimated. Leave it out with {clip}other --ages or --years."
            )


def _refuse(rates: Rates, faulty: Mask, fault: str) -> None:
    if faulty.any():
        age, year = np.argwhere(faulty)[0]
        raise InputError(
            f"The age {rates.ages[age]}{in_year(rates.years[year])} {fault}. Such cells "
            f"({faulty.sum()} here) cannot be fitted, and are never filled in. "
            f"{rates.remedy(faulty)}"
        )
