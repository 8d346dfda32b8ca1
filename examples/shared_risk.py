"""A contract of your own: an annuity that passes on only a part of each mortality surprise.

From this folder:  lifesweep run shared_risk.yaml
"""

from pydantic import Field

import lifesweep


class Parameters(lifesweep.AnnuityParameters):
    passed_on: float = Field(0.5, ge=0, le=1)
    """The holder's part of a surprise: 1 is the participating annuity, 0 the other."""


class SharedRisk(lifesweep.Contract):
    """A unit is a yearly payout of 1."""

    def price(self, year):
        return year.price

    def payout(self, year):
        return 1.0 if year.paying else 0.0

    def growth(self, year, returns):
        assumed = self.parameters.annuity.air if year.paying else 0.0
        return returns.fund / (1 + assumed)

    def adjustment(self, year, following):
        surprise = year.expected_value / following.fair_value - 1
        return 1 + self.parameters.passed_on * surprise


class Model(lifesweep.AnnuityModel):
    parameter_type = Parameters
    contract = SharedRisk
