"""What a driver tells the processes that keep its workers, through the private folder."""

import os
import threading
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from lifesweep.clusters.keys import new_keys
from lifesweep.clusters.slurm.folder import DRIVER, PrivateFolder, beat_seconds
from lifesweep.clusters.slurm.script import import_path
from lifesweep.clusters.slurm.settings import JobSettings
from lifesweep.errors import InputError

_CACHE_VARIABLES = ("LIFESWEEP_CACHE", "XDG_CACHE_HOME")
_FOR_JOBS = {"interface", "connect_seconds", "silence_seconds", "poll_seconds"}


def brief(
    folder: PrivateFolder, logs: Path, settings: JobSettings, about: Mapping[str, Any]
) -> None:
    """Make both folders. `about` has the store, the models' modules and their fingerprints."""
    briefing = {
        **about,
        "ports": settings.worker_ports,
        "import_path": import_path(settings),
        # Whatever a job's set-up does to these, all workers share the driver's kernel cache.
        "environment": {name: os.environ.get(name, "") for name in _CACHE_VARIABLES},
        **settings.model_dump(include=_FOR_JOBS),
    }
    key, place = "logs", logs
    try:
        logs.mkdir(parents=True, exist_ok=True)
        key, place = "shared_folder", folder.path.parent
        folder.create(new_keys(), briefing)
    except OSError as error:
        raise InputError(
            f"Cannot use {place}: {error.strerror}. Set cluster.{key} to a folder of yours "
            "that the compute nodes share."
        ) from None


def start_heartbeat(
    folder: PrivateFolder,
    settings: JobSettings,
    note: Callable[[], Mapping[str, Any]],
    cleanup: ExitStack,
) -> None:
    """On a thread, since writing a large store can keep the main one busy for minutes."""
    stopped = threading.Event()

    def beat() -> None:
        while not stopped.wait(beat_seconds(settings.silence_seconds)):
            folder.write(DRIVER, **note())

    cleanup.callback(stopped.set)
    threading.Thread(target=beat, daemon=True).start()
