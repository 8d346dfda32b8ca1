"""A life table, period or cohort: the household faces each q as it stands, with no trend."""

from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from lifesweep.mortality import shipped
from lifesweep.mortality.kind import Kind, require_ages
from lifesweep.mortality.laws import without_factors
from lifesweep.mortality.process import Array, MortalityProcess
from lifesweep.mortality.readers.age_q import Table, read_age_q


class LifeTable(Kind):
    """Without `q` or `file`, the 1983 Individual Annuity Mortality Basic table."""

    kind: Literal["life_table"] = "life_table"
    sex: shipped.Sex = "male"
    """Picks the column of the shipped table."""
    first_age: int | None = Field(None, ge=0, le=130)
    """The age of the first entry of a list by age."""
    q: tuple[Annotated[float, Field(ge=0, le=1)], ...] | None = Field(None, min_length=1)
    """By age, the chance of dying within the year."""
    file: Path | None = None
    """A CSV file with the columns age and q."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.file is not None and (self.q is not None or self.first_age is not None):
            raise ValueError("give mortality.file, or mortality.first_age and .q, but not both")
        if (self.q is None) != (self.first_age is None):
            raise ValueError("mortality.q and mortality.first_age go together: give both")
        if self.sex != "male" and (self.file is not None or self.q is not None):
            raise ValueError(
                f"mortality.sex={self.sex} would do nothing, since your own table has one column. "
                "Remove it, and give the table of that sex"
            )
        return self

    def check(self, first_age: int, last_age: int) -> None:
        start, q = self._table()
        # Nobody reaches the ages after a q of 1.
        length = q.index(1) + 1 if 1 in q else len(q)
        source = "the life table" if self.file is None else f"mortality.file={self.file}"
        require_ages(source, (start, start + length - 1), first_age, last_age)

    def death_probabilities(self, first_age: int) -> Array:
        """q from this age to the table's end. Unless the last is 1, some outlive the table."""
        self.check(first_age, first_age)
        start, q = self._table()
        return np.array(q[first_age - start : q.index(1) + 1 if 1 in q else None])

    def process(self, first_age: int, last_age: int) -> MortalityProcess:
        self.check(first_age, last_age)
        q = self.death_probabilities(first_age)[: last_age - first_age + 1]
        with np.errstate(divide="ignore"):
            return without_factors(first_age, -np.log1p(-q))

    def _table(self) -> Table:
        if self.file is not None:
            return _read(self.file, _version(self.file))
        if self.q is not None and self.first_age is not None:
            return Table(self.first_age, self.q)
        table = shipped.columns("iam1983_basic")
        return Table(int(table["age"][0]), table[f"q_{self.sex}"])


def _version(path: Path) -> tuple[int, ...]:
    """Changes when the file is edited, as it may be between two runs in one notebook."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@lru_cache(maxsize=1024)
def _read(path: Path, version: tuple[int, ...]) -> Table:
    return read_age_q(path)
