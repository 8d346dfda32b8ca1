"""Files that no record accounts for. Only those of an unfinished write are deleted."""

import os
import uuid
import zipfile
from datetime import UTC, datetime
from pathlib import Path

from lifesweep.store import folder
from lifesweep.store.folder import ARRAYS, PARTIAL
from lifesweep.store.index import Index
from lifesweep.store.patience import patient

SET_ASIDE = "_set_aside"


@patient
def clear_archives(index: Index) -> list[str]:
    """Returns what to tell the user. No worker may be writing to the store."""
    intact = []
    for name in sorted(os.listdir(index.root / ARRAYS)):
        path = index.root / ARRAYS / name
        if name.endswith(PARTIAL):
            path.unlink(missing_ok=True)
        elif f"{ARRAYS}/{name}" not in index.archives and zipfile.is_zipfile(path):
            intact.append(path)
    return _set_aside(index.root, intact, "archives that no record accounts for")


def keep_groups(root: Path) -> list[str]:
    """After records are lost, the plain groups may hold the last copy of some figures."""
    groups = sorted(metadata.parent for metadata in root.glob("*/zarr.json"))
    if groups:
        folder.write_root(root)
    return _set_aside(root, groups, "plain groups that were built from the lost records")


def _set_aside(root: Path, paths: list[Path], what: str) -> list[str]:
    if not paths:
        return []
    target = root / SET_ASIDE / f"{datetime.now(UTC):%Y-%m-%d}-{uuid.uuid4().hex[:6]}"
    target.mkdir(parents=True)
    for path in paths:
        path.rename(target / path.name)
    return [f"The {what} ({len(paths):,}) are set aside in {target}. Delete them when you like."]
