"""The process of one worker. It lives only while its parent holds its input open."""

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
from pathlib import Path

import dask
from distributed import Worker
from distributed.utils import get_ip_interface

from lifesweep.clusters.dask_cluster import DASK_SETTINGS, quiet_dask, security
from lifesweep.clusters.processes import Invitation, joining_mark


def main() -> None:
    faulthandler.enable()
    try:
        name, scratch, invitation = pickle.load(sys.stdin.buffer)
    except EOFError:
        return
    _end_with_parent()
    for module in invitation.modules:
        import_module(module)
    gc.freeze()  # or each full collection walks every imported library
    gc.enable()
    with dask.config.set(DASK_SETTINGS), quiet_dask():
        asyncio.run(_serve(name, scratch, invitation))


async def _serve(name: str, scratch: Path, invitation: Invitation) -> None:
    worker = await Worker(
        invitation.scheduler,
        name=name,
        security=security(invitation.keys),
        protocol="tls",
        host=get_ip_interface(invitation.interface) if invitation.interface else invitation.host,
        port=invitation.ports,
        dashboard=False,
        dashboard_address="127.0.0.1:0",
        nthreads=1,
        memory_limit=0,  # there is nothing to spill, and a paused worker would never wake
        local_directory=str(scratch),
        death_timeout=invitation.connect_seconds,
    )
    joining_mark(scratch, name).touch()
    await worker.finished()
    os._exit(1)  # without waiting for a solve that nobody will collect


def _end_with_parent() -> None:
    # Linux ends the process with SIGIO when the pipe closes, even if a solver holds the GIL.
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(0, fcntl.F_SETFL, fcntl.fcntl(0, fcntl.F_GETFL) | os.O_ASYNC)

    def wait_for_close() -> None:
        os.read(0, 1)
        os._exit(1)

    threading.Thread(target=wait_for_close, daemon=True).start()
