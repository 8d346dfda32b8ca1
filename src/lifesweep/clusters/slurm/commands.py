"""sbatch, squeue and scancel, with a time limit and a clean environment."""

import os
import re
import shutil
import signal
import subprocess
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from lifesweep.clusters.slurm import nodes
from lifesweep.clusters.slurm.directives import options_of
from lifesweep.clusters.slurm.settings import JobSettings
from lifesweep.errors import InputError
from lifesweep.store.folder import RECORDS, replace, writing

# These override a script's directives, describe the driver's own job, or filter what is listed.
_NOT_INHERITED = re.compile("(SLURM|SLURMD|SBATCH|SRUN|SALLOC|SQUEUE|SCANCEL|SINFO)_")
_INHERITED = ("SLURM_CONF", "SLURM_CONF_SERVER", "SLURM_JWT")
_OF_ONE_JOB = ("TMPDIR", "CUDA_VISIBLE_DEVICES", "HOSTNAME")
_PASSING = re.compile(
    r"timed out|unable to contact|temporarily|try again|connection|zero bytes|communication"
    r"|standby mode|partition not available",
    re.IGNORECASE,
)
_LASTING = re.compile("invalid (account|qos|partition)", re.IGNORECASE)
# sbatch says this for any limit of an account or a QOS. A line before it may name the limit.
_POLICY = "violates accounting/QOS policy"
_LIMIT = re.compile(r"\b(?:QOS|Assoc|Max)[A-Z]\w+")
# --test-only fails with these for a job that would be accepted, and would wait.
_BUSY = re.compile("(node|partition) not available|nodes are busy")
_NO_NODE = "node configuration is not available"
_TAKE_CLUSTERS = ("sbatch", "squeue", "scancel", "scontrol", "sinfo")
_CLUSTERS_FILE = Path(RECORDS, "slurm", "clusters")  # one a line
_THIS_CLUSTER = "."
_HELD = ("REQUEUE_HOLD", "RESV_DEL_HOLD", "SPECIAL_EXIT")
_ENDED = frozenset(
    {"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED"}
    | {"NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}
)


class SlurmError(RuntimeError):
    """A command failed. The message is SLURM's own."""


class SlurmUnavailable(SlurmError):
    """No answer, or one that may differ later. The command may still have taken effect."""


class QueueFull(SlurmUnavailable):
    """The job was refused, and may be accepted once others have ended."""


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
        if name in _INHERITED or not (_NOT_INHERITED.match(name) or name in local)
    }


def require_slurm() -> None:
    for command in ("sbatch", "squeue", "scancel"):
        if not shutil.which(command):
            raise InputError(
                f"A SLURM cluster needs {command}, which is not on the PATH. Run this on a login "
                "node of the cluster, or use cluster=local."
            )


def _noted_clusters(store: Path) -> list[str]:
    try:
        return (store / _CLUSTERS_FILE).read_text(errors="replace").split()
    except OSError:
        return []


