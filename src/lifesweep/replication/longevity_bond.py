"""The figures of Cocco and Gomes (2012), under both readings of their income shocks."""

from collections.abc import Iterator
from typing import Any

from lifesweep.replication.results import Case, Results
from lifesweep.replication.study import Figure, Lookup, Run, Study, published
from lifesweep.replication.verdict import Estimate

_READINGS = ("as_printed", "as_variances")
# By the published file's name: ours, and the scale to the paper's unit.
_GAINS = {"gain_dollars": ("gain_dollars", 1), "gain_pct_of_wealth": ("gain_share_of_wealth", 100)}
# The columns that are zipped axes of each table's sweep.
_ZIPPED = {"5": ("variant",), "7": ("population",), "8": ("population", "variant")}
# Table 2.2: the rise in life expectancy at 67, in years, at the three quartiles.
_RISES = {
    ("male", "historical"): ("1.6", "2.3", "2.9"),
    ("male", "us_ssa"): ("0.9", "2.5", "4.0"),
    ("male", "uk_gad"): ("0.4", "3.8", "6.6"),
    ("female", "historical"): ("2.7", "3.3", "3.8"),
    ("female", "us_ssa"): ("0.5", "2.4", "4.2"),
    ("female", "uk_gad"): ("0.6", "3.7", "6.3"),
}
# The percentage who retire at 65. The text names no case, so it is set beside the default one.
_RETIRED = {"rh_low_income": "19", "rh_high_income": "18"}
# In thousands. Not printed, but implied by Table 4: 343 dollars x 1.015^35 is 2.00% of it.
_WEALTH_AT_65 = "29"


def figures() -> Iterator[Figure]:
    yield from _life_expectancies()
    for reading in _READINGS:
        yield from _gains(reading)
        yield from _retirement(reading)


def _gains(reading: str) -> Iterator[Figure]:
    described = ("sex", "population", "projection", "benefits", "replacement", "variant")
    for source, row in published("longevity_bond_gains.csv"):
        choices: dict[str, Any] = {
            "income.shocks": reading,
            "mortality.sex": row["sex"],
            "mortality.projection": row["projection"],
            "income.benefits": row["benefits"],
            "income.replacement": float(row["replacement"]),
            **{axis: row[axis] for axis in _ZIPPED.get(row["table"], ())},
        }
        case, table = Case(f"bond_table_{row['table']}", choices), f"Table {row['table']}"
        label = ", ".join(row[column] for column in described)
        for column, (name, scale) in _GAINS.items():
            ours = _gain(case, name, scale)
            yield Figure(table, column, label, row[column], ours, reading, source)


def _gain(case: Case, name: str, scale: float) -> Lookup:
    return lambda r: r.estimate(case, "welfare", name, f"{name}_error").times(scale)


def _retirement(reading: str) -> Iterator[Figure]:
    def mean(population: str, name: str, age: int, scale: float) -> Lookup:
        case = Case("bond_retirement", {"population": population, "income.shocks": reading})
        return lambda r: r.mean(case, name, age).times(scale)

    for population, text in _RETIRED.items():
        ours = mean(population, "retired", 66, 100)  # 65 was the last working year
        yield Figure("Text", "retire_at_65_pct", population, text, ours, reading)
    ours = mean("no_bond", "wealth", 65, 1e-3)
    yield Figure("Text", "wealth_at_65_thousands", "implied", _WEALTH_AT_65, ours, reading)


def _life_expectancies() -> Iterator[Figure]:
    for reading, trend in (("period", 0), ("cohort", 1)):
        for (sex, projection), texts in _RISES.items():
            for quartile, text in zip(("q25", "q50", "q75"), texts, strict=True):
                case, ours = f"{sex}, {projection}", _rise(f"{sex}_{projection}", quartile, trend)
                quantity = "life_expectancy_rise"
                yield Figure("Table 2.2", quantity, f"{case}, {quartile}", text, ours, reading)


def _rise(population: str, quartile: str, trend: int) -> Lookup:
    def ours(results: Results) -> Estimate:
        later, first = (
            results.value(
                Case("bond_life_expectancy", {"case": label, "mortality.trend_scale": trend}),
                "pricing",
                "annuity_factor",
            )
            for label in (f"{population}_{quartile}", f"{population}_2007")
        )
        return Estimate(later - first, 0.0)

    return ours


_BOTH = (f"income.shocks={','.join(_READINGS)}",)
STUDY = Study(
    "Cocco and Gomes (2012)",
    (
        Run("bond_life_expectancy", is_exact=True),
        *(Run(f"bond_table_{table}", _BOTH) for table in range(4, 9)),
        Run("bond_retirement", _BOTH),
    ),
    figures,
)
