"""Scenarios that meet the end of their job."""

from pathlib import Path

import pytest
from slurm_workers import running
from toy_models import begun
from toy_runs import toy_sweep

from lifesweep.clusters.slurm.diagnosis import walltime_loss
from lifesweep.clusters.slurm.script import JobSpec
from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.clusters.slurm.sizing import size_jobs
from lifesweep.sweep.cluster import Demand
from lifesweep.sweep.schedule import ATTEMPTS, UNLUCKY_ATTEMPTS, Schedule
from lifesweep.sweep.task import Job, Report


@pytest.mark.slow
def test_a_scenario_that_outlasts_the_walltime_gives_up_and_says_so(slurm, tmp_path):
    # SLURM looks for jobs past their end every 30 s, so each attempt takes that long.
    two = "from lifesweep.sweep import schedule; schedule.ATTEMPTS = 2; "
    with running(slurm, tmp_path, "x=1,2", "fault.kind=hang", "fault.at=[2]", prelude=two) as run:
        for attempt in (1, 2):
            run.until_begun(2, attempt)
            (job,) = slurm.jobs("--states=RUNNING")
            slurm.run("scontrol", "update", f"JobId={job}", "EndTime=now+1")
        run.finish(1)
    (cause,) = run.failures()
    assert "reached its walltime" in cause
    assert "Raise cluster.walltime" in cause
    assert sorted(begun(run.log)) == [1, 2, 2]


@pytest.mark.parametrize(("solving", "attempts"), [(3550, ATTEMPTS), (2000, UNLUCKY_ATTEMPTS)])
def test_only_a_scenario_that_had_its_whole_job_is_blamed(solving, attempts):
    settings = SlurmSettings()
    spec = JobSpec(settings, size_jobs(settings, Demand(1, 1e8)), Path("store"))
    loss = walltime_loss("7", spec, solving, available=3600)
    schedule = Schedule([Job(toy_sweep([1]).scenarios[0], ("welfare",))], workers=1)
    for _ in range(attempts):
        number, _ = schedule.take(connected=1)
        schedule.settle(Report(number, [], loss.cause, unlucky=loss.unlucky))
    assert schedule.left == 0
