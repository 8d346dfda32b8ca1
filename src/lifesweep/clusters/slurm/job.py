"""The main process of a worker job: it keeps one worker on each core while the driver lives.

What it prints is the job's log, whose end the driver shows if the job fails.
"""

import os
import signal
import socket
import sys
import time
from pathlib import Path
from types import FrameType
from typing import Any
from urllib.parse import urlsplit

from lifesweep.clusters.processes import Invitation, Processes
from lifesweep.clusters.slurm.folder import (
    BRIEFING,
    DRIVER,
    PrivateFolder,
    Pulse,
    beat_seconds,
    job_note,
)

FIREWALL = (
    "If a firewall is in the way, set cluster.port to a port that it leaves open, or "
    "cluster.interface and cluster.scheduler_interface to the cluster's internal network, or use "
    "`lifesweep submit`, which runs the driver on a compute node."
)
_TICK_SECONDS = 0.2
# SLURM signals a job's processes one by one, so a worker may die just before this one is told.
_SIGNAL_SECONDS = 1.0


class WorkerJob:
    def __init__(self, scheduler: str, folder: PrivateFolder, briefing: dict[str, Any]) -> None:
        self._scheduler, self._folder, self._briefing = scheduler, folder, briefing
        self._id = os.environ["SLURM_JOB_ID"]
        # A requeued job keeps its id.
        prefix = f"{self._id}.{os.environ.get('SLURM_RESTART_COUNT', 0)}."
        import_path = list(dict.fromkeys([*briefing["import_path"], *sys.path]))
        self._processes = Processes(folder.path, import_path, prefix)
        self._driver = Pulse()
        self._ending = False
        self._next_beat = 0.0
        self._exits: dict[str, int] = {}

    def run(self) -> None:
        signal.signal(signal.SIGTERM, self._end)
        try:
            while not self._ending:
                self._fill()
                time.sleep(_TICK_SECONDS)
                if problem := self._processes.reap():
                    sys.exit(problem)
                if self._processes.exits != self._exits:
                    self._report_exits()
                self._beat()
        finally:
            self._folder.write(job_note(self._id), exits=self._exits)
            self._processes.end_all()

    def _fill(self) -> None:
        missing = self._briefing["workers"] - len(self._processes.running)
        if missing and (host := self._reach_driver()):
            invitation = Invitation(
                self._scheduler,
                self._folder.keys,
                self._briefing["modules"],
                host,
                self._briefing["interface"],
                self._briefing["connect_seconds"],
            )
            for _ in range(missing):
                self._processes.invite(self._processes.spawn(), invitation)

    def _reach_driver(self) -> str | None:
        """This node's address on the way to the driver; None if the job is ending."""
        driver, patience = urlsplit(self._scheduler), self._briefing["connect_seconds"]
        deadline = time.monotonic() + patience
        while not self._ending:
            try:
                address = driver.hostname, driver.port or 0
                with socket.create_connection(address, min(patience, 5)) as connection:
                    return str(connection.getsockname()[0])
            except OSError as error:
                if time.monotonic() > deadline:
                    sys.exit(
                        f"Workers on {socket.gethostname()} cannot reach the driver at "
                        f"{driver.netloc} ({error.strerror or error}). {FIREWALL}"
                    )
            time.sleep(_TICK_SECONDS)
            self._beat()
        return None

    def _report_exits(self) -> None:
        time.sleep(_SIGNAL_SECONDS)
        if not self._ending:
            self._exits, self._next_beat = dict(self._processes.exits), 0.0

    def _beat(self) -> None:
        if time.monotonic() < self._next_beat:
            return
        silence = self._briefing["silence_seconds"]
        self._next_beat = time.monotonic() + beat_seconds(silence)
        note = self._folder.read(DRIVER)
        if self._id in note.get("dismissed", ()) or not self._folder.is_private():
            self._ending = True
        elif self._driver.silence(note) > silence:
            sys.exit(f"The driver has been silent for {silence:g} s, so this job ends.")
        else:
            self._folder.write(job_note(self._id), exits=self._exits)

    def _end(self, number: int, frame: FrameType | None) -> None:
        self._ending = True


def main(scheduler: str, path: str) -> None:
    folder = PrivateFolder(Path(path))
    if not folder.is_private() or not (briefing := folder.read(BRIEFING)):
        sys.exit(
            f"{socket.gethostname()} cannot see {path}. Unless the run has ended, put the store "
            "and cluster.shared_folder on a file system that the compute nodes share."
        )
    interfaces = [name for _, name in socket.if_nameindex()]
    if briefing["interface"] not in (None, *interfaces):
        sys.exit(
            f"cluster.interface={briefing['interface']} is not an interface of "
            f"{socket.gethostname()}. It has {', '.join(interfaces)}."
        )
    if not os.path.isdir(briefing["store"]):
        sys.exit(
            f"{socket.gethostname()} cannot see {briefing['store']}. Choose an --out on a file "
            "system that the compute nodes share."
        )
    os.environ.update(briefing["environment"])
    node = os.environ.get("SLURMD_NODENAME", socket.gethostname())
    print(f"Starting workers on {node}.", flush=True)
    WorkerJob(scheduler, folder, briefing).run()


if __name__ == "__main__":
    main(*sys.argv[1:])
