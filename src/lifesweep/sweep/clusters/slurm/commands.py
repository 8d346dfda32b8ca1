"""sbatch, squeue and scancel, with a time limit and a clean environment."""

import os
import re
import shutil
import signal
import subprocess
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from lifesweep.errors import InputError

# These override a script's directives, describe the driver's own job, or filter what is listed.
_NOT_INHERITED = ("SLURM_", "SLURMD_", "SBATCH_", "SRUN_", "SALLOC_", "SQUEUE_", "SCANCEL_")
_INHERITED = ("SLURM_CONF", "SLURM_CONF_SERVER", "SLURM_JWT")
_OF_ONE_JOB = ("TMPDIR", "CUDA_VISIBLE_DEVICES", "HOSTNAME")
_PASSING = re.compile(
    r"timed out|unable to contact|temporarily|try again|connection|zero bytes|communication"
    r"|standby mode|SubmitJob|job submit limit",
    re.IGNORECASE,
)
_ENDED = frozenset(
    {"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED"}
    | {"NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}
)


class SlurmError(RuntimeError):
    """A command failed. The message is SLURM's own."""


class SlurmUnavailable(SlurmError):
    """No answer, or one that may differ later. The command may still have taken effect."""


class QueuedJob(NamedTuple):
    id: str
    name: str
    state: str  # such as PENDING, RUNNING, COMPLETING or TIMEOUT
    nodes: str
    reason: str  # why it waits, such as Priority

    @property
    def ended(self) -> bool:
        return self.state in _ENDED


def environment() -> dict[str, str]:
    """This process's environment, without what would change or break another job."""
    local = _OF_ONE_JOB if "SLURM_JOB_ID" in os.environ else ()
    return {
        name: value
        for name, value in os.environ.items()
        if name in _INHERITED or not (name.startswith(_NOT_INHERITED) or name in local)
    }


def require_slurm() -> None:
    for command in ("sbatch", "squeue", "scancel"):
        if not shutil.which(command):
            raise InputError(
                f"cluster=slurm needs {command}, which is not on the PATH. Run this on a login "
                "node of the cluster, or use cluster=local."
            )


class Slurm:
    """Every method raises SlurmError, and none takes much longer than `timeout` a command."""

    def __init__(self, timeout: float = 60.0) -> None:
        self.timeout = timeout

    def check(self, script: str) -> None:
        """Ask whether this job would be accepted, without submitting it."""
        self.call(["sbatch", "--test-only"], script)

    def submit(self, script: str, options: Sequence[str] = ()) -> str:
        """The new job's id. After SlurmUnavailable, look in the queue before trying again."""
        answer = self.call(["sbatch", "--parsable", *options], script)
        # Sites wrap sbatch in scripts that print banners.
        if ids := re.findall(r"^(?:Submitted batch job )?(\d+)(?:;\S+)?\s*$", answer, re.MULTILINE):
            return str(ids[-1])
        raise SlurmUnavailable(f"sbatch gave no job id: {answer.strip()!r}")

    def jobs(self, names: Iterable[str], ended: bool = False) -> list[QueuedJob]:
        """This user's jobs of these names. SLURM remembers `ended` ones for a few minutes."""
        if not (names := list(names)):
            return []
        filters = [f"--user={os.getuid()}", f"--name={','.join(names)}", "--states=all"]
        answer = self.call(["squeue", "--noheader", "--all", *filters, "--format=%i|%j|%T|%N|%r"])
        rows = [line.strip().split("|", 4) for line in answer.splitlines()]
        jobs = [QueuedJob(*row) for row in rows if len(row) == 5 and row[1] in names]
        return [job for job in jobs if ended or not job.ended]

    def cancel(self, name: str, ids: Sequence[str] = (), pending_only: bool = False) -> None:
        """Cancel this user's jobs of this name: all of them, or those among `ids`."""
        filters = [f"--user={os.getuid()}", f"--name={name}"]
        if pending_only:
            filters.append("--state=PENDING")
        self.call(["scancel", "--quiet", *filters, *ids])

    def call(self, command: Sequence[str], script: str = "") -> str:
        """The output of any SLURM command."""
        try:
            process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=environment(),
                encoding="utf-8",
                errors="surrogateescape",
                start_new_session=True,  # Ctrl-C must not cut a submission or a cancellation short
            )
        except OSError as error:
            raise SlurmUnavailable(f"{command[0]} cannot be run: {error.strerror}") from None
        with process:
            try:
                output, complaint = process.communicate(script, self.timeout)
            except subprocess.TimeoutExpired:
                message = f"{command[0]} did not answer within {self.timeout:g} s"
                raise SlurmUnavailable(message) from None
            finally:
                if process.returncode is None:
                    with suppress(ProcessLookupError):
                        os.killpg(process.pid, signal.SIGKILL)
        if process.returncode:
            message = complaint.strip() or f"{command[0]} exited with status {process.returncode}"
            passing = process.returncode < 0 or _PASSING.search(message)
            raise SlurmUnavailable(message) if passing else SlurmError(message)
        return output
