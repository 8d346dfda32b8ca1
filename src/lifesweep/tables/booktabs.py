"""A captioned LaTeX `table`: booktabs rules, lettered panels and a note."""

import itertools
import re
import string
import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lifesweep.tables import latex
from lifesweep.tables.alignment import aligned, lines
from lifesweep.tables.latex import escape
from lifesweep.tables.paper import Table

_PAGE, _NOTE_LINE = 38, 75  # rows on a page of the class `article`, and characters in a note's


class _Panel(NamedTuple):
    letter: str
    head: str  # what tells it from the others
    notes: list[str]  # those that do not hold for all
    table: Table


class _Tabular(NamedTuple):
    text: str
    height: int
    panels: list[_Panel]


def captioned(tables: Sequence[Table], caption: str, label: str, notes: Sequence[str]) -> str:
    """What outgrows a page is continued under the same number."""
    subjects = list({_subject(table): None for table in tables})
    caption = caption or (subjects[0] if len(subjects) == 1 else "Results")
    places = [list(filter(None, table.where.split(", "))) for table in tables]
    sentences = [list(filter(None, re.split(r"(?<=\.)\n", table.note))) for table in tables]
    fixed, shared = _common(places), _common(sentences)
    panels = []
    for letter, table, place, own in zip(_letters(), tables, places, sentences, strict=False):
        head = [_subject(table)] if len(subjects) > 1 else []
        head += [_setting(text) for text in place if text not in fixed]
        title = f"Panel {letter}: {', '.join(head)}".removesuffix(": ") if len(tables) > 1 else ""
        own = [text for text in own if text not in shared and text != f"{_subject(table)}."]
        panels.append(_Panel(letter, title, own, table))
    if fixed:
        shared.insert(1, f"Throughout, {', '.join(map(_setting, fixed))}.")
    shared += notes
    pages = _pages(panels, max(_PAGE - len(" ".join([caption, *shared])) // _NOTE_LINE, 12))
    floats = []
    for number, page in enumerate(pages):
        top = [rf"\caption{{{escape(caption)}}}", label and rf"\label{{{label}}}"]
        if number:
            top = [
                r"\addtocounter{table}{-1}\renewcommand{\addcontentsline}[3]{}",
                rf"\caption{{{escape(caption)} (continued)}}",
            ]
        note = escape(" ".join([*shared, *_own_notes(page)]))
        floats.append(
            lines(
                r"\begin{table}[htbp]" if len(pages) == 1 else r"\begin{table}[p]",
                r"\centering",
                *top,
                r"\smallskip",
                "\n\\par\\medskip\n".join(tabular.text for tabular in page),
                note and r"\par\smallskip",
                note and rf"\parbox{{0.9\linewidth}}{{\footnotesize\sloppy\emph{{Note.}} {note}}}",
                r"\end{table}",
                r"\clearpage" if number % 10 == 9 else "",  # LaTeX holds only so many floats
            )
        )
    return "% Needs \\usepackage{booktabs}\n" + "".join(floats)


def _pages(panels: list[_Panel], room: int) -> list[list[_Tabular]]:
    pages: list[list[_Tabular]] = [[]]
    for _, alike in itertools.groupby(panels, lambda panel: panel.table.header):
        for tabular in _tabulars(list(alike), room):
            if pages[-1] and sum(each.height for each in (*pages[-1], tabular)) > room:
                pages.append([])
            pages[-1].append(tabular)
    return pages


def _tabulars(panels: list[_Panel], room: int) -> Iterator[_Tabular]:
    """Panels with the same headings, in tabulars of at most `room` lines."""
    first = panels[0].table
    keys, across = first.keys, first.across
    header = [
        text.removeprefix(f"{across} ") if across and column >= keys else latex.words(text)
        for column, text in enumerate(first.header)
    ]
    every = [row for panel in panels for row in panel.table.rows]
    is_wide, is_small, kept = latex.fit(header, every, keys)
    for columns in kept:
        width, own = len(columns), latex.some(header, columns)
        top = [latex.row(list(map(latex.stack if is_wide else escape, own))), r"\midrule"]
        if across:
            spanner = rf"\multicolumn{{{width - keys}}}{{c}}{{{escape(latex.words(across))}}}"
            top[:0] = [latex.row([*[""] * keys, spanner]), rf"\cmidrule(lr){{{keys + 1}-{width}}}"]
        above = 3 + (max(len(latex.header_lines(cell)) for cell in own) if is_wide else 1)
        characters = sum(latex.widths([latex.some(row, columns) for row in every], 3))
        for body, height, shown in _bodies(panels, columns, max(int(characters), 30), room - above):
            text = latex.tabular(width, [r"\toprule", *top, *body, r"\bottomrule"])
            yield _Tabular(
                f"{{{latex.SMALL}\n{text}}}" if is_small else text, above + height, shown
            )


def _bodies(
    panels: list[_Panel], columns: list[int], characters: int, room: int
) -> Iterator[tuple[list[str], int, list[_Panel]]]:
    """The rows of each tabular, their height with their notes, and the panels that they show."""
    body: list[str] = []
    shown: list[_Panel] = []
    height = 0
    for panel in panels:
        cells = aligned([latex.some(row, columns) for row in panel.table.rows], escape)
        head = [
            latex.row([rf"\multicolumn{{{len(columns)}}}{{l}}{{\itshape {escape(line)}}}"])
            for line in textwrap.wrap(panel.head, min(characters, 60))
        ]
        extra = len(head) + 1 + len(" ".join(panel.notes)) // _NOTE_LINE
        step = max(room - extra, 1)
        for start in range(0, len(cells), step):
            rows = list(map(latex.row, cells[start : start + step]))
            if body and height + extra + len(rows) > room:
                yield body, height, shown
                body, height, shown = [], 0, []
            body += [*([r"\addlinespace"] if body else []), *head, *rows]
            height += extra + len(rows)
            shown.append(panel)
    yield body, height, shown


def _own_notes(page: list[_Tabular]) -> list[str]:
    about: dict[str, dict[str, None]] = {}
    for panel in (panel for tabular in page for panel in tabular.panels):
        for sentence in panel.notes:
            about.setdefault(sentence, {})[panel.letter] = None
    return [f"({', '.join(letters)}) {sentence}" for sentence, letters in about.items()]


def _common(lists: list[list[str]]) -> list[str]:
    return [text for text in lists[0] if all(text in each for each in lists)]


def _subject(table: Table) -> str:
    return table.title.removesuffix(f" ({table.where})")


def _setting(text: str) -> str:
    name, equals, value = text.partition("=")
    return f"{name.replace('_', ' ')} = {value}" if equals else text


def _letters() -> Iterator[str]:
    for length in itertools.count(1):
        yield from map("".join, itertools.product(string.ascii_uppercase, repeat=length))
