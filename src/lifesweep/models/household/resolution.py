"""How finely a Bellman problem is solved."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from pydantic import Field

from lifesweep.models import parameters as common
from lifesweep.mortality.process import MortalityProcess
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.grids import Axis


class Numerics(common.Numerics):
    """Sizes left unset follow the level."""

    wealth_points: int | None = Field(None, ge=10, le=2000)
    """Grid points for total wealth."""
    holding_points: int | None = Field(None, ge=8, le=500)
    """Grid points for the split of wealth between cash and annuities."""
    mortality_points: int | None = Field(None, ge=3, le=11)
    """Nodes for the first mortality factor."""
    second_mortality_points: int | None = Field(None, ge=2, le=7)
    """Nodes for the second mortality factor."""
    shock_points: int | None = Field(None, ge=3, le=31)
    """Quadrature nodes for each income and return shock."""
    max_wealth: float = Field(150.0, ge=5, le=1e6)
    """The top of the wealth grid, in years of permanent income."""


class Effort(NamedTuple):
    """How a model departs from the resolution of its level."""

    coarse: bool = False
    refinements: int = 0
    headroom: float = 1.0


class Resolution(NamedTuple):
    wealth_points: int
    holding_points: int
    mortality_points: int
    second_mortality_points: int
    shock_points: int
    tolerance: float  # in log consumption, of each year's choices
    kinked: bool = False  # whether values have kinks in the first mortality factor
    reach: float = 1.0  # the share of the top at which the grid stops
    headroom: float = 1.0  # multiplies the top that a solver has chosen; `wealth_axis` applies it

    @classmethod
    def of(
        cls, numerics: Numerics, levels: Mapping[str, "Resolution"], effort: Effort
    ) -> "Resolution":
        resolution = levels[numerics.level]._replace(headroom=effort.headroom)
        for _ in range(effort.refinements):
            resolution = resolution.finer()
        chosen = {name: getattr(numerics, name, None) for name in cls._fields}
        resolution = resolution._replace(**{k: v for k, v in chosen.items() if v})
        return resolution.coarser() if effort.coarse else resolution

    def finer(self) -> "Resolution":
        return self._replace(
            wealth_points=math.ceil(self.wealth_points * 1.5),
            holding_points=math.ceil(self.holding_points * 1.5),
            mortality_points=self.mortality_points
            + (self.mortality_points // 4 * 2 if self.kinked else 1),
            second_mortality_points=min(self.second_mortality_points + 1, 3),
            shock_points=self.shock_points + 2,
            tolerance=self.tolerance / 2,
            headroom=self.headroom * 2,
        )

    def coarser(self) -> "Resolution":
        """Lower in every direction, so that the difference in results shows every error."""
        return Resolution(
            round(self.wealth_points * 2 / 3),
            max(round(self.holding_points * 2 / 3), 6),
            self.mortality_points // 3 * 2 + 1 if self.kinked else self.mortality_points - 1,
            self.second_mortality_points - 1,
            max(self.shock_points - 1, 2),
            self.tolerance * 2,
            self.kinked,
            self.reach / 2,
            self.headroom,
        )

    def wealth_axis(self, top: float, bend: float) -> Axis:
        axis = Axis.up_to(top, self.wealth_points, bend)
        dropped = round(-np.log(self.reach * self.headroom) * axis.density)
        return axis._replace(size=max(axis.size - dropped, 5))

    def states(self, process: MortalityProcess) -> MortalityStates:
        nodes = (self.mortality_points, self.second_mortality_points)
        # A year's step is small beside the spread of the nodes, so few shocks are enough.
        shocks = [count // 2 + 1 for count in nodes]
        if self.kinked:
            shocks[0] = self.shock_points
        return MortalityStates(process, nodes, shocks, spline=self.kinked)
