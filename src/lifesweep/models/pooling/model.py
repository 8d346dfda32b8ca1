"""The outputs of `pooling`."""

import math
from collections.abc import Collection
from functools import cached_property, partial

import numpy as np
import xarray as xr

from lifesweep.errors import NumericalError
from lifesweep.models.interface import Cost, Model
from lifesweep.models.parameters import BreakEven
from lifesweep.models.pooling import columns, measures
from lifesweep.models.pooling.continuous import ContinuousLifetime
from lifesweep.models.pooling.deaths import OLDEST, death_probabilities
from lifesweep.models.pooling.exponential import ExponentialLifetime
from lifesweep.models.pooling.lifetime import Lifetime
from lifesweep.models.pooling.measures import Endowment, Figure, annuity_price
from lifesweep.models.pooling.parameters import MOST_LOADING, Parameters
from lifesweep.models.pooling.profiles import paths
from lifesweep.models.pooling.solver import best_plan
from lifesweep.models.pooling.yearly import ScaledLifetime, YearlyLifetime
from lifesweep.mortality.laws import Exponential, Law

_NODES, _FEWER_NODES = 20, 12  # to a panel
# An error above this share of a figure, plus as much again in absolute terms, fails the scenario.
_MOST_ERROR = 1e-3


class Pooling(Model[Parameters]):
    """The value of longevity pooling (Milevsky and Huang 2017)."""

    parameter_type = Parameters
    outputs = ("welfare", "pricing", "profiles")
    # With no pension the root is the pooling value, which passes the usual 200% at low rates.
    default_search = BreakEven(
        parameter="annuity.loading", benchmark=(("annuity.share", 0.0),), range=(-0.5, MOST_LOADING)
    )

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self._start = Endowment(parameters.household.wealth, parameters.household.pension)
        self._residual = 0.0

    @cached_property
    def life(self) -> Lifetime:
        return self._lifetime(_NODES)

    def value(self) -> xr.DataArray:
        plan = best_plan(self.life, *self._annuitised())
        self._residual = max(self._residual, plan.residual)
        state = {"age": self.parameters.household.age, "wealth": self._start.wealth}
        state["holding"] = self._start.pension
        return xr.DataArray(plan.value, columns.labelled(state))

    def welfare(self) -> xr.Dataset:
        figures = coarse = self._figures(self.life)
        if isinstance(self.life, ContinuousLifetime):
            coarse = self._figures(self._lifetime(_FEWER_NODES))
        errors = {}
        for name, (value, rounding, residual) in figures.items():
            errors[name] = rounding + (0 if value == math.inf else abs(value - coarse[name].value))
            self._residual = max(self._residual, residual)
            if errors[name] > _MOST_ERROR * (1 + abs(value)):
                raise NumericalError(
                    f"{name} is {value:.3g} with an error of {errors[name]:.2g}: use less extreme "
                    "values of household.wealth, household.pension or preferences.risk_aversion"
                )
        return columns.welfare({name: figure.value for name, figure in figures.items()}, errors)

    def pricing(self) -> xr.Dataset:
        life = self.life
        # Only with a pension can a scenario be valid although this integral diverges.
        diverges = isinstance(life, ExponentialLifetime) and life.rate + life.adjusted_hazard <= 0
        prices = {
            "annuity_factor": life.annuity_factor,
            "adjusted_annuity_factor": math.inf if diverges else life.reserve(0, math.inf),
            "price": annuity_price(life, self.parameters.annuity.loading),
        }
        return xr.Dataset(columns.labelled(prices))

    def profiles(self) -> xr.Dataset:
        life, age = self.life, self.parameters.household.age
        count = len(life.deaths) if isinstance(life, YearlyLifetime) else OLDEST - age + 1
        years = np.arange(count, dtype=float)
        table = {"survival": life.survival(years)}
        table["consumption"], table["liquid_wealth"] = paths(life, self._start, years)
        annuitised = paths(life, self._annuitised(), years)
        table["annuitised_consumption"], table["annuitised_liquid_wealth"] = annuitised
        return xr.Dataset(columns.labelled({"age": age + np.arange(count), **table}, "age"))

    def diagnostics(self) -> dict[str, float]:
        return {"plan_residual": self._residual}

    def cost(self, outputs: Collection[str]) -> Cost:
        mortality = self.parameters.mortality
        seconds = 1e-2 if isinstance(mortality, Law) else 2e-3
        if isinstance(mortality, Exponential):
            seconds = 4e-4
        if "break_even" in outputs:
            seconds += 2e-3
        return Cost(seconds, memory_bytes=0, disk_bytes=3e3 if "profiles" in outputs else 1e3)

    def _lifetime(self, nodes: int) -> Lifetime:
        parameters, household = self.parameters, self.parameters.household
        mortality, rate = parameters.mortality, parameters.market.rate
        risk_aversion = parameters.preferences.risk_aversion
        if isinstance(mortality, Exponential):
            return ExponentialLifetime(mortality.hazard, rate, risk_aversion)
        if isinstance(mortality, Law):
            law = partial(mortality.cumulative_hazard, household.age)
            return ContinuousLifetime(law, rate, risk_aversion, nodes)
        form = YearlyLifetime if parameters.method == "exact" else ScaledLifetime
        deaths = death_probabilities(mortality, household.age, household.last_age)
        return form(deaths, rate, risk_aversion)

    def _annuitised(self) -> Endowment:
        annuity = self.parameters.annuity
        price = annuity_price(self.life, annuity.loading)
        return self._start.after_buying(annuity.share * self._start.wealth, price)

    def _figures(self, life: Lifetime) -> dict[str, Figure]:
        annuity, start = self.parameters.annuity, self._start
        price, plan = annuity_price(life, annuity.loading), best_plan(life, *start)
        years, consumption = plan.depletion_years, plan.initial_consumption
        is_exact = self.parameters.method == "exact"
        return {
            "pooling_value": measures.pooling_value(life, start, annuity.share, price),
            "marginal_value": (
                measures.marginal_value(life, start, price) if is_exact else measures.UNDEFINED
            ),
            "depletion_years": Figure(years, 0.0),
            "initial_consumption": Figure(consumption, 0.0, plan.residual),
        }
