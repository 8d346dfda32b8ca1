"""Arguments that several commands share."""

from argparse import ArgumentParser
from pathlib import Path


def add_sweep(parser: ArgumentParser, store: str = "runs/<sweep name>.zarr") -> None:
    parser.add_argument("sweep", metavar="SWEEP", help="a shipped name or a YAML path")
    add_overrides(
        parser, "KEY=VALUE sets a key; KEY=A,B,C and KEY='range(START,STOP,STEP)' sweep it"
    )
    parser.add_argument("--out", metavar="STORE", help=f"by default {store}")
    parser.add_argument(
        "--reuse",
        action="store_true",
        help="accept stored results although the source of your own model has changed; "
        "this is recorded",
    )


def add_part(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--part",
        metavar="I/N",
        help="only part I of N, counting from 1, in a store of its own; `merge` joins the parts",
    )


def add_overrides(parser: ArgumentParser, meaning: str) -> None:
    parser.add_argument("overrides", metavar="OVERRIDE", nargs="*", default=[], help=meaning)


def add_revision(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--revision",
        metavar="N",
        type=lambda text: int(text) if text.isdecimal() else text,
        help="a revision of the store, or all; by default the newest",
    )


def add_store(parser: ArgumentParser) -> None:
    parser.add_argument("store", metavar="STORE", type=Path, help="the folder that `run` wrote")
