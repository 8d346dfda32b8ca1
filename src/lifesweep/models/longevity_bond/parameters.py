"""Parameters of `longevity_bond`. The defaults are the calibration of Cocco and Gomes (2012)."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from lifesweep.inputs.section import Section
from lifesweep.inputs.units import FRACTION, NUMBER, YEARLY, YEARS
from lifesweep.models.household import preferences as shared
from lifesweep.models.household import resolution
from lifesweep.models.household.bellman import BellmanParameters, Lifespan
from lifesweep.models.household.income_file import check_income_file
from lifesweep.models.household.rules import ANNUITY_KEYS
from lifesweep.mortality.kinds import AnyMortality
from lifesweep.mortality.lee_carter import LeeCarter


class Preferences(shared.Preferences):
    risk_aversion: float = Field(3.0, gt=0)
    """Relative risk aversion; 1 is log utility."""
    discount: float = Field(0.98, gt=0, le=1.1)
    """The yearly discount factor."""
    leisure_weight: Annotated[float, NUMBER] = Field(0.9, ge=0, le=5)
    """The power of leisure that multiplies consumption."""
    work_leisure: Annotated[float, NUMBER] = Field(2 / 3, gt=0, le=1)
    """Leisure at work; it is 1 in retirement."""
    bequest: Literal["none", "joy_of_giving", "altruistic"] = "none"  # type: ignore[assignment]
    """`joy_of_giving` values the estate as a year's consumption, `altruistic` as a child does."""
    bequest_weight: float = Field(1.0, gt=0, le=1000)
    """Multiplies the utility of either bequest."""


class Household(Lifespan):
    age: int = Field(30, ge=0, le=119)
    last_age: int = Field(110, ge=1, le=130)
    """Nobody lives longer."""
    wealth: Annotated[float, "dollars"] = Field(0.0, ge=0)
    """In dollars, before the first year's income."""


class Income(Section):
    scale: Annotated[float, NUMBER] = Field(1.0, gt=0)
    """Multiplies all income."""
    profile: Annotated[tuple[float, float, float, float], "log income"] = (
        0.530339,
        0.16818,
        -0.0323371,
        0.0019704,
    )
    """Log income, in thousands of 1992 dollars: on 1, age, age^2 / 10 and age^3 / 100."""
    file: Path | None = None
    """A CSV or spreadsheet of `age` and `income`, in any currency, for the profile's shape."""
    flat_from: Annotated[int | None, YEARS] = Field(None, ge=0, le=129)
    """The age from which that profile is held level. The default one turns up after 67."""
    shocks: Literal["as_printed", "as_variances"] = "as_printed"
    """Whether the paper's 0.01065 and 0.0738 are standard deviations or variances."""
    permanent_sd: Annotated[float | None, YEARLY] = Field(None, ge=0, le=0.5)
    """Replaces the value that `income.shocks` gives."""
    transitory_sd: Annotated[float | None, YEARLY] = Field(None, ge=0, le=0.75)
    """Replaces the value that `income.shocks` gives."""
    longevity_correlation: Annotated[float, NUMBER] = Field(0.0, ge=-1, le=1)
    """Of the permanent income shock with a surprise fall in mortality."""
    replacement: Annotated[float, FRACTION] = Field(0.68212, gt=0, le=2)
    """The pension, as a fraction of the last permanent income."""
    benefits: Literal["fixed", "stochastic"] = "fixed"
    """`stochastic` cuts the pension when annuities are dearer than on trend, and conversely."""
    earliest_retirement: Annotated[int, YEARS] = Field(65, ge=0, le=129)
    """The first age that can be the last working year."""
    latest_retirement: Annotated[int, YEARS] = Field(70, ge=0, le=129)
    """The last working year, at the latest."""


class Market(Section):
    rate: Annotated[float, YEARLY] = Field(0.015, ge=-0.05, le=0.2)
    """The riskless net return."""


class Bond(Section):
    available: bool = True
    """Whether the bond can be held."""
    volatility: Annotated[float, YEARLY] = Field(0.03, ge=0, le=0.15)
    """The standard deviation of the return. It is normal, so more could lose the whole stake."""
    premium: Annotated[float, YEARLY] = Field(0.0, ge=-0.05, le=0.05)
    """The mean return above the riskless rate, as a fraction."""


class Welfare(Section):
    """How a gain in utility is turned into dollars."""

    discounting: Literal["survival", "riskless"] = "survival"
    """`riskless` sums the gain in consumption to the last age, with no weights for survival."""
    leisure: Literal["full", "actual"] = "full"
    """What goes with the constant consumption: `actual` is the leisure of a life with no bond."""


class Numerics(resolution.Numerics):
    mortality_points: int | None = Field(None, ge=5, le=201)
    """Nodes for the first mortality factor."""


class Parameters(BellmanParameters):
    _meaningless: ClassVar[Mapping[str, str]] = {
        **dict.fromkeys(ANNUITY_KEYS, "no annuity is on sale"),
        "household.stock_share": "there are no stocks, only a riskless asset and the bond",
        "income.stock_correlation": "there are no stocks. See income.longevity_correlation",
    }

    preferences: Preferences = Preferences()
    household: Household = Household()
    income: Income = Income()
    market: Market = Market()
    bond: Bond = Bond()
    welfare: Welfare = Welfare()
    mortality: AnyMortality = LeeCarter()
    numerics: Numerics = Numerics()

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        first, last = self.household.age, self.household.last_age
        earliest, latest = self.income.earliest_retirement, self.income.latest_retirement
        if not first <= earliest <= latest < last:
            raise ValueError(
                f"income.earliest_retirement={earliest} and income.latest_retirement={latest} "
                f"must be in order, from household.age={first} to below household.last_age={last}"
            )
        if self.numerics.holding_points:
            raise ValueError("numerics.holding_points is for models with an annuity: remove it")
        if self.preferences.bequest == "altruistic" and self.preferences.bequest_threshold:
            raise ValueError(
                "preferences.bequest_threshold is for joy_of_giving. Under altruism the child's "
                "own income plays its part: remove it"
            )
        level = max(min(latest, self.income.flat_from or latest), first)
        check_income_file(self.income.file, range(first, level + 1))
        self.mortality.check(first, last)
        return self
