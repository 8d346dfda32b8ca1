"""The two annuities of `vilda`, whose unit is a yearly payout.

Each is held at a scale that leaves nothing but the fund's return unknown a year ahead. For the
participating one that is its fair value, since the adjustment and the change in value cancel.
For the non-participating one it is its fair value on trend.
"""

from lifesweep.models.household.contract import Amounts, Contract, Returns, Year
from lifesweep.models.household.offer import Offer
from lifesweep.models.household.prices import Prices
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.mortality.states import MortalityStates


class _Variable(Contract):
    _built_in = True

    def price(self, year: Year) -> Amounts:
        return year.price

    def payout(self, year: Year) -> Amounts:
        return float(year.paying)

    def growth(self, year: Year, returns: Returns) -> Amounts:
        return returns.fund / (1 + year.paying * self.parameters.annuity.air)


class Participating(_Variable):
    def adjustment(self, year: Year, following: Year) -> Amounts:
        return year.expected_value / following.fair_value


class NonParticipating(_Variable):
    def value(self, year: Year) -> Amounts:
        return year._prices.interpolated(year.age, year._weights())

    def _scale(self, year: Year) -> Amounts:
        return year._prices.on_trend(year.age)


def offer(parameters: Parameters, states: MortalityStates, own: type[Contract] | None) -> Offer:
    """`own` is the contract of `annuity.kind=own`."""
    annuity = parameters.annuity
    kinds = {"participating": Participating, "non_participating": NonParticipating, "own": own}
    kind = kinds.get(annuity.kind)
    confidence = annuity.confidence if annuity.pricing == "quantile" else None
    return Offer(
        kind(parameters.replace({"annuity.loading": 0.0})) if kind else None,
        states,
        Prices(states, annuity.air, parameters.payout_age(), confidence),
        parameters.purchase_ages() if kind else range(0),
        annuity.fund_share,
        annuity.fee,
    )
