"""Trying each route through a cluster, one step at a time, with a sweep that takes no time."""

import json
import shlex
import shutil
import tempfile
import textwrap
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from lifesweep.clusters.kinds import site_of
from lifesweep.clusters.site import ConfiguredSite
from lifesweep.clusters.slurm.commands import Slurm, SlurmError, require_slurm
from lifesweep.clusters.slurm.driver.queueing import check_driver_job, check_worker_job, fit
from lifesweep.clusters.slurm.settings import JobSettings
from lifesweep.clusters.slurm.trials import impatient, try_array, try_submit
from lifesweep.errors import InputError
from lifesweep.scenarios.scenario import Sweep
from lifesweep.store import provenance, status
from lifesweep.sweep.plan import plan_sweep
from lifesweep.sweep.run import run_sweep
from lifesweep.sweep.stopping import RunStopped

# What should be true, and a check that raises if it is not and may return a detail.
Step = tuple[str, Callable[[], str | None]]

_ADVICE = {
    "slurm": "submit, and log out",
    "allocation": "cluster=allocation, one job that holds the driver and its workers",
    "run": "run on the login node, inside tmux or under nohup",
    "array": "a job array, with a copy of slurm/array.sh that has your site's directives",
}


def examine(sweep: Sweep, show: Callable[[str], None], overrides: Sequence[str] = ()) -> int:
    """Show a verdict on each step. The exit status is that of the route that the user will take,
    which on SLURM is `submit` with the cluster as given."""
    site = site_of(sweep.cluster)
    # Like a real store it is in the working folder, which the nodes must see.
    try:
        folder = Path(tempfile.mkdtemp(prefix="lifesweep-doctor-", dir=Path.cwd()))
    except OSError as error:
        raise InputError(
            f"Cannot write to {Path.cwd()}: {error.strerror}. Go to the folder for your sweeps."
        ) from None
    doctor = _Doctor(sweep, site, folder, show, overrides)
    try:
        on_slurm = isinstance(site.settings, JobSettings)
        exit_status, verdict = doctor.examine_slurm() if on_slurm else doctor.examine_other()
    except (InputError, KeyboardInterrupt):
        shutil.rmtree(folder, ignore_errors=True)
        raise
    if doctor.failed and any(folder.iterdir()):
        verdict[0] += f" The logs are kept in {folder}."
    else:
        shutil.rmtree(folder, ignore_errors=True)
    show("\n".join(verdict))
    return exit_status


