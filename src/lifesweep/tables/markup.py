"""Writing a table as aligned text, Markdown or LaTeX, with every label kept as text."""

import re
import textwrap
from collections.abc import Callable, Iterator

from lifesweep.tables.paper import Table

# What fits on a page of the class `article`: characters in two sizes of type, and rows.
_LINE, _SMALL_LINE, _PAGE = 70, 90, 40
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
    rows = _aligned(table, one_line)
    return _lines(one_line(table.title), *("  ".join(row) for row in rows), table.note)


def markdown(table: Table) -> str:
    header, *rows = _aligned(table, _markdown)
    rule = ["-" * max(1, len(cell) - 1) + ":" for cell in header]
    body = _lines(*(f"| {' | '.join(row)} |" for row in [header, rule, *rows]))
    note = f"\n{table.note}\n" if table.note else ""
    return f"{_markdown(table.title)}\n\n{body}{note}"


def latex(table: Table) -> str:
    """A `tabular` that needs no package, between its title and its note.

    One too wide for an article's page gets stacked headings, then smaller type, and is then split
    by columns. A long one is split by rows.
    """
    is_wide = sum(_widths([table.header, *table.rows], 3)) > _LINE
    stacked = [[max(_header_lines(cell), key=len) for cell in table.header], *table.rows]
    is_small = is_wide and sum(_widths(stacked, 3)) > _LINE
    parts = _by_columns(table, _widths(stacked, 1.5)) if is_small else [table]
    tabulars = [
        _tabular(part._replace(rows=part.rows[start : start + _PAGE]), is_wide)
        for part in parts
        for start in range(0, len(table.rows) or 1, _PAGE)
    ]
    return _lines(
        r"\begin{center}",
        _latex(table.title) + r"\par\nopagebreak\smallskip",
        r"\scriptsize\setlength{\tabcolsep}{3pt}\def\arraystretch{1.15}" if is_small else "",
        "\n\\par\\medskip\n".join(tabulars),
        table.note and rf"\par\nopagebreak\smallskip {_latex(table.note)}",
        r"\end{center}",
    )


def _tabular(table: Table, is_wide: bool) -> str:
    header, *rows = _aligned(table, _latex)
    if is_wide:
        stacks = (r"\\".join(map(_latex, _header_lines(cell))) for cell in table.header)
        header = [rf"\shortstack[r]{{\strut {stack}\strut}}" for stack in stacks]
    top, *body = (" & ".join(row) + r" \\" for row in [header, *rows])
    opening = rf"\begin{{tabular}}{{{'r' * len(header)}}}"
    return "\n".join([opening, r"\hline", top, r"\hline", *body, r"\hline", r"\end{tabular}"])


def _header_lines(cell: str) -> list[str]:
    return textwrap.wrap(cell.replace("_", " "), 9, break_long_words=False) or [""]


def _widths(rows: list[list[str]], gap: float) -> list[float]:
    return [max(map(len, column)) + gap for column in zip(*rows, strict=True)]


def _by_columns(table: Table, widths: list[float]) -> Iterator[Table]:
    groups: list[list[int]] = []
    for column in range(table.keys, len(widths)):
        if groups and "error" in table.header[column]:
            groups[-1].append(column)  # an error stays beside its figure
        else:
            groups.append([column])
    keys = list(range(min(table.keys, len(widths))))
    parts = [keys + groups[0] if groups else keys]
    for group in groups[1:]:
        if sum(widths[column] for column in parts[-1] + group) > _SMALL_LINE:
            parts.append([*keys])
        parts[-1] += group
    for part in parts:
        header, *rows = ([row[column] for column in part] for row in [table.header, *table.rows])
        yield table._replace(header=header, rows=rows)


def _aligned(table: Table, escape: Callable[[str], str]) -> list[list[str]]:
    rows = [[escape(cell) for cell in row] for row in [table.header, *table.rows]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [list(map(str.rjust, row, widths)) for row in rows]


def _lines(*lines: str) -> str:
    return "".join(f"{line}\n" for line in lines if line)


def one_line(cell: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f]", " ", cell)


def _markdown(cell: str) -> str:
    cell = one_line(cell).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    # An underscore inside a word is not emphasis.
    return re.sub(r"[\\|*`\[\]$~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", cell)


def _latex(cell: str) -> str:
    if re.fullmatch(r"-\d+(\.\d+)?", cell):
        return f"${cell}$"  # a minus sign, not a hyphen
    return re.sub(r"(?<=-)(?=-)", "{}", one_line(cell).translate(_LATEX))  # -- is not a dash
