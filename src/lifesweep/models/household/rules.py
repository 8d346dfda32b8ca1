"""Rules of thumb that take a choice from the household: a stock share by age, and when to buy."""

import itertools
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from lifesweep.inputs.section import Section
from lifesweep.inputs.units import FRACTION, YEARLY, YEARS


def _checked(rule: Any) -> Any:
    """Left to itself, the union would complain once for each of its members."""
    if rule is None:
        return None
    path = rule if isinstance(rule, list | tuple) else [(0, rule)]
    try:
        ages, shares = np.array(path, dtype=float).T
        if ages.ndim != 1:
            raise ValueError
    except (TypeError, ValueError):
        raise ValueError(
            "give a share, such as 0.6, or pairs of age and share, such as [[20,0.8],[100,0]]"
        ) from None
    if not ((shares >= 0) & (shares <= 1)).all():
        raise ValueError("a share is a fraction from 0 to 1")
    if not np.isfinite(ages).all() or any(a >= b for a, b in itertools.pairwise(ages)):
        raise ValueError("the ages must rise from one pair to the next")
    return rule


ShareRule = Annotated[
    Annotated[float, Field(ge=0, le=1)] | tuple[tuple[float, float], ...] | None,
    BeforeValidator(_checked),
    FRACTION,
]


def share_at(rule: ShareRule, age: int) -> float | None:
    """None if the share is chosen. A path is straight between its ages, and flat beyond them."""
    return float(np.interp(age, *np.transpose(rule))) if isinstance(rule, tuple) else rule


def largest_share(*rules: ShareRule) -> float:
    paths = (rule if isinstance(rule, tuple) else ((0, rule or 0.0),) for rule in rules)
    return max(share for path in paths for _, share in path)


class Timing(Section):
    """The keys that every annuity has."""

    payout_age: Annotated[int | None, YEARS] = Field(None, ge=1, le=130)
    """The age of the first payout; by default the retirement age. 85 makes longevity insurance."""
    first_purchase_age: Annotated[int | None, YEARS] = Field(None, ge=0, le=129)
    """By default the first age."""
    last_purchase_age: Annotated[int | None, YEARS] = Field(None, ge=0, le=129)
    """By default the year before the first payout. What is bought later pays from the next year."""
    fee: Annotated[float, YEARLY] = Field(0.0, ge=0, le=0.1)
    """Each year the fund's return is multiplied by 1 - fee. The price does not change."""

    def purchase_ages(self, first: int, last: int, default_end: int) -> range:
        """Within a life from `first` to `last`. Raises ValueError if the ages make no sense."""
        if (self.payout_age or 0) > last:
            raise ValueError(
                f"annuity.payout_age={self.payout_age} is beyond household.last_age={last}, so "
                "nothing would ever be paid: lower it"
            )
        if (self.last_purchase_age or 0) >= last:
            raise ValueError(
                f"annuity.last_purchase_age={self.last_purchase_age} must be below "
                f"household.last_age={last}, since what is bought pays from the next year"
            )
        start, end = max(self.first_purchase_age or 0, first), self.last_purchase_age
        if end is None:
            end = default_end if self.payout_age is None else self.payout_age - 1
        if end < start:
            raise ValueError(
                f"annuity.last_purchase_age, by default the year before the first payout, is {end}"
                f", but purchases start at {start}: raise it, or lower annuity.first_purchase_age"
            )
        return range(start, end + 1)


ANNUITY_KEYS = tuple(f"annuity.{name}" for name in (*Timing.model_fields, "fund_share"))
