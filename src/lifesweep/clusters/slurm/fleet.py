"""Keeping the wanted number of worker jobs in the queue.

SLURM's commands can take minutes, so they run on a thread of their own, and results are stored
meanwhile. Nothing is concluded from a command that failed: a job is replaced only once squeue has
shown it gone.
"""

import os
import re
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

from lifesweep.clusters.slurm.commands import (
    QueuedJob,
    QueueFull,
    Slurm,
    SlurmError,
    SlurmUnavailable,
)
from lifesweep.clusters.slurm.diagnosis import ONE_JOB
from lifesweep.clusters.slurm.exclusions import Exclusions
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.relay import Relay
from lifesweep.clusters.slurm.script import JobSpec
from lifesweep.clusters.slurm.waiting import waits_for_own_jobs
from lifesweep.sweep.progress import count
from lifesweep.sweep.stopping import RunStopped, Setback

GONE = "GONE"  # the state of a job that SLURM has forgotten
_HURRIED_SHARE = 1 / 6  # of the usual time between two polls
_REFUSALS = 3
_ABOUT_NODES = re.compile(r"node (configuration|count|name)|nodes? not available", re.IGNORECASE)
# Polls that must show a driver to block its own workers: at first, and once a job has run. SLURM
# can show an old reason for a while.
_STARVED_POLLS = 10
_LATER_STARVED_POLLS = 60
_CANCEL_ATTEMPTS = 3
_LEAVING_SECONDS = 8.0  # for cancelled jobs to leave the queue


class Listing(NamedTuple):
    """One answer of squeue."""

    asked: float  # on the monotonic clock
    jobs: dict[str, QueuedJob]


