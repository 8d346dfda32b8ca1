"""How finely a Bellman problem is solved."""

import math
from collections.abc import Collection, Mapping
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from lifesweep.inputs.units import COUNT, INCOMES
from lifesweep.models import parameters as common
from lifesweep.mortality.process import MortalityProcess
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.grids import Axis
from lifesweep.numerics.quadrature import normal_nodes


class Numerics(common.Numerics):
    """Sizes left unset follow the level."""

    wealth_points: Annotated[int | None, COUNT] = Field(None, ge=10, le=2000)
    """Grid points for total wealth."""
    holding_points: Annotated[int | None, COUNT] = Field(None, ge=8, le=500)
    """Grid points for the split of wealth between cash and annuities."""
    mortality_points: Annotated[int | None, COUNT] = Field(None, ge=3, le=11)
    """Nodes for the first mortality factor."""
    second_mortality_points: Annotated[int | None, COUNT] = Field(None, ge=2, le=7)
    """Nodes for the second mortality factor."""
    shock_points: Annotated[int | None, COUNT] = Field(None, ge=3, le=31)
    """Quadrature nodes for each income and return shock."""
    max_wealth: Annotated[float, INCOMES] = Field(150.0, ge=5, le=1e6)
    """The least top of the wealth grid, in years of permanent income."""


# The ways in which a solution can be too coarse. The sizes that a user can set are named by key.
DIRECTIONS = (
    "wealth_points",
    "holding_points",
    "mortality_points",
    "second_mortality_points",
    "shock_points",
    "reach",
)
SHALLOW = 1.5  # the depth of tail that the levels' own nodes serve, in standard deviations
SHORT_RULE = 5  # the most nodes that all lie within three standard deviations
_NODES_PER_DEPTH, _MOST_ADDED = 2, 16
_LOW_INCOME = 0.35  # of the median: the lowest node that a solver's own grid resolves


class Shocks(NamedTuple):
    """What a year's shocks ask of the quadrature.

    Marginal utility weighs a normal shock z to log consumption by exp(-risk aversion x sd x z),
    which moves the centre of its weight to `depth` = risk aversion x sd below the mean.
    """

    depth: float = 0.0
    transitory_sd: float = 0.0


class Effort(NamedTuple):
    """How a model departs from the resolution of its level."""

    lowered: tuple[str, ...] = ()
    raised: tuple[str, ...] = ()  # a direction is named once for each step
    headroom: float = 1.0
    short_tails: bool = False


class Resolution(NamedTuple):
    wealth_points: int
    holding_points: int
    mortality_points: int
    second_mortality_points: int
    shock_points: int
    tolerance: float  # in log consumption, of each year's choices
    kinked: bool = False  # whether values have kinks in the first mortality factor
    values_only: bool = False  # whether no choice is reported
    reach: float = 1.0  # the share of the top at which the grid stops
    headroom: float = 1.0  # multiplies the top that a solver has chosen; `wealth_axis` applies it
    bend: float = 1.0  # multiplies the wealth below which the grid is even

    @classmethod
    def of(
        cls, numerics: Numerics, levels: Mapping[str, "Resolution"], effort: Effort, shocks: Shocks
    ) -> "Resolution":
        size = levels[numerics.level]
        added = min(math.ceil(_NODES_PER_DEPTH * max(shocks.depth - SHALLOW, 0)), _MOST_ADDED)
        size = size._replace(shock_points=size.shock_points + added, headroom=effort.headroom)
        for direction in effort.raised:
            size = size._raised(direction)
        by_hand = {name: getattr(numerics, name, None) for name in DIRECTIONS}
        size = size._replace(**{name: count for name, count in by_hand.items() if count})
        # With nothing saved, the value is that of the lowest income, and is steep within about
        # that much of zero. Further nodes on the same grid would add more error than they remove.
        lowest = math.exp(shocks.transitory_sd * normal_nodes(size.shock_points).points[0])
        size = size._replace(bend=min(lowest / _LOW_INCOME, 1.0))
        if effort.short_tails:
            size = size._replace(shock_points=min(size.shock_points, SHORT_RULE))
        return size.coarser(effort.lowered) if effort.lowered else size

    def coarser(self, directions: Collection[str] = DIRECTIONS) -> "Resolution":
        """By default lower in every direction, so that the change in results shows every error."""
        mortality = self.mortality_points
        lower: dict[str, Any] = {
            "wealth_points": round(self.wealth_points * 2 / 3),
            "holding_points": max(round(self.holding_points * 2 / 3), 6),
            "mortality_points": mortality // 3 * 2 + 1 if self.kinked else mortality - 1,
            "second_mortality_points": self.second_mortality_points - 1,
            # Long rules that differ by one node reach about as far, and would miss the same tail.
            "shock_points": max(self.shock_points - max(self.shock_points // 4, 1), 2),
            "reach": self.reach / 2,
        }
        return self._replace(tolerance=self.tolerance * 2, **{k: lower[k] for k in directions})

    def _raised(self, direction: str) -> "Resolution":
        if direction == "reach":
            return self._replace(headroom=self.headroom * 2)
        count = getattr(self, direction)
        higher: dict[str, Any] = {
            "wealth_points": math.ceil(count * 1.5),
            "holding_points": math.ceil(count * 1.5),
            "mortality_points": count + (count // 4 * 2 if self.kinked else 1),
            "second_mortality_points": count + 1,
            "shock_points": count + max(count // 3, 2),
        }
        return self._replace(**{direction: higher[direction]})

    def wealth_axis(self, top: float, bend: float) -> Axis:
        axis = Axis.up_to(top, self.wealth_points, bend)
        added = round(math.log(self.reach * self.headroom) * axis.density)
        below = math.ceil(-math.log(self.bend) * axis.density)
        return axis._replace(
            size=max(axis.size + added, 5) + below, bend=bend * math.exp(-below / axis.density)
        )

    def states(self, process: MortalityProcess) -> MortalityStates:
        nodes = (self.mortality_points, self.second_mortality_points)
        # A year's step is small beside the spread of the nodes, so few shocks are enough.
        shocks = [count // 2 + 1 for count in nodes]
        if self.kinked:
            shocks[0] = self.shock_points
        return MortalityStates(process, nodes, shocks, spline=self.kinked)
