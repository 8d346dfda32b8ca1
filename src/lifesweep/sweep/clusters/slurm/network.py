"""The address that the driver listens on."""

import socket

from distributed.utils import get_ip_interface

from lifesweep.errors import InputError
from lifesweep.sweep.clusters.slurm.settings import SlurmSettings


def driver_host(settings: SlurmSettings) -> str:
    """One address of this machine, never all of them, on which `cluster.port` is free."""
    key = "scheduler_interface" if settings.scheduler_interface else "interface"
    interface = settings.scheduler_interface or settings.interface
    name = socket.gethostname()
    try:
        host = str(get_ip_interface(interface)) if interface else socket.gethostbyname(name)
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
