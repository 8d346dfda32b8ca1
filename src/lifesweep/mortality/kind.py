"""What every kind of mortality offers."""

from abc import abstractmethod

from pydantic import Field

from lifesweep.inputs.section import Section
from lifesweep.mortality.process import MortalityProcess


class Kind(Section):
    trend_scale: float = Field(1.0, ge=-5, le=5)
    """Multiplies the drift, if there is one; 0 switches it off."""
    shock_scale: float = Field(1.0, ge=0, le=5)
    """Multiplies the shocks, if there are any; 0 switches them off."""

    def check(self, first_age: int, last_age: int) -> None:
        """Raise ValueError unless these ages are covered. Cheap enough for a validator."""

    @abstractmethod
    def process(self, first_age: int, last_age: int) -> MortalityProcess:
        """The mortality of those who are `first_age` now, and live to `last_age` at most."""


def require_ages(source: str, covered: tuple[int, int], first_age: int, last_age: int) -> None:
    youngest, oldest = covered
    if youngest <= first_age and last_age <= oldest:
        return
    remedies = []
    if not youngest <= first_age <= oldest:
        remedies.append(f"household.age from {youngest} to {oldest}")
    if last_age > max(oldest, first_age):
        remedies.append(f"household.last_age to {oldest} or less")
    raise ValueError(
        f"{source} covers the ages {youngest} to {oldest}, but the household needs {first_age} to "
        f"{last_age}, and missing ages are never filled in. Set {' and '.join(remedies)}, or "
        "choose other mortality"
    )