class Fleet:
    """The main thread sets `wanted` and `connected`, and reads `listing` and `failure`."""

    def __init__(
        self, spec: JobSpec, script: str, say: Callable[[str], None], relay: Relay | None = None
    ) -> None:
        self.exclusions = relay.exclusions if relay else Exclusions()
        self.no_node_left = False  # SLURM had none besides the excluded, which were let in again
        self.wanted = spec.size.count
        self.paused = False  # no further job is submitted
        self.connected: frozenset[str] = frozenset()  # jobs that are alive, whatever squeue says
        self.dismissed: frozenset[str] = frozenset()
        self.listing = Listing(time.monotonic(), {})
        self.judged: Listing | None = None  # the last one that the main thread has acted on
        self.failure: RunStopped | None = None  # why no job can be had
        self.jobs_may_remain = True
        self._name, self._settings, self._script, self._say = spec.name, spec.settings, script, say
        self._slurm = Slurm.of(spec.settings)
        self._everywhere = Slurm.for_store(spec.store, spec.settings.command_seconds)
        self._relay, self._starved_polls = relay, 0
        self._excluded: dict[str, frozenset[str]] = {}  # what each job has been told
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

    def start(self, inherited: Iterable[str] = ()) -> None:
        """`inherited` are jobs that had work from an earlier driver. SLURM may not know them."""
        for job_id in inherited:
            self._jobs[job_id] = QueuedJob(job_id, self._name, "RUNNING", "", "None")
        threading.Thread(target=self._run, daemon=True).start()

    def hurry(self) -> None:
        """Poll sooner than usual, since something has happened."""
        self._hurry.set()

    def dismiss(self, job_id: str) -> None:
        self.dismissed |= {job_id}
        self.hurry()

    def pardon(self) -> None:
        """Let jobs run on any node again, since SLURM has none besides the excluded."""
        self.exclusions.set(())
        self.no_node_left = True

    def leave(self) -> None:
        """Stop tending the jobs, which stay in the queue."""
        self._closed.set()
        self._hurry.set()
        with self._submitting:
            pass

    def close(self) -> None:
        """Cancel every job. Names stay on record, for `cancel`, until their jobs are seen gone."""
        self.leave()
        for attempts_left in reversed(range(_CANCEL_ATTEMPTS)):
            try:
                for name in (self._name, *self._earlier):
                    self._everywhere.cancel(name)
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
        slurm = Slurm.for_store(self._records.store, min(self._slurm.timeout, _LEAVING_SECONDS))
        deadline, pause = time.monotonic() + _LEAVING_SECONDS, 0.25
        with suppress(SlurmError):
            while names and time.monotonic() + pause < deadline:
                time.sleep(pause)
                names = {job.name for job in slurm.jobs(sorted(names))}
                pause *= 2
        return names

    def _run(self) -> None:
        try:
            self._round(poll=self._relay is not None)
            while not self._closed.wait(self._settings.poll_seconds * _HURRIED_SHARE):
                self._hurry.wait(self._settings.poll_seconds * (1 - _HURRIED_SHARE))
                self._hurry.clear()
                if not self._closed.is_set():
                    self._round()
        except Exception as error:  # or the run would wait for ever
            self.failure = Setback(f"Watching the queue failed: {error!r}.")

    def _round(self, poll: bool = True) -> None:
        with suppress(SlurmError):
            self._cancel_earlier()
        try:
            if poll:
                self._poll()
                self._await_judgement()
                if self._live():
                    self._last_well = time.monotonic()
                with suppress(SlurmError):  # dismissed jobs also end by themselves
                    self._cancel_unwanted()
                self._steer_waiting()
                self._check_starving()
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
            self.failure = RunStopped(
                f"SLURM refuses worker jobs:\n  {error}\n"
                "Check cluster.account, cluster.qos and cluster.partition, and their limits. "
                f"Do they allow few jobs, or none from a compute node? {ONE_JOB}"
            )
        elif outage > self._settings.outage_seconds:
            self.failure = Setback(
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
            jobs = self._everywhere.jobs(self._earlier)
            for name in {job.name for job in jobs}:
                self._everywhere.cancel(name)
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
        if self._relay:
            self._relay.has_jobs = bool(self._live())

    def _await_judgement(self) -> None:
        """A failed job's node must be excluded before the job is replaced."""
        deadline = time.monotonic() + self._settings.poll_seconds
        while self.judged is not self.listing and time.monotonic() < deadline:
            if self._closed.wait(0.05):
                return

    def _steer_waiting(self) -> None:
        """Keep waiting jobs, a standby driver among them, off the excluded nodes."""
        nodes = self.exclusions.nodes
        for job in self._live():
            if job.state == "PENDING" and self._excluded.get(job.id, frozenset()) != nodes:
                with suppress(SlurmError):  # at worst it fails there, and is replaced
                    self._excluded[job.id] = nodes
                    self.exclusions.apply(self._slurm, job.id, self._script)
        if self._relay:
            self._relay.steer_standby()

    def _check_starving(self) -> None:
        """Stop if only drivers fill the limit that all worker jobs wait for."""
        live, starved = self._live(), False
        if "SLURM_JOB_ID" in os.environ and live and all(map(waits_for_own_jobs, live)):
            mine = [f"--user={os.getuid()}", "--states=RUNNING,COMPLETING,CONFIGURING,SUSPENDED"]
            answer = self._slurm.call(["squeue", "--noheader", "--all", *mine, "--format=%i %j"])
            starved = all(
                line.split()[0] == os.environ["SLURM_JOB_ID"] or " lifesweep-driver-" in line
                for line in answer.strip().splitlines()
            )
        self._starved_polls = self._starved_polls + 1 if starved else 0
        ran = len(self._jobs) > len(live)
        if self._starved_polls >= (_LATER_STARVED_POLLS if ran else _STARVED_POLLS):
            self.failure = RunStopped(
                f"No worker job can start while the driver's job runs ({live[0].reason}), so the "
                f"driver gives way. {ONE_JOB}"
            )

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
                    nodes = self.exclusions.nodes
                    job_id = self._slurm.submit(self._script, self.exclusions.options(self._script))
                except QueueFull:
                    raise
                except SlurmUnavailable:
                    self._doubt_until = time.monotonic() + 2 * self._settings.poll_seconds
                    raise
                except SlurmError as error:
                    if nodes and _ABOUT_NODES.search(str(error)):
                        self.pardon()
                        return
                    # Nodes that were there when the run began may come back.
                    self._refusals += not _ABOUT_NODES.search(str(error))
                    raise
            self._refusals, self._excluded[job_id] = 0, nodes
            self._records.add(self._name, job_id)
            self._jobs[job_id] = QueuedJob(job_id, self._name, "PENDING", "", "None")
            self.hurry()


def is_over(job: QueuedJob) -> bool:
    return job.ended or job.state == GONE
