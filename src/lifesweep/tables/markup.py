"""Writing a table as aligned text, Markdown or LaTeX, with every label kept as text."""

import re

from lifesweep.tables.alignment import aligned, lines, one_line
from lifesweep.tables.latex import escape
from lifesweep.tables.latex import plain as latex
from lifesweep.tables.paper import Table

__all__ = ["latex", "markdown", "one_line", "paragraph", "text"]


def text(table: Table) -> str:
    rows = aligned([table.header, *table.rows], one_line)
    return lines(one_line(table.title), *("  ".join(row).rstrip() for row in rows), table.note)


def markdown(table: Table) -> str:
    header, *rows = aligned([table.header, *table.rows], _markdown)
    rule = ["-" * max(1, len(cell) - 1) + ":" for cell in header]
    body = lines(*(f"| {' | '.join(row)} |" for row in [header, rule, *rows]))
    note = "\n".join(map(_markdown_prose, table.note.splitlines()))
    return f"{_markdown(table.title)}\n\n{body}" + (f"\n{note}\n" if note else "")


def _markdown(cell: str) -> str:
    cell = one_line(cell).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    # An underscore inside a word is not emphasis.
    return re.sub(r"[\\|*`\[\]$~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", cell)


def _markdown_prose(words: str) -> str:
    return _markdown(words).replace("\\`", "`")  # a command stays code


def paragraph(words: str, format: str) -> str:
    if format == "latex":
        return f"{escape(words)}\\par\n"
    return f"{_markdown_prose(words) if format == 'markdown' else words}\n"
