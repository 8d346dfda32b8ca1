"""A plain life table, from a file that needs no options and has no missing cell."""

import math
from pathlib import Path

from lifesweep.errors import InputError
from lifesweep.mortality.readers.files import read_mortality
from lifesweep.mortality.readers.observed import Table
from lifesweep.mortality.readers.options import Options

__all__ = ["Table", "read_age_q"]


def read_age_q(path: Path) -> Table:
    table = read_mortality([path], Options(spelling=None)).table()
    for age, q in enumerate(table.q, table.first_age):
        if math.isnan(q):
            raise InputError(f"{path}: q is missing at age {age}. Give it, or end the table there.")
    return table
