"""The men's rates and trend of a table such as DAV 2004 R, on which an annuity can be priced.

q(age, year) = q_male(age) exp(-trend_male(age) (year - 1999))
"""

from pathlib import Path
from typing import NamedTuple

from lifesweep.errors import InputError
from lifesweep.mortality.readers.age_q import PLAIN, whole_table
from lifesweep.mortality.readers.files import read_all, read_mortality
from lifesweep.mortality.readers.observed import Observed, Table

COLUMNS = ("age", "q_male", "trend_male")


class TrendTable(NamedTuple):
    data: Observed

    def period(self, year: int) -> Table:
        return whole_table(self.data, year=year)

    def cohort(self, birth_year: int) -> Table:
        return whole_table(self.data, cohort=birth_year)


def is_dav(path: Path) -> bool:
    """Whether the file has the columns that `read_dav` needs."""
    return set(COLUMNS[1:]) <= {x.lower() for each in read_all([path])[0] for x in each.names}


def read_dav(path: Path) -> TrendTable:
    data = read_mortality([path], PLAIN._replace(column=COLUMNS[1], unit="fraction"))
    if data.trend is None:
        raise InputError(
            f"{path} must have the columns {', '.join(COLUMNS)} and then one row for each age."
        )
    return TrendTable(data)
