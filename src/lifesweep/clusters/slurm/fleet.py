"""Keeping the wanted number of worker jobs in the queue.

SLURM's commands can take minutes, so they run on a thread of their own, and results are stored
meanwhile. Nothing is concluded from a command that failed: a job is replaced only once squeue has
shown it gone.
"""

import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from lifesweep.clusters.slurm.commands import (
    QueuedJob,
    QueueFull,
    Slurm,
    SlurmError,
    SlurmUnavailable,
)
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.script import JobSpec
from lifesweep.sweep.progress import count

GONE = "GONE"  # the state of a job that SLURM has forgotten
_HURRIED_SHARE = 1 / 6  # of the usual time between two polls
_REFUSALS = 3
_CANCEL_ATTEMPTS = 3
_LEAVING_SECONDS = 8.0  # for cancelled jobs to leave the queue


class Listing(NamedTuple):
    """One answer of squeue."""

    asked: float  # on the monotonic clock
    jobs: dict[str, QueuedJob]


class Fleet:
    """The main thread sets `wanted` and `connected`, and reads `listing` and `failure`."""

    def __init__(self, spec: JobSpec, script: str, say: Callable[[str], None]) -> None:
        self.wanted = spec.size.count
        self.paused = False  # no further job is submitted
        self.connected: frozenset[str] = frozenset()  # jobs that are alive, whatever squeue says
        self.dismissed: frozenset[str] = frozenset()
        self.listing = Listing(time.monotonic(), {})
        self.failure: str | None = None  # why no job can be had
        self.jobs_may_remain = True
        self._name, self._settings, self._script, self._say = spec.name, spec.settings, script, say
        self._slurm = Slurm(spec.settings.command_seconds)
        self._records = JobRecords(spec.store)
        self._earlier = [name for name in self._records.names("worker") if name != spec.name]
        self._earlier_cancelled = not self._earlier
        self._jobs: dict[str, QueuedJob] = {}
        self._absences: Counter[str] = Counter()
        self._completing: dict[str, float] = {}
        self._doubt_until = 0.0  # a submission that got no answer may yet appear
        self._refusals = 0
        self._complaint: str | None = None
        self._last_well = time.monotonic()
        self._submitting = threading.Lock()
        self._hurry, self._closed = threading.Event(), threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._run, daemon=True).start()

    def hurry(self) -> None:
        """Poll sooner than usual, since something has happened."""
        self._hurry.set()

    def dismiss(self, job_id: str) -> None:
        self.dismissed |= {job_id}
        self.hurry()

    def close(self) -> None:
        """Cancel every job. Names stay on record, for `cancel`, until their jobs are seen gone."""
        self._closed.set()
        self._hurry.set()
        with self._submitting:
            pass
        for attempts_left in reversed(range(_CANCEL_ATTEMPTS)):
            try:
                for name in (self._name, *self._earlier):
                    self._slurm.cancel(name)
                break
            except SlurmError as error:
                if not attempts_left:
                    self._say(
                        f"Jobs may be left in the queue ({error}). They end when they find the "
                        f"run over, or with `lifesweep cancel {self._records.store}`."
                    )
                    return
                time.sleep(min(self._settings.poll_seconds, 2))
        in_doubt = time.monotonic() < self._doubt_until
        queued = self._await_leaving({self._name, *self._earlier})
        for name in set(self._earlier) - queued:
            self._records.forget(name)
        self.jobs_may_remain = in_doubt or self._name in queued

    def _await_leaving(self, names: set[str]) -> set[str]:
        """The names that may still have jobs in the queue."""
        slurm = Slurm(min(self._settings.command_seconds, _LEAVING_SECONDS))
        deadline, pause = time.monotonic() + _LEAVING_SECONDS, 0.25
        with suppress(SlurmError):
            while names and time.monotonic() + pause < deadline:
                time.sleep(pause)
                names = {job.name for job in slurm.jobs(sorted(names))}
                pause *= 2
        return names

    def _run(self) -> None:
        try:
            self._round(first=True)
            while not self._closed.wait(self._settings.poll_seconds * _HURRIED_SHARE):
                self._hurry.wait(self._settings.poll_seconds * (1 - _HURRIED_SHARE))
                self._hurry.clear()
                if not self._closed.is_set():
                    self._round()
        except Exception as error:  # or the run would wait for ever
            self.failure = f"Watching the queue failed: {error!r}."

    def _round(self, first: bool = False) -> None:
        with suppress(SlurmError):
            self._cancel_earlier()
        try:
            if not first:
                self._poll()
                if self._live():
                    self._last_well = time.monotonic()
                with suppress(SlurmError):  # dismissed jobs also end by themselves
                    self._cancel_unwanted()
            self._submit_missing()
        except SlurmError as error:
            self._complain(error)
        else:
            if time.monotonic() > self._doubt_until:
                self._complaint, self._last_well = None, time.monotonic()

    def _complain(self, error: SlurmError) -> None:
        if self._closed.is_set():
            return
        outage = time.monotonic() - self._last_well
        if self.connected:
            self._last_well = time.monotonic()
        elif self._refusals >= _REFUSALS and not self._live():
            self.failure = (
                f"SLURM refuses worker jobs:\n  {error}\n"
                "Check cluster.account, cluster.qos and cluster.partition, and their limits."
            )
        elif outage > self._settings.outage_seconds:
            self.failure = (
                "No worker is connected, and SLURM's commands have failed for longer than "
                f"cluster.outage_seconds={self._settings.outage_seconds:g}:\n  {error}"
            )
        if str(error) != self._complaint and not self.failure:
            self._complaint = str(error)
            if isinstance(error, QueueFull):
                self._say(f"SLURM takes no further job until others have ended: {error}")
            else:
                self._say(f"A SLURM command failed, and will be tried again: {error}")

    def _cancel_earlier(self) -> None:
        """This driver holds the store's lock, so the driver of those jobs is dead."""
        if not self._earlier_cancelled:
            jobs = self._slurm.jobs(self._earlier)
            for name in {job.name for job in jobs}:
                self._slurm.cancel(name)
            if jobs:
                self._say(f"Cancelled {count(len(jobs), 'job')} left by an earlier run.")
            self._earlier_cancelled = True

    def _poll(self) -> None:
        asked = time.monotonic()
        listed = {job.id: job for job in self._slurm.jobs([self._name], ended=True)}
        for job in list(self._jobs.values()):
            if job.id in listed or job.id in self.connected:
                self._absences.pop(job.id, None)
            elif not is_over(job):
                # SLURM lists ended jobs for a while, so one absence may be a faulty answer.
                self._absences[job.id] += 1
                if self._absences[job.id] > 1:
                    self._jobs[job.id] = job._replace(state=GONE)
        for job_id in listed.keys() - self._jobs.keys():
            self._records.add(self._name, job_id)
        self._jobs |= listed
        self._completing = {
            job.id: self._completing.get(job.id, asked)
            for job in self._jobs.values()
            if job.state == "COMPLETING"
        }
        # A job that was not listed is left out, since what is known of it is older than `asked`.
        gone = {job.id: job for job in self._jobs.values() if is_over(job)}
        self.listing = Listing(asked, gone | listed)

    def _live(self) -> list[QueuedJob]:
        """A job that is completing may be on its way back to the queue, or stuck on a dead node."""
        stuck = time.monotonic() - self._settings.poll_seconds - 5
        return [
            job
            for job in self._jobs.values()
            if not is_over(job)
            and job.id not in self.dismissed
            and self._completing.get(job.id, time.monotonic()) > stuck
        ]

    def _cancel_unwanted(self) -> None:
        jobs = [job for job in self._jobs.values() if job.id in self.dismissed]
        if ids := [job.id for job in jobs if not is_over(job) and job.state != "COMPLETING"]:
            self._slurm.cancel(self._name, ids)
        live = [job for job in self._live() if job.state != "COMPLETING"]
        # The newest go first, since the others have earned their place in the queue.
        pending = [job.id for job in reversed(live) if job.state == "PENDING"]
        if surplus := pending[: max(len(live) - self.wanted, 0)]:
            self._slurm.cancel(self._name, surplus, pending_only=True)

    def _submit_missing(self) -> None:
        # Only a listing taken after the doubt has passed shows whether that job exists.
        while len(self._live()) < self.wanted and self.listing.asked > self._doubt_until:
            with self._submitting:
                if self._closed.is_set() or self.paused:
                    return
                try:
                    job_id = self._slurm.submit(self._script)
                except QueueFull:
                    raise
                except SlurmUnavailable:
                    self._doubt_until = time.monotonic() + 2 * self._settings.poll_seconds
                    raise
                except SlurmError:
                    self._refusals += 1
                    raise
            self._refusals = 0
            self._records.add(self._name, job_id)
            self._jobs[job_id] = QueuedJob(job_id, self._name, "PENDING", "", "None")
            self.hurry()


def is_over(job: QueuedJob) -> bool:
    return job.ended or job.state == GONE
