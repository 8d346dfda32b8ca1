"""exp, log, cos and sin in single precision, good to about 3e-7.

Twice as many fit a vector, and the series are half as long. That is enough for a random draw, and
for finding a cell. One double in a loop would halve its vectors, so every constant is single.
"""

from math import factorial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifesweep.numerics.jit import inline

Single = np.float32
Singles = NDArray[np.float32]

_ONE, _TWO = Single(1), Single(2)
_LOG_2, _LIMIT = Single(np.log(2)), Single(87)
_ROOT_HALF_BITS = 0x3F3504F3
_EXP = tuple(Single(1 / factorial(n)) for n in range(8))
_LOG = tuple(Single(2 / n) for n in (1, 3, 5, 7))
_SINE = tuple(Single((-1) ** n / factorial(2 * n + 1)) for n in range(5))


@inline
def _series(terms: tuple[Any, ...], x: Single) -> Single:
    total: Single = terms[-1]
    for n in range(len(terms) - 2, -1, -1):
        total = total * x + terms[n]
    return total


@inline
def exp(x: Single) -> Single:
    """e^x, levelling off beyond +-87."""
    x = _LIMIT if x > _LIMIT else x
    x = -_LIMIT if x < -_LIMIT else x
    power = np.floor(x * (_ONE / _LOG_2) + Single(0.5))
    scale = np.int32((np.int32(power) + 127) << 23).view(np.float32)
    return _series(_EXP, x - power * _LOG_2) * scale


@inline
def log(x: Single) -> Single:
    """The natural logarithm of a positive number."""
    bits = Single(x).view(np.int32)
    power = np.int32(np.int32(bits - _ROOT_HALF_BITS) >> 23)
    mantissa = np.int32(bits - (power << 23)).view(np.float32)  # from sqrt(1/2) to sqrt(2)
    z = (mantissa - _ONE) / (mantissa + _ONE)
    return Single(power) * _LOG_2 + z * _series(_LOG, z * z)


@inline
def on_circle(turns: Single) -> tuple[Single, Single]:
    """The cosine and sine of an angle of up to half a turn either way."""
    a = turns * Single(np.pi / 2)  # a quarter of the angle, which is then doubled twice
    sine = a * _series(_SINE, a * a)
    x, y = _ONE - _TWO * sine * sine, _TWO * sine * np.sqrt(_ONE - sine * sine)
    return x * x - y * y, _TWO * x * y
