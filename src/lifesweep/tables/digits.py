"""How many digits of a figure to show: those that its error supports, and no rounding noise."""

import math
import statistics
from collections.abc import Mapping, Sequence
from typing import Any

NOISE = 1e-11  # what double precision leaves of a difference that should be 0
_PERCENT_DECIMALS, _SIGNIFICANT = 3, 6
_PLAIN = (1e-5, 1e15)  # sizes that are written without an exponent


def is_fraction(attrs: Mapping[str, Any]) -> bool:
    return attrs.get("units") == "fraction"


class Digits:
    """The digits of one variable in one table. Fractions are shown in percent.

    The last digit is that of the error's first. So that a table reads evenly, no figure has more
    decimals than the median figure, unless it would be left with fewer than two digits.
    """

    def __init__(
        self, attrs: Mapping[str, Any], errors: Sequence[float], fixed: int | None = None
    ) -> None:
        self._scale = 100 if is_fraction(attrs) else 1
        self._fixed = fixed
        # Utility has no natural size: under high risk aversion, 1e-13 is a real value.
        self._noise = 0.0 if "utility" in str(attrs.get("units", "")) else NOISE
        known = [self._supported(error) for error in errors if 0 < error < math.inf]
        self._usual = statistics.median_low(known) if known else math.inf

    def figure(self, value: float, error: float = math.nan) -> str:
        return self.beside(value, value, error)

    def beside(self, other: float, value: float, error: float) -> str:
        """Another number, such as the end of an interval, with the digits of that figure."""
        if not math.isfinite(other):
            return "NaN" if math.isnan(other) else str(other)
        shown = self._shown(other)
        decimals = self._decimals(value, error)
        if self._is_plain(shown, error):
            if self._scale == 1 and self._fixed is None and not error > self._noise:
                text = f"{shown:z.{max(_SIGNIFICANT - 1 - _magnitude(shown or 1), 0)}f}"
                return text.rstrip("0").rstrip(".") if "." in text else text
            return f"{shown:z.{max(decimals, 0)}f}"
        return f"{shown:.{min(max(decimals + _magnitude(shown), 0), _SIGNIFICANT - 1)}e}"

    def error(self, value: float, doubt: float, error: float) -> str:
        """An error, rounded up to the last digit of `figure(value, doubt)`."""
        if not math.isfinite(error) or not math.isfinite(value):
            return ""
        if not self._is_plain(self._shown(value), doubt):
            return f"{error * self._scale:.1e}"
        decimals = len(self.figure(value, doubt).partition(".")[2])
        if error <= self._noise and not decimals:
            return "0"
        steps = math.ceil(error * self._scale * 10**decimals * (1 - 1e-12))
        return f"{steps / 10**decimals:.{decimals}f}"

    def is_noise(self, value: float) -> bool:
        return 0 < abs(value) < self._noise

    def _shown(self, value: float) -> float:
        return 0.0 if self.is_noise(value) else value * self._scale

    def _is_plain(self, shown: float, error: float) -> bool:
        if abs(shown) >= _PLAIN[1]:
            return False
        if self._noise and error > 0 and 10.0**-self._usual >= _PLAIN[0]:
            return True  # a trifle among larger figures
        return self._fixed is not None or self._scale > 1 or not 0 < abs(shown) < _PLAIN[0]

    def _supported(self, error: float) -> int:
        return -_magnitude(error * self._scale)

    def _decimals(self, value: float, error: float) -> int:
        if self._fixed is not None:
            return self._fixed
        shown = self._shown(value) if math.isfinite(value) else 0.0
        size = _magnitude(shown) if shown else 0
        most = _PERCENT_DECIMALS if self._scale > 1 else _SIGNIFICANT - 1 - size
        if not 0 < error < math.inf:
            return most + (self._scale > 1 and 5e-5 < abs(shown) < 0.01)
        even = min(most, self._usual)
        is_trifle = not shown or (self._noise and -size > even + 2)
        return int(min(self._supported(error), even if is_trifle else max(even, 1 - size)))


def _magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value)) + 1e-12)
