"""A large output of one scenario: a Zarr group in one zip file, written once.

Every attempt writes under a name of its own, so a late writer cannot touch a finished file.
"""

from __future__ import annotations

import itertools
import json
import math
import re
import uuid
import zipfile
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from lifesweep.store.folder import ARRAYS, PARTIAL, checksum, sync
from lifesweep.store.layout import describe, plain

if TYPE_CHECKING:
    import zarr  # slow to import, and most commands neither read nor write an array

CHUNK_VALUES = 1 << 20


class Archive(NamedTuple):
    file: str  # from the store's root
    size: int
    crc: int


def chunk_rows(shape: tuple[int, ...]) -> int:
    """How much of the first dimension one chunk holds."""
    return max(1, CHUNK_VALUES // max(1, math.prod(shape[1:])))


def create_array(
    group: zarr.Group,
    name: str,
    dims: Iterable[str],
    shape: tuple[int, ...],
    chunks: tuple[int, ...],
    dtype: np.dtype[Any],
    attrs: dict[str, Any],
) -> zarr.Array[Any]:
    """An array that xarray can open and in which a flipped bit is noticed."""
    from zarr.codecs import ZstdCodec

    return group.create_array(
        name,
        shape=shape,
        chunks=tuple(max(1, size) for size in chunks),
        dtype=str if dtype.kind in "UO" else dtype,
        fill_value=np.nan if dtype.kind == "f" else None,
        dimension_names=tuple(dims),
        attributes=attrs,
        compressors=ZstdCodec(level=1, checksum=True),
        chunk_key_encoding={"name": "default", "separator": "."},
        config={"write_empty_chunks": True},
    )


def write_archive(
    root: Path, stem: str, output: xr.Dataset | Iterable[xr.Dataset]
) -> tuple[str, Archive]:
    """Write a dataset, or consecutive blocks of one, and return its layout and its file.

    The file's name ends in PARTIAL until the caller has `finish`ed it.
    """
    stem = re.sub(r"\W", "-", stem)
    file = f"{ARRAYS}/{stem}-{uuid.uuid4().hex[:12]}.zip"
    path = root / (file + PARTIAL)
    try:
        with zipfile.ZipFile(path, "x") as zipped:
            layout = _write(zipped, iter([output] if isinstance(output, xr.Dataset) else output))
        sync(path)
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    return layout, Archive(file, path.stat().st_size, checksum(path))


def finish(root: Path, file: str) -> None:
    (root / (file + PARTIAL)).replace(root / file)
    sync(root / ARRAYS)


def _write(zipped: zipfile.ZipFile, blocks: Iterator[xr.Dataset]) -> str:
    import zarr
    from zarr.storage import MemoryStore

    first = next(blocks, None)
    if first is None:
        raise ValueError("an output that comes in blocks must have at least one")
    layout = json.loads(describe(first))
    along = next((str(field.dims[0]) for field in first.data_vars.values() if field.dims), "")
    if "life" in first.dims:
        along = "life"

    # Zip members cannot be rewritten, so Zarr encodes into memory: chunks move to the file as
    # they fill, and the metadata last, when the lengths are known.
    encoded: dict[str, Any] = {}
    coordinates = " ".join(name for name, f in layout["fields"].items() if f["is_coordinate"])
    attrs = {**layout["attrs"], "coordinates": coordinates} if coordinates else layout["attrs"]
    group = zarr.create_group(MemoryStore(encoded), attributes=attrs)
    described = {**layout["labels"], **layout["fields"]}
    columns = {
        name: _Column(group, str(name), variable, described[name]["attrs"])
        for name, variable in first.variables.items()
    }

    def move(keys: Iterable[str]) -> None:
        for key in sorted(keys):
            zipped.writestr(key, encoded.pop(key).to_bytes())

    labels, length = [], 0
    for block in itertools.chain([first], blocks):
        if block is not first:
            _check_continues(first, block, along)
        for name, variable in block.variables.items():
            if block is first or along in variable.dims:
                columns[name].append(plain(name, variable))
                move([key for key in encoded if not key.endswith("zarr.json")])
        length += block.sizes.get(along, 0)
        if along in block.variables:
            labels.append(block.variables[along].values)
    for name, column in columns.items():
        column.finish()
        if name in layout["fields"]:
            layout["fields"][name]["dtype"] = column.dtype.str
    move(list(encoded))

    if along:
        layout["sizes"][along] = length
    if labels:
        whole = xr.Dataset(coords={along: (along, np.concatenate(labels), first[along].attrs)})
        layout["labels"].update(json.loads(describe(whole))["labels"])
    return json.dumps(layout)


def _check_continues(first: xr.Dataset, block: xr.Dataset, along: str) -> None:
    if set(block.variables) != set(first.variables) or not along:
        raise ValueError("every block of an output must have the same variables and dimensions")
    for name, before in first.variables.items():
        after = block.variables[name]
        if along not in before.dims:
            fits = after.equals(before)
        else:
            fits = after.dims == before.dims and after.dims[0] == along
            fits &= after.shape[1:] == before.shape[1:]
            fits &= after.dtype == before.dtype or after.dtype.kind == before.dtype.kind == "U"
        if not fits:
            raise ValueError(f"`{name}` does not continue from block to block along `{along}`")


class _Column:
    """One variable, written a whole chunk at a time whatever the size of its blocks."""

    def __init__(
        self, group: zarr.Group, name: str, first: xr.Variable, attrs: dict[str, Any]
    ) -> None:
        self.dtype = plain(name, first).dtype
        shape = (0, *first.shape[1:]) if first.dims else ()
        chunks = (chunk_rows(shape), *shape[1:]) if shape else ()
        self._specification = (group, name, map(str, first.dims), shape)
        self._chunks, self._attrs = chunks, attrs
        self._array: zarr.Array[Any] | None = None
        self._waiting: list[NDArray[Any]] = []

    def append(self, values: NDArray[Any]) -> None:
        self.dtype = np.promote_types(self.dtype, values.dtype)
        self._waiting.append(values.copy())  # a model may reuse its buffer for the next block
        if self._chunks and sum(map(len, self._waiting)) >= self._chunks[0]:
            rows = np.concatenate(self._waiting)
            whole = len(rows) - len(rows) % self._chunks[0]
            self._write(rows[:whole])
            self._waiting = [rows[whole:].copy()]

    def finish(self) -> None:
        self._write(np.concatenate(self._waiting) if self._chunks else self._waiting[0])

    def _write(self, values: NDArray[Any]) -> None:
        if self._array is None:  # made late, so that a short variable gets a short chunk
            chunks = tuple(map(min, self._chunks, values.shape))
            self._array = create_array(*self._specification, chunks, self.dtype, self._attrs)
        if not values.ndim:
            self._array[()] = values
        elif len(values):
            self._array.append(values)


@cache
def _complete_store() -> type:
    from zarr.storage import WrapperStore, ZipStore

    class Complete(WrapperStore[ZipStore]):
        """A store in which a missing chunk is an error, not a chunk of fill values."""

        async def get(self, key: str, prototype: Any, byte_range: Any = None) -> Any:
            value = await super().get(key, prototype, byte_range)
            if value is None:
                raise KeyError(key)
            return value

    return Complete


def read_archive(path: Path, name: str, box: tuple[slice, ...]) -> NDArray[Any]:
    """A block of one variable."""
    import zarr
    from zarr.storage import ZipStore

    zipped = ZipStore(path, mode="r")
    array = zarr.open_array(_complete_store()(zipped), path=name, mode="r", zarr_format=3)
    try:
        return np.asarray(array[box])
    finally:
        zipped.close()
