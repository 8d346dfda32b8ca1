"""A private two-node SLURM for each pytest process. Tests submit to no other."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from three_hosts import wait_for

SCRIPT = Path(__file__).parents[3] / "slurm/test-cluster.sh"
PROGRAMS = ("munged", "slurmctld", "slurmd", "sbatch", "squeue", "scancel", "scontrol", "sinfo")


class Slurm:
    """The running cluster: nodes n1 and n2, 8 cores and 8000 MB each, in the partition `debug`."""

    # Overrides that keep a sweep on this cluster and on loopback.
    overrides = ("cluster=slurm", "cluster.interface=lo", "cluster.scheduler_interface=lo")

    def __init__(self, folder):
        self.folder = folder
        self.conf = folder / "slurm.conf"

    def run(self, *command, check=True):
        """The output of one of SLURM's commands."""
        done = subprocess.run(
            [str(word) for word in command],
            env=os.environ | {"SLURM_CONF": str(self.conf)},
            capture_output=True,
            text=True,
            timeout=60,
        )
        assert not (check and done.returncode), done.stderr
        return done.stdout.strip()

    def jobs(self, *filters):
        """The ids of the jobs in the queue, as in `jobs("--states=RUNNING")`."""
        return self.run("squeue", "--noheader", "--format=%i", *filters).split()

    wait_for = staticmethod(wait_for)

    def assert_empty_queue(self, seconds=30):
        """A cancelled job takes a moment to leave, so this allows for that."""
        deadline = time.monotonic() + seconds
        while self.jobs():
            assert time.monotonic() < deadline, self.run("squeue")
            time.sleep(0.2)

    def reset(self):
        """Undo what a test did to the queue, the partition and the nodes."""
        self.run("scancel", "--partition=debug", check=False)
        self.run("scontrol", "update", "PartitionName=debug", "State=UP", "MaxTime=60")
        for node in ("n1", "n2"):
            self.run("scontrol", "update", f"NodeName={node}", "State=RESUME", check=False)
        self.assert_empty_queue(60)


def obstacle():
    """Why the cluster cannot start here, if it cannot."""
    path = os.environ.get("PATH", "") + ":/usr/sbin"
    if missing := [name for name in PROGRAMS if not shutil.which(name, path=path)]:
        return f"SLURM is not installed: {', '.join(missing)} not found"
    if os.geteuid() != 0:
        return "the private SLURM needs root"
    if socket.gethostbyname(socket.gethostname()) != "127.0.0.1":
        return "the private SLURM needs a host name that resolves to 127.0.0.1"
    return None


def three_free_ports():
    """The first of them. They lie below the range from which Linux hands out ports itself."""
    while True:
        first = 12000 + 3 * secrets.randbelow(6000)
        try:
            for port in range(first, first + 3):
                socket.create_server(("127.0.0.1", port)).close()
        except OSError:
            continue
        return first


@pytest.fixture(scope="session")
def slurm_daemons():
    if reason := obstacle():
        (pytest.fail if os.environ.get("LIFESWEEP_REQUIRE_SLURM") else pytest.skip)(reason)
    # Not under tmp_path, which munge refuses because others cannot enter it.
    folder = Path(tempfile.mkdtemp(prefix="slurm-", dir="/tmp"))
    folder.chmod(0o755)
    try:
        subprocess.run([SCRIPT, "start", folder, str(three_free_ports())], check=True, timeout=90)
        yield Slurm(folder)
    finally:
        subprocess.run([SCRIPT, "stop", folder], check=True, timeout=120)
        shutil.rmtree(folder)


@pytest.fixture
def slurm(slurm_daemons, monkeypatch):
    """The cluster, idle, with this process and its children pointed at it."""
    for name in list(os.environ):
        if name.startswith(("SLURM_", "SBATCH_", "SQUEUE_", "SCANCEL_")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("SLURM_CONF", str(slurm_daemons.conf))
    yield slurm_daemons
    slurm_daemons.reset()
