"""Comparing what the scheduler, the queue and the heartbeats say about the jobs."""

import time
from collections.abc import Callable, Mapping, Set

from lifesweep.clusters.slurm import diagnosis
from lifesweep.clusters.slurm.commands import QueuedJob
from lifesweep.clusters.slurm.fleet import Fleet, Listing, is_over
from lifesweep.clusters.slurm.folder import PrivateFolder, Pulse, beat_seconds, job_note
from lifesweep.clusters.slurm.relay import Relay, Starts
from lifesweep.clusters.slurm.script import JobSpec
from lifesweep.clusters.slurm.waiting import failed_launch
from lifesweep.sweep.progress import count, duration
from lifesweep.sweep.stopping import RunStopped, Setback

# Nodes that must fail in a row, with no worker connected, to end a run: at first, and once a job
# has worked.
_FAILED_NODES = 4
_LATER_FAILED_NODES = 8
# Polls in a row that must show a job unable to start. Given several partitions, squeue has the
# reason of only one of them at a time.
_HOPELESS_POLLS = 2
_HOPELESS_POLLS_OF_SEVERAL = 20
_REMINDER_SECONDS = 600.0
_NOT_THE_JOBS_FAULT = ("CANCELLED", "PREEMPTED", "NODE_FAIL", "BOOT_FAIL")
_ON_ITS_NODE = ("RUNNING", "SUSPENDED", "STOPPED", "SIGNALING", "RESIZING")


def job_of(worker: str) -> str:
    return worker.partition(".")[0]


