"""What an annuity promises. `Contract` is public: docs/own-contract.md describes it.

Each method gets and gives numpy arrays, or numbers, that broadcast against each other. They run
over the solver's states or over simulated lives, so a method must treat each element alone.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from lifesweep.models.household.prices import LEAST_SURVIVAL, Prices
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.quadrature import Array

Amounts = Array | float


class Returns(NamedTuple):
    """Gross returns over a year: 1.05 for 5%."""

    stock: Amounts
    bond: Amounts
    fund: Amounts  # of the annuity's own mix of the two, after its fee


class Year:
    """One age, in some states of mortality.

    Its prices are those of the standard unit: it pays 1 at `annuity.payout_age`, or this year if
    that has passed, and then 1 / (1 + `annuity.air`) times as much each year, for life.
    """

    def __init__(
        self,
        age: int,
        states: MortalityStates,
        prices: Prices,
        factors: Array | None = None,
        mixture: Array | None = None,
    ) -> None:
        """On the mortality nodes, or else at these factors."""
        self.age, self.paying = age, age >= prices.payout_age
        self._states, self._prices, self._factors, self._mixture = states, prices, factors, mixture

    @cached_property
    def survival(self) -> Array:
        """The pool's chance of reaching next year. It is known at the start of this one."""
        if self._factors is None:
            return self._states.survival(self.age)
        return self._states.process.survival(self.age, self._factors)

    @cached_property
    def fair_value(self) -> Array:
        """Of a unit, this year's payout included."""
        if self.paying and self._factors is not None:
            # Only later payouts are interpolated: a value below 1 would pay more than it is worth.
            return 1 + self.survival * self.expected_value * self._prices.discount
        return self._prices.interpolated(self.age, self._weights())

    @cached_property
    def expected_value(self) -> Array:
        """The mean of next year's `fair_value`, as seen from this year."""
        if not self.paying:
            return self.fair_value / np.maximum(self.survival, LEAST_SURVIVAL)
        return self._prices.later_payouts(self.age, self._weights())

    @cached_property
    def price(self) -> Array:
        """Of a unit's payouts from next year on, under `annuity.pricing` and before the loading."""
        return self._prices.charged(self.age, self._weights(), lambda: self.fair_value)

    def _put_aside(self) -> Self:
        """Keep what next year usually asks of this one, and free the largest array."""
        _ = self.expected_value
        self._mixture = None
        return self

    def _weights(self) -> Array | None:
        if self._mixture is None and self._factors is not None:
            self._mixture = self._states.basis(self.age, self._factors)
        return self._mixture

    def _smoothed(self, kinked: Callable[[Array], Array]) -> Array:
        """A function of the chance of dying. A few nodes would misjudge the mean of its kink."""
        if self._factors is None:
            return self._states.projected(self.age, kinked)
        return kinked(1 - self.survival)


class Contract(ABC):
    """An annuity, counted in units. It cannot be sold, and leaves nothing to heirs."""

    # Its terms need no checks, and `adjustment` x next year's `_scale` is known a year ahead.
    _built_in: ClassVar[bool] = False

    def __init__(self, parameters: Any) -> None:
        self.parameters = parameters

    @abstractmethod
    def price(self, year: Year) -> Amounts:
        """Of a unit, before the loading. What is bought pays from next year, at the earliest."""

    @abstractmethod
    def payout(self, year: Year) -> Amounts:
        """The cash paid at the start of the year, on each unit then held."""

    @abstractmethod
    def growth(self, year: Year, returns: Returns) -> Amounts:
        """The units that a survivor has next year, for each one held over this year."""

    def adjustment(self, year: Year, following: Year) -> Amounts:
        """A further factor on those units, once next year's mortality is known."""
        return 1.0

    def dividend(self, year: Year, returns: Returns) -> Amounts:
        """The cash that a survivor gets at the end of the year, on each unit held over it."""
        return 0.0

    def value(self, year: Year) -> Amounts:
        """What a unit is worth, this year's payout included. It sizes the grid, and is reported."""
        return year.fair_value

    def _scale(self, year: Year) -> Amounts:
        """The solver's holding for each unit."""
        return self.value(year)
