"""The figures of Rogalla (2014)."""

from collections.abc import Iterator

from lifesweep.replication.results import Case
from lifesweep.replication.study import Figure, Lookup, Run, Study, published

_FROZEN = Run(
    "pla_cases", ("annuity.table_year=2013",), reading="frozen_table", needs="annuity.table"
)
_RUNS = Run("pla_cases"), _FROZEN
_READINGS = {
    _FROZEN.reading: (
        "Prices on DAV 2004 R as of 2013, where the paper says that the trend goes on. It was "
        "chosen to fit the annuity factors that Table 1 implies, and the text's q - qI. It needs "
        "the real table, which is not shipped: run `lifesweep replicate pla annuity.table=FILE`."
    )
}
# By the published file's name: ours, and the scale to the paper's unit.
_QUANTITIES = {
    "total_income": ("total_income", 1),
    "annuity_purchases": ("purchases", 1),
    "annuity_wealth": ("annuity_wealth", 1),
    "liquid_wealth": ("liquid_wealth", 1),
    "consumption_real": ("consumption", 1),
    "stocks_pct": ("stock_share", 100),
    "bonds_pct": ("bond_share", 100),
    "annuities_pct": ("annuity_share", 100),
}
# q - qI on trend, in points. The text has the two "almost equal" at 90, and its last figure is
# for the end of life: 99 is the last age that has a q below 1.
_GAPS = {65: "0.5", 80: "1.2", 90: "0", 99: "5"}


def figures() -> Iterator[Figure]:
    for run in _RUNS:
        yield from (figure._replace(reading=run.reading) for figure in _figures(run))


def _figures(run: Run) -> Iterator[Figure]:
    def scenario(label: str, surplus: str) -> Case:
        return Case(run.name, {"case": label, "annuity.surplus": surplus})

    for source, row in published("pla_profiles.csv"):
        name, scale = _QUANTITIES[row["quantity"]]
        ours = _mean(scenario(row["panel"], row["surplus"]), name, int(row["age"]), scale)
        table, case = f"Table {row['table']}", f"{row['panel']}, {row['surplus']}, age {row['age']}"
        yield Figure(table, row["quantity"], case, row["value"], ours, source=source)
    for source, row in published("pla_welfare.csv"):
        name, case = "wealth_forgone_pct", f"{row['case']}, {row['surplus']}"
        ours = _wealth_forgone(scenario(row["case"], row["surplus"]))
        yield Figure("Table 3", name, case, row[name], ours, source=source)
    for age, text in _GAPS.items():
        ours = _mean(scenario("A_trend_only", "annuitized"), "mortality_gap", age, 100)
        yield Figure("Text", "mortality_gap_pct", f"on trend, age {age}", text, ours)


def _mean(case: Case, name: str, age: int, scale: float) -> Lookup:
    return lambda r: r.mean(case, name, age).times(scale)


def _wealth_forgone(case: Case) -> Lookup:
    return lambda r: r.estimate(case, "welfare", "wealth_forgone", "error").times(100)


STUDY = Study("Rogalla (2014)", _RUNS, figures, _READINGS)