class Watch:
    """Decides which jobs are dead or idle, and when the run cannot succeed."""

    def __init__(
        self,
        spec: JobSpec,
        fleet: Fleet,
        folder: PrivateFolder,
        say: Callable[[str], None],
        starts: Starts,
        relay: Relay | None,
    ) -> None:
        self._starts, self._relay = starts, relay
        self.dismissals: dict[str, str] = {}  # why, by job
        self._spec, self._settings = spec, spec.settings
        self._fleet, self._folder, self._say = fleet, folder, say
        self._joined: dict[str, float] = {}  # when each worker was first seen
        self._unconnected: dict[str, float] = {}  # since when each job has run with no worker
        self._last_busy: dict[str, float] = {}
        self._pulses: dict[str, Pulse] = {}
        self._next_pulse = 0.0
        self._read: Listing | None = None
        self._waiting_since, self._next_reminder = time.monotonic(), 0.0
        self._hopeless_polls = 0
        self._reasons_given: set[str] = set()

    def update(self, workers: Mapping[str, bool], scenarios_left: int, finishing: Set[str]) -> None:
        """`workers` tells, for each one that is connected, whether it is busy.

        Those that are `finishing` are at work on a batch of an earlier driver.
        """
        now, fleet = time.monotonic(), self._fleet
        for worker, busy in (dict.fromkeys(finishing, True) | dict(workers)).items():
            if busy or worker not in self._joined:
                self._last_busy[job_of(worker)] = now
            self._joined.setdefault(worker, now)
        jobs = frozenset(map(job_of, workers))
        if fleet.connected - jobs:
            fleet.hurry()
        fleet.connected = jobs
        fleet.wanted = self._spec.size.wanted(scenarios_left)
        jobs |= frozenset(map(job_of, finishing))
        self._starts.worked += jobs.difference(self._starts.worked)
        if jobs:
            self._starts.failed.clear()
            self._waiting_since, fleet.no_node_left = now, False
        self._release_idle(jobs - fleet.dismissed)
        self._check_pulses(jobs)
        if self._read is not fleet.listing:
            self._read = fleet.listing
            self._read_listing(self._read, jobs)
        self._stop_if_hopeless(jobs)

    def is_dead(self, worker: str) -> bool:
        """A node that goes down closes no sockets, so Dask would wait for its workers."""
        return job_of(worker) in self.dismissals or self.left_job(worker) is not None

    def left_job(self, worker: str) -> QueuedJob | None:
        """The worker's job, if squeue has shown that it no longer runs."""
        listing = self._fleet.listing
        job = listing.jobs.get(job_of(worker))
        recent = listing.asked > self._joined.get(worker, listing.asked)
        return job if job and recent and job.state not in _ON_ITS_NODE else None

    def _dismiss(self, job_id: str, why: str) -> None:
        self.dismissals[job_id] = why
        self._fleet.dismiss(job_id)

    def _release_idle(self, jobs: frozenset[str]) -> None:
        since = time.monotonic() - self._settings.idle_seconds
        idle = sorted(job for job in jobs if self._last_busy[job] < since)
        for job_id in idle[: max(len(jobs) - self._fleet.wanted, 0)]:
            self._dismiss(job_id, "was released")

    def _check_pulses(self, jobs: frozenset[str]) -> None:
        if time.monotonic() < self._next_pulse:
            return
        limit = self._settings.silence_seconds
        self._next_pulse = time.monotonic() + beat_seconds(limit)
        self._pulses = {job: self._pulses.get(job) or Pulse() for job in jobs}
        for job_id in jobs - self._fleet.dismissed:
            if self._pulses[job_id].silence(self._folder.read(job_note(job_id))) > limit:
                self._say(f"Job {job_id} has been silent for {limit:g} s, and is replaced.")
                self._dismiss(job_id, "fell silent, as when a node goes down")

    def _read_listing(self, listing: Listing, connected: frozenset[str]) -> None:
        jobs = [job for job in listing.jobs.values() if job.id not in self.dismissals]
        for job in jobs:
            if is_over(job) and job.id not in self._starts.judged:
                self._starts.judged.append(job.id)
                self._note_ending(job)
            elif failed_launch(job):
                self._dismiss(job.id, "could not be launched")
                self._note_failed_start(job, f"is held ({job.reason}), and is replaced")
        self._unconnected = {
            job.id: self._unconnected.get(job.id, listing.asked)
            for job in jobs
            if job.state in _ON_ITS_NODE and job.id not in connected
        }
        limit = self._settings.startup_seconds
        for job_id, since in self._unconnected.items():
            if listing.asked - since > limit:
                self._dismiss(job_id, "had no worker")
                what = f"had no worker within cluster.startup_seconds={limit:g}"
                self._note_failed_start(listing.jobs[job_id], what)
        if not connected and not self._unconnected:
            self._explain_wait([job for job in jobs if job.state == "PENDING"])

    def _note_ending(self, job: QueuedJob) -> None:
        if job.id in self._starts.worked:
            self._say(f"Job {job.id} {diagnosis.ending(job)}. Its work goes to other jobs.")
        elif job.state not in _NOT_THE_JOBS_FAULT and not self._note(job.id).get("no_driver"):
            self._note_failed_start(job, f"{diagnosis.ending(job)} before any worker connected")

    def _note(self, job_id: str) -> dict[str, object]:
        return self._folder.read(job_note(job_id))

    def _note_failed_start(self, job: QueuedJob, what: str) -> None:
        self._starts.failed.append((job.id, job.nodes))
        self._starts.story = diagnosis.failed_start(job.id, what, self._spec)
        self._say(f"Job {job.id} {what}: see {self._spec.log(job.id)}")
        exclusions = self._fleet.exclusions
        if job.nodes and job.nodes not in exclusions.nodes:
            exclusions.set({*exclusions.nodes, job.nodes})
            cut_off = self._note(job.id).get("cut_off")
            why = "it cannot reach the driver" if cut_off else f"job {job.id} failed there"
            self._say(f"Node {job.nodes} is excluded from further jobs, since {why}.")

    def _explain_wait(self, pending: list[QueuedJob]) -> None:
        problems = [diagnosis.hopeless(job, self._spec) for job in pending]
        self._hopeless_polls = self._hopeless_polls + 1 if problems and all(problems) else 0
        several = "," in (self._settings.partition or "")
        if self._hopeless_polls >= (_HOPELESS_POLLS_OF_SEVERAL if several else _HOPELESS_POLLS):
            if not self._fleet.exclusions.nodes:
                raise RunStopped(problems[0])
            self._fleet.pardon()
            self._hopeless_polls = 0
        reasons = {job.reason for job in pending} - {"None", ""}
        now = time.monotonic()
        if reasons and (reasons - self._reasons_given or now > self._next_reminder):
            self._reasons_given |= reasons
            self._next_reminder = now + _REMINDER_SECONDS
            self._say(
                f"{count(len(pending), 'job')} waiting in the queue, "
                f"{duration(now - self._waiting_since)} so far: "
                f"{', '.join(map(diagnosis.wait, sorted(reasons)))}."
            )

    def _stop_if_hopeless(self, connected: frozenset[str]) -> None:
        fleet, starts = self._fleet, self._starts
        if fleet.failure:
            raise fleet.failure
        allowed = _LATER_FAILED_NODES if starts.worked else _FAILED_NODES
        failed_everywhere = (
            len({node or job for job, node in starts.failed}) >= allowed
            or len(starts.failed) >= allowed * self._spec.size.count
            or bool(fleet.no_node_left and starts.failed and not starts.worked)
        )
        fleet.paused = not connected and failed_everywhere
        fleet.judged = self._read
        # The jobs that are still starting get their chance.
        if fleet.paused and not self._unconnected.keys() - self.dismissals.keys():
            self._move_if_cut_off()
            raise RunStopped(f"Worker jobs cannot start. {starts.story}")

    def _move_if_cut_off(self) -> None:
        """If no node reaches a submitted driver, the fault may be with the driver's own."""
        starts, relay = self._starts, self._relay
        cut_off = all(self._note(job).get("cut_off") for job, _ in starts.failed)
        if relay and cut_off and not starts.moves:
            starts.moves += 1
            starts.failed.clear()
            relay.exclusions.set({relay.node})
            raise Setback(f"No worker reaches the driver on {relay.node}, which is excluded.")
