"""Join stores into another, changing none of them. If it is interrupted, run it again."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("stores", metavar="STORE", type=Path, nargs="+", help="the stores to join")
    parser.add_argument(
        "--out", metavar="STORE", type=Path, required=True, help="a new store, or one to add to"
    )


def execute(args: Namespace) -> int:
    from lifesweep.store import status
    from lifesweep.store.merge import merge

    out = args.out.expanduser()
    merged = merge([store.expanduser() for store in args.stores], out)
    for sentence in [*merged.messages, *merged.damage, *merged.gaps]:
        print(sentence, file=sys.stderr)
    print(f"{args.out}: {status(out).counts()}")
    return 1 if merged.damage or merged.gaps else 0
