"""Running a sweep: solve what the store lacks."""

import time
from collections.abc import Container, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lifesweep.scenarios.scenario import Scenario, Sweep
from lifesweep.store import Result, StoreError, Writer
from lifesweep.store.index import Index
from lifesweep.sweep.cluster import Cluster, Demand, Needs, Site
from lifesweep.sweep.history import History
from lifesweep.sweep.kernels import COMPILING, needs_compiling
from lifesweep.sweep.plan import PROCESS_BYTES, Plan, plan_sweep, terms_of
from lifesweep.sweep.progress import Progress, count, duration
from lifesweep.sweep.schedule import Schedule, work_through
from lifesweep.sweep.stopping import Interrupted, RunStopped, Setback, Signals
from lifesweep.sweep.task import Batch, Job

if TYPE_CHECKING:
    from lifesweep.studies.search import Search


class RunResult(NamedTuple):
    store: Path
    ids: list[str]  # every scenario asked for
    solved: int  # by this run
    failures: dict[str, str]  # the cause, by id; the store has the traceback
    revision: int  # of the store, under which these results stand
    contents: Index  # of the store, as the run left it
    search: "Search | None" = None  # with its answers


def run_sweep(
    sweep: Sweep, site: Site, out: str | Path, progress: bool = True, reuse: bool = False
) -> RunResult:
    """Raises InputError before any work, and RunStopped or Interrupted if it ends early."""
    run = _Run(sweep, site, plan_sweep(sweep, site, out, reuse), Progress(progress))
    try:
        writer = run.execute()
    except Interrupted as signal:
        message = f"Stopped by {signal.name}. {run.how_to_resume()}"
        raise Interrupted(signal.signal_number, message) from None
    except RunStopped as error:
        kind = Setback if isinstance(error, Setback) else RunStopped
        raise kind(f"{error}\n{run.how_to_resume()}") from error.__cause__
    except StoreError as error:
        raise Setback(str(error)) from error
    ids = [scenario.id for scenario in run.scenarios]
    return RunResult(
        Path(out), ids, run.solved, run.failures, writer.revision, writer.index, run.search
    )


def open_writer(sweep: Sweep, site: Site, plan: Plan) -> Writer:
    """The store's writer, which has recorded what an earlier driver's workers finished."""
    return Writer(
        plan.store,
        plan.admitted,
        sweep.outputs,
        plan.codes,
        **terms_of(sweep),
        survey=plan.survey,
        # The writer draws these only once it has the lock, and so knows their driver to be dead.
        salvaged=site.salvage(plan.store, plan.fingerprints),
        reuse=plan.reuse,
        in_use=site.has_workers(plan.store),
    )


class _Run:
    def __init__(self, sweep: Sweep, site: Site, plan: Plan, progress: Progress) -> None:
        self.sweep, self.site, self.plan, self.progress = sweep, site, plan, progress
        self.signals = Signals()
        self.fit = plan.fit
        self.done, self.solved = plan.done, 0
        self.failures: dict[str, str] = {}
        self.search = plan.search

    @property
    def scenarios(self) -> list[Scenario]:
        return self.search.scenarios if self.search else self.sweep.scenarios

    def execute(self) -> Writer:
        """The writer, closed."""
        sweep, plan = self.sweep, self.plan
        for notice in sweep.notices:
            self.progress.say(notice)
        # Made before the store, since it may refuse its settings.
        cluster = self._cluster(plan.demand) if plan.demand.scenarios else None
        with self.signals.caught(), open_writer(sweep, self.site, plan) as writer:
            if self.search:  # what was salvaged may have ended its round
                self.search.advance(writer)
            self.done = sum(scenario.id not in writer.missing for scenario in self.scenarios)
            self.site.tidy(plan.store, solving=bool(writer.missing))
            for message in writer.messages:
                self.progress.say(message)
            if writer.missing:
                if cluster is None:  # the store has lost a scenario since the plan was made
                    demand = Demand(1, PROCESS_BYTES)
                    self.fit, cluster = self.site.fit(demand), self._cluster(demand)
                self._solve(cluster, writer)
            else:
                self.progress.note(f"Nothing to solve: {plan.store} holds it all.")
        return writer

    def how_to_resume(self) -> str:
        done = f"{self.done + self.solved:,} of {count(self.plan.scenarios, 'scenario')}"
        done = count(self.done + self.solved, "trial") if self.search else done
        return f"{self.plan.store} holds {done}. Run the same command again to resume."

    def _cluster(self, demand: Demand) -> Cluster:
        return self.site.cluster(demand, self.plan.store, self.plan.fingerprints, self.signals)

    def _solve(self, cluster: Cluster, writer: Writer) -> None:
        started, workers = time.monotonic(), self.fit.workers
        causes = {key: attempt.error or "" for key, attempt in writer.index.failures.items()}
        jobs, history = self._jobs(writer, writer.missing, causes), History()
        modules = tuple({model.__module__: None for model in self.plan.models.values()})

        def batch(number: int, jobs: list[Job]) -> Batch:
            threads = max(self.fit.cores // max(min(workers, schedule.left), 1), 1)
            return Batch(number, jobs, str(writer.path), self.plan.fingerprints, threads)

        def record(results: list[Result]) -> None:
            writer.record(results)
            failures = {result.id: result.error for result in results if result.error is not None}
            self.failures |= failures
            history.failed += failures
            self.solved += len(results) - len(failures)
            self.progress.advance(len(results), len(failures))

        def take_in(results: list[Result]) -> None:
            """At once, so that a misnamed figure costs one trial and not a round."""
            record(results)
            if cluster.connected():  # so the first batches are out
                writer.prepare_to_publish()
            if self.search:
                self.search.read(writer, [result.id for result in results if result.error is None])

        def next_round(search: "Search") -> list[Job]:
            return self._jobs(writer, search.advance(writer, self.failures), causes)

        self._announce(len(jobs))
        try:
            cluster.start(Needs(workers, modules, self.progress.say))
            history = cluster.history()
            # What failed under an earlier driver of the same submission is not tried again.
            self.failures = {key: causes[key] for key in history.failed if key in causes}
            jobs = [job for job in jobs if job.scenario.id not in self.failures]
            schedule = Schedule(jobs, workers, history)
            cluster.inherit(schedule.claim)
            search = self.search
            while schedule.left or (search and schedule.extend(next_round(search))):
                expected = search.width if search else 0
                work_through(schedule, cluster, batch, take_in, self.signals, expected)
            cluster.finish()
        finally:
            self.progress.end()
            record([result for report in cluster.close() for result in report.results])
        failed = f"; {len(self.failures):,} failed" if self.failures else ""
        took = duration(time.monotonic() - started)
        self.progress.note(f"Solved {count(self.solved, 'scenario')} in {took}{failed}.")

    def _jobs(self, writer: Writer, ids: Iterable[str], failed: Container[str]) -> list[Job]:
        scenarios = {scenario.id: scenario for scenario in self.scenarios}
        return [Job(scenarios[key], writer.missing[key], key in failed) for key in ids]

    def _announce(self, jobs: int) -> None:
        done = f" ({self.done:,} done already)" if self.done else ""
        what = "Searching" if self.search else f"Solving {count(jobs, 'scenario')}"
        self.progress.note(f"{what} {self.fit.where}{done}.")
        for warning in self.fit.warnings:
            self.progress.say(warning)
        if not self.fit.remote and needs_compiling(self.plan.models.values(), self.sweep.outputs):
            self.progress.note(COMPILING)
        self.progress.begin(None if self.search else jobs)
