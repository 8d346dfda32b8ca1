"""Which scenarios go to a worker next, and what becomes of those that come back."""

import itertools
from collections import Counter, deque
from collections.abc import Callable, Sequence

from lifesweep.store import Result, failure
from lifesweep.sweep.cluster import Cluster
from lifesweep.sweep.history import History
from lifesweep.sweep.stopping import RunStopped, Setback, Signals
from lifesweep.sweep.task import Batch, Job, Report

ATTEMPTS = 3  # for a scenario whose worker dies under it
UNLUCKY_ATTEMPTS = 25  # for one that seems blameless, as when its job is pre-empted
EARLY_FAILURES = 20
_BATCH_SECONDS = 2.0  # the driver spends about five milliseconds on each task
_HANDLING_SECONDS = 1e-4  # of each scenario, outside its solve
_LARGEST_BATCH = 1000
_POLL_SECONDS = 0.1


class Schedule:
    """Hands out jobs in batches, until each has a result."""

    def __init__(self, jobs: Sequence[Job], workers: int, history: History | None = None) -> None:
        self.left = len(jobs)
        self._workers = workers
        self._waiting = deque(_in_order(jobs))
        self._running: dict[int, list[Job]] = {}
        self._claimed: set[int] = set()  # batches on workers that are not connected
        self._numbers = itertools.count()
        self._history = history or History()
        self._seconds_each: float | None = None  # unknown until a scenario has succeeded
        self._early_errors: list[str | None] = []

    def extend(self, jobs: Sequence[Job]) -> int:
        """Add jobs, and return how many are left."""
        self._waiting.extend(jobs)
        self.left += len(jobs)
        return self.left

    def take(self, connected: int) -> tuple[int, list[Job]] | None:
        """The next batch and its number, unless the workers have enough."""
        # A second batch for each worker hides the round trip. Near the end it would only wait
        # behind a busy worker while another went idle.
        window = connected * (2 if len(self._waiting) > self._workers else 1)
        if not self._waiting or len(self._running) - len(self._claimed) >= window:
            return None
        size = 1
        if self._seconds_each is not None:
            share = len(self._waiting) // (2 * self._workers)
            size = max(1, min(round(_BATCH_SECONDS / self._seconds_each), share, _LARGEST_BATCH))
        heavy, jobs = self._history.heavy, [self._waiting.popleft()]
        if jobs[0].scenario.id in heavy:
            jobs, size = [jobs[0]._replace(alone=True)], 1
        while len(jobs) < size and self._waiting[0].scenario.id not in heavy:
            jobs.append(self._waiting.popleft())
        number = next(self._numbers)
        self._running[number] = jobs
        return number, jobs

    def claim(self, ids: list[str]) -> tuple[int, list[str]]:
        """Make a batch of those among these scenarios that wait, since a worker has them."""
        wanted = set(ids)
        found = {job.scenario.id: job for job in self._waiting if job.scenario.id in wanted}
        self._waiting = deque(job for job in self._waiting if job.scenario.id not in wanted)
        number, ids = next(self._numbers), [key for key in ids if key in found]
        self._running[number] = [found[key] for key in ids]
        self._claimed.add(number)
        return number, ids

    def settle(self, report: Report) -> list[Result]:
        """The results of the jobs that this report ends. Its other jobs wait for another batch."""
        jobs, results = self._running.pop(report.number), list(report.results)
        self._claimed.discard(report.number)
        if report.interruption and len(results) < len(jobs):
            lost = jobs[len(results)].scenario.id
            history = self._history
            (history.unlucky if report.unlucky else history.blamed)[lost] += 1
            blamed, unlucky = history.blamed[lost], history.unlucky[lost]
            if report.memory and lost not in history.heavy:
                history.heavy.append(lost)
            if blamed >= ATTEMPTS or unlucky >= UNLUCKY_ATTEMPTS:
                cause = (
                    f"Interrupted {blamed + unlucky} times; the last time {report.interruption}."
                )
                results.append(failure(lost, cause))
        self._waiting.extendleft(reversed(jobs[len(results) :]))
        self.left -= len(results)
        self._learn(jobs, results)
        return results

    def stop_if_all_fail(self) -> None:
        if self.left and self._seconds_each is None and len(self._early_errors) >= EARLY_FAILURES:
            cause = Counter(self._early_errors).most_common(1)[0][0]
            raise RunStopped(
                f"The first {len(self._early_errors)} scenarios all failed, so the other "
                f"{self.left:,} were left. The commonest cause:\n  {cause}"
            )

    def _learn(self, jobs: list[Job], results: list[Result]) -> None:
        if any(result.error is None for result in results):
            each = _HANDLING_SECONDS + sum(result.seconds for result in results) / len(results)
            self._seconds_each = (each + (self._seconds_each or each)) / 2
        elif self._seconds_each is None:
            pairs = zip(jobs, results, strict=False)
            self._early_errors += [result.error for job, result in pairs if not job.failed_before]


def work_through(
    schedule: Schedule,
    cluster: Cluster,
    batch: Callable[[int, list[Job]], Batch],
    record: Callable[[list[Result]], None],
    signals: Signals,
    expected: int = 0,
) -> None:
    """Keep a started cluster busy until every job has been recorded.

    Workers are kept for as many scenarios as are `expected` to follow.
    """

    def feed() -> None:
        while taken := schedule.take(cluster.connected()):
            cluster.submit(batch(*taken))

    while schedule.left:
        signals.check()
        schedule.stop_if_all_fail()
        cluster.tend(max(schedule.left, expected))
        feed()
        reports = cluster.collect(_POLL_SECONDS)
        ended = [result for report in reports for result in schedule.settle(report)]
        try:
            feed()  # so that workers are busy while the store is written
        finally:
            record(ended)
        cluster.recorded()
        for report in reports:
            if report.stop:
                raise (Setback if report.passing else RunStopped)(report.stop)


def _in_order(jobs: Sequence[Job]) -> list[Job]:
    """A sample from all over the grid leads, so that one bad corner does not stop the run."""
    new = [job for job in jobs if not job.failed_before]
    last = len(new) - 1
    sample = {last * step // (EARLY_FAILURES - 1) for step in range(EARLY_FAILURES)} if new else ()
    return [
        *(new[index] for index in sorted(sample)),
        *(job for index, job in enumerate(new) if index not in sample),
        *(job for job in jobs if job.failed_before),
    ]
