"""What a sweep still needs, worked out without solving or writing anything."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lifesweep.models.evaluate import cost
from lifesweep.models.interface import Model
from lifesweep.scenarios.scenario import Scenario, Sweep
from lifesweep.store.code import Code
from lifesweep.store.folder import is_store
from lifesweep.store.index import Index
from lifesweep.store.writer import Holdings, Survey
from lifesweep.sweep.cluster import Demand, Fit, Site
from lifesweep.sweep.code import code_of
from lifesweep.sweep.progress import count, duration, size

if TYPE_CHECKING:
    from lifesweep.studies.search import Search

# Python, the libraries and the compiler, before any scenario.
PROCESS_BYTES = 300e6


@dataclass(frozen=True)
class Plan:
    """Costs are the models' own rough estimates, for the scenarios that are left."""

    store: Path
    scenarios: int
    done: int
    core_hours: float
    disk_bytes: float
    models: dict[str, type[Model[Any]]]
    codes: dict[str, Code]
    reuse: bool  # stored results count although the source of a user's model has changed
    demand: Demand
    fit: Fit
    admitted: list[Scenario]  # the sweep's scenarios, or a search's trials so far
    search: "Search | None"
    survey: Survey

    @property
    def fingerprints(self) -> dict[str, str]:
        """By model. Whoever solves for this plan must have the very same code."""
        return {model: code.fingerprint for model, code in self.codes.items()}

    def describe(self) -> str:
        """The text that `lifesweep plan` prints."""
        rows = {
            "Store": str(self.store),
            "Scenarios": f"{self.scenarios:,}",
            "Done already": f"{self.done:,}",
            "To solve": f"{self.scenarios - self.done:,}",
        }
        if workers := self.fit.workers:
            hours = f"{self.core_hours:,.0f}" if self.core_hours > 10 else f"{self.core_hours:.2g}"
            wait = duration(3600 * self.core_hours / workers)
            rows["Core-hours"] = f"about {hours}, or {wait} on {count(workers, 'worker')}"
            rows["Memory"] = f"about {size(self.demand.memory_bytes)} a worker"
            rows["Disk"] = f"about {size(self.disk_bytes)}"
        lines = [f"{label:<14}{value}" for label, value in (*rows.items(), *self.fit.rows)]
        return "\n".join([*lines, *self.fit.warnings])


def plan_sweep(sweep: Sweep, site: Site, out: str | Path, reuse: bool = False) -> Plan:
    """Raises InputError for a store that cannot take this sweep, or a scenario too large to run."""
    examples = {scenario.model: scenario for scenario in sweep.scenarios}
    models = {name: type(scenario.build()) for name, scenario in examples.items()}
    codes = {name: code_of(model) for name, model in models.items()}
    search = _resume(sweep, Path(out), codes, reuse) if sweep.search else None
    if search:
        sweep = replace(sweep, scenarios=search.scenarios)
    survey = Survey(out, sweep.scenarios, sweep.outputs, codes, reuse=reuse, **terms_of(sweep))
    missing = survey.missing
    left = {scenario.id: scenario for scenario in sweep.scenarios if scenario.id in missing}
    costs = {key: cost(scenario.build(), missing[key]) for key, scenario in left.items()}
    demand, fit = Demand(0, 0.0), Fit(0, "")
    if left:
        largest = max(costs, key=lambda key: costs[key].memory_bytes)
        slowest = max(costs, key=lambda key: costs[key].seconds)
        demand = Demand(
            scenarios=max(len(left), search.width if search else 0),
            memory_bytes=PROCESS_BYTES + costs[largest].memory_bytes,
            seconds=costs[slowest].seconds,
            largest=_name(left[largest], sweep),
            slowest=_name(left[slowest], sweep),
            total_seconds=sum(each.seconds for each in costs.values()),
        )
        fit = site.fit(demand)
    return Plan(
        store=Path(out),
        scenarios=len(sweep.scenarios),
        done=sum(scenario.id not in missing for scenario in sweep.scenarios),
        core_hours=sum(each.seconds for each in costs.values()) / 3600,
        disk_bytes=sum(each.disk_bytes for each in costs.values()),
        models=models,
        codes=codes,
        reuse=reuse,
        demand=demand,
        fit=fit,
        admitted=sweep.scenarios,
        search=search,
        survey=survey,
    )


def _resume(sweep: Sweep, out: Path, codes: dict[str, Code], reuse: bool) -> "Search":
    """The search, as far as the stored trials take it."""
    from lifesweep.studies.search import Search  # scipy's optimisers are slow to import

    is_store(out)
    search = Search(sweep)
    search.advance(Holdings(Index(out, thorough=True), sweep.outputs, codes, sweep.inputs, reuse))
    return search


def explain(sweep: Sweep, plan: Plan) -> list[str]:
    """What the sweep read, and what running would do to the store, such as begin a revision."""
    return [*sweep.notices, *plan.survey.messages]


def terms_of(sweep: Sweep) -> dict[str, Any]:
    """What a store records of a sweep, beside its scenarios."""
    return {key: getattr(sweep, key) for key in ("name", "description", "axes", "inputs")}


def _name(scenario: Scenario, sweep: Sweep) -> str:
    labels = [f"{key}={scenario.choices.get(key)}" for key in sweep.axes]
    return " ".join(["The scenario", *labels])
