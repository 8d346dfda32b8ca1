"""The address that the driver listens on, and its way back to the workers."""

import socket
import threading
import time
from collections.abc import Collection
from contextlib import suppress
from urllib.parse import urlsplit

import psutil
from distributed.utils import get_ip_interface

from lifesweep.clusters.slurm.settings import JobSettings
from lifesweep.errors import InputError
from lifesweep.sweep.stopping import RunStopped

_UNROUTABLE = ("127.", "169.254.")


def driver_host(settings: JobSettings) -> str:
    """One address of this machine, never all of them, on which `cluster.port` is free."""
    key = "scheduler_interface" if settings.scheduler_interface else "interface"
    interface = settings.scheduler_interface or settings.interface
    name = socket.gethostname()
    try:
        host = str(get_ip_interface(interface)) if interface else _routable(name)
    except (ValueError, OSError):
        what = f"cluster.{key}={interface}" if interface else "The host name"
        known = ", ".join(interface for _, interface in socket.if_nameindex())
        raise InputError(
            f"{what} has no IPv4 address on {name}. Set cluster.scheduler_interface to the one of "
            f"these that compute nodes can reach: {known}."
        ) from None
    try:
        socket.create_server((host, settings.port)).close()
    except OSError as error:
        raise InputError(
            f"The driver cannot listen on {host} with cluster.port={settings.port}: "
            f"{error.strerror}. Choose another cluster.port or cluster.scheduler_interface."
        ) from None
    return host


def _routable(name: str) -> str:
    """The host name's address, unless that is loopback, as Debian has it, or is not ours."""
    own = [
        address.address
        for addresses in psutil.net_if_addrs().values()
        for address in addresses
        if address.family == socket.AF_INET and not address.address.startswith(_UNROUTABLE)
    ]
    try:
        named = socket.gethostbyname(name)
    except OSError:
        if not own:
            raise
        named = ""
    if named in own or not own:
        return named
    return next((address for address in _default_addresses() if address in own), own[0])


def _default_addresses() -> list[str]:
    """Those of the interface with the default route, where Linux lists it."""
    with suppress(OSError, ValueError), open("/proc/net/route") as table:
        for interface, destination, *_ in map(str.split, table):
            if destination == "00000000":
                return [str(get_ip_interface(interface))]
    return []


class WayBack:
    """Dask fetches results over connections that it opens to workers, and retries for ever."""

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self._proven = False
        self._attempt: threading.Thread | None = None
        self._address = self._problem = ""

    def check(self, addresses: Collection[str]) -> None:
        """Raise RunStopped if no worker has been reached, and one that is connected cannot be."""
        if self._proven or not addresses or (self._attempt and self._attempt.is_alive()):
            return
        if self._problem and self._address in addresses:
            raise RunStopped(
                f"Workers reach the driver, but it cannot reach them at {self._address} "
                f"({self._problem}). If a firewall is in the way, set cluster.interface to the "
                "cluster's internal network, or use `lifesweep submit`, which runs the driver on "
                "a compute node."
            )
        self._address, self._problem = next(iter(addresses)), ""
        self._attempt = threading.Thread(target=self._try, daemon=True)
        self._attempt.start()

    def _try(self) -> None:
        worker, deadline = urlsplit(self._address), time.monotonic() + self._patience
        while time.monotonic() < deadline:
            try:
                socket.create_connection((worker.hostname, worker.port or 0), 5).close()
            except OSError as error:
                problem = str(error.strerror or error)
                time.sleep(1)
            else:
                self._proven = True
                return
        self._problem = problem
