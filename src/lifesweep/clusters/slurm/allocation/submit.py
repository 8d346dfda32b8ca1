"""Queueing a chain of jobs from the login node, so that no node needs sbatch."""

from contextlib import suppress
from pathlib import Path

from lifesweep.clusters.slurm.allocation.script import chain_script, example_script
from lifesweep.clusters.slurm.allocation.site import AllocationSite
from lifesweep.clusters.slurm.allocation.sizing import size_request
from lifesweep.clusters.slurm.commands import Slurm, SlurmError, SlurmUnavailable
from lifesweep.clusters.slurm.diagnosis import refusal
from lifesweep.clusters.slurm.driver.queueing import refuse_long_job
from lifesweep.clusters.slurm.driver.script import driver_log
from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.sweep.plan import Plan, plan_sweep
from lifesweep.sweep.progress import Progress, count


def check(site: AllocationSite, plan: Plan, store: Path) -> None:
    """Raise InputError if SLURM would refuse the job."""
    settings = site.settings
    request = size_request(settings, plan.demand)
    try:
        Slurm.of(settings).check(example_script(settings, request, store))
    except SlurmUnavailable:
        raise
    except SlurmError as error:
        raise refusal(request.describe(), error, settings, "cluster.nodes, ") from None
    refuse_long_job(settings, "", settings.partition, request.walltime)


def queue(site: AllocationSite, submission: Submission) -> tuple[str, Path]:
    """The first job's id, and the log of them all. Raises SlurmError if none could be queued."""
    settings, slurm = site.settings, Slurm.of(site.settings)
    plan = plan_sweep(submission.thaw(), site, submission.store, submission.reuse())
    script = chain_script(settings, size_request(settings, plan.demand), submission)
    log = driver_log(settings, submission)
    jobs: list[str] = []
    refusal = None
    try:
        while len(jobs) <= settings.successors:
            jobs.append(slurm.submit(script))
    except SlurmError as error:
        refusal = error
        with suppress(SlurmError):  # sbatch can time out after SLURM has taken the job
            jobs += [job.id for job in slurm.jobs([submission.name]) if job.id not in jobs]
        if not jobs:
            submission.file.unlink()  # so a job that appears later does nothing
            raise
    for job in jobs:
        JobRecords(submission.store).add(submission.name, job)
    Progress(shown=True).say(_describe(len(jobs) - 1, settings.successors, refusal))
    return jobs[0], log


def _describe(queued: int, wanted: int, refusal: SlurmError | None) -> str:
    chain = f"The job has {count(queued, 'successor')} in the queue"
    if refusal and queued < wanted:
        said = str(refusal).replace("\n", "\n  ")
        return (
            f"{chain}, not cluster.successors={wanted}, since SLURM takes no more:\n  {said}\n"
            "If work is left at its walltime, the last job asks to be requeued."
        )
    return f"{chain}. Those that are not needed are cancelled." if queued else f"{chain}."
