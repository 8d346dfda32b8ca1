"""A plain life table, from a file that needs no options and has no missing cell."""

import math
from pathlib import Path

from lifesweep.errors import InputError
from lifesweep.mortality.readers.files import read_mortality
from lifesweep.mortality.readers.observed import Observed, Table
from lifesweep.mortality.readers.options import Options

__all__ = ["PLAIN", "Table", "read_age_q", "whole_table"]

PLAIN = Options(spelling=None)


def read_age_q(path: Path) -> Table:
    return whole_table(read_mortality([path], PLAIN))


def whole_table(data: Observed, year: int | None = None, cohort: int | None = None) -> Table:
    table = data.table(year, cohort)
    for age, q in enumerate(table.q, table.first_age):
        if math.isnan(q):
            raise InputError(
                f"{data.source}: q must be a probability at age {age}, and is missing. Give it, or "
                "end the table there."
            )
    return table
