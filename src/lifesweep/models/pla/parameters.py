"""Parameters of `pla`. The defaults are the baseline calibration of Rogalla (2014)."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from lifesweep.inputs.section import Section
from lifesweep.inputs.units import DATE, FRACTION, NUMBER, YEARLY
from lifesweep.models.household.bellman import BellmanParameters, Investor
from lifesweep.models.household.preferences import Preferences
from lifesweep.models.household.rules import Timing
from lifesweep.models.pla.table import pricing_table
from lifesweep.mortality.cbd import CBD
from lifesweep.mortality.kinds import AnyMortality
from lifesweep.numerics.quadrature import Array

GERMAN_MEN = CBD(
    level=-11.2006,
    slope=0.1060,
    level_drift=-0.0374,
    slope_drift=0.0003,
    level_variance=0.0878**2,
    covariance=-0.9443 * 0.0878 * 0.0012,
    slope_variance=0.0012**2,
)


class Household(Investor):
    age: int = Field(65, ge=0, le=119)
    """The first age. Money is in multiples of the pension at this age."""
    last_age: int = Field(100, ge=1, le=130)
    """Nobody lives longer."""
    wealth: Annotated[float, "multiples of the first pension"] = Field(4.0, gt=0)
    """Liquid wealth at the first age, before that year's pension."""


class Annuity(Timing):
    payout_age: int | None = Field(None, ge=1, le=130)
    """The age of the first payment. By default it comes a year after any purchase, at any age."""
    fee: float = Field(0.0, ge=0, le=0.1)
    """Each year the insurer's return is multiplied by 1 - fee, before any surplus is shared."""
    available: bool = True
    """Whether the annuity is on sale."""
    gir: Annotated[float, YEARLY] = Field(0.035, ge=-0.02, le=0.1)
    """The guaranteed interest rate, as a fraction."""
    loading: Annotated[float, FRACTION] = Field(0.066, ge=-0.9, le=2)
    """The mark-up on the price, as a fraction."""
    surplus: Literal["annuitized", "lump_sum"] = "annuitized"
    """Whether the surplus is added to the reserve, free of loading, or paid in cash."""
    mortality_share: Annotated[float, FRACTION] = Field(0.92, ge=0, le=1)
    """The holder's share of the mortality surplus."""
    asset_share: Annotated[float, FRACTION] = Field(0.92, ge=0, le=1)
    """The holder's share of the return above the guaranteed rate."""
    equity_share: Annotated[float, FRACTION] = Field(0.10, ge=0, lt=1)
    """Stocks in the insurer's assets."""
    table: Path | None = None
    """The pricing table, as CSV: DAV 2004 R, or age and q. By default a curve fitted to DAV's."""
    table_year: Annotated[int | None, DATE] = Field(None, ge=1950, le=2100)
    """Freeze the trend of the real DAV table in this year. By default it follows the cohort."""


class Income(Section):
    indexation: Annotated[float, YEARLY] = Field(0.0, ge=-0.05, le=0.1)
    """The yearly growth of the nominal pension."""


class Market(Section):
    log_stock_mean: Annotated[float, YEARLY] = Field(0.0889, ge=-0.2, le=0.3)
    """The mean of the log of the gross nominal stock return."""
    log_stock_sd: Annotated[float, YEARLY] = Field(0.253, ge=0, le=0.6)
    """The standard deviation of that log."""
    yield_mean: Annotated[float, YEARLY] = Field(0.0591, ge=-0.05, le=0.2)
    """The mean nominal bond yield, before it is floored at 0."""
    yield_sd: Annotated[float, YEARLY] = Field(0.021, ge=0, le=0.1)
    """The standard deviation of the yield, before it is floored."""
    correlation: Annotated[float, NUMBER] = Field(0.0004, ge=-1, le=1)
    """Of the log stock return and the yield."""
    inflation: Annotated[float, YEARLY] = Field(0.022, ge=-0.05, le=0.1)
    """The yearly growth of prices, which is certain."""


class Parameters(BellmanParameters):
    _meaningless: ClassVar[Mapping[str, str]] = {
        "annuity.fund_share": "the insurer invests the reserve: set annuity.equity_share",
        "income.stock_correlation": "the household is retired, and its pension has no shocks",
        "income.file": "the household is retired: income.indexation shapes its pension",
    }

    preferences: Preferences = Preferences()
    household: Household = Household()
    annuity: Annuity = Annuity()
    income: Income = Income()
    market: Market = Market()
    mortality: AnyMortality = GERMAN_MEN

    def purchase_ages(self) -> range:
        first, last = self.household.age, self.household.last_age
        return self.annuity.purchase_ages(first, last, last - 1)

    def pricing_table(self) -> Array:
        """The insurer's q, from the first age to the last but one."""
        annuity, household = self.annuity, self.household
        q = pricing_table(annuity.table, annuity.table_year, household.age, household.last_age)
        return np.array(self.mortality._multiplied(q))

    @model_validator(mode="after")
    def _is_covered(self) -> Self:
        first, last = self.household.age, self.household.last_age
        if not first < last:
            raise ValueError(f"household.last_age={last} must be above household.age={first}")
        self.purchase_ages()
        self.mortality.check(first, last)
        self.pricing_table()
        return self
