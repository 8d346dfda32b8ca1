"""The driver of one job in a chain.

However a job ends, its successor resumes the sweep. So a driver that has finished, or has met an
error that the next would meet too, cancels the rest of the chain.
"""

import json
import os
import shlex
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lifesweep.clusters.slurm.allocation.granted import Allocation
from lifesweep.clusters.slurm.allocation.script import STOPPED
from lifesweep.clusters.slurm.allocation.settings import AllocationSettings
from lifesweep.clusters.slurm.allocation.site import AllocationSite
from lifesweep.clusters.slurm.allocation.walltime import WalltimeReached
from lifesweep.clusters.slurm.commands import Slurm, SlurmError
from lifesweep.clusters.slurm.driver.status import note_stop
from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.errors import InputError
from lifesweep.scenarios.scenario import Sweep
from lifesweep.store import status
from lifesweep.store.folder import replace
from lifesweep.store.lock import Lock, StoreBusy
from lifesweep.sweep.history import History
from lifesweep.sweep.progress import Progress, count, duration
from lifesweep.sweep.run import run_sweep
from lifesweep.sweep.stopping import Interrupted, RunStopped, Setback

_HANDOVER_SECONDS = 180.0  # for the previous driver to let go of the store
# The jobs that end the chain if they add nothing to the store: with an error; at their walltime;
# and with one scenario that took most of it, which a node that hangs can cause once.
_FAULTS, _BARREN, _OVERLONG = 3, 3, 2

say = Progress(shown=True).say


