"""The insurer's cautious life table, on which the annuity is priced."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from lifesweep.errors import InputError
from lifesweep.inputs.text import read_text
from lifesweep.mortality.readers.age_q import Table, read_age_q
from lifesweep.mortality.readers.dav import COLUMNS, is_dav, read_dav
from lifesweep.numerics.quadrature import Array

BIRTH_YEAR = 1948  # aged 65 in 2013

# Our fit to DAV 2004 R (male, aggregate, first order) for that cohort: log q is a polynomial in
# the age, scaled to run from -1 to 1.
_FITTED_AGES = range(65, 100)
_COEFFICIENTS = (-3.52655, 2.16010, 0.35489, -1.03013, -0.34611, 0.46544)
_LOG_Q = np.polynomial.polynomial.polyval(np.linspace(-1, 1, len(_FITTED_AGES)), _COEFFICIENTS)
_FITTED = Table(_FITTED_AGES[0], tuple(np.exp(_LOG_Q).tolist()))


def pricing_table(file: Path | None, year: int | None, first_age: int, last_age: int) -> Array:
    """q from the first age to the last but one. Raises InputError unless all are covered."""
    if year is not None and (file is None or not is_dav(file)):
        raise InputError(
            f"annuity.table_year={year} needs the trend of the real DAV 2004 R table, which is not "
            f"shipped: set annuity.table to a CSV file with the columns {', '.join(COLUMNS)}"
        )
    start, q = _FITTED if file is None else _read(file, year, read_text(file))
    source = "the shipped pricing table" if file is None else f"annuity.table={file}"
    if first_age < start or last_age > start + len(q):
        raise InputError(
            f"{source} covers the ages {start} to {start + len(q) - 1}, but prices need "
            f"{first_age} to {last_age - 1}: change household.age or household.last_age, or set "
            "annuity.table to a longer table"
        )
    needed = q[first_age - start : last_age - start]
    if max(needed) >= 1:
        raise InputError(
            f"{source} lets nobody outlive the age {first_age + int(np.argmax(needed))}: set "
            "household.last_age to that or less"
        )
    return np.array(needed)


@lru_cache(maxsize=64)
def _read(file: Path, year: int | None, contents: str) -> Table:
    """The contents are part of the key, since a file may be edited between two runs."""
    if is_dav(file):
        table = read_dav(file)
        return table.cohort(BIRTH_YEAR) if year is None else table.period(year)
    return read_age_q(file)
