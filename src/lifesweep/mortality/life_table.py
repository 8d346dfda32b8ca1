"""A life table, period or cohort: the household faces each q as it stands, with no trend."""

import math
from contextlib import suppress
from functools import lru_cache
from itertools import takewhile
from pathlib import Path
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from lifesweep.inputs.notices import is_heard, tell
from lifesweep.inputs.units import DATE, NUMBER, YEARS
from lifesweep.mortality import shipped
from lifesweep.mortality.closing import Extension, table_extension
from lifesweep.mortality.kind import Kind, require_ages
from lifesweep.mortality.laws import without_factors
from lifesweep.mortality.process import Array, MortalityProcess
from lifesweep.mortality.readers.account import sweep_account
from lifesweep.mortality.readers.files import read_mortality
from lifesweep.mortality.readers.observed import Observed, Table
from lifesweep.mortality.readers.options import Dating, Decimal, Measure, Options, Sex, Unit

_FILE_KEYS = (
    "exposures",
    "year",
    "cohort",
    "measure",
    "unit",
    "decimal",
    "column",
    "sheet",
    "dating",
)


class LifeTable(Kind):
    """Without `q` or `file`, the 1983 Individual Annuity Mortality Basic table."""

    kind: Literal["life_table"] = "life_table"
    sex: Sex | None = None
    """Picks among a file's rates, or the shipped table's, which are male if it is unset."""
    first_age: Annotated[int | None, YEARS] = Field(None, ge=0, le=130)
    """The age of the first entry of a list by age."""
    q: Annotated[tuple[Annotated[float, Field(ge=0, le=1)], ...] | None, "probability"] = Field(
        None, min_length=1
    )
    """By age, the chance of dying within the year."""
    file: Path | None = None
    """A table of your own or a publisher's, as text, a workbook or XTbML."""
    exposures: Path | None = None
    """The exposures, if `file` holds deaths."""
    year: Annotated[int | None, DATE] = Field(None, ge=1000, le=2999)
    """The calendar year to take from the file, as a period table."""
    cohort: Annotated[int | None, DATE] = Field(None, ge=1000, le=2999)
    """The year of birth to follow through the file's years, as a cohort table."""
    measure: Measure | None = None
    """What the file holds: death probabilities q, central rates m or survivors l."""
    unit: Unit | None = None
    """The unit of the file's rates, if they are not fractions and it does not say."""
    decimal: Decimal | None = None
    """The file's decimal mark, if 1,234 or 1.234 is in doubt."""
    column: Annotated[int | str | None, NUMBER] = None
    """The name or number of the file's column of rates."""
    sheet: Annotated[int | str | None, NUMBER] = None
    """The name of a workbook's sheet, or the number of a table in the file."""
    dating: Dating | None = None
    """Whether the file's years are calendar years or years of birth, if it does not say."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.file is not None and (self.q is not None or self.first_age is not None):
            raise ValueError("give mortality.file, or mortality.first_age and .q, but not both")
        if (self.q is None) != (self.first_age is None):
            raise ValueError("mortality.q and mortality.first_age go together: give both")
        if self.file is not None:
            if is_heard():  # even if the model itself reads the table only when it solves
                with suppress(ValueError):
                    self._as_given()
            return self
        for key in _FILE_KEYS:
            if getattr(self, key) is not None:
                raise ValueError(f"mortality.{key} describes a file: set mortality.file too")
        if self.sex is not None and self.q is not None:
            raise ValueError(_idle_sex(self.sex, "your own table"))
        if self.sex == "total":
            raise ValueError("the shipped table has no total: set mortality.sex to male or female")
        return self

    def check(self, first_age: int, last_age: int) -> None:
        start, q = self._table()
        # Nobody reaches the ages after a q of 1.
        length = q.index(1) + 1 if 1 in q else len(q)
        source = "the life table" if self.file is None else f"mortality.file={self.file}"
        require_ages(source, (start, start + length - 1), first_age, last_age)
        self._announce_closing()
        for age in range(first_age, last_age + 1):
            if math.isnan(q[age - start]):
                raise ValueError(
                    f"{source} has a missing or zero rate at age {age}, which is never filled in. "
                    f"Set household.last_age below {age} or household.age above it, or smooth the "
                    "rates with `lifesweep fit`"
                )

    def death_probabilities(self, first_age: int) -> Array:
        """q from this age to the table's end or its next missing rate.

        Unless the last is 1, some outlive the table.
        """
        self.check(first_age, first_age)
        start, q = self._table()
        later = q[first_age - start : q.index(1) + 1 if 1 in q else None]
        return np.array(list(takewhile(math.isfinite, later)))

    def process(self, first_age: int, last_age: int) -> MortalityProcess:
        self.check(first_age, last_age)
        q = self.death_probabilities(first_age)[: last_age - first_age + 1]
        with np.errstate(divide="ignore"):
            return without_factors(first_age, -np.log1p(-q))

    def _extension(self) -> Extension | None:
        return None if self.close is None else table_extension(*self._as_given(), self.close)

    def _table(self) -> Table:
        start, q = self._as_given()
        return Table(start, self._adjusted(start, q))

    def _as_given(self) -> Table:
        if self.file is not None:
            paths = (self.file,) if self.exposures is None else (self.file, self.exposures)
            column, sheet = (None if x is None else str(x) for x in (self.column, self.sheet))
            options = Options(self.sex, self.measure, self.unit, self.decimal, column, sheet)
            options = options._replace(dating=self.dating)
            observed = _read(paths, options, tuple(map(_version, paths)))
            if is_heard():
                tell(*sweep_account(observed, self.year, self.cohort))
            return _select(observed, self.year, self.cohort)
        if self.q is not None and self.first_age is not None:
            return Table(self.first_age, self.q)
        table = shipped.columns("iam1983_basic")
        return Table(int(table["age"][0]), table[f"q_{self.sex or 'male'}"])


def _version(path: Path) -> tuple[int, ...]:
    """Changes when the file is edited, as it may be between two runs in one notebook."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _idle_sex(sex: str, source: str) -> str:
    return (
        f"mortality.sex={sex} would do nothing, since {source} names no sex. Remove it, and give "
        "the table of that sex"
    )


@lru_cache(maxsize=64)
def _read(paths: tuple[Path, ...], options: Options, versions: object) -> Observed:
    observed = read_mortality(paths, options)
    if options.sex is not None and observed.sex is None:
        raise ValueError(_idle_sex(options.sex, observed.source))
    return observed


@lru_cache(maxsize=1024)
def _select(observed: Observed, year: int | None, cohort: int | None) -> Table:
    """Zeros count as missing where they mean that too few were seen, or that a cell was blank."""
    start, q = observed.table(year, cohort)
    kept, highest = [], 0.0
    for value in q:
        doubtful = value == 0 and (observed.measure == "m" or highest > 0)
        kept.append(math.nan if doubtful else value)
        highest = max(highest, value)
    return Table(start, tuple(kept))
