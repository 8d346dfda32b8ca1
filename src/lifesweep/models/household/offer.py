"""A contract as the solver meets it: on sale at some ages, with a fee, and counted by its value.

The solver's holding is the units held times the contract's scale, so that it is a close substitute
for cash. Whatever part of its growth is still unknown a year ahead is the `surprise`.
"""

from typing import Any, NamedTuple

import numpy as np

from lifesweep.errors import InputError
from lifesweep.models.household.contract import Amounts, Contract, Returns, Year
from lifesweep.models.household.prices import Prices
from lifesweep.models.household.rules import ShareRule, share_at
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.quadrature import Array

_ROUNDING = 1e-10
_MIXES = np.array([0.0, 1.0, 0.3, 0.7])[:, None, None]  # of the fund: the last two are checks


class Terms(NamedTuple):
    """The annuity in one year, for each of some mortality states."""

    worth: Array  # the holding that stands for one unit
    units: Array  # the holding that one unit of money buys; 0 if none is on sale
    payout: Array  # paid this year on each unit of holding

    def loaded(self, loading: float) -> "Terms":
        return Terms(self.worth, self.units / (1 + loading), self.payout) if loading else self


class Carry(NamedTuple):
    """What a holding of 1 becomes over a year, by mortality state and return."""

    dividend: Amounts
    growth: Amounts  # with the fund in bonds, or as its rule has it
    excess: Amounts  # the further growth of a fund in stocks, if its share is chosen


class Offer:
    """With no contract, nothing is on sale and every term is 0. No term includes the loading."""

    def __init__(
        self,
        contract: Contract | None,
        states: MortalityStates,
        prices: Prices,
        on_sale: range,
        fund_share: ShareRule,
        fee: float,
    ) -> None:
        self.contract, self.on_sale, self.fund_share = contract, on_sale, fund_share
        self._states, self._prices, self._kept = states, prices, 1 - fee
        self._years: dict[int, Year] = {}
        self._terms: dict[int, Terms] = {}
        self._adjustments: dict[int, tuple[Array, Array | None]] = {}

    def year(self, age: int, factors: Array | None = None, mixture: Array | None = None) -> Year:
        """On the mortality nodes, or else at these factors, whose basis may be given."""
        if factors is not None:
            return Year(age, self._states, self._prices, factors, mixture)
        if age not in self._years:
            self._years[age] = Year(age, self._states, self._prices)
        return self._years[age]

    def on_nodes(self, age: int) -> Terms:
        age = age if self.contract else self._states.process.last_age  # all are alike
        if age not in self._terms:
            terms, nothing = self.terms(self.year(age)), np.zeros(len(self._states))
            self._terms[age] = Terms(*(term + nothing for term in terms))
        return self._terms[age]

    def terms(self, year: Year) -> Terms:
        """A term that is the same in all states may have one element."""
        nothing = np.zeros(1)
        if self.contract is None:
            return Terms(nothing, nothing, nothing)
        worth = self.ask("_scale", year) + nothing
        if not worth.any():
            return Terms(nothing, nothing, nothing)
        units = worth / self.ask("price", year) if year.age in self.on_sale else nothing
        return Terms(worth, units, self.ask("payout", year) / worth)

    def returns(self, stock: Amounts, bond: Amounts, share: Amounts) -> Returns:
        return Returns(stock, bond, self._kept * (bond + share * (stock - bond)))

    def carry(self, year: Year, stock: Array, bond: Amounts) -> Carry:
        """Given gross returns by node of their quadrature."""
        if self.contract is None or year.age == self._states.process.last_age:
            return Carry(0.0, 0.0, 0.0)
        rule, shape = share_at(self.fund_share, year.age), (len(stock), 1)
        mixes = _MIXES[: 2 if self.contract._built_in else 4] if rule is None else rule
        returns = self.returns(stock[:, None], np.reshape(bond, (-1, 1)), mixes)
        nothing = np.zeros((np.size(mixes), *shape))
        worth = self.ask("_scale", year)
        dividend = self.ask("dividend", year, returns) / worth + nothing
        growth = self.ask("growth", year, returns) + nothing
        if rule is None and not self.contract._built_in:
            self._check_linear(year.age, growth, dividend)
        growth = growth * (self._adjustment(year.age)[0] / worth)
        excess = (growth[1] - growth[0]).T if rule is None else 0.0
        return Carry(dividend[0].T, growth[0].T, excess)

    def surprise(self, age: int) -> Array | None:
        """The log of the holding's unforeseen growth, by mortality node and shock; None if 0."""
        if self.contract is None or self.contract._built_in:
            return None
        return self._adjustment(age)[1]

    def ask(self, method: str, year: Year, *more: Any) -> Any:
        """The contract's answer. That of a user's own contract is checked."""
        assert self.contract is not None
        answer = getattr(self.contract, method)(year, *more)
        if self.contract._built_in:
            return answer
        answer, positive = np.asarray(answer, float), method in ("_scale", "price", "adjustment")
        sound = np.isfinite(answer) & (answer > 0 if positive else answer >= 0)
        if not sound.all():
            raise InputError(
                f"{type(self.contract).__name__}.{method.replace('_scale', 'value')} gives "
                f"{answer[~sound].flat[0]:g} at age {year.age}: it must return finite numbers "
                f"{'above 0' if positive else 'of 0 or more'}"
            )
        return answer

    def _adjustment(self, age: int) -> tuple[Array, Array | None]:
        """Next year's holding for each unit: its geometric mean by node, and the surprise."""
        if age not in self._adjustments:
            assert self.contract is not None
            states, year, following = self._states, self.year(age), self.year(age + 1)
            foreseen = self.contract._built_in or len(states) == 1
            if not foreseen:
                following = self.year(age + 1, states.reached(age).swapaxes(0, 1))
            held = self.ask("adjustment", year, following) * self.ask("_scale", following)
            surprise = None
            if not foreseen:
                logs = np.log(held) + np.zeros((len(states.weights), len(states)))
                mean = states.weights @ logs
                held, unforeseen = np.exp(mean), (logs - mean).T
                surprise = unforeseen if np.abs(unforeseen).max() > _ROUNDING else None
            self._adjustments[age] = held, surprise
        return self._adjustments[age]

    def _check_linear(self, age: int, growth: Array, dividend: Array) -> None:
        line = growth[0] + _MIXES * (growth[1] - growth[0])
        for method, found, needed, how in (
            ("growth", growth, line, "is not linear in"),
            ("dividend", dividend, dividend[0], "depends on"),
        ):
            if np.abs(found - needed).max() > _ROUNDING * found.max():
                raise InputError(
                    f"{type(self.contract).__name__}.{method} {how} the fund's return at age "
                    f"{age}, so the fund's stock share cannot be chosen: set annuity.fund_share"
                )
