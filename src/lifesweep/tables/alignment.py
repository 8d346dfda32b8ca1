"""Cells as lines of text."""

import re
from collections.abc import Callable


def aligned(rows: list[list[str]], escape: Callable[[str], str]) -> list[list[str]]:
    rows = [[escape(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [list(map(str.rjust, row, widths)) for row in rows]


def lines(*texts: str) -> str:
    return "".join(f"{text}\n" for text in texts if text)


def one_line(cell: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f]", " ", cell)
