"""The main process of a worker job: it keeps one worker on each core while the sweep lives.

The job of a submitted sweep outlives its driver: its workers finish their batches, and new ones
join the next driver, whose address appears in the private folder.

What it prints is the job's log, whose end the driver shows if the job fails.
"""

import os
import signal
import socket
import sys
import tempfile
import time
from pathlib import Path
from types import FrameType
from typing import Any
from urllib.parse import urlsplit

from lifesweep.clusters.processes import Invitation, Processes, fresh_interpreter, joining_mark
from lifesweep.clusters.slurm.folder import (
    ADDRESS,
    BRIEFING,
    DRIVER,
    PrivateFolder,
    Pulse,
    beat_seconds,
    job_note,
)
from lifesweep.clusters.slurm.waiting import reason_to_leave
from lifesweep.clusters.turns import RETIRE, TURNS

FIREWALL = (
    "If a firewall is in the way, set cluster.port to a port that it leaves open, or "
    "cluster.interface and cluster.scheduler_interface to the cluster's internal network, or use "
    "`lifesweep submit`, which runs the driver on a compute node."
)
_AWAY = "The driver has handed over. This job waits for the next."
_TICK_SECONDS = 0.2
_RETRY_SECONDS = 1.0
_MISSED_BEATS = 3  # after which a job asks SLURM what has become of a submitted driver
# SLURM signals a job's processes one by one, so a worker may die just before this one is told.
_SIGNAL_SECONDS = 1.0


