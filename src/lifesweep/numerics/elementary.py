"""exp and log as plain arithmetic, good to about 1e-14.

A call into the C library stops a loop from vectorising. These do not.
"""

import numpy as np

from lifesweep.numerics.jit import inline

_LOG_2 = 0.6931471805599453
_TWO_52 = 4503599627370496.0  # adding it to a small whole number puts that in the lowest bits
_ROOT_HALF_BITS = 0x3FE6A09E667F3BCD


@inline
def exp(x: float) -> float:
    """e^x, levelling off beyond +-700. NaN stays NaN."""
    x = 700.0 if x > 700.0 else x
    x = -700.0 if x < -700.0 else x
    power = np.floor(x * (1 / _LOG_2) + 0.5)
    r = x - power * _LOG_2
    r2 = r * r
    r4 = r2 * r2
    low = (1 + r) + r2 * (1 / 2 + r * (1 / 6))
    middle = (1 / 24 + r * (1 / 120)) + r2 * (1 / 720 + r * (1 / 5040))
    high = (1 / 40320 + r * (1 / 362880)) + r2 * (1 / 3628800 + r * (1 / 39916800))
    bits = np.float64(power + (_TWO_52 + 1023)).view(np.int64) << 52
    return (low + r4 * (middle + r4 * high)) * np.int64(bits).view(np.float64)


@inline
def log(x: float) -> float:
    """The natural logarithm of a positive number; NaN for any other."""
    bits = np.float64(x).view(np.int64)
    power = (bits - _ROOT_HALF_BITS) >> 52
    mantissa = np.int64(bits - (power << 52)).view(np.float64)  # from sqrt(1/2) to sqrt(2)
    z = (mantissa - 1) / (mantissa + 1)
    z2 = z * z
    z4 = z2 * z2
    low = (2 + z2 * (2 / 3)) + z4 * (2 / 5 + z2 * (2 / 7))
    high = (2 / 9 + z2 * (2 / 11)) + z4 * (2 / 13 + z2 * (2 / 15))
    result = np.int32(power) * _LOG_2 + z * (low + z4 * z4 * high)
    return result if x > 0 else np.nan
