"""Parameters of `vilda`. The defaults are the calibration of Maurer et al. (2012)."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, TypeAdapter, field_validator, model_validator

from lifesweep.errors import InputError
from lifesweep.inputs.section import Section
from lifesweep.inputs.units import FRACTION, NUMBER, YEARLY, YEARS
from lifesweep.models import parameters as common
from lifesweep.models.household.bellman import BellmanParameters, Investor
from lifesweep.models.household.income_file import check_income_file
from lifesweep.models.household.preferences import Preferences
from lifesweep.models.household.rules import ShareRule, Timing
from lifesweep.mortality.cbd import CBD
from lifesweep.mortality.kinds import AnyMortality

_MONEY = "multiples of first-year income"


class Household(Investor):
    age: int = Field(20, ge=0, le=119)
    """The first age. Money is in multiples of income at this age."""
    last_age: int = Field(120, ge=1, le=130)
    """Nobody lives longer."""
    wealth: Annotated[float, _MONEY] = Field(1.0, gt=0)
    """Cash on hand at the first age, that year's income included."""


class Annuity(Timing):
    kind: Literal["participating", "non_participating", "none"] = "participating"
    """Whether the holder bears mortality surprises; `none` offers no annuity."""
    pricing: Literal["fair", "quantile"] = "fair"
    """Charge the payouts' expected present value, or a quantile of it."""
    confidence: Annotated[float, FRACTION] = Field(0.9999, ge=0.5, lt=1)
    """The quantile of the payouts' present value that `quantile` pricing charges."""
    air: Annotated[float, YEARLY] = Field(0.03, ge=-0.05, le=0.2)
    """The assumed interest rate, as a fraction."""
    loading: Annotated[float, FRACTION] = Field(0.0, ge=-0.9, le=2)
    """The mark-up on the price, as a fraction."""
    fund_share: ShareRule = None
    """A rule for stocks in the fund: a share, or [[age, share], ...]. By default chosen."""


class Income(Section):
    retirement_age: Annotated[int, YEARS] = Field(67, ge=1, le=130)
    """The age of the first pension."""
    replacement: Annotated[float, FRACTION] = Field(0.4, gt=0, le=2)
    """The pension, as a fraction of the last permanent income."""
    profile: Annotated[tuple[float, float, float], "log income"] = (0.1682, -0.0323, 0.0020)
    """Log income's coefficients on age, age^2 / 10 and age^3 / 100."""
    permanent_sd: Annotated[float, YEARLY] = Field(0.10, ge=0, le=0.5)
    """The standard deviation of the lasting shock to log income."""
    transitory_sd: Annotated[float, YEARLY] = Field(0.225, ge=0, le=0.75)
    """The standard deviation of the one-year shock to log income."""
    mean_one: bool = False
    """Centre the shocks' levels on 1, not their logs on 0."""
    stock_correlation: Annotated[float, NUMBER] = Field(0.0, ge=-1, le=1)
    """Of the permanent income shock with the same year's log stock return."""
    file: Path | None = None
    """A CSV or spreadsheet of `age` and `income`, in any currency, in place of `profile`."""


class Market(Section):
    rate: Annotated[float, YEARLY] = Field(0.02, ge=-0.05, le=0.2)
    """The net return on bonds."""
    stock_mean: Annotated[float, YEARLY] = Field(0.06, ge=-0.2, le=0.3)
    """The mean net return on stocks."""
    stock_sd: Annotated[float, YEARLY] = Field(0.20, ge=0, le=0.6)
    """The standard deviation of the stock return, in levels."""


_Holdings = Annotated[
    tuple[Annotated[float, Field(ge=0, allow_inf_nan=False)], ...], Field(min_length=1)
]
_HOLDINGS = TypeAdapter(_Holdings)


