"""The process of one Dask worker."""

import asyncio
import os
from pathlib import Path

import dask
from distributed import Worker
from distributed.utils import get_ip_interface

from lifesweep.clusters import worker_start
from lifesweep.clusters.dask_cluster import DASK_SETTINGS, quiet_dask, security
from lifesweep.clusters.processes import Invitation, joining_mark


def main(channel: object = None) -> None:
    name, scratch, invitation = worker_start.invitation()
    worker_start.load(invitation.modules)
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
