"""One job step on each node, so that the loss of a node ends no other's workers."""

import subprocess
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

from lifesweep.clusters.slurm.allocation.script import STEP
from lifesweep.clusters.slurm.allocation.settings import AllocationSettings
from lifesweep.clusters.slurm.commands import environment
from lifesweep.clusters.slurm.diagnosis import log_tail, names_memory
from lifesweep.clusters.slurm.folder import PrivateFolder, Pulse, beat_seconds, job_note

_FAILED_STARTS = 2  # steps in a row that bring no worker, after which their node is left out
_PAUSE_SECONDS = 2.0  # before a node's next step
_STARTS_AT_ONCE = 4  # since each asks SLURM's controller for its step
_PARTING_SECONDS = 3.0
_LOG_LINES = 4

NO_MEMORY = "ran out of memory"  # a site may end the whole step for that


class Step:
    """The srun that keeps workers on one node."""

    def __init__(self, name: str, command: list[str], log: Path) -> None:
        self.name, self.log = name, log
        self.worked = False
        self.last_connected = time.monotonic()
        self.pulse = Pulse()
        with log.open("ab") as file:
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=file,
                env=environment(),  # the variables of the driver's own step would shape this one
                start_new_session=True,  # Ctrl-C is for the driver
            )


class Steps:
    """Starts them, replaces those that end, and leaves out a node on which they fail."""

    def __init__(
        self,
        settings: AllocationSettings,
        job: str,
        scripts: dict[str, Callable[[str], str]],
        log: Callable[[str], Path],
        folder: PrivateFolder,
        say: Callable[[str], None],
    ) -> None:
        """`scripts` gives, by node, the shell script of a step with a given name."""
        self.ended: dict[str, str] = {}  # why, by step
        self.left_out: dict[str, str] = {}  # why, by node
        self.nodes: dict[str, str] = {}  # by step
        self._settings, self._job, self._scripts = settings, job, scripts
        self._log, self._folder, self._say = log, folder, say
        self._running: dict[str, Step] = {}  # by node
        self._all: list[Step] = []
        self._failed_starts = dict.fromkeys(scripts, 0)
        self._due = dict.fromkeys(scripts, 0.0)  # when each node without a step gets one
        self._next_pulse = 0.0

    def tend(self, connected: Collection[str]) -> None:
        """`connected` names the steps that have a worker."""
        now = time.monotonic()
        if listen := now > self._next_pulse:
            self._next_pulse = now + beat_seconds(self._settings.silence_seconds)
        for node, step in list(self._running.items()):
            if step.name in connected:
                step.worked, step.last_connected = True, now
                self._failed_starts[node] = -1  # this step's end will not be one
            self._examine(node, step, listen)
        for node in [node for node, due in self._due.items() if due < now][:_STARTS_AT_ONCE]:
            self._start(node)

    def leave_out(self, node: str, why: str) -> None:
        if node in self._running:
            self._end(node, "was left out")
        self._due.pop(node, None)
        lines = log_tail(self._log(node))[-_LOG_LINES:]
        story = f"{why}." + (f" The end of {self._log(node)}:" if lines else "")
        self.left_out[node] = "\n  ".join([story, *lines])
        self._say(f"Node {node} is left out: {self.left_out[node]}")

    def all_left_out(self) -> bool:
        return len(self.left_out) == len(self._scripts)

    def close(self) -> None:
        for node in list(self._running):
            self._end(node, "was released")
        deadline = time.monotonic() + _PARTING_SECONDS
        for step in self._all:
            with suppress(subprocess.TimeoutExpired):
                step.process.wait(max(deadline - time.monotonic(), 0))
            step.process.kill()  # it waits for minutes on a node that does not answer
            step.process.wait()

    def _start(self, node: str) -> None:
        del self._due[node]
        name = f"{self._job}-{len(self._all)}"
        place = [f"--jobid={self._job}", "--nodes=1", "--ntasks=1", f"--nodelist={node}"]
        command = ["srun", *place, "--job-name=lifesweep-workers", *STEP]
        self.nodes[name] = node
        try:
            step = Step(name, [*command, "bash", "-c", self._scripts[node](name)], self._log(node))
        except OSError as error:
            self._retry(node, f"srun could not be started ({error})")
        else:
            self._running[node] = step
            self._all.append(step)

    def _examine(self, node: str, step: Step, listen: bool) -> None:
        settings = self._settings
        if (status := step.process.poll()) is not None:
            self._end(node, NO_MEMORY if names_memory(step.log) else "lost its workers")
            if step.worked:
                self._say(f"Node {node} has lost its workers: see {step.log}")
            self._retry(node, f"its workers do not start (srun exited with status {status})")
        elif time.monotonic() - step.last_connected > settings.startup_seconds:
            limit = f"cluster.startup_seconds={settings.startup_seconds:g}"
            self.leave_out(node, f"no worker has connected within {limit}")
        # A node that goes down closes no sockets, so Dask would wait for its workers.
        elif listen and step.worked and self._silence(step) > settings.silence_seconds:
            self._end(node, "fell silent, as when a node goes down")
            self._say(f"Node {node} has been silent for {settings.silence_seconds:g} s.")
            self._retry(node, "it fell silent")

    def _silence(self, step: Step) -> float:
        return step.pulse.silence(self._folder.read(job_note(step.name)))

    def _retry(self, node: str, why: str) -> None:
        self._failed_starts[node] += 1
        if self._failed_starts[node] >= _FAILED_STARTS:
            self.leave_out(node, why)
        else:
            self._due[node] = time.monotonic() + _PAUSE_SECONDS

    def _end(self, node: str, why: str) -> None:
        step = self._running.pop(node)
        self.ended = self.ended | {step.name: why}  # anew, since another thread reads it
        step.process.terminate()  # srun then kills its step
