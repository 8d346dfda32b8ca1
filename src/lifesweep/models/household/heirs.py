"""The bequest's part in the value of what is saved.

Leaving nothing can be infinitely bad, which no spline follows. So the value of saving is kept in
two smooth parts, a survivor's value and the return on the estate, and they are joined by formula.
"""

from typing import NamedTuple

from lifesweep.numerics.elementary import exp, log
from lifesweep.numerics.grids import CRUMB
from lifesweep.numerics.jit import inline
from lifesweep.numerics.power_mean import is_geometric
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.taylor import Taylor


class Heirs(NamedTuple):
    share: Array  # by mortality node: death's part in the weight of next year
    threshold: float
    order: float  # 1 - risk aversion
    # Once shares are chosen: the spline of a survivor's log value, plus the log of the factor by
    # which returns raise the estate's certainty equivalent.
    table: Array


@inline
def log_estate(heirs: Heirs, savings: float, gross: float) -> tuple[float, float]:
    """Its logarithm after this return, and 1 over its size."""
    estate = heirs.threshold + (savings + CRUMB) * gross
    return log(estate), 1 / estate


@inline
def blend(alive: Taylor, dead: Taylor, share: float, order: float) -> Taylor:
    """The power mean of two log values, where the second has this share of the weight."""
    gap = dead.value - alive.value
    tilted = share * exp(order * gap)
    total = (1 - share) + tilted
    a, b = (1 - share) / total, tilted / total
    x, y, mixed = dead.x - alive.x, dead.y - alive.y, order * a * b
    return Taylor(
        alive.value + (share * gap if is_geometric(order) else log(total) * (1 / order)),
        a * alive.x + b * dead.x,
        a * alive.y + b * dead.y,
        a * alive.xx + b * dead.xx + mixed * x * x,
        a * alive.xy + b * dead.xy + mixed * x * y,
        a * alive.yy + b * dead.yy + mixed * y * y,
    )
