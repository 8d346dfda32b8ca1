"""A file as rows of text cells, whatever separates them."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lifesweep.errors import InputError
from lifesweep.mortality.readers.axes import parse_age
from lifesweep.mortality.readers.words import is_number

SPACES = " "
_SEPARATORS = ("\t", ";", ",", "|", SPACES)
TOP = 1000  # lines within which a table must start
_AROUND_MONEY = "$£€¥\ufffd-() "
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\xad")) | _FULL_WIDTH


class Row(NamedTuple):
    line: int
    cells: list[str]

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Sheet(NamedTuple):
    path: Path
    rows: list[Row]  # none is empty
    separator: str = ""  # of a text file's cells
    name: str = ""  # in a workbook; an XTbML table's number

    @property
    def by_spaces(self) -> bool:
        """Then an empty cell leaves no trace, and shifts the rest."""
        return self.separator == SPACES

    def place(self, row: Row) -> str:
        where = f"{self.path}, sheet {self.name!r}" if self.name else self.path
        return f"{where}, line {row.line}" if row.line else str(self.path)


def tidy(cell: str) -> str:
    """Without padding, and without the marks that make a spreadsheet keep a number as text."""
    cell = " ".join((cell if cell.isascii() else cell.translate(_PLAIN)).split())
    return cell.removeprefix('="').strip("\"' ")


def split_text(path: Path, text: str) -> Sheet:
    separators: tuple[str, ...] = _SEPARATORS
    if declared := re.match(r'\s*"?sep=([^\n])"?[^\w\n]*\n', text, re.IGNORECASE):
        separators = (declared[1], *separators) if declared[1] in _SEPARATORS else separators
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    text = _with_keys_apart(text)
    start = "\n".join(text.lstrip().split("\n", TOP)[:TOP])
    scores = {each: _score(_rows(path, start, each), each) for each in separators}
    best = max(scores.values())
    # A title or a footer may split into numbers too, so a near tie goes to the earlier.
    rival = max(score for each, score in scores.items() if each != SPACES)
    near = (each for each, score in scores.items() if score[0] > 0.9 * rival[0] > 0)
    first = next(each for each, score in scores.items() if score == best)
    separator = first if best > rival else next(near, first)
    return Sheet(path, list(_rows(path, text, separator)), separator)


def _with_keys_apart(text: str) -> str:
    """Eurostat joins a row's keys with commas, then has tabs, and puts flags after its numbers."""
    if not re.match(r"(\w+,)+\w+\\\w+ *\t", text):
        return text
    header, _, body = text.partition("\n")
    body = re.sub(r"(?m)(?<=[0-9:]) [a-z]{1,3}(?=\t|$)", "", body)
    lines = (line.partition("\t") for line in [re.sub(r"\\\w+", "", header), *body.split("\n")])
    return "\n".join(keys.replace(",", "\t") + tab + rest for keys, tab, rest in lines)


def _score(rows: Iterator[Row], separator: str) -> tuple[int, ...]:
    """How many rows hold two numbers, as a row of a table does; then one; then are split at all."""
    counts = []
    for _, cells in rows:
        cells = [cell.strip(_AROUND_MONEY) for cell in cells]
        numbers = [cell for cell in cells if is_number(cell) or parse_age(cell) is not None]
        # Spaces split prose too, and it may hold a date.
        share = 2 * len(numbers) - len(cells) + (not "".join(numbers).isdigit())
        if len(cells) > 1 and (separator != SPACES or share > 0):
            counts.append(len(numbers))
    with_one = 0 if separator == SPACES else sum(count >= 1 for count in counts)
    return sum(count >= 2 for count in counts), with_one, len(counts)


def _rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    for line, cells in _split(path, text, separator):
        if any(cells := [tidy(cell) for cell in cells]):
            yield Row(line, cells)


def _split(path: Path, text: str, separator: str) -> list[tuple[int, list[str]]]:
    lines = enumerate(text.split("\n"), 1)
    if separator == SPACES:
        return [(number, line.split()) for number, line in lines]
    try:
        reader = csv.reader(
            io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True
        )
        return [(reader.line_num, cells) for cells in reader]
    except csv.Error:
        pass
    # A stray quote must not swallow the lines after it.
    try:
        return [
            (number, next(csv.reader([line], delimiter=separator, skipinitialspace=True)))
            for number, line in lines
        ]
    except csv.Error as error:
        raise InputError(f"{path} is not a table ({error}). Save it as CSV.") from None
