"""One column of numbers, with either decimal mark and with or without grouped thousands."""

import math
import re

from lifesweep.errors import InputError
from lifesweep.mortality.readers.options import Doubt, Options
from lifesweep.mortality.readers.sheet import Row, Sheet

_DASHES = {"-", "\u2013", "\u2014", "/", ":", ".", "..", "..."}
MISSING = {"", *_DASHES, "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"}
_SIGNS = {"%": 100, "‰": 1000}
_FORMS = {
    name: re.compile(
        rf"\+?(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}([{group}' ][0-9]{{3}})+)"
        rf"([{mark}](?P<part>[0-9]*))?(?P<power>[eE][-+]?[0-9]{{1,3}})?"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}


def read_numbers(
    sheet: Sheet, rows: list[Row], column: int, options: Options, per: int, small: bool
) -> list[float]:
    """Each cell divided by `per`, or NaN if it is missing. `small` numbers stay below 1000."""
    cells = [_readings(sheet, row, column, per) for row in rows]
    # 1,234 can be read in two ways, but a cell such as 0,5 in the same column tells which.
    marks = {next(iter(each)) for each in cells if len(each) == 1}
    mark = options.decimal or (marks.pop() if len(marks) == 1 else None)
    numbers = []
    for row, each in zip(rows, cells, strict=True):
        if mark in each:
            numbers.append(each[mark])
        elif options.decimal:
            raise InputError(
                f"{sheet.place(row)}: {row.at(column)!r} does not agree with "
                f"{options.say('decimal', mark)}. Correct one of the two."
            )
        elif small or len(set(each.values())) == 1:
            numbers.append(min(each.values()))
        else:
            raise Doubt(
                f"{sheet.place(row)}: {row.at(column)!r} may have decimals or thousands. Name the "
                f"decimal mark with {options.say('decimal', 'point', 'comma')}."
            )
    return numbers


def _readings(sheet: Sheet, row: Row, column: int, per: int) -> dict[str, float]:
    if not (found := readings(row.at(column), per)):
        raise InputError(
            f"{sheet.place(row)}: {row.at(column)[:40]!r} is not a number of 0 or more. Correct it."
        )
    return found


def readings(cell: str, per: int = 1) -> dict[str, float]:
    """Its value under each decimal mark that makes sense of it; NaN if it is missing."""
    if cell.lower() in MISSING:
        return dict.fromkeys(_FORMS, math.nan)
    if cell[-1] in _SIGNS:
        cell, per = cell[:-1].rstrip(), _SIGNS[cell[-1]]
    found = {}
    for mark, form in _FORMS.items():
        if (parts := form.fullmatch(cell)) and (parts["whole"] or parts["part"]):
            digits = f"{re.sub('[^0-9]', '', parts['whole'])}.{parts['part'] or 0}"
            # Moving the exponent rounds once, so 1.23 per mille is exactly 0.00123.
            power = int((parts["power"] or "e0")[1:]) - round(math.log10(per))
            found[mark] = float(f"{digits}e{power}")
    return {} if math.inf in found.values() else found
