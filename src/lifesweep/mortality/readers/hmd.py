"""Death rates by single age and year, as the Human Mortality Database publishes them (Mx_1x1)."""

import re
from pathlib import Path

import numpy as np

from lifesweep.errors import InputError
from lifesweep.mortality.rates import Rates
from lifesweep.text import read_text

_COLUMNS = ["year", "age", "female", "male", "total"]
_ROW = re.compile(r"\s*([0-9]{4})\s+([0-9]{1,3})\+?" + r"\s+(\.|[0-9]+\.?[0-9]*)" * 3 + r"\s*")


def read_hmd_rates(path: Path, sex: str) -> Rates:
    """The open age group, 110+, is read as the age 110."""
    if sex not in _COLUMNS[2:]:
        raise InputError(f"sex={sex} is not a choice. Choose from: {', '.join(_COLUMNS[2:])}.")
    lines = read_text(path).split("\n")
    header = next((n for n, line in enumerate(lines) if line.lower().split() == _COLUMNS), None)
    # Files of deaths and of exposures have the same columns, so only the title tells them apart.
    if header is None or "death rates (period" not in " ".join(lines[:header]).lower():
        raise InputError(f"{path} is not an HMD file of period death rates. Give its Mx_1x1.txt.")
    cells: dict[tuple[int, int], float] = {}
    for number, line in enumerate(lines[header + 1 :], header + 2):
        if not line.strip():
            continue
        if not (row := _ROW.fullmatch(line)):
            raise InputError(f"{path}, line {number}: write one year, one age and three rates.")
        year, age, rate = int(row[1]), int(row[2]), row[_COLUMNS.index(sex) + 1]
        if (age, year) in cells:
            raise InputError(f"{path}, line {number}: age {age} in {year} is repeated. Keep one.")
        cells[age, year] = np.nan if rate == "." else float(rate)
    if not cells:
        raise InputError(f"{path} holds no rates. Check that it is complete.")
    ages, years = (range(min(axis), max(axis) + 1) for axis in zip(*cells, strict=True))
    return Rates(ages, years, np.array([[cells.get((x, t), np.nan) for t in years] for x in ages]))