class _Doctor:
    def __init__(
        self,
        sweep: Sweep,
        site: ConfiguredSite[Any],
        folder: Path,
        show: Callable[[str], None],
        overrides: Sequence[str],
    ) -> None:
        self.sweep, self.site, self.kind = sweep, site, site.settings.kind
        self.folder, self.show, self.overrides = folder, show, overrides
        self.failed = False

    def examine_other(self) -> tuple[int, list[str]]:
        if exit_status := self._walk(self._running(self.site)):
            return exit_status, ["The cluster is not ready."]
        hint = f"That was cluster={self.kind}; to try SLURM, add cluster=slurm."
        return 0, [f"The cluster is ready. {hint}"]

    def examine_slurm(self) -> tuple[int, list[str]]:
        basics: list[Step] = [
            ("sbatch, squeue and scancel are on the PATH", require_slurm),
            ("squeue answers", partial(_ask_queue, Slurm.of(self.site.settings))),
        ]
        if exit_status := self._walk(basics):
            return exit_status, ["The cluster is not ready."]
        # The routes of the given cluster, and then others, best first, until one works.
        own = ["run", "slurm"] if self.kind == "slurm" else [self.kind]
        statuses = {route: self._walk(self._steps(route)) for route in own}
        for best in _ADVICE:
            if statuses[self.kind] == 0:
                best = self.kind
            elif best not in statuses:
                statuses[best] = self._walk(self._steps(best))
            if statuses[best] == 0:
                break
        else:
            return statuses[self.kind], ["The cluster is not ready: no way to run works."]
        verdict = [
            "The cluster is ready."
            if best == self.kind
            else f"The cluster is not ready for `submit` with cluster={self.kind}.",
            *(
                f"This works too: {_ADVICE[route]}.\n  {self._command(route)}"
                for route, failed in statuses.items()
                if not failed and route != best
            ),
            f"Recommended: {_ADVICE[best]}.\n  {self._command(best)}",
        ]
        return statuses[self.kind], verdict

    def _walk(self, steps: Sequence[Step]) -> int:
        exit_status = 0
        for claim, check in steps:
            if exit_status:
                self.show(f"skipped  {claim}")
                continue
            try:
                detail = check()
            except (InputError, RunStopped, SlurmError, OSError) as error:
                self.show(f"FAILED   {claim}\n{textwrap.indent(str(error), 9 * ' ')}")
                exit_status, self.failed = 2 if isinstance(error, InputError) else 1, True
            else:
                self.show(f"ok       {claim}" + (f": {detail}" if detail else ""))
        return exit_status

    def _steps(self, route: str) -> list[Step]:
        store = self.folder / route
        if route == "array":
            trial = partial(try_array, self.sweep, self.site.settings, store)
            return [("A task of a job array solves its part", partial(_timed, trial, store))]
        kind = "slurm" if route == "run" else route
        site = self.site if kind == self.kind else site_of({"kind": kind, **self._carried(kind)})
        site, settings = impatient(site), site.settings
        plan = partial(plan_sweep, self.sweep, site, store)
        if route == "run":
            accepted = "SLURM accepts a worker's job", lambda: check_worker_job(settings, plan())
            return [accepted, *self._running(site)]
        trial = partial(try_submit, self.sweep, site, store)
        steps: list[Step] = [
            (f"A sweep submitted with cluster={kind} finishes", partial(_timed, trial, store))
        ]
        if kind == "slurm":
            claim = "SLURM accepts a submitted driver's job"
            steps.insert(
                0, (claim, lambda: check_driver_job(fit(settings, plan().demand)[0], store))
            )
        return steps

    def _running(self, site: ConfiguredSite[Any]) -> list[Step]:
        store = self.folder / "store"

        def solve() -> None:
            if failures := run_sweep(self.sweep, site, store, progress=False).failures:
                raise RunStopped(next(iter(failures.values())))

        return [
            ("A worker starts, reaches the driver and solves", partial(_timed, solve, store)),
            ("The driver reads what the worker wrote", partial(_read, store)),
        ]

    def _carried(self, kind: str) -> dict[str, Any]:
        """The user's settings that another kind of cluster has too."""
        given = self.site.settings.model_dump(mode="json", exclude_defaults=True)
        known = site_of({"kind": kind}).settings_type.model_fields
        return {key: value for key, value in given.items() if key in known and key != "kind"}

    def _command(self, route: str) -> str:
        if route == "array":
            return (
                "sbatch --array=1-10 array.sh 10 parts SWEEP  # each task runs one --part\n"
                "  lifesweep merge parts/* --out STORE"
            )
        verb, kind = ("run", "slurm") if route == "run" else ("submit", route)
        words = list(self.overrides)
        if kind != self.kind:
            carried = self._carried(kind).items()
            words = [f"cluster={kind}", *(f"cluster.{key}={_typed(each)}" for key, each in carried)]
        return shlex.join(["lifesweep", verb, "SWEEP", *words])


def _typed(value: object) -> str:
    """As an override takes it."""
    plain = isinstance(value, str) and value[:1].isalpha() and value.isalnum()
    return str(value) if plain else json.dumps(value, ensure_ascii=False)


def _ask_queue(slurm: Slurm) -> str:
    started = time.monotonic()
    slurm.jobs(["lifesweep-doctor"])
    return f"in {time.monotonic() - started:.1f} s"


def _timed(solve: Callable[[], None], store: Path) -> str:
    started = time.monotonic()
    solve()
    return f"on {provenance(store).host.iloc[0]}, after {time.monotonic() - started:.0f} s"


def _read(store: Path) -> None:
    if damage := status(store, verify=True).damage:
        raise RunStopped(f"{damage[0]} Work in a folder that every node shares.")
