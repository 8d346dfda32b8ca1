"""Power means of positive numbers, worked in logarithms.

The mean of order k of exp(y) has the logarithm  y0 + untransform(E transform(y - y0)),  for any
y0. Taking y0 among the y avoids overflow. Order 0, the geometric mean, is the limit.
"""

from lifesweep.numerics.elementary import exp, log
from lifesweep.numerics.jit import inline

_NEAR_ZERO = 1e-7  # below this, the limit is more accurate than the formula


@inline
def is_geometric(order: float) -> bool:
    return abs(order) < _NEAR_ZERO


@inline
def transform(y: float, order: float) -> float:
    """(exp(order y) - 1) / order. Its slope is 1 + order x its value."""
    return y if is_geometric(order) else (exp(order * y) - 1) * (1 / order)


@inline
def untransform(mean: float, order: float) -> float:
    return mean if is_geometric(order) else log(1 + order * mean) * (1 / order)
