"""Print one output of a store as a table."""

import sys
from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_revision, add_store

# As in tables/formats.py, which is too slow to import for --help.
FORMATS = ("text", "csv", "json", "markdown", "latex")


def arguments(parser: ArgumentParser) -> None:
    add_store(parser)
    parser.add_argument("output", metavar="OUTPUT", nargs="?", help="by default the sweep's first")
    parser.add_argument("--format", choices=FORMATS, default="text", help="by default text")
    add_revision(parser)


def execute(args: Namespace) -> int:
    from lifesweep.models.versions import corrections
    from lifesweep.tables.formats import stream

    parts = stream(
        args.store,
        args.output,
        args.format,
        revision=args.revision,
        corrections=corrections,
        say=lambda sentence: print(sentence, file=sys.stderr),
    )
    sys.stdout.writelines(parts)
    return 0
