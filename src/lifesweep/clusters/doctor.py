"""Trying a cluster, one step at a time, with a sweep that takes no time."""

import shutil
import tempfile
import textwrap
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from lifesweep.clusters.kinds import site_of
from lifesweep.clusters.slurm.commands import Slurm, SlurmError, require_slurm
from lifesweep.clusters.slurm.driver.queueing import check_driver_job, check_worker_job
from lifesweep.clusters.slurm.site import SlurmSite
from lifesweep.errors import InputError
from lifesweep.scenarios.scenario import Sweep
from lifesweep.store import provenance, status
from lifesweep.sweep.cluster import Site
from lifesweep.sweep.plan import plan_sweep
from lifesweep.sweep.run import run_sweep
from lifesweep.sweep.stopping import RunStopped

# What should be true, and a check that raises if it is not and may return a detail.
Step = tuple[str, Callable[[], str | None]]


def examine(sweep: Sweep, show: Callable[[str], None]) -> int:
    """Show a verdict on each step, and return the exit status."""
    site = site_of(sweep.cluster)
    # Like a real store it is in the working folder, which the nodes must see.
    try:
        folder = Path(tempfile.mkdtemp(prefix="lifesweep-doctor-", dir=Path.cwd()))
    except OSError as error:
        raise InputError(
            f"Cannot write to {Path.cwd()}: {error.strerror}. Go to the folder for your sweeps."
        ) from None
    store, exit_status = folder / "store", 0
    try:
        steps = list(_steps(sweep, site, store))
    except InputError:
        folder.rmdir()
        raise
    for claim, check in steps:
        if exit_status:
            show(f"skipped  {claim}")
            continue
        try:
            detail = check()
        except (InputError, RunStopped, SlurmError, OSError) as error:
            show(f"FAILED   {claim}\n{textwrap.indent(str(error), 9 * ' ')}")
            exit_status = 2 if isinstance(error, InputError) else 1
        else:
            show(f"ok       {claim}" + (f": {detail}" if detail else ""))
    if exit_status and store.exists():
        show(f"The cluster is not ready. The logs are kept in {folder}.")
        return exit_status
    shutil.rmtree(folder, ignore_errors=True)
    kind = site.settings.kind
    hint = "" if kind == "slurm" else f" That was cluster={kind}; to try SLURM, add cluster=slurm."
    show("The cluster is not ready." if exit_status else f"The cluster is ready.{hint}")
    return exit_status


def _steps(sweep: Sweep, site: Site, store: Path) -> Iterator[Step]:
    solving: list[Step] = [
        ("A worker starts, reaches the driver and solves", partial(_solve, sweep, site, store)),
        ("The driver reads what the worker wrote", partial(_read, store)),
    ]
    if not isinstance(site, SlurmSite):
        yield from solving
        return
    settings = site.settings
    slurm, plan = Slurm(settings.command_seconds), plan_sweep(sweep, site, store)
    yield "sbatch, squeue and scancel are on the PATH", require_slurm
    yield "squeue answers", partial(_ask_queue, slurm)
    yield "SLURM accepts a worker's job", lambda: check_worker_job(settings, plan)
    yield "SLURM accepts a submitted driver's job", lambda: check_driver_job(settings, store)
    yield from solving


def _ask_queue(slurm: Slurm) -> str:
    started = time.monotonic()
    slurm.jobs(["lifesweep-doctor"])
    return f"in {time.monotonic() - started:.1f} s"


def _solve(sweep: Sweep, site: Site, store: Path) -> str:
    started = time.monotonic()
    if failures := run_sweep(sweep, site, store, progress=False).failures:
        raise RunStopped(next(iter(failures.values())))
    return f"on {provenance(store).host.iloc[0]}, after {time.monotonic() - started:.0f} s"


def _read(store: Path) -> None:
    if damage := status(store, verify=True).damage:
        raise RunStopped(f"{damage[0]} Work in a folder that every node shares.")
