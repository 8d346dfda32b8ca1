"""A life table as a CSV file with the columns age and q."""

import csv
import re
from pathlib import Path
from typing import NamedTuple

from lifesweep.errors import InputError
from lifesweep.text import read_text

_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


class Table(NamedTuple):
    first_age: int
    q: tuple[float, ...]


def read_age_q(path: Path) -> Table:
    rows = [(number, cells) for number, cells in _rows(path) if any(cells)]
    if len(rows) < 2 or [cell.lower() for cell in rows[0][1]] != ["age", "q"]:
        raise InputError(f"{path} must have the header age,q and then one row for each age.")
    ages: list[int] = []
    q = []
    for number, cells in rows[1:]:
        place = f"{path}, line {number}"
        if len(cells) != 2 or not re.fullmatch("[0-9]{1,3}", cells[0]):
            raise InputError(f"{place}: write a whole age and its q, such as 65,0.0128.")
        if not _NUMBER.fullmatch(cells[1]) or float(cells[1]) > 1:
            raise InputError(f"{place}: q={cells[1]!r} must be a probability from 0 to 1.")
        if ages and int(cells[0]) != ages[-1] + 1:
            raise InputError(f"{place}: age {cells[0]} follows {ages[-1]}. Give every age in turn.")
        ages.append(int(cells[0]))
        q.append(float(cells[1]))
    return Table(ages[0], tuple(q))


def _rows(path: Path) -> list[tuple[int, list[str]]]:
    try:
        rows = list(csv.reader(read_text(path).split("\n")))
    except csv.Error as error:
        raise InputError(f"{path} is not a CSV file ({error}). Save it as one.") from None
    return [(number, [cell.strip() for cell in row]) for number, row in enumerate(rows, 1)]
