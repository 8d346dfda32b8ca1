"""The address that the driver listens on."""

import socket
from contextlib import suppress

import psutil
from distributed.utils import get_ip_interface

from lifesweep.clusters.slurm.settings import JobSettings
from lifesweep.errors import InputError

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