class BreakEven(common.BreakEven):
    ages: Annotated[tuple[int, ...], YEARS] = Field((40, 50, 60, 65), min_length=1)
    """The ages of the table's rows."""
    wealth: Annotated[tuple[Annotated[float, Field(gt=0)], ...], _MONEY] = Field(
        (2.0, 3.0, 4.0, 5.0), min_length=1
    )
    """Cash on hand, this year's income and payout included."""
    holding: Annotated[_Holdings | Literal["typical"], _MONEY] = (0.0,)
    """Annuities already held, by their yearly payout; `typical` is the benchmark's median."""
    charge: Literal["purchases", "all"] = "purchases"
    """What bears the loading: new purchases, or the holding too."""

    @field_validator("holding", mode="before")
    @classmethod
    def _typical_or_amounts(cls, holding: Any) -> Any:
        """Left to itself, the union would complain once for each of its members."""
        words = holding if isinstance(holding, list | tuple) else [holding]
        if not any(isinstance(word, str) for word in words):
            return _HOLDINGS.validate_python(holding)
        if holding != "typical":
            raise ValueError(
                "give a list of yearly payouts, such as [0,0.5], or else typical alone"
            )
        return holding

    @field_validator("ages", "wealth", "holding")
    @classmethod
    def _distinct(cls, values: tuple[float, ...] | str) -> tuple[float, ...] | str:
        if isinstance(values, tuple) and len(set(values)) < len(values):
            raise ValueError("a value is repeated: give each once")
        return values

    def check_search(self, scenario: "Parameters", benchmark: "Parameters") -> None:
        """Raise InputError if the table has no meaning in this search."""
        if self.charge == "all" and self.parameter != "annuity.loading":
            raise InputError(
                "break_even.charge=all charges the loading that is searched for, but "
                f"break_even.parameter={self.parameter}: search for annuity.loading, or set "
                "break_even.charge=purchases"
            )
        for side, parameters in (("scenario", scenario), ("benchmark", benchmark)):
            if parameters.annuity.kind != "none":
                continue
            reason = f"needs annuities, but the {side} has annuity.kind=none: give it another kind"
            if self.holding == "typical":
                raise InputError(f"break_even.holding=typical {reason}, or set the holding to [0]")
            if self.charge == "all":
                raise InputError(f"break_even.charge=all {reason}, or set the charge to purchases")


class Parameters(BellmanParameters):
    preferences: Preferences = Preferences()
    household: Household = Household()
    annuity: Annuity = Annuity()
    income: Income = Income()
    market: Market = Market()
    mortality: AnyMortality = CBD()
    break_even: BreakEven = BreakEven()

    def _switched_off(self) -> Iterator[tuple[str, Sequence[str], str]]:
        yield from super()._switched_off()
        if self.income.file:
            yield "income.file", ["income.profile"], "income.file takes its place"
        for key, sd in (
            ("market.stock_sd", self.market.stock_sd),
            ("income.permanent_sd", self.income.permanent_sd),
        ):
            if not sd:
                yield key, ["income.stock_correlation"], f"{key} is 0"

    def payout_age(self) -> int:
        return max(self.annuity.payout_age or self.income.retirement_age, self.household.age)

    def purchase_ages(self) -> range:
        first, last = self.household.age, self.household.last_age
        return self.annuity.purchase_ages(first, last, self.income.retirement_age - 1)

    @model_validator(mode="after")
    def _ages_are_in_order(self) -> Self:
        first, last = self.household.age, self.household.last_age
        if not first < self.income.retirement_age <= last:
            raise ValueError(
                f"income.retirement_age={self.income.retirement_age} must be above "
                f"household.age={first} and at most household.last_age={last}"
            )
        self.purchase_ages()
        check_income_file(self.income.file, range(first, self.income.retirement_age))
        self.mortality.check(first, last)
        table = self.break_even
        if table.parameter and not all(first <= age <= last for age in table.ages):
            raise ValueError(f"break_even.ages={list(table.ages)} must lie from {first} to {last}")
        return self
