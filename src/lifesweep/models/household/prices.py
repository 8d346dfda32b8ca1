"""Prices of the standard annuity unit, on the solver's own mortality nodes so that they are fair.

    f = p E[f'] before the payout age        f = 1 + p E[f'] / (1 + rate) from it

`mixture` interpolates from the nodes to other states; with None, results are on the nodes.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from lifesweep.mortality.quantile import quantile_price
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.bases import mix_logs
from lifesweep.numerics.quadrature import Array

# Survivors inherit the holdings of the dead. With fewer than this, what they get has no weight.
LEAST_SURVIVAL = 1e-9
_TINY = np.finfo(float).tiny


class Prices:
    """With a `confidence`, buyers are charged that quantile of the payouts' present value."""

    def __init__(
        self, states: MortalityStates, rate: float, payout_age: int, confidence: float | None = None
    ) -> None:
        self.payout_age, self._states = payout_age, states
        self.discount, self._confidence = 1 / (1 + rate), confidence
        self._first_age = states.process.first_age
        self._quantiles: dict[int, Array] = {}

    @cached_property
    def _fair(self) -> Array:
        return self._states.annuity_due(self.discount, self.payout_age)

    @cached_property
    def _on_trend(self) -> Array:
        return np.exp(np.log(self._fair) @ self._states.on_trend(self._first_age))

    def on_trend(self, age: int) -> float:
        return float(self._on_trend[age - self._first_age])

    def interpolated(self, age: int, mixture: Array | None) -> Array:
        return _at(self._fair[age - self._first_age], mixture)

    def later_payouts(self, age: int, mixture: Array | None) -> Array:
        """From the payout age on, the mean of next year's fair value."""
        fair, survival = self._fair[age - self._first_age], self._states.survival(age)
        later = (fair - 1) / self.discount / np.maximum(survival, LEAST_SURVIVAL)
        return _at(np.maximum(later, _TINY), mixture)

    def charged(self, age: int, mixture: Array | None, fair_value: Callable[[], Array]) -> Array:
        """For the payouts from next year on."""
        paying = age >= self.payout_age
        if self._confidence is None:
            return np.maximum(fair_value() - 1, LEAST_SURVIVAL) if paying else fair_value()
        if age not in self._quantiles:
            process, nodes = self._states.process, self._states.nodes(age)
            terms = self.discount, self.payout_age, self._confidence
            whole = quantile_price(process, age, nodes, *terms).price
            self._quantiles[age] = np.maximum(whole - 1, LEAST_SURVIVAL) if paying else whole
        return _at(self._quantiles[age], mixture)


def _at(prices: Array, mixture: Array | None) -> Array:
    return prices if mixture is None else mix_logs(mixture, prices)
