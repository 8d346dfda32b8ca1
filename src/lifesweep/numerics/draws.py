"""Random draws, in loops that vectorise.

Draw i of a stream is the SplitMix64 hash of key + i (Steele, Lea and Flood 2014), so no draw waits
for another. Two uniform draws give two normal ones (Box and Muller 1958), in single precision.
"""

import numpy as np

from lifesweep.numerics.jit import inline, kernel
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.single import Single, Singles, exp, log, on_circle

_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_MIXERS = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_BITS_OF_ONE = np.uint64(0x3FF0000000000000)


@inline
def _uniform(key: np.uint64, index: int) -> float:
    """On [0, 1)."""
    z = key + np.uint64(index + 1) * _STRIDE
    z = (z ^ (z >> np.uint64(30))) * _MIXERS[0]
    z = (z ^ (z >> np.uint64(27))) * _MIXERS[1]
    z ^= z >> np.uint64(31)
    return np.uint64(z >> np.uint64(12) | _BITS_OF_ONE).view(np.float64) - 1


@kernel
def normals(key: np.uint64, first: int, count: int) -> Singles:
    """Standard normal draws, which use up the stream's next `count`, an even number."""
    half, draws = count // 2, np.empty(count, Single)
    left, right = draws[:half], draws[half:]
    for n in range(half):
        left[n] = 1 - _uniform(key, first + n)
    for n in range(half):
        right[n] = _uniform(key, first + half + n) - 0.5
    for n in range(half):
        radius, (x, y) = np.sqrt(abs(Single(2) * log(left[n]))), on_circle(right[n])
        left[n], right[n] = radius * x, radius * y
    return draws


@kernel
def lognormals(key: np.uint64, first: int, count: int, log_mean: float, log_sd: float) -> Array:
    """From the same normal draws."""
    factors, draws, median = normals(key, first, count), np.empty(count), np.exp(log_mean)
    sd = Single(log_sd)
    for n in range(count):
        factors[n] = exp(sd * factors[n])
    for n in range(count):
        draws[n] = median * factors[n]
    return draws
