"""What runs inside a submitted driver's job.

Its first act is to queue a standby job behind itself. However this job then ends (its walltime,
pre-emption, a dead node, SIGKILL), the standby resumes the sweep. Requeueing would not do: a job
that is killed cannot ask for it, and sites switch it off. A driver that has finished, or has met an
error that another would meet too, cancels the standby and the workers. Otherwise the worker jobs
stay, running or queued, for the next driver.
"""

import os
import shlex
import socket
import sys
import time
from contextlib import suppress
from pathlib import Path

from lifesweep import store
from lifesweep.clusters.slurm.commands import Slurm, SlurmError, SlurmUnavailable
from lifesweep.clusters.slurm.driver.guard import excluded_file, suspects_file
from lifesweep.clusters.slurm.driver.restarts import LONGEST_WAIT, Restarts
from lifesweep.clusters.slurm.driver.script import driver_script
from lifesweep.clusters.slurm.driver.status import note_stop
from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.clusters.slurm.exclusions import Exclusions
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.relay import Relay
from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.clusters.slurm.site import SlurmSite
from lifesweep.errors import InputError
from lifesweep.scenarios.scenario import Sweep
from lifesweep.store.folder import writing
from lifesweep.store.lock import Lock, StoreBusy
from lifesweep.sweep.progress import Progress
from lifesweep.sweep.run import run_sweep
from lifesweep.sweep.stopping import Interrupted, RunStopped, Setback

_HANDOVER_SECONDS = 180.0  # for the previous driver to let go of the store
_ATTEMPTS = 3  # to queue the standby

say = Progress(shown=True).say