class WorkerJob:
    def __init__(
        self, name: str, scheduler: str, folder: PrivateFolder, briefing: dict[str, Any]
    ) -> None:
        self._scheduler, self._folder, self._briefing = scheduler, folder, briefing
        self._id = name
        # A requeued job keeps its id.
        self._prefix = f"{self._id}.{os.environ.get('SLURM_RESTART_COUNT', 0)}."
        import_path = list(dict.fromkeys([*briefing["import_path"], *sys.path]))
        self._processes = Processes(
            folder.path, lambda _: fresh_interpreter(import_path), self._prefix
        )
        self._submitted = bool(briefing.get("drivers"))
        if self._submitted:
            self._scheduler = ""  # the one that queued this job may be long gone
        self._driver, self._driver_name = Pulse(), None
        self._retired: set[str] = set()  # the workers of earlier drivers
        self._spare: set[str] = set()  # those that do their imports, and wait for a driver
        self._unreached_since: float | None = None
        self._ending = self._cut_off = False
        self._next_beat = self._next_attempt = self._next_question = 0.0
        self._exits: dict[str, int] = {}

    def run(self) -> None:
        signal.signal(signal.SIGTERM, self._end)
        with tempfile.TemporaryDirectory(prefix="lifesweep-", ignore_cleanup_errors=True) as turns:
            os.environ[TURNS] = turns
            try:
                while not self._ending:
                    self._fill()
                    self._beat()
                    time.sleep(_TICK_SECONDS)
                    # Workers also fail to start if their driver has just gone.
                    if (problem := self._processes.reap()) and self._driver_is_there():
                        sys.exit(problem)
                    if self._processes.exits != self._exits:
                        self._report_exits()
            finally:
                self._write_note(ended=True)
                self._processes.end_all()

    def _fill(self) -> None:
        if self._ending or time.monotonic() < self._next_attempt:
            return
        self._follow_driver()
        for _ in range(self._briefing["workers"] - len(self._processes.running)):
            self._spare.add(self._processes.spawn())
        self._spare &= self._processes.running.keys()
        if self._spare and (host := self._reach_driver()):
            invitation = Invitation(
                self._scheduler,
                self._folder.keys,
                self._briefing["modules"],
                host,
                self._briefing["interface"],
                self._briefing["connect_seconds"],
                self._briefing.get("ports"),
            )
            while self._spare:
                self._processes.invite(self._spare.pop(), invitation)
        self._next_attempt = time.monotonic() + _RETRY_SECONDS

    def _invited(self) -> set[str]:
        return self._processes.running.keys() - self._spare

    def _follow_driver(self) -> None:
        """Take up the present driver's address. A dead node closes no sockets, so workers that
        belong to an earlier driver are told to end."""
        note = self._folder.read(ADDRESS) if self._submitted else {}
        if not note or note.get("driver") == self._driver_name:
            return
        self._driver_name, self._scheduler = note.get("driver"), note.get("scheduler", "")
        self._unreached_since = None
        print(f"The driver is at {self._scheduler}." if self._scheduler else _AWAY, flush=True)
        for name in self._invited() - self._retired:
            self._retired.add(name)
            if joining_mark(self._folder.path, name).exists():
                self._processes.running[name].send_signal(RETIRE)
            else:
                self._processes.end(name)

    def _reach_driver(self) -> str | None:
        """This node's address on the way to the driver, if that answers."""
        if not self._scheduler:
            return None
        driver, patience = urlsplit(self._scheduler), self._briefing["connect_seconds"]
        since = self._unreached_since = self._unreached_since or time.monotonic()
        try:
            address = driver.hostname, driver.port or 0
            with socket.create_connection(address, min(patience, 5)) as connection:
                self._unreached_since = None
                return str(connection.getsockname()[0])
        except OSError as error:
            # Only a driver that is known to have been alive all that time proves a firewall.
            alive = self._driver.changed if self._submitted else time.monotonic()
            if alive > since + patience and not self._invited():
                self._cut_off = True
                sys.exit(
                    f"Workers on {socket.gethostname()} cannot reach the driver at "
                    f"{driver.netloc} ({error.strerror or error}). {FIREWALL}"
                )
        return None

    def _driver_is_there(self) -> bool:
        return not self._submitted or self._reach_driver() is not None

    def _report_exits(self) -> None:
        time.sleep(_SIGNAL_SECONDS)
        if not self._ending:
            self._exits, self._next_beat = dict(self._processes.exits), 0.0

    def _beat(self) -> None:
        if time.monotonic() < self._next_beat:
            return
        limit = self._briefing["silence_seconds"]
        self._next_beat = time.monotonic() + beat_seconds(limit)
        note = self._folder.read(DRIVER)
        # A new driver beats before it gives its address, which says nothing of the old address.
        silence = self._driver.silence(note if self._is_of_driver(note) else {})
        if self._id in note.get("dismissed", ()) or self._folder.is_gone():
            self._ending = True
            return
        self._write_note()
        if not self._submitted:
            if silence > limit:
                sys.exit(f"The driver has been silent for {limit:g} s, so this job ends.")
        elif not self._scheduler or silence > _MISSED_BEATS * beat_seconds(limit):
            self._ask_after_driver()

    def _is_of_driver(self, note: dict[str, Any]) -> bool:
        return not self._submitted or note.get("driver") == self._driver_name

    def _ask_after_driver(self) -> None:
        if time.monotonic() > self._next_question:
            self._next_question = time.monotonic() + self._briefing["poll_seconds"]
            store, name = Path(self._briefing["store"]), self._briefing["drivers"]
            if reason := reason_to_leave(store, name, busy=bool(self._invited())):
                print(f"{reason}, so this job ends.", flush=True)
                self._ending = True

    def _write_note(self, ended: bool = False) -> None:
        waiting = not self._scheduler or self._unreached_since is not None
        self._folder.write(
            job_note(self._id),
            exits=self._exits,
            prefix=self._prefix,
            ended=ended,
            cut_off=self._cut_off,
            no_driver=self._submitted and waiting and not self._cut_off,
        )

    def _end(self, number: int, frame: FrameType | None) -> None:
        self._ending = True


def main(scheduler: str, path: str, step: str = "", workers: str = "") -> None:
    """A step of an allocation is told its name, and how many workers its node takes."""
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
    if workers:
        briefing["workers"] = int(workers)
    WorkerJob(step or os.environ["SLURM_JOB_ID"], scheduler, folder, briefing).run()


if __name__ == "__main__":
    main(*sys.argv[1:])
