"""Running a sweep: solve what the store lacks."""

import time
from pathlib import Path
from typing import Any, NamedTuple

from lifesweep import store
from lifesweep.clusters.inline import InlineCluster
from lifesweep.clusters.kinds import LocalSettings
from lifesweep.clusters.slurm.salvage import cancel_orphans, open_store
from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.clusters.slurm.sizing import size_jobs
from lifesweep.scenarios.scenario import Sweep
from lifesweep.store import Result, StoreError, Writer
from lifesweep.sweep.cluster import Cluster, Needs
from lifesweep.sweep.kernels import COMPILING, needs_compiling
from lifesweep.sweep.plan import PROCESS_BYTES, Plan, plan_sweep
from lifesweep.sweep.progress import Progress, count, duration
from lifesweep.sweep.schedule import Schedule, work_through
from lifesweep.sweep.stopping import Interrupted, RunStopped, Signals
from lifesweep.sweep.task import Batch, Job


class RunResult(NamedTuple):
    store: Path
    ids: list[str]  # every scenario asked for
    solved: int  # by this run
    failures: dict[str, str]  # the cause, by id; the store has the traceback


def run_sweep(sweep: Sweep, out: str | Path, progress: bool = True) -> RunResult:
    """Raises InputError before any work, and RunStopped or Interrupted if it ends early."""
    run = _Run(sweep, plan_sweep(sweep, out), Progress(progress))
    try:
        run.execute()
    except Interrupted as signal:
        message = f"Stopped by {signal.name}. {run.how_to_resume()}"
        raise Interrupted(signal.signal_number, message) from None
    except RunStopped as error:
        raise RunStopped(f"{error}\n{run.how_to_resume()}") from error.__cause__
    except StoreError as error:
        raise RunStopped(str(error)) from error
    ids = [scenario.id for scenario in sweep.scenarios]
    return RunResult(Path(out), ids, run.solved, run.failures)


class _Run:
    def __init__(self, sweep: Sweep, plan: Plan, progress: Progress) -> None:
        self.sweep, self.plan, self.progress = sweep, plan, progress
        self.signals = Signals()
        self.done, self.solved = plan.done, 0
        self.failures: dict[str, str] = {}

    def execute(self) -> None:
        sweep, plan = self.sweep, self.plan
        # Made before the store, since it may refuse its settings.
        cluster = _cluster(sweep.cluster, plan, self.signals) if plan.workers else None
        with self.signals.caught(), open_store(sweep, plan) as writer:
            self.done = sum(scenario.id not in writer.missing for scenario in sweep.scenarios)
            if not (writer.missing and plan.jobs):  # or the new jobs' fleet sees to it
                cancel_orphans(plan.store)
            for message in writer.messages:
                self.progress.say(message)
            if writer.missing:
                self._solve(cluster or _cluster(sweep.cluster, plan, self.signals), writer)
            else:
                self.progress.note(f"Nothing to solve: {plan.store} holds it all.")

    def how_to_resume(self) -> str:
        done = f"{self.done + self.solved:,} of {count(self.plan.scenarios, 'scenario')}"
        return f"{self.plan.store} holds {done}. Run the same command again to resume."

    def _solve(self, cluster: Cluster, writer: Writer) -> None:
        started, jobs = time.monotonic(), self._jobs(writer)
        workers = max(self.plan.workers, 1)
        schedule = Schedule(jobs, workers)
        modules = tuple({model.__module__: None for model in self.plan.models.values()})

        def batch(number: int, jobs: list[Job]) -> Batch:
            threads = max(self.plan.cores // max(min(workers, schedule.left), 1), 1)
            return Batch(number, jobs, str(writer.path), self.plan.fingerprints, threads)

        def record(results: list[Result]) -> None:
            writer.record(results)
            failures = {result.id: result.error for result in results if result.error is not None}
            self.failures |= failures
            self.solved += len(results) - len(failures)
            self.progress.advance(len(results), len(failures))

        self._announce(len(jobs), workers)
        try:
            cluster.start(Needs(workers, modules, self.progress.say))
            work_through(schedule, cluster, batch, record, self.signals)
        finally:
            self.progress.end()
            record([result for report in cluster.close() for result in report.results])
        failed = f"; {len(self.failures):,} failed" if self.failures else ""
        took = duration(time.monotonic() - started)
        self.progress.note(f"Solved {count(self.solved, 'scenario')} in {took}{failed}.")

    def _jobs(self, writer: Writer) -> list[Job]:
        failed = {failure.id for failure in store.status(writer.path).failures}
        scenarios = {scenario.id: scenario for scenario in self.sweep.scenarios}
        return [
            Job(scenarios[key], needed, key in failed) for key, needed in writer.missing.items()
        ]

    def _announce(self, jobs: int, workers: int) -> None:
        inline = self.sweep.cluster.get("kind") == "inline"
        where = "in this process" if inline else f"on {count(workers, 'worker')}"
        if self.plan.jobs:
            where = f"in {self.plan.jobs.describe()}"
        done = f" ({self.done:,} done already)" if self.done else ""
        self.progress.note(f"Solving {count(jobs, 'scenario')} {where}{done}.")
        for warning in self.plan.warnings:
            self.progress.say(warning)
        # Compute nodes may have another CPU than this one, and so other kernels.
        if not self.plan.jobs and needs_compiling(self.plan.models.values(), self.sweep.outputs):
            self.progress.note(COMPILING)
        self.progress.begin(jobs)


def _cluster(settings: dict[str, Any], plan: Plan, signals: Signals) -> Cluster:
    if settings.get("kind") == "inline":
        return InlineCluster(signals)
    if settings.get("kind") == "slurm":
        from lifesweep.clusters.slurm.cluster import SlurmCluster

        slurm = SlurmSettings.model_validate(settings)
        # With no plan for jobs, the store has lost a scenario since the plan was made.
        jobs = plan.jobs or size_jobs(slurm, 1, PROCESS_BYTES)
        return SlurmCluster(slurm, jobs, plan.store, plan.fingerprints)
    from lifesweep.clusters.local import LocalCluster  # imports Dask's scheduler

    return LocalCluster(LocalSettings.model_validate(settings))