class ChainJob:
    def __init__(self, submission: Submission, allocation: Allocation) -> None:
        self.submission, self.allocation, self.id = submission, allocation, allocation.job
        self.slurm = Slurm()  # a node talks to its own cluster
        self._starts = submission.file.with_suffix(".starts")
        self._faults = submission.file.with_suffix(".faults")
        self._history = submission.file.with_suffix(".history")
        self._successors_left: int | None = None

    def execute(self) -> int:
        """The job's exit status."""
        where = f"{self.allocation.node_list}, with its driver on {socket.gethostname()}"
        say(f"\nJob {self.id} starts at {time.strftime('%F %T')} on {where}.")
        try:
            if not self._is_wanted():
                say("The sweep has ended or was cancelled, so there is nothing to do.")
                self._end()
                return 0
            return self._drive()
        except Interrupted as interruption:
            # SLURM signals a job that it is ending, and such a job cannot be requeued.
            self._pass_on(f"Job {self.id} was stopped by {interruption.name}.", requeue=False)
            return 128 + interruption.signal_number
        except (StoreBusy, RunStopped, OSError, SlurmError) as error:
            self._after_stop(error)
        except InputError as error:
            self._end(str(error))
        return STOPPED

    def _drive(self) -> int:
        self.sweep = sweep = self.submission.thaw()
        self.settings = settings = AllocationSettings.model_validate(sweep.cluster)
        self.slurm.timeout = settings.command_seconds
        # A requeued job keeps its id, and one job may try the driver on several nodes.
        own = f"{self.id}.{os.environ.get('SLURM_RESTART_COUNT', 0)}"
        starts = dict.fromkeys(_append(self._starts, own))
        earlier = [start.partition(".")[0] for start in starts if start != own]
        self._successors_left = settings.successors - len(earlier)
        if earlier and self.submission.was_cancelled(self.slurm, earlier[-1]):
            self._end(f"Job {earlier[-1]} was cancelled.")
            return STOPPED
        if earlier:
            say(f"This is successor {len(earlier)} of at most {settings.successors}.")
        self.submission.refuse_changes(sweep)
        store = self.submission.store
        Lock.within(_HANDOVER_SECONDS, store).release()
        with self._kept_history() as history:
            site = AllocationSite(settings, history)
            result = run_sweep(sweep, site, store, reuse=self.submission.reuse())
        quoted = shlex.quote(str(store))
        if result.failures:
            say(f"{len(result.failures):,} failed. `lifesweep status {quoted}` shows why.")
        else:
            say(f"The sweep is finished. See `lifesweep table {quoted}`.")
        self._end()
        return STOPPED if result.failures else 0

    @contextmanager
    def _kept_history(self) -> Iterator[History]:
        """Or each job would try the failed scenarios again, and the chain might do nothing else."""
        history = History()
        with suppress(FileNotFoundError):
            history = History(**json.loads(self._history.read_bytes()))
        try:
            yield history
        finally:
            with suppress(OSError):
                replace(self._history, json.dumps(vars(history)))

    def _after_stop(self, error: Exception) -> None:
        reason = str(error).removesuffix(" Run the same command again to resume.")
        if isinstance(cause := error.__cause__, WalltimeReached):
            reason = f"Job {self.id} has reached its walltime."
            reason += f" {self._too_short(cause)}" if cause.barren else ""
            lasting = (cause.barren and self._has_recurred("barren", _BARREN)) or (
                cause.overlong and self._has_recurred("overlong", _OVERLONG)
            )
        elif isinstance(error, RunStopped) and not isinstance(error, Setback):
            lasting = True
        else:
            lasting = self._has_recurred("error", _FAULTS)
        if lasting:
            self._end(reason)
        else:
            self._pass_on(reason)

    def _too_short(self, stop: WalltimeReached) -> str:
        what = "No worker had begun a scenario"
        if stop.oldest:
            name = _name(self.sweep, stop.oldest)
            what = f"{name} had run for {duration(stop.seconds)}, and no other had ended"
        return f"{what}. Raise cluster.walltime={self.settings.walltime}."

    def _has_recurred(self, fault: str, times: int) -> bool:
        """Note a fault. True if it has now ended that many jobs, with nothing stored meanwhile."""
        try:
            faults = _append(self._faults, f"{fault}:{status(self.submission.store).done}")
        except (OSError, InputError):
            return False
        return faults.count(faults[-1]) >= times

    def _pass_on(self, reason: str, requeue: bool = True) -> None:
        """Leave the sweep to the next job, if there is or can be one."""
        if not self._is_wanted():
            self._end()
            return
        if self._successors_left is not None and self._successors_left <= 0:
            self._end(
                f"{reason} It was the last of the chain: raise cluster.walltime="
                f"{self.settings.walltime} or cluster.successors={self.settings.successors}."
            )
            return
        say(reason)
        try:
            jobs = self.slurm.jobs([self.submission.name])
        except SlurmError as error:
            say(f"SLURM does not say whether a successor waits: {error}")
            return
        if waiting := [job for job in jobs if job.state == "PENDING" and job.id != self.id]:
            say(f"The next job resumes the sweep, of {count(len(waiting), 'successor')} queued.")
        elif not requeue:
            self._end(f"{reason} No successor is queued.")
        else:
            self._requeue(reason)

    def _requeue(self, reason: str) -> None:
        """This needs no sbatch, and no room under a limit on submitted jobs."""
        say("No successor is queued, so this job asks to be requeued.")
        try:
            self.slurm.call(["scontrol", "update", f"JobId={self.id}", "Requeue=1"])
            self.slurm.call(["scontrol", "requeue", self.id])
        except SlurmError as error:
            self._end(f"{reason} No successor is queued, and SLURM does not requeue it: {error}")

    def _is_wanted(self) -> bool:
        try:
            self.submission.file.stat()
        except OSError as error:
            return not isinstance(error, FileNotFoundError)
        return True

    def _end(self, reason: str | None = None) -> None:
        """End the chain. There is a reason if the sweep is unfinished."""
        if reason:
            say(f"lifesweep: {reason}\nSubmit the sweep again to resume.")
            note_stop(self.submission.store, reason)
        for file in (self.submission.file, self._starts, self._faults, self._history):
            with suppress(OSError):
                file.unlink()
        with suppress(SlurmError):  # then the next job starts, finds no sweep, and tries again
            self.slurm.cancel(self.submission.name, pending_only=True)


def _append(file: Path, word: str) -> list[str]:
    """All of the file's words, with this one."""
    with file.open("a+") as opened:
        opened.write(f"{word}\n")
        opened.seek(0)
        return opened.read().split()


def _name(sweep: Sweep, scenario_id: str) -> str:
    if sweep.search:
        return "A trial"
    choices = next(each.choices for each in sweep.scenarios if each.id == scenario_id)
    return " ".join(["The scenario", *(f"{key}={choices.get(key)}" for key in sweep.axes)])


if __name__ == "__main__":
    if not (granted := Allocation.current()):
        sys.exit("SLURM's variables are missing. Check that cluster.python passes them on.")
    raise SystemExit(ChainJob(Submission(Path(sys.argv[1]), *sys.argv[2:]), granted).execute())
