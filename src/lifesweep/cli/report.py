"""Write one self-contained HTML page of a store's status, tables and plots."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lifesweep.cli.options import add_revision, add_store
from lifesweep.errors import InputError


def arguments(parser: ArgumentParser) -> None:
    add_store(parser)
    add_revision(parser)
    parser.add_argument(
        "--out", metavar="FILE", type=Path, help="by default beside the store, ending in .html"
    )


def execute(args: Namespace) -> int:
    from lifesweep.models.versions import corrections
    from lifesweep.report.page import page
    from lifesweep.store import folder

    store = folder.existing(args.store).resolve()
    out = args.out or store.with_name(f"{store.name.removesuffix('.zarr')}.html")
    if out.is_dir():
        raise InputError(f"--out {out} is a folder. Name a file, such as {out / 'report.html'}.")
    if out.resolve().is_relative_to(store):
        raise InputError(f"--out {out} is inside the store. Name a file outside it.")
    text = page(args.store, args.revision, corrections)
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        out.write_text(text, encoding="utf-8", errors="backslashreplace")
    except (PermissionError, NotADirectoryError, FileExistsError) as error:
        raise InputError(f"Cannot write {out}: {error.strerror}. Name another --out.") from None
    print(out)
    return 0
