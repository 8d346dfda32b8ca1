"""What a user can say to settle an ambiguous file."""

from typing import Literal, NamedTuple

from lifesweep.errors import InputError

Sex = Literal["male", "female", "total"]
Measure = Literal["q", "m", "l"]
Unit = Literal["fraction", "percent", "per_mille", "per_10000", "per_100000"]
Decimal = Literal["point", "comma"]
Dating = Literal["calendar", "birth"]

PER = {"fraction": 1, "percent": 100, "per_mille": 1000, "per_10000": 10**4, "per_100000": 10**5}


class Doubt(InputError):
    """A sound file that can be read in several ways. The message names the option to settle it."""


class Options(NamedTuple):
    sex: str | None = None
    measure: str | None = None
    unit: str | None = None
    decimal: str | None = None
    column: str | None = None
    sheet: str | None = None
    spelling: str | None = "mortality.{}={}"  # of an option in messages; None if there are none
    dating: str | None = None

    def say(self, name: str, *values: object) -> str:
        """An option with each of these values, as the user would type it."""
        if self.spelling is None:
            return "a file with just the columns age and q, in fractions"
        return " or ".join(self.spelling.format(name, value) for value in values)
