"""What runs inside a submitted driver's job.

Its first act is to queue a standby job behind itself. However this job then ends (its walltime,
pre-emption, a dead node, SIGKILL), the standby resumes the sweep. Requeueing would not do: a job
that is killed cannot ask for it, and sites switch it off. A driver that has finished, or has met an
error that another would meet too, cancels the standby.
"""

import os
import shlex
import socket
import sys
import time
from contextlib import suppress
from pathlib import Path

from lifesweep.clusters.slurm.commands import Slurm, SlurmError, SlurmUnavailable
from lifesweep.clusters.slurm.driver.script import driver_script
from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.clusters.slurm.site import SlurmSite
from lifesweep.errors import InputError
from lifesweep.scenarios.scenario import Sweep
from lifesweep.store.folder import writing
from lifesweep.store.lock import Lock
from lifesweep.sweep.progress import Progress
from lifesweep.sweep.run import run_sweep
from lifesweep.sweep.stopping import Interrupted, RunStopped

_HANDOVER_SECONDS = 180.0  # for the previous driver to let go of the store
_ATTEMPTS = 3  # to queue the standby

say = Progress(shown=True).say


class DriverJob:
    def __init__(self, submission: Submission, job_id: str) -> None:
        self.submission, self.id = submission, job_id
        self.records = JobRecords(submission.store)
        self.slurm = Slurm()
        self._starts = submission.file.with_suffix(".starts")

    def execute(self) -> int:
        """The job's exit status."""
        say(f"\nJob {self.id} starts on {socket.gethostname()} at {time.strftime('%F %T')}.")
        try:
            status = self._drive()
        except Interrupted as interruption:
            say(f"Stopped by {interruption.name}. What was finished is in the store.")
            if self.submission.file.exists():
                self._hand_over()
            return 128 + interruption.signal_number
        except (InputError, RunStopped, OSError) as error:
            say(f"lifesweep: {error}")
            status = 2 if isinstance(error, InputError) else 1
        self._end_submission()
        return status

    def _drive(self) -> int:
        if not self.submission.file.exists():
            say("The sweep has ended or was cancelled, so there is nothing to do.")
            return 0
        sweep = self.submission.thaw()
        self.settings = SlurmSettings.model_validate(sweep.cluster)
        self.reuse = self.submission.reuse()
        self.slurm.timeout = self.settings.command_seconds
        earlier = self._note_start()
        self.restarts_left = self.settings.driver_restarts - len(earlier)
        if earlier and self._was_cancelled(earlier[-1]):
            with suppress(SlurmError):
                self.records.cancel(self.slurm, "worker")
            raise RunStopped(f"Job {earlier[-1]} was cancelled. Submit the sweep again to resume.")
        if self.restarts_left < 0:
            raise RunStopped(self._no_restarts())
        if earlier:
            say(f"This is restart {len(earlier)} of at most {self.settings.driver_restarts}.")
        self.has_standby = self.restarts_left > 0 and self._queue_standby()
        self.submission.refuse_changes(sweep)
        Lock.within(_HANDOVER_SECONDS, self.submission.store).release()
        with suppress(SlurmError):  # the previous driver's; the run stores what they have finished
            for name in self.records.names("worker"):
                self.slurm.cancel(name)
        return self._run(sweep)

    def _run(self, sweep: Sweep) -> int:
        result = run_sweep(sweep, SlurmSite(self.settings), self.submission.store, reuse=self.reuse)
        store = shlex.quote(str(result.store))
        if result.failures:
            say(f"{len(result.failures):,} failed. `lifesweep status {store}` shows why.")
            return 1
        say(f"The sweep is finished. See `lifesweep table {store}`.")
        return 0

    def _note_start(self) -> list[str]:
        """The ids of the jobs that started before this one."""
        with writing(self.submission.store), self._starts.open("a+") as file:
            file.seek(0)
            earlier = file.read().split()
            file.write(f"{self.id}\n")
        return earlier

    def _was_cancelled(self, job_id: str) -> bool:
        """Whether someone ended that job with scancel, as far as SLURM remembers."""
        deadline = time.monotonic() + _HANDOVER_SECONDS
        with suppress(SlurmError):
            while time.monotonic() < deadline:
                jobs = self.slurm.jobs([self.submission.name], ended=True)
                states = [job.state for job in jobs if job.id == job_id]
                if states != ["COMPLETING"]:  # which hides how it ended
                    return states == ["CANCELLED"]
                time.sleep(min(self.settings.poll_seconds, 5))
        return False

    def _queue_standby(self) -> bool:
        name, complaint = self.submission.name, ""
        for attempt in range(_ATTEMPTS):
            time.sleep(attempt * min(self.settings.poll_seconds, 5))
            # An sbatch that gave no answer may have worked. A spare standby does no harm.
            with suppress(SlurmError):
                if any(j.state == "PENDING" and j.id != self.id for j in self.slurm.jobs([name])):
                    return True
            try:
                standby = self.slurm.submit(driver_script(self.settings, self.submission))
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

    def _hand_over(self) -> None:
        if not self.restarts_left:
            say(self._no_restarts())
            self._end_submission()
        elif self.has_standby or self._queue_standby():
            say("The standby job resumes the sweep, unless this one was cancelled.")

    def _no_restarts(self) -> str:
        return (
            f"No restart is left of cluster.driver_restarts={self.settings.driver_restarts}. "
            "Submit the sweep again to resume, with more of them or a longer "
            "cluster.driver_walltime."
        )

    def _end_submission(self) -> None:
        with suppress(OSError):
            self.submission.file.unlink(missing_ok=True)
            self._starts.unlink(missing_ok=True)
        with suppress(SlurmError):  # then the standby starts, finds no sweep, and ends
            self.slurm.cancel(self.submission.name, pending_only=True)


if __name__ == "__main__":
    submitted = Submission(Path(sys.argv[1]), *sys.argv[2:])
    raise SystemExit(DriverJob(submitted, os.environ["SLURM_JOB_ID"]).execute())
