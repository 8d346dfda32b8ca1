"""What every kind of mortality offers."""

import math
from abc import abstractmethod
from collections.abc import Iterable
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from lifesweep.inputs.notices import Notice, is_heard, tell
from lifesweep.inputs.section import Section
from lifesweep.inputs.units import NUMBER, YEARS
from lifesweep.mortality.closing import Extension, closed_table
from lifesweep.mortality.process import MortalityProcess


class Kind(Section):
    trend_scale: Annotated[float, NUMBER] = Field(1.0, ge=-5, le=5)
    """Multiplies the drift, if there is one; 0 switches it off."""
    shock_scale: Annotated[float, NUMBER] = Field(1.0, ge=0, le=5)
    """Multiplies the shocks, if there are any; 0 switches them off."""
    multiplier: Annotated[float, NUMBER] = Field(1.0, ge=0.01, le=10)
    """Multiplies the force of mortality at every age: 0.8 is "80% of the table"."""
    close: Annotated[int | None, YEARS] = Field(None, ge=76, le=130)
    """Extends a life table or a fit to this age, by Kannisto's logistic law."""

    _has_every_age: ClassVar[bool] = False

    @model_validator(mode="after")
    def _has_ages_to_close(self) -> Self:
        if self.close is not None and self._has_every_age:
            raise ValueError(
                f"mortality.close={self.close} extends a life table or a Lee-Carter fit, but this "
                "kind of mortality is a formula for every age already. Remove it"
            )
        return self

    def _announce_closing(self) -> None:
        """Tell whoever composes the sweep which ages are not the source's own."""
        if self.close is not None and is_heard() and (added := self._extension()):
            tell(Notice(added.describe()))

    def check(self, first_age: int, last_age: int) -> None:
        """Raise ValueError unless these ages are covered. Cheap enough for a validator."""

    @abstractmethod
    def process(self, first_age: int, last_age: int) -> MortalityProcess:
        """The mortality of those who are `first_age` now, and live to `last_age` at most."""

    def _extension(self) -> Extension | None:
        """What `close` adds, if it is set."""
        return None

    def _multiplied(self, q: Iterable[float]) -> tuple[float, ...]:
        """These chances of death, with their force multiplied."""
        if self.multiplier == 1:
            return tuple(q)
        return tuple(x if x == 1 else -math.expm1(self.multiplier * math.log1p(-x)) for x in q)

    def _adjusted(self, first_age: int, q: tuple[float, ...]) -> tuple[float, ...]:
        """A table of q, closed and then multiplied."""
        return self._multiplied(q if self.close is None else closed_table(first_age, q, self.close))


def require_ages(source: str, covered: tuple[int, int], first_age: int, last_age: int) -> None:
    youngest, oldest = covered
    if youngest <= first_age and last_age <= oldest:
        return
    remedies = []
    if not youngest <= first_age <= oldest:
        remedies.append(f"household.age from {youngest} to {oldest}")
    if last_age > max(oldest, first_age):
        remedies.append(f"household.last_age to {oldest} or less")
    closing = (
        f"extend the ages with mortality.close={last_age}, " if last_age > oldest >= 75 else ""
    )
    raise ValueError(
        f"{source} covers the ages {youngest} to {oldest}, but the household needs {first_age} to "
        f"{last_age}, and missing ages are never filled in. Set {' and '.join(remedies)}, "
        f"{closing}or choose other mortality"
    )
