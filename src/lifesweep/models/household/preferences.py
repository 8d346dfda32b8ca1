"""What a household wants: Epstein-Zin utility, with a bequest.

    n = 1 + discount (s n' + (1 - s) b)
    G = the power mean, of order 1 - risk aversion, of c' and of the estate, weighted as in n
    c = the power mean, of order 1 - 1 / eis, of consumption and of G, weighted 1 to n - 1

c is the constant consumption that is worth as much, n the discounted years that it stands for, s
the chance of surviving and b the bequest's weight. With eis = 1 / risk aversion this is CRRA.
"""

from typing import Annotated, Literal

from pydantic import Field

from lifesweep.inputs.section import Section
from lifesweep.inputs.units import INCOMES, NUMBER


class Preferences(Section):
    risk_aversion: Annotated[float, NUMBER] = Field(5.0, gt=0)
    """Relative risk aversion; 1 is log utility."""
    discount: Annotated[float, NUMBER] = Field(0.96, gt=0, le=1.1)
    """The yearly discount factor, on the utility of real consumption."""
    eis: Annotated[float | None, NUMBER] = Field(None, ge=0.05, le=2.5)
    """The elasticity of intertemporal substitution. By default 1 / risk aversion, as in CRRA."""
    bequest: Literal["none", "joy_of_giving"] = "none"
    """`joy_of_giving` values the liquid savings left at death as a year's consumption."""
    bequest_weight: Annotated[float, NUMBER] = Field(1.0, ge=0, le=1000)
    """Multiplies the utility of a bequest."""
    bequest_threshold: Annotated[float, INCOMES] = Field(0.0, ge=0, le=100)
    """Added to the estate, in years of permanent income. It makes bequests a luxury."""

    @property
    def risk_order(self) -> float:
        """Of a power mean over shocks."""
        return 1 - self.risk_aversion

    @property
    def time_order(self) -> float:
        """Of a power mean over time."""
        return self.risk_order if self.eis is None else 1 - 1 / self.eis

    @property
    def death_weight(self) -> float:
        return 0.0 if self.bequest == "none" else self.bequest_weight
