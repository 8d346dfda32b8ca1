"""The process of one local worker. It lives only while the driver holds its input open."""

import asyncio
import faulthandler
import fcntl
import gc
import os
import pickle
import signal
import sys
import threading
from importlib import import_module
from typing import Any

import dask
from distributed import Worker

from lifesweep.sweep.clusters.dask_cluster import DASK_SETTINGS, quiet_dask


def main() -> None:
    faulthandler.enable()
    try:
        invitation = pickle.load(sys.stdin.buffer)
    except EOFError:
        return
    _end_with_driver()
    for module in invitation["modules"]:
        import_module(module)
    gc.freeze()  # or each full collection walks every imported library
    with dask.config.set(DASK_SETTINGS), quiet_dask():
        asyncio.run(_serve(invitation))


async def _serve(invitation: dict[str, Any]) -> None:
    worker = await Worker(
        invitation["scheduler"],
        name=invitation["name"],
        security=invitation["security"],
        protocol="tls",
        host="127.0.0.1",
        dashboard=False,
        dashboard_address="127.0.0.1:0",
        nthreads=1,
        memory_limit=0,  # there is nothing to spill, and a paused worker would never wake
        local_directory=str(invitation["scratch"]),
        death_timeout=60,
    )
    (invitation["scratch"] / f"worker-{invitation['name']}").touch()
    await worker.finished()
    os._exit(1)  # without waiting for a solve that nobody will collect


def _end_with_driver() -> None:
    # Linux ends the process with SIGIO when the pipe closes, even if a solver holds the GIL.
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(0, fcntl.F_SETFL, fcntl.fcntl(0, fcntl.F_GETFL) | os.O_ASYNC)

    def wait_for_close() -> None:
        os.read(0, 1)
        os._exit(1)

    threading.Thread(target=wait_for_close, daemon=True).start()
