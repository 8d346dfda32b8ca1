"""Printing how a run ended, and the answer of a study in the formats of `lifesweep table`."""

import shlex
import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from typing import TYPE_CHECKING

from lifesweep.tables.request import FOR_PEOPLE, FORMATS

if TYPE_CHECKING:
    from pandas import DataFrame

    from lifesweep.sweep.run import RunResult
    from lifesweep.tables.paper import Table


def exit_status(result: "RunResult", parts: str) -> int:
    """1 if any of the run's `parts` failed, which is then said."""
    if result.failures:
        print(
            f"lifesweep: {len(result.failures):,} of {len(set(result.ids)):,} {parts} failed. "
            f"`lifesweep status {shlex.quote(str(result.store))}` shows why.",
            file=sys.stderr,
        )
    return 1 if result.failures else 0


def add_format(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=FORMATS, default="text", help="by default text")


def print_answer(format: str, rows: "DataFrame", for_people: "Iterable[Table]") -> None:
    from lifesweep.tables import files, markup, paper
    from lifesweep.tables.data import Data

    if format not in FOR_PEOPLE:
        data = Data(list(rows.columns), [rows.itertuples(index=False, name=None)])
        sys.stdout.writelines((files.as_csv if format == "csv" else files.as_json)(data))
        return
    shown = 0
    for table in for_people:
        if shown >= paper.MAX_ROWS:
            remark = f"Only the first {shown:,} rows are shown. --format csv prints them all."
            print("\n" + markup.paragraph(remark, format), end="")
            break
        print("\n" * bool(shown) + getattr(markup, format)(table), end="")
        shown += len(table.rows)
