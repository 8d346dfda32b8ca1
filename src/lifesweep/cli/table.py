"""Print one output of a store as a table."""

import sys
from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_store

# As in tables/formats.py, which is too slow to import for --help.
FORMATS = ("text", "csv", "json", "markdown", "latex")


def arguments(parser: ArgumentParser) -> None:
    add_store(parser)
    parser.add_argument("output", metavar="OUTPUT", nargs="?", help="by default the sweep's first")
    parser.add_argument("--format", choices=FORMATS, default="text", help="by default text")


def execute(args: Namespace) -> int:
    from lifesweep.tables.formats import stream

    sys.stdout.writelines(stream(args.store, args.output, args.format))
    return 0
