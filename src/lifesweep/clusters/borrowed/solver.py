"""The process that solves for one thread of a user's Dask worker."""

import faulthandler
import gc
import os
import pickle
import select
import threading
from contextlib import suppress
from importlib import import_module, metadata
from multiprocessing.connection import Connection

from lifesweep.clusters.borrowed.folder import RUNNING
from lifesweep.clusters.borrowed.relay import Briefing
from lifesweep.clusters.heap import keep_freed_memory
from lifesweep.sweep.fingerprint import fingerprint
from lifesweep.sweep.task import solve_with_journal

_IDLE_SECONDS = 60.0  # so that a killed driver leaves no process behind
_WATCH_SECONDS = 2.0


def main(descriptor: int) -> None:
    faulthandler.enable()
    keep_freed_memory()
    os.set_inheritable(descriptor, False)
    with suppress(EOFError, ConnectionError), Connection(descriptor) as channel:
        briefing = channel.recv()
        threading.Thread(target=_watch, args=[briefing["folder"]], daemon=True).start()
        with suppress(OSError):
            os.chdir(briefing["working_folder"])
        channel.send(_problem(briefing))
        gc.freeze()
        while channel.poll(_IDLE_SECONDS):
            channel.send(pickle.dumps(solve_with_journal(*channel.recv())))


def release() -> str | None:
    with suppress(metadata.PackageNotFoundError):
        return metadata.version("lifesweep")
    return None


def _problem(briefing: Briefing) -> str | None:
    if release() != briefing["release"]:
        return f"has lifesweep {release()}. Install {briefing['release']} there, as it is here."
    for model, expected in briefing["fingerprints"].items():
        module, name = model.split(":")
        try:
            found = fingerprint(getattr(import_module(module), name))
        except Exception as error:
            return (
                f"cannot import {model} ({type(error).__name__}: {error}). Install it, and what "
                "it imports, for the workers, or keep it in a folder that they share."
            )
        if found != expected:
            return (
                f"has other code for {model} than this process (fingerprint {found}, not "
                f"{expected}). Give both the same lifesweep, and the same source of the model."
            )
    return None


def _watch(folder: str) -> None:
    """End this process once its worker, which holds its input open, or its run has ended."""
    while not select.select([0], [], [], _WATCH_SECONDS)[0]:
        try:
            os.stat(os.path.join(folder, RUNNING))
        except FileNotFoundError:
            break
        except OSError:
            continue  # a shared file system's passing fault
    os._exit(1)
