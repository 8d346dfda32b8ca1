"""Ending everything that works on one store."""

import time
from contextlib import ExitStack, suppress
from pathlib import Path

from lifesweep.clusters.slurm.commands import QueuedJob, Slurm, SlurmError
from lifesweep.clusters.slurm.driver.submission import withdraw
from lifesweep.clusters.slurm.records import JobRecords, Role
from lifesweep.clusters.slurm.salvage import dismantle
from lifesweep.store.folder import existing
from lifesweep.store.lock import Lock, StoreBusy, ask_to_stop
from lifesweep.sweep.progress import count

PATIENCE_SECONDS = 60.0  # for the driver to stop, and again for the jobs to leave the queue


class NotCancelled(OSError):
    """Something may still be running. The message says what to do; commands exit with 1."""


def cancel(store: Path) -> str:
    """Stop the driver first, since it would replace the workers. Returns what to tell the user."""
    records = JobRecords(existing(store))
    jobs = _Jobs(records)
    with suppress(OSError):
        withdraw(records)
    with suppress(SlurmError):  # a driver on a login node can be stopped all the same
        jobs.cancel("driver")
    with ExitStack() as held:
        # Holding the lock keeps a new run from starting, and losing its jobs, meanwhile.
        stopped, busy = _take_over(records.store, held)
        try:
            jobs.cancel_until_gone()
        except SlurmError as error:
            raise NotCancelled(
                f"Jobs of {store} may still be queued: {error}\n"
                "Run this again on a login node when SLURM answers."
            ) from None
        for name in () if busy else records.names("worker"):
            dismantle(records, name)
    if busy:
        raise NotCancelled(
            f"The jobs are cancelled, but the driver has not stopped in {PATIENCE_SECONDS:.0f} s. "
            f"It may be suspended; it stops when it next can. {busy}"
        )
    done = ["Stopped the driver."] if stopped else []
    done += [f"Cancelled {count(len(jobs.seen), 'job')}."] if jobs.seen else []
    if not done:
        return f"Nothing is running or queued for {store}."
    return " ".join([*done, f"{store} keeps what was finished; run or submit again to resume."])


def _take_over(store: Path, held: ExitStack) -> tuple[bool, StoreBusy | None]:
    """Whether a driver had to be stopped, and the refusal if it still has the store."""
    deadline, asked = time.monotonic() + PATIENCE_SECONDS, False
    while True:
        try:
            with suppress(OSError):  # a full disk must not keep jobs running
                held.callback(Lock(store).release)
            return asked, None
        except StoreBusy as busy:
            with suppress(OSError):
                ask_to_stop(store)
            asked = True
            if time.monotonic() > deadline:
                return asked, busy
        time.sleep(0.25)


class _Jobs:
    def __init__(self, records: JobRecords) -> None:
        self.records, self.slurm = records, Slurm.for_store(records.store)
        self.seen: set[str] = set()
        # Kept here, since a driver that stops drops its record before its jobs have left.
        self.names = set(records.names())

    def cancel(self, role: Role | None = None) -> list[QueuedJob]:
        """The jobs that were still in the queue."""
        self.names.update(self.records.names())
        names = self.records.names(role) if role else sorted(self.names)
        try:
            found = self.slurm.jobs(names)
        except SlurmError:
            for name in names:  # scancel may work though squeue does not
                self.slurm.cancel(name)
            raise
        for name in sorted({job.name for job in found if job.state != "COMPLETING"}):
            self.slurm.cancel(name)
        self.seen.update(job.id for job in found)
        return found

    def cancel_until_gone(self) -> None:
        deadline, pause = time.monotonic() + PATIENCE_SECONDS, 0.5
        while found := self.cancel():
            if time.monotonic() > deadline:
                # A job on a node that does not answer stays COMPLETING for many minutes.
                if left := [job.id for job in found if job.state != "COMPLETING"]:
                    raise SlurmError(f"scancel has not ended {', '.join(left)}.")
                return
            time.sleep(pause)
            pause = min(1.5 * pause, 10)
