"""What the models solved by backward induction have in common as models."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Annotated, Any, ClassVar, Protocol, Self, TypeVar

import numpy as np
import xarray as xr
from pydantic import Field

from lifesweep.inputs.section import Section
from lifesweep.inputs.units import NUMBER, YEARS
from lifesweep.models.household import euler, lives, panels, refinement
from lifesweep.models.household.panels import Quantity
from lifesweep.models.household.resolution import (
    DIRECTIONS,
    SHALLOW,
    SHORT_RULE,
    Effort,
    Numerics,
    Resolution,
    Shocks,
)
from lifesweep.models.household.rules import ANNUITY_KEYS, ShareRule
from lifesweep.models.interface import Cost, Model
from lifesweep.models.parameters import Parameters, Simulation
from lifesweep.mortality.process import MortalityProcess
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.quadrature import Array

_ROUNDING = 1e-9
_SAFETY = 2.0  # at a kink the error is of first order, and the shift only half of it
_SMALL_GAIN = 0.02  # a level keeps an error of its own, however small the gain on it
_FAR_TAIL = Quantity(
    "flag", "1 if shocks beyond three standard deviations move a figure by more than its accuracy"
)


class Lifespan(Section):
    age: Annotated[int, YEARS]
    """The first age."""
    last_age: Annotated[int, YEARS]
    hazard_scale: Annotated[float, NUMBER] = Field(1.0, ge=0.1, le=10)
    """Multiplies the household's own force of mortality, as it knows. Prices use the pool's."""


class Investor(Lifespan):
    stock_share: ShareRule = None
    """A rule for stocks in liquid savings: a share, or [[age, share], ...]. By default chosen."""


class Mortality(Protocol):
    def process(self, first_age: int, last_age: int) -> MortalityProcess: ...


class BellmanParameters(Parameters):
    household: Lifespan
    mortality: Any
    numerics: Numerics = Numerics()
    simulation: Simulation = Simulation()

    def _switched_off(self) -> Iterator[tuple[str, Sequence[str], str]]:
        keys: Any = self
        if keys.preferences.bequest == "none":
            idle = "preferences.bequest_weight", "preferences.bequest_threshold"
            yield "preferences.bequest", idle, "set preferences.bequest=joy_of_giving"
        annuity = getattr(keys, "annuity", None)
        if getattr(annuity, "kind", None) == "none":
            yield "annuity.kind", ANNUITY_KEYS, "annuity.kind=none offers no annuity"
        if not getattr(annuity, "available", True):
            yield "annuity.available", ANNUITY_KEYS, "annuity.available=false offers no annuity"


P = TypeVar("P", bound=BellmanParameters)


class BellmanModel(Model[P], ABC):
    outputs: ClassVar[tuple[str, ...]] = ("welfare", "profiles", "solution", "panel")
    levels: ClassVar[Mapping[str, Resolution]]
    quantities: ClassVar[Mapping[str, Quantity]]
    tiny: ClassVar[tuple[tuple[str, Any], ...]]  # settings for a short life that uses every kernel
    accuracies: ClassVar[Mapping[str, float]] = {"draft": 0.05, "standard": 0.01, "fine": 0.002}
    # Of a welfare figure: half of each level's promised accuracy.
    least_error: ClassVar[Mapping[str, float]] = {"draft": 0.025, "standard": 0.005, "fine": 0.001}

    def __init__(self, parameters: P) -> None:
        super().__init__(parameters)
        self._effort = Effort()
        self._estimate: refinement.Estimate | None = None
        self.ages = range(parameters.household.age, parameters.household.last_age + 1)
        self.outside_share = np.nan  # set by whatever simulates lives

    @abstractmethod
    def simulate(self, block: lives.Block) -> Iterator[lives.Cohort]:
        """A block of lives, year by year."""

    @abstractmethod
    def euler_errors(self) -> Array:
        """Relative errors in consumption, over the ages solved so far."""

    @abstractmethod
    def solve_cost(self, outputs: Collection[str]) -> Cost:
        """One solve for these outputs; the disk is that of `solution`."""

    @classmethod
    def _tiny(cls, changes: Mapping[str, Any]) -> Any:
        parameters: Any = cls.parameter_type().replace({**dict(cls.tiny), **changes})
        return cls(parameters)

    @classmethod
    def _compile(cls) -> None:
        cls._tiny({}).welfare()

    @classmethod
    def _compile_simulator(cls) -> None:
        for shocks in (0, 1):
            cls._tiny({"simulation.lives": 2, "mortality.shock_scale": shocks}).profiles()

    def resolution(self, levels: Mapping[str, Resolution] | None = None) -> Resolution:
        numerics = self.parameters.numerics
        return Resolution.of(numerics, levels or self.levels, self._effort, self._shocks)

    def accuracy(self) -> float:
        """What the level promises for a welfare figure, as a share of it."""
        return self.accuracies[self.parameters.numerics.level]

    def income_sds(self) -> tuple[float, float]:
        """Of the logs of the transitory and the permanent shock."""
        income = getattr(self.parameters, "income", None)
        transitory, permanent = (getattr(income, f"{k}_sd", 0) for k in ("transitory", "permanent"))
        return transitory or 0.0, permanent or 0.0

    def _imposed_sd(self) -> float:
        """The most risk in the log return on savings that a rule makes the household bear."""
        return 0.0

    @cached_property
    def _shocks(self) -> Shocks:
        # Where she chooses her exposure to returns, their depth is only about the Sharpe ratio.
        parameters: Any = self.parameters
        sds = self.income_sds()
        return Shocks(parameters.preferences.risk_aversion * max(*sds, self._imposed_sd()), sds[0])

    def _has_long_tail(self) -> bool:
        return self._shocks.depth > SHALLOW and self.resolution().shock_points > SHORT_RULE

    def _free_directions(self) -> list[str]:
        """Those that the scenario has, and that were not set by hand."""
        factors = self.states(self.resolution()).process.factors
        absent = ["mortality_points", "second_mortality_points"][factors:]
        if self.levels["standard"].holding_points == 1:
            absent.append("holding_points")
        numerics = self.parameters.numerics
        return [d for d in DIRECTIONS if d not in absent and not getattr(numerics, d, None)]

    def states(self, resolution: Resolution) -> MortalityStates:
        mortality: Mortality = self.parameters.mortality
        return self._once(
            ("states", self.parameters.mortality, self.ages, resolution),
            lambda: resolution.states(mortality.process(self.ages[0], self.ages[-1])),
        )

    def related(self, changes: Mapping[str, Any], coarse: bool = False) -> Self:
        """This scenario with some keys changed, as coarse, fine and tall as this model is."""
        effort = self._effort._replace(lowered=DIRECTIONS) if coarse else self._effort
        return self._at(self.parameters.replace(changes), effort)

    def coarser(self) -> Self:
        return self.related({}, coarse=True)

    def finer(self) -> Self:
        """The same scenario at a higher resolution in every direction that was not set by hand."""
        return self._with(raised=self._effort.raised + DIRECTIONS)

    def taller(self, factor: float) -> Self:
        """The same scenario on a wealth grid that reaches this many times as far."""
        return self._with(headroom=self._effort.headroom * factor)

    def _with(self, **changes: Any) -> Self:
        return self._at(self.parameters, self._effort._replace(**changes))

    def _variant(self, parameters: P) -> Self:
        other = super()._variant(parameters)
        other._effort = self._effort
        return other

    def _alone(self, effort: Effort) -> Self:
        """The same scenario, sharing no work, so that its memory can be freed."""
        other = type(self)(self.parameters)
        other._effort = effort
        return other

    def _at(self, parameters: P, effort: Effort) -> Self:
        def build() -> Any:
            other = self._variant(parameters)
            other._effort = effort
            return other

        if (parameters, effort) == (self.parameters, self._effort):
            return self
        return self._once(("related", parameters, effort), build)

    def with_errors(
        self, measure: Callable[[Self], Mapping[str, float]], figures: Mapping[str, Quantity]
    ) -> xr.Dataset:
        """Figures with their numerical errors: `error` for the first, NAME_error for others.

        Two resolutions can agree by accident, so no error is below a share of its figure. A
        certainty equivalent is a level, whose error is that of the first figure, a gain on it.
        """
        self._estimate = found = refinement.estimate(self, measure)
        fine = found.figures
        table: dict[str, Any] = {}
        for name, figure in figures.items():
            least = abs(fine[name]) * self.least_error[self.parameters.numerics.level]
            if name == "certainty_equivalent":
                least *= max(abs(fine[next(iter(figures))]), _SMALL_GAIN)
            # A gain of exactly 0 is still a difference of two values that have been rounded.
            unit = 1.0 if figure.units == "fraction" else fine.get("certainty_equivalent", 1.0)
            least = max(least, _ROUNDING * unit)
            label = f"{name}_error" if table else "error"
            about = figure._replace(description=f"Numerical error of {name}")
            table[name] = ((), fine[name], figure.attrs())
            table[label] = ((), max(_SAFETY * found.shifts[name], least), about.attrs())
        return xr.Dataset({**table, "far_tail": ((), float(found.far_tail), _FAR_TAIL.attrs())})

    def profiles(self) -> xr.Dataset:
        return panels.profiles(self)

    def panel(self) -> Iterator[xr.Dataset]:
        return panels.panel(self)

    def diagnostics(self) -> dict[str, float]:
        found = self._estimate
        return {
            **euler.summarise(self.euler_errors()),
            "outside_share": self.outside_share,
            "tail_depth": self._shocks.depth,
            "far_tail": float(found.far_tail) if found else np.nan,
            "welfare_refinements": float(found.steps) if found else np.nan,
            "welfare_accuracy_missed": float(found.missed) if found else np.nan,
        }

    def cost(self, outputs: Collection[str]) -> Cost:
        solve, simulation = self.solve_cost(outputs), self.parameters.simulation
        seconds, memory, disk = solve.seconds, solve.memory_bytes, 2e3
        width = len(self.quantities)
        if "welfare" in outputs:
            # Any scenario may be refined. Those with long tails mostly are.
            seconds *= 10 if self._has_long_tail() else 1.5
            memory += refinement.most_memory(solve.memory_bytes)
        if "solution" in outputs:
            # It has a solve of its own, on a grid that covers the largest holdings.
            seconds, disk = seconds + 10 * solve.seconds, disk + 2 * solve.disk_bytes
            memory += 5 * solve.memory_bytes + 8 * solve.disk_bytes
        if "profiles" in outputs:
            seconds += 3 * solve.seconds + 1e-6 * simulation.lives * len(self.ages)
            memory += 2 * solve.memory_bytes + 8 * (3 * width + 30) * simulation.lives
            disk += 144 * width * len(self.ages)
        if "panel" in outputs:
            years = panels.kept_lives(simulation) * len(self.ages)
            seconds += 2 * solve.seconds + 6e-7 * years
            memory, disk = memory + 2 * solve.memory_bytes + 1e8, disk + 2.5 * width * years
        return Cost(seconds, memory, disk)
