"""Tables as LaTeX that fits the page of an `article`, with every label kept as text."""

import itertools
import re
import textwrap
import unicodedata
from collections.abc import Sequence

from lifesweep.tables.alignment import aligned, lines, one_line
from lifesweep.tables.paper import Table

# What fits on a page of the class `article`: characters in two sizes of type, and rows.
_LINE, _SMALL_LINE, _PAGE = 70, 90, 40
SMALL = r"\scriptsize\setlength{\tabcolsep}{3pt}\def\arraystretch{1.15}"
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_LETTERS = f"{_CAPITALS.lower()} alpha beta epsilon zeta eta iota kappa mu nu rho tau chi"
_ESCAPES = str.maketrans(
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
        # pdflatex stops at these.
        "\N{MINUS SIGN}": "$-$",
        "≤": r"$\leq$",
        "≥": r"$\geq$",
        "≈": r"$\approx$",
        "∞": r"$\infty$",
        **{
            unicodedata.lookup(f"GREEK {case} LETTER {name.replace('mbda', 'mda')}"): f"$\\{name}$"
            for case, names in (("CAPITAL", _CAPITALS), ("SMALL", _LETTERS))
            for name in names.split()
        },
    }
)


def plain(table: Table) -> str:
    """A `tabular` that needs no package, between its title and its note.

    One too wide for an article's page gets stacked headings, then smaller type, and is then split
    by columns. A long one is split by rows.
    """
    is_wide, is_small, kept = fit(table.header, table.rows, table.keys)
    tabulars = []
    for columns, start in itertools.product(kept, range(0, len(table.rows) or 1, _PAGE)):
        rows = [some(each, columns) for each in [table.header, *table.rows[start : start + _PAGE]]]
        header, *body = aligned(rows, escape)
        top = row(list(map(stack, rows[0])) if is_wide else header)
        inner = [r"\hline", top, r"\hline", *map(row, body), r"\hline"]
        tabulars.append(tabular(len(columns), inner))
    return lines(
        r"\begin{center}",
        escape(table.title) + r"\par\nopagebreak\smallskip",
        SMALL if is_small else "",
        "\n\\par\\medskip\n".join(tabulars),
        table.note and rf"\par\nopagebreak\smallskip {escape(table.note)}",
        r"\end{center}",
    )


def words(name: str) -> str:
    text = name.replace("break_even", "break-even").replace("_", " ")
    return text.upper() if text in ("air", "gir") else text[:1].upper() + text[1:]


def fit(header: list[str], rows: list[list[str]], keys: int) -> tuple[bool, bool, list[list[int]]]:
    """Whether to stack the headings, whether to use small type, and the columns of each part."""
    is_wide = sum(widths([header, *rows], 3)) > _LINE
    stacked = [[max(header_lines(cell), key=len) for cell in header], *rows]
    is_small = is_wide and sum(widths(stacked, 3)) > _LINE
    if not is_small:
        return is_wide, False, [list(range(len(header)))]
    sizes = widths(stacked, 1.5)
    groups: list[list[int]] = []
    for column in range(keys, len(sizes)):
        if groups and "error" in header[column]:
            groups[-1].append(column)  # an error stays beside its figure
        else:
            groups.append([column])
    labels = list(range(min(keys, len(sizes))))
    parts = [labels + groups[0] if groups else labels]
    for group in groups[1:]:
        if sum(sizes[column] for column in parts[-1] + group) > _SMALL_LINE:
            parts.append([*labels])
        parts[-1] += group
    return True, True, parts


def widths(rows: list[list[str]], gap: float) -> list[float]:
    return [max(map(len, column)) + gap for column in zip(*rows, strict=True)]


def some(cells: list[str], columns: list[int]) -> list[str]:
    return [cells[column] for column in columns]


def tabular(width: int, inner: list[str]) -> str:
    return "\n".join([rf"\begin{{tabular}}{{{'r' * width}}}", *inner, r"\end{tabular}"])


def row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def stack(heading: str) -> str:
    stacked = r"\\".join(map(escape, header_lines(heading)))
    return rf"\shortstack[r]{{\strut {stacked}\strut}}"


def header_lines(cell: str) -> list[str]:
    return textwrap.wrap(cell.replace("_", " "), 9, break_long_words=False) or [""]


def escape(cell: str) -> str:
    if number := re.fullmatch(r"(-?\d+(\.\d+)?)( +)", cell):
        # The spaces stand for the decimals that others in its column have.
        room = "0" * len(number[3]) if number[2] else "." + "0" * (len(number[3]) - 1)
        return rf"{escape(number[1])}\phantom{{{room}}}"
    text = re.sub(r"(?<=-)(?=-)", "{}", one_line(cell).translate(_ESCAPES))  # -- is not a dash
    if re.fullmatch(r"[-\d. ,()\[\]*]+", cell):
        return re.sub(
            r"(?<![\d}])-\d+(\.\d+)?|(?<=\{\[\})-\d+(\.\d+)?", r"$\g<0>$", text
        )  # a minus
    return text
