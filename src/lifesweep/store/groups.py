"""The plain Zarr groups of the small outputs: copies of the records, for any Zarr reader."""

import itertools
import json
import shutil
import uuid
from collections.abc import Callable
from pathlib import Path

from lifesweep.store import folder, journal
from lifesweep.store.archive import create_array
from lifesweep.store.folder import RECORDS
from lifesweep.store.index import Index
from lifesweep.store.join import Frame, Joined, join
from lifesweep.store.patience import patient
from lifesweep.store.results import LARGE_OUTPUTS


@patient
def publish(index: Index, check_lock: Callable[[], None]) -> None:
    """Build each group aside and move it into place, unless it is up to date."""
    root = index.root
    check_lock()
    if are_current(root) and not index.lost_pieces and not damaged_files(root):
        return
    stamp = journal.stamp(root)
    # Until the new groups are whole, the manifest keeps only its evidence of the logs.
    folder.replace(root / journal.MANIFEST, json.dumps({"records": stamp}))
    for stale in (root / RECORDS).glob("staging*"):
        shutil.rmtree(stale, ignore_errors=True)
    staging = root / RECORDS / f"staging-{uuid.uuid4().hex[:8]}"
    frame = Frame(index.grid())
    groups, files, nodes = [], {}, {}
    try:
        for output in index.outputs():
            if output in LARGE_OUTPUTS:
                continue
            joined = join(index, frame, output)
            if any(array.is_archived for array in joined.arrays.values()):
                continue
            _write_group(staging / output, frame, joined)
            for path in sorted((staging / output).rglob("*")):
                folder.sync(path)
                if path.is_file():
                    files[path.relative_to(staging).as_posix()] = folder.checksum(path)
                if path.name == "zarr.json":
                    nodes[path.parent.relative_to(staging).as_posix()] = json.loads(
                        path.read_bytes()
                    )
            groups.append(output)
        check_lock()
        folder.write_root(root)  # a kill from here on must not leave stale consolidated metadata
        staging.mkdir(exist_ok=True)
        for output in index.outputs():  # one that has outgrown its group must not leave it behind
            if (root / output / "zarr.json").exists() or (
                output in groups and (root / output).exists()
            ):
                (root / output).rename(staging / f".{output}")
            if output in groups:
                (staging / output).rename(root / output)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    folder.write_root(root, nodes)
    files["zarr.json"] = folder.checksum(root / "zarr.json")
    folder.replace(root / journal.MANIFEST, json.dumps({"records": stamp, "files": files}))


def are_current(root: Path) -> bool:
    """Whether the groups were built from the records as they are now."""
    manifest = journal.manifest(root)
    return "files" in manifest and manifest["records"] == journal.stamp(root)


def _write_group(path: Path, frame: Frame, joined: Joined) -> None:
    import zarr

    coordinates = {**frame.coordinates, **joined.coordinates}
    others = [name for name, variable in coordinates.items() if variable.dims != (name,)]
    others += [name for name, array in joined.arrays.items() if array.is_coordinate]
    group = zarr.create_group(path, attributes=joined.attrs)
    for name, variable in coordinates.items():
        dims, shape, attrs = map(str, variable.dims), variable.shape, variable.attrs
        # xarray finds the coordinates that are not dimensions in any variable's attributes.
        attrs = {**attrs, "coordinates": " ".join(others)} if name == others[0] else attrs
        create_array(group, name, dims, shape, shape, variable.dtype, attrs)[...] = variable.values
    for name, array in joined.arrays.items():
        shape, chunks = array.shape, array.chunks
        stored = create_array(group, name, array.dims, shape, chunks, array.dtype, array.attrs)
        spans = [
            [slice(start, start + step) for start in range(0, size, step)]
            for size, step in zip(shape, chunks, strict=True)
        ]
        for box in itertools.product(*spans):
            if not array.is_empty(box):
                stored[box] = array.read(box)


def damaged_files(root: Path) -> list[str]:
    """The files of the groups that are missing or changed."""
    manifest = journal.manifest(root)
    damaged = []
    for file, crc in manifest.get("files", {}).items():
        try:
            intact = folder.checksum(root / file) == crc
        except FileNotFoundError:
            intact = False
        if not intact:
            damaged.append(file)
    # A running driver may have replaced the groups meanwhile.
    return damaged if journal.manifest(root) == manifest else []
