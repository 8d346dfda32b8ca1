"""Writing a table as aligned text, Markdown or LaTeX, with every label kept as text."""

import re
from collections.abc import Callable

from lifesweep.report.paper import Table

_LATEX = str.maketrans(
    {
        **{character: f"\\{character}" for character in "&%$#_{}"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        # At the start of a row, these would be read as options of the `\\` before.
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
    }
)


def text(table: Table) -> str:
    rows = _aligned(table, _one_line)
    return _lines(_one_line(table.title), *("  ".join(row) for row in rows), table.note)


def markdown(table: Table) -> str:
    header, *rows = _aligned(table, _markdown)
    rule = ["-" * max(1, len(cell) - 1) + ":" for cell in header]
    body = _lines(*(f"| {' | '.join(row)} |" for row in [header, rule, *rows]))
    note = f"\n{table.note}\n" if table.note else ""
    return f"{_markdown(table.title)}\n\n{body}{note}"


def latex(table: Table) -> str:
    """A `tabular` that needs no package, between its title and its note."""
    header, *rows = (" & ".join(row) + r" \\" for row in _aligned(table, _latex))
    return _lines(
        r"\begin{center}",
        _latex(table.title) + r"\par\smallskip",
        rf"\begin{{tabular}}{{{'r' * len(table.header)}}}",
        r"\hline",
        header,
        r"\hline",
        *rows,
        r"\hline",
        r"\end{tabular}",
        table.note and rf"\par\smallskip {_latex(table.note)}",
        r"\end{center}",
    )


def _aligned(table: Table, escape: Callable[[str], str]) -> list[list[str]]:
    rows = [[escape(cell) for cell in row] for row in [table.header, *table.rows]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [list(map(str.rjust, row, widths)) for row in rows]


def _lines(*lines: str) -> str:
    return "".join(f"{line}\n" for line in lines if line)


def _one_line(cell: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f]", " ", cell)


def _markdown(cell: str) -> str:
    cell = _one_line(cell).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    # An underscore inside a word is not emphasis.
    return re.sub(r"[\\|*`\[\]$~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", cell)


def _latex(cell: str) -> str:
    if re.fullmatch(r"-\d+(\.\d+)?", cell):
        return f"${cell}$"  # a minus sign, not a hyphen
    return _one_line(cell).translate(_LATEX)
