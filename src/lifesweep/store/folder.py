"""Recognising and creating a store's folder, and writing files that survive a crash."""

import errno
import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lifesweep.errors import InputError
from lifesweep.store.patience import patient

FORMAT = 2
FORMAT_KEY = "lifesweep_format"
RECORDS = "_records"
ARRAYS = "_arrays"
PARTIAL = ".partial"  # ends the name of a file until it is whole


class StoreError(OSError):
    """The disk refused a write, or stored data is damaged. The message gives the remedy."""


def is_store(root: Path) -> bool:
    """True for a store, False where one could be made, and InputError for anything else."""
    try:
        names = set(patient(os.listdir)(root))
    except FileNotFoundError:
        return False
    except OSError as error:
        raise InputError(
            f"{root} cannot be a store: {error.strerror}. Name a store, or a new or empty folder."
        ) from None
    # The version is kept twice, so that one damaged file cannot lock finished work away.
    versions = _version(root / "zarr.json") + _version(root / RECORDS / "format.json")
    for version in versions:
        if not isinstance(version, int) or version > FORMAT:
            raise InputError(
                f"{root} has store format {version}, and this lifesweep reads up to format "
                f"{FORMAT}. Upgrade lifesweep."
            )
    if versions:
        return True
    if not names or (names == {RECORDS} and not any((root / RECORDS).glob("*.log"))):
        return False  # empty, or a driver was killed while creating it
    raise InputError(
        f"{root} holds other files and is not a lifesweep store. "
        "Name a store, or a new or empty folder."
    )


def _version(file: Path) -> list[object]:
    try:
        return [json.loads(patient(file.read_bytes)())["attributes"][FORMAT_KEY]]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def existing(path: str | os.PathLike[str]) -> Path:
    """The absolute path of a store that must exist."""
    if not is_store(Path(path)):
        raise InputError(f"There is no store at {path}. Check the path, or run a sweep into it.")
    return Path(path).absolute()


@patient
def create(root: Path) -> None:
    """Make whatever an empty store has and this folder lacks."""
    if not _version(root / RECORDS / "format.json"):
        upgrade(root)
    (root / ARRAYS).mkdir(exist_ok=True)
    if not _version(root / "zarr.json"):
        write_root(root)
        sync(root.parent)


def upgrade(root: Path) -> None:
    """Keep out older releases, which would misread what this one adds. No record is rewritten."""
    marker = root / RECORDS / "format.json"
    if _version(marker) != [FORMAT]:
        replace(marker, json.dumps({"attributes": {FORMAT_KEY: FORMAT}}))


def write_root(root: Path, nodes: dict[str, Any] | None = None) -> None:
    """Write the root group, with the metadata of all nodes if given: xarray warns without it."""
    metadata = {"zarr_format": 3, "node_type": "group", "attributes": {FORMAT_KEY: FORMAT}}
    if nodes:
        listing = {"kind": "inline", "must_understand": False, "metadata": nodes}
        metadata["consolidated_metadata"] = listing
    replace(root / "zarr.json", json.dumps(metadata))


@patient
def replace(file: Path, text: str) -> None:
    """Give a file new contents, whole or not at all."""
    partial = file.with_name(file.name + PARTIAL)
    partial.write_text(text, encoding="utf-8")
    sync(partial)
    partial.replace(file)
    sync(file.parent)


def sync(path: Path) -> None:
    """Wait until a file, or a folder's list of names, is on disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        flush(descriptor)
    finally:
        os.close(descriptor)


def flush(descriptor: int) -> None:
    """Some file systems cannot do this, above all for a folder. Checksums then catch a loss."""
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS):
            raise


@patient
def checksum(file: Path) -> int:
    """The CRC-32 of a whole file."""
    crc = 0
    with file.open("rb") as stream:
        while block := stream.read(1 << 22):
            crc = zlib.crc32(block, crc)
    return crc


@contextmanager
def writing(root: str | os.PathLike[str]) -> Iterator[None]:
    """Put a refused write into words."""
    try:
        yield
    except StoreError:
        raise
    except OSError as error:
        raise StoreError(
            f"Cannot write to {root}: {error.strerror or error}. Finished scenarios are safe. "
            "Check the free space, quota and permissions, then run again to resume."
        ) from error
