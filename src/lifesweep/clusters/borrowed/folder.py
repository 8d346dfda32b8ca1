"""The private folder beside the store, through which driver and workers know of each other."""

import glob
import hashlib
import os
import tempfile
from pathlib import Path

from lifesweep.errors import InputError

RUNNING = "running"  # solvers work only while this file is there


def make(store: Path) -> Path:
    store = store.resolve()
    try:
        folder = Path(tempfile.mkdtemp(prefix=_prefix(store), dir=store.parent))
        if folder.stat().st_mode & 0o022:
            folder.rmdir()
            raise PermissionError(0, "its file system lets others write there")
        (folder / RUNNING).touch()
    except OSError as error:
        raise InputError(
            f"Cannot make a private folder in {store.parent}: {error.strerror}. "
            "Choose another --out."
        ) from None
    return folder


def left_behind(store: Path) -> list[Path]:
    """The folders of killed drivers, if the caller holds the store's lock."""
    store = store.resolve()
    found = store.parent.glob(glob.escape(_prefix(store)) + "?" * 8)
    return [folder for folder in found if folder.lstat().st_uid == os.geteuid()]


def _prefix(store: Path) -> str:
    return f".{store.name[:50]}.{hashlib.sha256(os.fsencode(store)).hexdigest()[:8]}.dask-"
