"""The insurer's cautious life table, on which the annuity is priced."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from lifesweep.errors import InputError
from lifesweep.inputs.notices import Notice, tell
from lifesweep.inputs.text import read_bytes
from lifesweep.mortality.readers.account import sweep_account
from lifesweep.mortality.readers.age_q import PLAIN, Table, whole_table
from lifesweep.mortality.readers.dav import COLUMNS, is_dav, read_dav
from lifesweep.mortality.readers.files import read_mortality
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
    if year is not None and (file is None or not _has_trend(file, read_bytes(file))):
        raise InputError(
            f"annuity.table_year={year} needs the trend of the real DAV 2004 R table, which is not "
            f"shipped: set annuity.table to a CSV file with the columns {', '.join(COLUMNS)}"
        )
    (start, q), notices = (_FITTED, ()) if file is None else _read(file, year, read_bytes(file))
    tell(*notices)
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
def _has_trend(file: Path, contents: bytes) -> bool:
    """The contents are part of the key, since a file may be edited between two runs."""
    return is_dav(file)


@lru_cache(maxsize=64)
def _read(file: Path, year: int | None, contents: bytes) -> tuple[Table, tuple[Notice, ...]]:
    has_trend = _has_trend(file, contents)
    data = read_dav(file).data if has_trend else read_mortality([file], PLAIN)
    cohort = BIRTH_YEAR if has_trend and year is None else None
    return whole_table(data, year, cohort), sweep_account(data, year, cohort)
