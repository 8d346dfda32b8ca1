"""Standard normal draws from uniform ones (Box and Muller 1958), in a loop that vectorises."""

import numpy as np

from lifesweep.numerics.elementary import log, on_circle
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.quadrature import Array


@kernel
def from_uniform(uniform: Array) -> Array:
    """From an even number of independent draws on [0, 1)."""
    half = len(uniform) // 2
    normal = np.empty(2 * half)
    radii, angles, first, second = uniform[:half], uniform[half:], normal[:half], normal[half:]
    for n in range(half):
        radius = np.sqrt(-2 * log(1 - radii[n]))
        x, y = on_circle(angles[n] - 0.5)
        first[n], second[n] = radius * x, radius * y
    return normal
