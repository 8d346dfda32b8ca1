"""What a sweep still needs, worked out without solving or writing anything."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lifesweep import store
from lifesweep.clusters.slurm.settings import SlurmSettings, seconds
from lifesweep.clusters.slurm.sizing import JobSize, size_jobs
from lifesweep.errors import InputError
from lifesweep.models.evaluate import cost
from lifesweep.models.interface import Model
from lifesweep.scenarios.scenario import Scenario, Sweep
from lifesweep.sweep.fingerprint import fingerprint
from lifesweep.sweep.progress import count, duration, size

# Python, the libraries and the compiler, before any scenario.
PROCESS_BYTES = 300e6


@dataclass(frozen=True)
class Plan:
    """Costs are the models' own rough estimates, for the scenarios that are left."""

    store: Path
    scenarios: int
    done: int
    core_hours: float
    memory_bytes: float  # of the most demanding scenario, with its process
    disk_bytes: float
    workers: int
    models: dict[str, type[Model[Any]]]
    fingerprints: dict[str, str]
    jobs: JobSize | None = None  # on SLURM
    warnings: tuple[str, ...] = ()
    cores: int = 1  # that the workers of a local cluster share

    def describe(self) -> str:
        """The text that `lifesweep plan` prints."""
        rows = {
            "Store": str(self.store),
            "Scenarios": f"{self.scenarios:,}",
            "Done already": f"{self.done:,}",
            "To solve": f"{self.scenarios - self.done:,}",
        }
        if self.workers:
            hours = f"{self.core_hours:,.0f}" if self.core_hours > 10 else f"{self.core_hours:.2g}"
            wait = duration(3600 * self.core_hours / self.workers)
            rows["Core-hours"] = f"about {hours}, or {wait} on {count(self.workers, 'worker')}"
            rows["Memory"] = f"about {size(self.memory_bytes)} a worker"
            rows["Disk"] = f"about {size(self.disk_bytes)}"
        if self.jobs:
            rows["Jobs"] = self.jobs.describe()
        lines = [f"{label:<14}{value}" for label, value in rows.items()]
        return "\n".join([*lines, *self.warnings])


def plan_sweep(sweep: Sweep, out: str | Path) -> Plan:
    """Raises InputError for a store that cannot take this sweep, or a scenario too large to run."""
    examples = {scenario.model: scenario for scenario in sweep.scenarios}
    models = {name: type(scenario.build()) for name, scenario in examples.items()}
    fingerprints = {name: fingerprint(model) for name, model in models.items()}
    missing = store.missing(out, sweep.scenarios, sweep.outputs, fingerprints)
    left = {scenario.id: scenario for scenario in sweep.scenarios if scenario.id in missing}
    costs = {key: cost(scenario.build(), missing[key]) for key, scenario in left.items()}
    memory, workers, jobs = 0.0, 0, None
    warnings: tuple[str, ...] = ()
    if left:
        largest = max(costs, key=lambda key: costs[key].memory_bytes)
        memory = PROCESS_BYTES + costs[largest].memory_bytes
        if sweep.cluster.get("kind") == "slurm":
            settings = SlurmSettings.model_validate(sweep.cluster)
            jobs = size_jobs(settings, len(left), memory, _name(left[largest], sweep))
            workers = min(jobs.count * jobs.cores, len(left))
            slowest = max(costs, key=lambda key: costs[key].seconds)
            if costs[slowest].seconds > seconds(settings.walltime):
                warnings = (
                    f"{_name(left[slowest], sweep)} may take {duration(costs[slowest].seconds)}, "
                    f"and cannot outlast its job. Raise cluster.walltime={settings.walltime}.",
                )
        else:
            workers = _workers(sweep.cluster, len(left), memory, _name(left[largest], sweep))
    return Plan(
        store=Path(out),
        scenarios=len(sweep.scenarios),
        done=sum(scenario.id not in missing for scenario in sweep.scenarios),
        core_hours=sum(each.seconds for each in costs.values()) / 3600,
        memory_bytes=memory,
        disk_bytes=sum(each.disk_bytes for each in costs.values()),
        workers=workers,
        models=models,
        fingerprints=fingerprints,
        jobs=jobs,
        warnings=warnings,
        cores=_cores(sweep.cluster) if left else 1,
    )


def _cores(cluster: Mapping[str, Any]) -> int:
    if cluster.get("kind", "local") != "local":
        return 1
    from dask.system import CPU_COUNT

    return min(cluster.get("workers") or CPU_COUNT, CPU_COUNT)


def _workers(cluster: Mapping[str, Any], scenarios: int, needed: float, largest: str) -> int:
    """How many workers to start, if each may need this much memory."""
    # These know the limits of a container or batch job. They are slow to import.
    from dask.system import CPU_COUNT
    from distributed.system import MEMORY_LIMIT

    memory = cluster.get("memory") or MEMORY_LIMIT
    fitting = int(memory // needed)
    asked = 1 if cluster.get("kind") == "inline" else cluster.get("workers")
    workers = min(asked or min(CPU_COUNT, max(fitting, 1)), scenarios)
    if workers > fitting:
        remedy = (
            f"Set cluster.workers={fitting}"
            if fitting
            else "Use smaller grids or fewer stored lives"
        )
        raise InputError(
            f"{largest} needs about {size(needed)} of memory, and a worker has "
            f"{size(memory / workers)}. {remedy}, or raise cluster.memory above {size(memory)} "
            "if the machine has more."
        )
    return workers


def _name(scenario: Scenario, sweep: Sweep) -> str:
    labels = [f"{key}={scenario.choices.get(key)}" for key in sweep.axes]
    return " ".join(["The scenario", *labels])
