"""Parameters of `pooling`. The defaults are case A of Milevsky and Huang (2017)."""

from collections.abc import Mapping
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from lifesweep.inputs.section import Section
from lifesweep.inputs.units import COUNT, FRACTION, NUMBER, YEARLY, YEARS
from lifesweep.models import parameters as common
from lifesweep.models.pooling.deaths import check_yearly
from lifesweep.models.pooling.tontine import Schedule
from lifesweep.mortality.kinds import AnyMortality
from lifesweep.mortality.laws import Exponential, Law

MOST_LOADING = 1e4
# Beyond this, rounding begins to hide the one unit of money behind `marginal_value`.
_MOST_MONEY = 1e9
_LARGEST_POOL = 1_000_000
_MOST_AVERSION_IN_A_POOL = 100


class Preferences(Section):
    risk_aversion: Annotated[float, NUMBER] = Field(2.0, gt=0)
    """Relative risk aversion; 1 is log utility."""


class Market(Section):
    rate: Annotated[float, YEARLY] = Field(0.025, ge=-0.1, le=0.5)
    """Interest and time preference: continuous under a mortality law, else annual."""


class Household(Section):
    age: Annotated[int, YEARS] = Field(65, ge=0, le=119)
    """The retiree's age now."""
    last_age: Annotated[int | None, YEARS] = Field(None, ge=1, le=130)
    """Nobody lives longer. By default a table's end, or 120 under a model; a law has none."""
    wealth: Annotated[float, "money"] = Field(100.0, ge=0, le=_MOST_MONEY)
    """Liquid wealth, before any pension is paid."""
    pension: Annotated[float, "money a year"] = Field(0.0, ge=0, le=_MOST_MONEY)
    """Yearly income for life."""


class Annuity(Section):
    loading: Annotated[float, FRACTION] = Field(0.0, ge=-0.9, le=MOST_LOADING)
    """The mark-up on the fair price, as a fraction."""
    share: Annotated[float, FRACTION] = Field(1.0, ge=0, le=1)
    """The part of wealth that is annuitised in `pooling_value`, `break_even` and `profiles`."""
    pool: Annotated[int | None, COUNT] = Field(None, ge=1, le=_LARGEST_POOL)
    """The members of a tontine, bought in place of an insurer's annuity."""
    schedule: Schedule = "optimal"
    """A tontine's payouts: the best for this risk aversion, or in proportion to survival."""


class Parameters(common.Parameters):
    _meaningless: ClassVar[Mapping[str, str]] = dict.fromkeys(
        (
            *(
                f"preferences.{key}"
                for key in ("eis", "bequest", "bequest_weight", "bequest_threshold")
            ),
            *("household.hazard_scale", "household.stock_share"),
            *(f"annuity.{key}" for key in ("fund_share", "fee", "payout_age")),
            *("annuity.first_purchase_age", "annuity.last_purchase_age"),
            *("income.stock_correlation", "income.file"),
        ),
        "its closed forms are for one purchase, with CRRA utility, one riskless asset, no wages "
        "and no heirs. Use vilda or pla",
    )

    preferences: Preferences = Preferences()
    market: Market = Market()
    household: Household = Household()
    annuity: Annuity = Annuity()
    mortality: AnyMortality = Exponential()
    method: Literal["exact", "scaled_q"] = "exact"
    """`scaled_q` is the paper's approximation for life tables: q divided by risk aversion."""

    @model_validator(mode="after")
    def _has_a_solution(self) -> Self:
        household = self.household
        if household.wealth == household.pension == 0:
            raise ValueError(
                "household.wealth=0 with household.pension=0 leaves nothing to consume: make one "
                "of them positive"
            )
        if not isinstance(self.mortality, Law):
            check_yearly(self.mortality, household.age, household.last_age)
        elif household.last_age is not None:
            raise ValueError(
                f"household.last_age={household.last_age} does not apply to a mortality law, "
                "under which life has no limit: remove it, or choose a life table"
            )
        if isinstance(self.mortality, Exponential):
            self._check_convergence(self.mortality.force)
        if self.method == "scaled_q":
            self._check_approximation()
        self._check_tontine()
        return self

    def _check_convergence(self, hazard: float) -> None:
        if self.household.pension == 0:
            hazard /= max(1, self.preferences.risk_aversion)
        if self.market.rate + hazard <= 1e-9 * hazard:
            raise ValueError(
                f"market.rate={self.market.rate} makes lifetime spending infinitely costly under "
                f"exponential mortality: raise it above {-hazard:.6g}, or use mortality=gompertz"
            )

    def _check_tontine(self) -> None:
        annuity, aversion = self.annuity, self.preferences.risk_aversion
        if annuity.pool is None:
            # A search compares two contracts, and the schedule may be meant for the other.
            compared = "annuity.pool" in dict(self.break_even.benchmark)
            if annuity.schedule != "optimal" and not compared:
                raise ValueError(
                    f"annuity.schedule={annuity.schedule} describes a tontine: set annuity.pool or "
                    "break_even.benchmark.annuity.pool too, or remove it"
                )
            return
        if self.household.pension > 0 or 0 < annuity.share < 1:
            raise ValueError(
                f"annuity.pool={annuity.pool} is solved only for members who live on the tontine "
                "alone, since with other means they would save against its random payouts: set "
                "household.pension=0 and annuity.share=1"
            )
        if self.method != "exact":
            raise ValueError("method=scaled_q has no formula for a tontine: use method=exact")
        if aversion > _MOST_AVERSION_IN_A_POOL:
            raise ValueError(
                f"preferences.risk_aversion={aversion:g} is too high for a tontine: keep it at "
                f"{_MOST_AVERSION_IN_A_POOL} or less"
            )
        if annuity.schedule == "natural" and not self._natural_utility_is_finite():
            raise ValueError(
                f"annuity.schedule=natural has a utility of minus infinity at preferences."
                f"risk_aversion={aversion:g} and market.rate={self.market.rate:g} under this "
                "mortality law, as the last survivor's payout dwindles for ever: use a risk "
                "aversion below 2, annuity.schedule=optimal, or a life table"
            )

    def _natural_utility_is_finite(self) -> bool:
        """Its integrand ends as exp(-rate t) S(t)^(2 - risk_aversion)."""
        power, rate = 2 - self.preferences.risk_aversion, self.market.rate
        if isinstance(self.mortality, Exponential):
            return rate + power * self.mortality.force > 1e-9 * self.mortality.force
        return not isinstance(self.mortality, Law) or power > 0 or (power == 0 and rate > 0)

    def _check_approximation(self) -> None:
        if isinstance(self.mortality, Law):
            raise ValueError(
                "method=scaled_q approximates a life table: choose one, such as "
                "mortality=iam_1983, or use method=exact"
            )
        if self.household.pension > 0 or 0 < self.annuity.share < 1:
            raise ValueError(
                "method=scaled_q has no formula for wealth held beside a pension or an annuity: "
                "use method=exact, or household.pension=0 and annuity.share=1"
            )
