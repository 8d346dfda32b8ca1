from hypothesis import given, settings
from hypothesis import strategies as st

from lifesweep.scenarios.scenario import Scenario
from lifesweep.store import Result
from lifesweep.sweep.schedule import Schedule
from lifesweep.sweep.task import Job, Report


def schedule_of(count):
    return Schedule([Job(Scenario(str(i), "", {}, {}), ()) for i in range(count)], workers=2)


def results_of(jobs, seconds):
    return [Result(job.scenario.id, {}, "host", seconds) for job in jobs]


def batch_sizes(count, seconds):
    schedule, sizes = schedule_of(count), []
    while schedule.left:
        window = list(iter(lambda: schedule.take(connected=2), None))
        assert 0 < len(window) <= 4
        for number, jobs in window:
            sizes.append(len(jobs))
            schedule.settle(Report(number, results_of(jobs, seconds)))
    return sizes


def test_only_short_scenarios_are_batched():
    assert batch_sizes(50, seconds=2) == [1] * 50
    sizes = batch_sizes(20_000, seconds=1e-4)
    assert (sum(sizes), max(sizes), sizes[-1]) == (20_000, 1000, 1)
    assert len(sizes) < 60


@settings(derandomize=True, deadline=None)
@given(st.integers(1, 60), st.randoms(use_true_random=False))
def test_every_job_ends_once_however_batches_are_cut_short(count, random):
    schedule, running, ended = schedule_of(count), [], []
    while schedule.left:
        running += iter(lambda: schedule.take(connected=2), None)
        number, jobs = running.pop(random.randrange(len(running)))
        finished = random.randint(0, len(jobs))
        loss = "its worker died" if not finished or random.random() < 0.5 else None
        ended += schedule.settle(Report(number, results_of(jobs[:finished], 1e-3), loss))
    assert sorted(int(result.id) for result in ended) == list(range(count))