class Slurm:
    """Every method raises SlurmError, and none takes much longer than `timeout` a command."""

    def __init__(self, timeout: float = 60.0, clusters: Sequence[str | None] = (None,)) -> None:
        self.timeout = timeout
        self.clusters = tuple(clusters)  # None is this machine's own
        self._accepted = False

    @classmethod
    def of(cls, settings: JobSettings) -> "Slurm":
        """For the cluster that these settings name. Call `note` before a store's first job."""
        return cls(settings.command_seconds, [settings.clusters])

    @classmethod
    def for_store(cls, store: str | os.PathLike[str], timeout: float = 60.0) -> "Slurm":
        """For listing and cancelling jobs, on every cluster that this store's were sent to."""
        names = _noted_clusters(Path(store)) or [_THIS_CLUSTER]
        return cls(timeout, [None if name == _THIS_CLUSTER else name for name in names])

    def note(self, store: Path) -> None:
        """Record, for `for_store`, that this store's jobs go to these clusters."""
        file, noted = store / _CLUSTERS_FILE, _noted_clusters(store)
        names = list(dict.fromkeys([*noted, *(name or _THIS_CLUSTER for name in self.clusters)]))
        if names != noted:
            with writing(store):
                file.parent.mkdir(parents=True, exist_ok=True)
                replace(file, "".join(f"{name}\n" for name in names))

    def check(self, script: str) -> None:
        """Raise if this job would be refused. One that would only wait for its nodes passes."""
        try:
            self._sbatch(["--test-only"], script)
        except SlurmError as error:
            if _BUSY.search(str(error)):
                return
            if _NO_NODE not in str(error):
                raise
            if not nodes.out_of_service(options_of(script), self.call(nodes.SINFO)):
                self._sbatch(["--test-only"], script)  # the nodes may just have come back

    def submit(self, script: str, options: Sequence[str] = ()) -> str:
        """The new job's id. After SlurmUnavailable, look in the queue before trying again."""
        answer = self._sbatch(["--parsable", *options], script)
        self._accepted = True
        # Sites wrap sbatch in scripts that print banners.
        if ids := re.findall(r"^(?:Submitted batch job )?(\d+)(?:;\S+)?\s*$", answer, re.MULTILINE):
            return str(ids[-1])
        raise SlurmUnavailable(f"sbatch gave no job id: {answer.strip()!r}")

    def jobs(self, names: Iterable[str], ended: bool = False) -> list[QueuedJob]:
        """This user's jobs of these names. SLURM remembers `ended` ones for a few minutes."""
        if not (names := list(names)):
            return []
        jobs = self._list(f"--name={','.join(names)}", "--states=all")
        return [job for job in jobs if job.name in names and (ended or not job.ended)]

    def cancel(self, name: str, ids: Sequence[str] = (), pending_only: bool = False) -> None:
        """Cancel this user's jobs of this name: all of them, or those among `ids`."""
        filters = [f"--user={os.getuid()}", f"--name={name}"]
        if pending_only:
            filters.append("--state=PENDING")
        self.call(["scancel", "--quiet", *filters, *ids])

    def call(self, command: Sequence[str], script: str = "") -> str:
        """The output of any SLURM command. One cluster's failure does not spare the others."""
        if command[0] not in _TAKE_CLUSTERS:
            return self._run(command, script)
        outputs, errors = [], []
        for cluster in self.clusters:
            where = [f"--clusters={cluster}"] if cluster else []
            # --federation would list the jobs of sibling clusters too.
            rest = [word for word in command[1:] if not (cluster and word == "--federation")]
            try:
                outputs.append(self._run([command[0], *where, *rest], script))
            except SlurmError as error:
                errors.append(error)
        if errors:
            raise errors[0]
        return re.sub(r"(?m)^CLUSTER: .*\n", "", "".join(outputs))

    def _run(self, command: Sequence[str], script: str) -> str:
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
            passing = _PASSING.search(message) and not _LASTING.search(message)
            raise (SlurmUnavailable if passing or process.returncode < 0 else SlurmError)(message)
        return output

    def _list(self, *filters: str) -> list[QueuedJob]:
        options = ["--noheader", "--all", "--federation", f"--user={os.getuid()}"]
        answer = self.call(["squeue", *options, *filters, "--format=%i|%j|%T|%N|%r"])
        rows = [line.strip().split("|", 4) for line in answer.splitlines()]
        jobs = [QueuedJob(*row) for row in rows if len(row) == 5]
        return [
            job._replace(state="PENDING", reason=job.state) if job.state in _HELD else job
            for job in jobs
            if job.state != "REVOKED"  # the stub of a job that another cluster has taken
        ]

    def _sbatch(self, options: Sequence[str], script: str) -> str:
        """Of an account's limits, only one on the number of jobs passes, and not if it is 0."""
        try:
            return self.call(["sbatch", *options], script)
        except SlurmError as error:
            said = str(error)
            limit = "".join(_LIMIT.findall(said))
            if not ("SubmitJob" in limit or (_POLICY in said and not limit)):
                raise
        shared = "Grp" in limit or "PerAccount" in limit
        if (shared and self._accepted) or self._has_other_jobs():
            raise QueueFull(said)
        advice = "No other job of yours is queued, so none can end and make room."
        if shared:
            advice += " If your group's jobs fill this limit, try again later."
        if "SLURM_JOB_ID" in os.environ:
            advice += " The driver's job counts too, and its standby: see cluster.driver_restarts."
        raise SlurmError(f"{said}\n{advice}")

    def _has_other_jobs(self) -> bool:
        """Besides the job that this process is in, and its standby."""
        try:
            jobs = self._list()
        except SlurmError:
            return True
        own = {job.name for job in jobs if job.id == os.environ.get("SLURM_JOB_ID")}
        return any(job.name not in own for job in jobs)