class DriverJob:
    def __init__(self, submission: Submission, job_id: str) -> None:
        self.submission, self.id = submission, job_id
        self.records = JobRecords(submission.store)
        self.slurm = Slurm.for_store(submission.store)
        self._starts = submission.file.with_suffix(".starts")
        self._excluded = excluded_file(submission)
        node = os.environ.get("SLURMD_NODENAME", socket.gethostname())
        self.relay = Relay(submission.name, node, Exclusions(self._excluded), self._steer_standby)
        self._steered: frozenset[str] | None = frozenset()  # the nodes that the standby avoids
        self._restarts: Restarts | None = None
        self._has_standby = self._has_run = False

    def execute(self) -> int:
        """The job's exit status."""
        say(f"\nJob {self.id} starts on {socket.gethostname()} at {time.strftime('%F %T')}.")
        try:
            status = self._drive()
        except Interrupted as interruption:
            say(f"Stopped by {interruption.name}. What was finished is in the store.")
            if self._restarts and self.relay.has_jobs:
                self._restarts.note_life()
            self._hand_over(f"The driver was stopped by {interruption.name}.")
            return 128 + interruption.signal_number
        except (Setback, StoreBusy, OSError) as error:
            say(f"lifesweep: {error}")
            if self._hand_over(str(error)) and self._restarts:
                time.sleep(2 * self.settings.poll_seconds)  # for the cause to pass
            return 1
        except (InputError, RunStopped) as error:
            say(f"lifesweep: {error}")
            self._end_submission(str(error))
            return 2 if isinstance(error, InputError) else 1
        self._end_submission()
        return status

    def _drive(self) -> int:
        if not self.submission.file.exists():
            say("The sweep has ended or was cancelled, so there is nothing to do.")
            return 0
        sweep = self.submission.thaw()
        self.settings = SlurmSettings.model_validate(sweep.cluster)
        self.reuse = self.submission.reuse()
        self.slurm = Slurm.of(self.settings)
        self._script = driver_script(self.settings, self.submission)
        with writing(self.submission.store):
            done = store.status(self.submission.store).done
            self._restarts = restarts = Restarts(self._starts, self.id, done)
        allowed = self.settings.driver_restarts
        if restarts.earlier and self.submission.was_cancelled(
            self.slurm, last := restarts.earlier[-1].job
        ):
            raise RunStopped(f"Job {last} was cancelled. Submit the sweep again to resume.")
        if restarts.without_life > allowed:
            raise RunStopped(self._no_restarts())
        if restarts.without_progress > LONGEST_WAIT:
            raise RunStopped(f"{LONGEST_WAIT:,} drivers in a row have had no scenario solved.")
        if restarts.earlier:
            say(
                f"This is restart {restarts.without_life} of at most {allowed} since the last "
                "sign of progress."
            )
        self._clear_own_node()
        for node in sorted(self.relay.exclusions.nodes):
            say(f"Node {node} stays excluded, since jobs failed there.")
        self._has_standby = allowed > 0 and self._queue_standby()
        self._steer_standby()
        self.submission.refuse_changes(sweep)
        Lock.within(_HANDOVER_SECONDS, self.submission.store).release()
        return self._run(sweep)

    def _run(self, sweep: Sweep) -> int:
        site, self._has_run = SlurmSite(self.settings, self.relay), True
        result = run_sweep(sweep, site, self.submission.store, reuse=self.reuse)
        path = shlex.quote(str(result.store))
        if result.failures:
            say(f"{len(result.failures):,} failed. `lifesweep status {path}` shows why.")
            return 1
        say(f"The sweep is finished. See `lifesweep table {path}`.")
        return 0

    def _queue_standby(self) -> bool:
        name, complaint = self.submission.name, ""
        for attempt in range(_ATTEMPTS):
            time.sleep(attempt * min(self.settings.poll_seconds, 5))
            # An sbatch that gave no answer may have worked. A spare standby does no harm.
            with suppress(SlurmError):
                if any(j.state == "PENDING" and j.id != self.id for j in self.slurm.jobs([name])):
                    return True
            try:
                standby = self._submit_standby()
            except SlurmError as error:
                complaint = str(error)
                if not isinstance(error, SlurmUnavailable):
                    break
            else:
                self.records.add(name, standby)
                say(f"Job {standby} stands by, to resume if this one ends early.")
                return True
        say(f"No job stands by to resume if this one ends early: {complaint}")
        return False

    def _clear_own_node(self) -> None:
        """The other nodes that the script's guard has noted failed their jobs before this point."""
        exclusions, suspects = self.relay.exclusions, suspects_file(self.submission)
        with suppress(FileNotFoundError):
            exclusions.set(exclusions.nodes | set(suspects.read_text().split()) - {self.relay.node})
            suspects.unlink()
            self._steered = None

    def _submit_standby(self) -> str:
        if options := self.relay.exclusions.options(self._script):
            try:
                return self.slurm.submit(self._script, options)
            except SlurmUnavailable:
                raise
            except SlurmError:
                pass  # the driver's partition may have no other node
        return self.slurm.submit(self._script)

    def _steer_standby(self) -> None:
        exclusions = self.relay.exclusions
        if (nodes := exclusions.nodes) == self._steered:
            return
        with suppress(SlurmError):
            waiting = [j for j in self.slurm.jobs([self.submission.name]) if j.state == "PENDING"]
            self._steered = nodes
            # scontrol would accept a list that leaves the job no node, and it would wait for ever.
            if options := exclusions.options(self._script):
                self.slurm.call(["sbatch", "--test-only", *options], self._script)
            for job in waiting:
                exclusions.apply(self.slurm, job.id, self._script)

    def _hand_over(self, cause: str) -> bool:
        """Leave the sweep to the standby, or end it if there can be none."""
        if not self._restarts:
            return False  # too early to tell; a standby that `submit` queued may do better
        if not self.submission.file.exists():
            self._end_submission()
        elif not self.settings.driver_restarts:
            say(self._no_restarts())
            self._end_submission(f"{cause} {self._no_restarts()}")
        elif self._has_standby or self._queue_standby():
            self._steer_standby()
            say("The standby job resumes the sweep, unless this one was cancelled.")
            return True
        else:
            self._end_submission(f"{cause} No job could be queued to resume the sweep.")
        return False

    def _no_restarts(self) -> str:
        return (
            f"No restart is left of cluster.driver_restarts={self.settings.driver_restarts}. "
            "The driver's log shows how each ended. Submit the sweep again to resume."
        )

    def _end_submission(self, reason: str | None = None) -> None:
        """`reason` says why the sweep is unfinished."""
        if reason and self.submission.file.exists():
            note_stop(self.submission.store, reason)
        with suppress(OSError):
            suspects = suspects_file(self.submission)
            for file in (self.submission.file, self._starts, self._excluded, suspects):
                file.unlink(missing_ok=True)
        with suppress(SlurmError):  # then the standby starts, finds no sweep, and ends
            self.slurm.cancel(self.submission.name, pending_only=True)
        if (workers := self.relay.workers) in self.records.names("worker"):
            with suppress(SlurmError):  # then they find no driver, and end
                self.slurm.cancel(workers)
                # Journals that no driver has read stay for the next run.
                folder = self.records.private_folder(workers)
                if self._has_run or not (folder and any(folder.path.glob("batch-*"))):
                    self.records.forget(workers)


if __name__ == "__main__":
    submitted = Submission(Path(sys.argv[1]), *sys.argv[2:])
    raise SystemExit(DriverJob(submitted, os.environ["SLURM_JOB_ID"]).execute())
