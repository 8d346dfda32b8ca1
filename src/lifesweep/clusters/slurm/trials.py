"""Sending `doctor`'s tiny sweep along the routes that start with sbatch."""

import shlex
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from lifesweep.clusters.site import ConfiguredSite
from lifesweep.clusters.slurm import diagnosis
from lifesweep.clusters.slurm.commands import Slurm, SlurmError, SlurmUnavailable
from lifesweep.clusters.slurm.directives import directives, log_pattern
from lifesweep.clusters.slurm.driver.cancel import cancel
from lifesweep.clusters.slurm.driver.status import report
from lifesweep.clusters.slurm.driver.submit import submit
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.settings import JobSettings
from lifesweep.scenarios.scenario import Sweep
from lifesweep.store import status
from lifesweep.sweep.progress import Progress
from lifesweep.sweep.stopping import RunStopped, Signals

# A fault that a real sweep would wait out, or restart after, is soon a verdict here.
_AT_MOST = {"outage_seconds": 20.0, "driver_restarts": 2, "successors": 2}
_POLL_SECONDS = 5.0
_QUIET_SECONDS = 30.0  # before a wait is explained


def impatient(site: ConfiguredSite[Any]) -> ConfiguredSite[Any]:
    given = site.settings.model_dump()
    lower = {key: min(given[key], most) for key, most in _AT_MOST.items() if key in given}
    return type(site)(site.settings.model_copy(update=lower))


def try_submit(sweep: Sweep, site: ConfiguredSite[Any], store: Path) -> None:
    """Raise unless `submit` alone solves the sweep."""
    records, slurm = JobRecords(store), Slurm.of(site.settings)

    def waiting() -> str | None:
        if not records.queued(slurm, "driver"):
            return None
        return found.text if (found := report(store)) else ""

    with _then(lambda: records.names() and cancel(store)):
        submit(sweep, site, store)
        _wait(waiting, site.settings)
        found = status(store, verify=True)
        if found.failures:
            raise RunStopped(found.failures[0].error)
        if found.damage:
            raise RunStopped(f"{found.damage[0]} Work in a folder that every node shares.")
        if found.done < found.total:
            ended = report(store)
            raise RunStopped(ended.stopped if ended else "Its job ended, and solved nothing.")


def try_array(sweep: Sweep, settings: JobSettings, store: Path) -> None:
    """Raise unless an array of one task solves the sweep as its only part."""
    folder, slurm = store.parent, Slurm.of(settings)
    file, name = folder / "probe.yaml", folder.name
    file.write_text(f"settings: {{model: '{sweep.scenarios[0].model}', cluster: inline}}\n")
    options = {
        "--job-name": name,
        "--output": log_pattern(folder, "array"),
        "--partition": settings.partition,
        "--account": settings.account,
        "--qos": settings.qos,
        "--array": "1-1",
        "--mem": "1G",
        "--time": settings.walltime,
    }
    words = ["-P", "-m", "lifesweep", "run", str(file), "--part", "1/1", "--out", str(store)]
    lines = [
        "#!/usr/bin/env bash",
        *directives(options, settings.skip_directives, settings.extra_directives),
        *settings.setup,
        f"exec {shlex.join([*settings.python_command(), *words])}\n",
    ]
    script = "\n".join(lines)

    def waiting() -> str | None:
        if not (jobs := slurm.jobs([name])):
            return None
        job = jobs[0]
        if job.reason.startswith(("PartitionTimeLimit", "PartitionConfig", "QOSMin")) or (
            job.reason.endswith("PerJobLimit") or "launch" in job.reason
        ):
            raise RunStopped(f"Job {job.id} cannot start: SLURM gives the reason {job.reason}.")
        return f"Job {job.id} is {job.state.lower()}: {diagnosis.wait(job.reason)}."

    slurm.check(script)
    with _then(lambda: slurm.cancel(name)):
        slurm.submit(script)
        _wait(waiting, settings)
    if not (store.exists() and status(store).done):
        tail = [line for log in folder.glob("array-*.log") for line in diagnosis.log_tail(log)]
        raise RunStopped("\n  ".join(["Its task solved nothing.", *tail]))


@contextmanager
def _then(clear_up: Callable[[], object]) -> Iterator[None]:
    """Also after SIGTERM or SIGHUP, since these jobs would outlive this process."""
    signals = Signals()
    with signals.caught():
        try:
            with signals.at_once():
                yield
        finally:
            with suppress(SlurmError):
                clear_up()


def _wait(waiting: Callable[[], str | None], settings: JobSettings) -> None:
    """Until `waiting` gives None rather than the state of the jobs."""
    started = answered = time.monotonic()
    said = {""}
    while True:
        time.sleep(min(settings.poll_seconds, _POLL_SECONDS + (time.monotonic() - started) / 10))
        try:
            state = waiting()
        except SlurmUnavailable:
            if time.monotonic() - answered > settings.outage_seconds:
                raise
            continue
        if state is None:
            return
        answered = time.monotonic()
        if state not in said and answered - started > _QUIET_SECONDS:
            said.add(state)
            Progress(shown=True).say(state)
