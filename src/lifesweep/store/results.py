"""What a worker does with a scenario's outputs, and what it sends to the driver."""

import os
import socket
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import xarray as xr

from lifesweep.store.archive import Archive, finish, write_archive
from lifesweep.store.folder import PARTIAL, writing
from lifesweep.store.layout import pack

LARGE_OUTPUTS = ("solution", "panel")


class Saved(NamedTuple):
    """One output on its way to the driver."""

    layout: str
    data: bytes | Archive


class Result(NamedTuple):
    """One attempt at a scenario. It counts only once the driver has recorded it."""

    id: str
    outputs: dict[str, Saved]
    host: str
    seconds: float
    error: str | None = None  # None if it succeeded
    traceback: str = ""


def save(
    path: str | os.PathLike[str],
    scenario_id: str,
    outputs: Mapping[str, xr.Dataset | Iterable[xr.Dataset]],
    seconds: float = 0.0,
) -> Result:
    """Write the large outputs into the store, and pack the small ones for the driver.

    `seconds` is the time spent so far; the time spent here, drawing blocks included, is added.
    Raises StoreError if the disk refuses, and whatever drawing a block raises.
    """
    started = time.perf_counter()
    saved, files = {}, []
    try:
        with writing(path):
            for name, output in outputs.items():
                if isinstance(output, xr.Dataset) and name not in LARGE_OUTPUTS:
                    saved[name] = Saved(*pack(output))
                else:
                    layout, archive = write_archive(Path(path), f"{scenario_id}-{name}", output)
                    saved[name] = Saved(layout, archive)
                    files.append(archive.file)
            for file in files:
                finish(Path(path), file)
    except BaseException:
        for file in files:
            with suppress(OSError):
                Path(path, file + PARTIAL).unlink()
        raise
    seconds += time.perf_counter() - started
    return Result(scenario_id, saved, socket.gethostname(), seconds)


def failure(scenario_id: str, error: str, traceback: str = "", seconds: float = 0.0) -> Result:
    """A failed attempt. The next run tries the scenario again."""
    return Result(scenario_id, {}, socket.gethostname(), seconds, error, traceback)
