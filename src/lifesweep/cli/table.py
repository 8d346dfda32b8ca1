"""Print one output of a store as a table, or write it to a file."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from lifesweep.cli.options import add_revision, add_store
from lifesweep.cli.starting import loading
from lifesweep.tables.request import ENDINGS, FORMATS, file_format, request


def arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add_store(parser)
    add("output", metavar="OUTPUT", nargs="?", help="by default the sweep's first")
    add("--format", choices=FORMATS, help="by default text, or latex with a caption or a label")
    add("--out", metavar="FILE", type=Path, help=f"write a file: {', '.join(ENDINGS)}")
    add(
        "--select",
        metavar="NAME=A,B",
        action="append",
        default=[],
        help="keep these labels, in this order; may be repeated",
    )
    add("--variables", metavar="A,B", action="append", help="keep these variables")
    add("--rows", metavar="NAMES", action="append", help="put these labels in the rows")
    add("--columns", metavar="NAMES", action="append", help="and these across; the rest are panels")
    add("--over", metavar="NAME", action="append", help="the mean and a 95%% interval across it")
    add("--digits", metavar="N", type=int, help="decimals; by default those the error supports")
    add("--errors", action="store_true", help="show each figure's error beside it")
    add("--caption", metavar="TEXT", help="make a LaTeX table with booktabs rules and a note")
    add("--label", metavar="KEY", help="its LaTeX label, such as tab:loadings")
    add_revision(parser)


def execute(args: Namespace) -> int:
    with loading(args):
        from lifesweep.models.versions import corrections
        from lifesweep.tables.formats import View, open_cells
        from lifesweep.tables.selection import parse

    def say(sentence: str) -> None:
        print(sentence, file=sys.stderr)

    asked = request(
        parse(args.select),
        args.variables,
        args.rows,
        args.columns,
        args.over,
        args.digits,
        args.errors,
        args.caption,
        args.label,
    )
    out = args.out and args.out.expanduser()
    format = file_format(out, args.format, args.store) if out else args.format
    cells = open_cells(
        args.store, args.output, revision=args.revision, corrections=corrections, say=say
    )
    view = View(cells, asked, say)
    if out:
        view.write(out, format)
        print(out)
    else:
        default = "latex" if asked.caption or asked.label else "text"
        sys.stdout.writelines(view.stream(format or default))
    return 0
