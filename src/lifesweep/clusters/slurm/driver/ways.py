"""The kinds of cluster that `submit` can hand a sweep to."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from lifesweep.clusters.slurm.allocation import fitting
from lifesweep.clusters.slurm.allocation import submit as chain
from lifesweep.clusters.slurm.allocation.site import AllocationSite
from lifesweep.clusters.slurm.driver import queueing
from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.sweep.cluster import Demand
from lifesweep.sweep.plan import Plan


class Way(NamedTuple):
    # The settings within the site's limits, and a sentence for each change.
    fit: Callable[[Any, Demand], tuple[Any, list[str]]]
    # Raises InputError if SLURM would refuse a job.
    check: Callable[[Any, Plan, Path], None]
    # The first job's id, and the log. If it raises, nothing is queued.
    queue: Callable[[Any, Submission], tuple[str, Path]]
    settings_to_check: str  # if the first job would wait for ever


def _check_chain(site: AllocationSite, plan: Plan, store: Path) -> None:
    chain.check(site, plan, store)
    queueing.refuse_long_job(site.settings, "", site.settings.partition, site.settings.walltime)


WAYS = {
    "slurm": Way(
        queueing.fit,
        queueing.check,
        queueing.queue,
        "cluster.driver_walltime, which is cluster.walltime by default, and "
        "cluster.driver_partition",
    ),
    "allocation": Way(
        fitting.fit,
        _check_chain,
        chain.queue,
        "cluster.walltime, cluster.nodes and cluster.partition",
    ),
}
