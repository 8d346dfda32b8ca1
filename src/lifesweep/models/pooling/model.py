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
from lifesweep.models.pooling.tontine import Tontine, slowest_power
from lifesweep.models.pooling.yearly import ScaledLifetime, YearlyLifetime
from lifesweep.mortality.laws import Exponential, Law

_NODES, _FEWER_NODES = 20, 12  # to a panel
# An error above this share of a figure, plus as much again in absolute terms, fails the scenario.
_MOST_ERROR = 1e-3
# Of a tontine's log value. A break-even search takes values as exact, and 1e-9 as no difference.
_MOST_TONTINE_ERROR = 1e-9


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
        self._tastes = parameters.market.rate, parameters.preferences.risk_aversion
        self._residual = 0.0

    @cached_property
    def life(self) -> Lifetime:
        return self._lifetime(_NODES)

    def value(self) -> xr.DataArray:
        if self._joins_tontine:
            value = math.log(self._start.wealth) + self._tontine_income(_NODES)
        else:
            plan = best_plan(self.life, *self._annuitised())
            value, self._residual = plan.value, max(self._residual, plan.residual)
        state = {"age": self.parameters.household.age, "wealth": self._start.wealth}
        state["holding"] = self._start.pension
        return xr.DataArray(value, columns.labelled(state))

    def welfare(self) -> xr.Dataset:
        figures = coarse = self._figures(self.life, _NODES)
        if isinstance(self.life, ContinuousLifetime) or self._joins_tontine:
            coarse = self._figures(self._lifetime(_FEWER_NODES), _FEWER_NODES)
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
        if self.parameters.annuity.pool is not None:
            prices["price"] = (1 + self.parameters.annuity.loading) * self._tontine(_NODES).price
        return xr.Dataset(columns.labelled(prices))

    def profiles(self) -> xr.Dataset:
        life, age = self.life, self.parameters.household.age
        count = len(life.deaths) if isinstance(life, YearlyLifetime) else OLDEST - age + 1
        years = np.arange(count, dtype=float)
        table = {"survival": life.survival(years)}
        table["consumption"], table["liquid_wealth"] = paths(life, self._start, years)
        if self._joins_tontine:
            stake = self._start.wealth / (1 + self.parameters.annuity.loading)
            hazard = life.decline(years) * life.risk_aversion
            annuitised = stake * self._tontine(_NODES).mean_payout(hazard), np.zeros(count)
        else:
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
        if self._joins_tontine and isinstance(mortality, Law):
            seconds += 5e-2
        return Cost(seconds, memory_bytes=0, disk_bytes=3e3 if "profiles" in outputs else 1e3)

    def _lifetime(self, nodes: int) -> Lifetime:
        mortality = self.parameters.mortality
        if isinstance(mortality, Exponential):
            return ExponentialLifetime(mortality.force, *self._tastes)
        return self._continuous(mortality, nodes) if isinstance(mortality, Law) else self._yearly()

    def _continuous(self, law: Law, nodes: int) -> ContinuousLifetime:
        hazard = partial(law.cumulative_hazard, self.parameters.household.age)
        return ContinuousLifetime(hazard, *self._tastes, nodes)

    def _yearly(self) -> YearlyLifetime:
        parameters, household = self.parameters, self.parameters.household
        form = YearlyLifetime if parameters.method == "exact" else ScaledLifetime
        deaths = death_probabilities(parameters.mortality, household.age, household.last_age)
        return form(deaths, *self._tastes)

    @property
    def _joins_tontine(self) -> bool:
        return self.parameters.annuity.pool is not None and self.parameters.annuity.share > 0

    def _tontine(self, nodes: int) -> Tontine:
        parameters, annuity = self.parameters, self.parameters.annuity
        mortality, aversion = parameters.mortality, parameters.preferences.risk_aversion

        def design() -> Tontine:
            life: ContinuousLifetime | YearlyLifetime
            if isinstance(mortality, Law):
                # Payouts turn sharply as the last few members die, so they get twice the nodes.
                life = self._continuous(mortality, 2 * nodes)
            else:
                life = self._yearly()
            dates = life.dates(slowest_power(annuity.schedule, aversion))
            return Tontine(annuity.pool or 1, annuity.schedule, aversion, dates)

        # All the trials of a search for the loading share one design.
        terms = annuity.pool, annuity.schedule, aversion, nodes
        return self._once((terms, mortality, parameters.market, parameters.household), design)

    def _tontine_income(self, nodes: int) -> float:
        """The log of the certain income for life that is worth as much as paying in 1."""
        error = abs(self._tontine(_NODES).log_income - self._tontine(_FEWER_NODES).log_income)
        if not error <= _MOST_TONTINE_ERROR:
            raise NumericalError(
                f"the tontine's value has a relative error of {error:.2g}: use a less extreme "
                "preferences.risk_aversion or mortality law"
            )
        return self._tontine(nodes).log_income - math.log1p(self.parameters.annuity.loading)

    def _annuitised(self) -> Endowment:
        annuity = self.parameters.annuity
        price = annuity_price(self.life, annuity.loading)
        return self._start.after_buying(annuity.share * self._start.wealth, price)

    def _figures(self, life: Lifetime, nodes: int) -> dict[str, Figure]:
        annuity, start = self.parameters.annuity, self._start
        price, plan = annuity_price(life, annuity.loading), best_plan(life, *start)
        years, consumption = plan.depletion_years, plan.initial_consumption
        if self._joins_tontine:
            in_the_large = measures.tontine_value(life, self._tontine_income(nodes))
        else:
            in_the_large = measures.pooling_value(life, start, annuity.share, price)
        has_margin = self.parameters.method == "exact" and annuity.pool is None
        return {
            "pooling_value": in_the_large,
            "marginal_value": (
                measures.marginal_value(life, start, price) if has_margin else measures.UNDEFINED
            ),
            "depletion_years": Figure(years, 0.0),
            "initial_consumption": Figure(consumption, 0.0, plan.residual),
        }
