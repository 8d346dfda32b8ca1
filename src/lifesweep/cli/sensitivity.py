"""Show which sampled keys drive each figure of a saltelli sweep."""

import sys
from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_revision, add_store
from lifesweep.cli.printing import add_format, print_answer


def arguments(parser: ArgumentParser) -> None:
    add_store(parser)
    parser.add_argument("output", metavar="OUTPUT", nargs="?", help="by default the sweep's first")
    add_format(parser)
    add_revision(parser)


def execute(args: Namespace) -> int:
    from lifesweep.models.versions import corrections
    from lifesweep.store import folder
    from lifesweep.store.index import Index
    from lifesweep.studies import display
    from lifesweep.studies.sensitivity import sensitivity

    found = sensitivity(Index(folder.existing(args.store)), args.output, args.revision, corrections)
    print_answer(args.format, found.table, display.indices(found))
    for sentence in [*found.remarks, *found.gaps]:
        print(sentence, file=sys.stderr)
    return 1 if found.table["status"].isin(["failed", "unfinished"]).any() else 0
