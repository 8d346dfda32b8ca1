"""The figures of Cocco and Gomes (2012), under both readings of their income shocks."""

from collections.abc import Iterator, Mapping
from typing import Any

from lifesweep.replication.results import Case, NotComputed, Results
from lifesweep.replication.study import Figure, Lookup, Run, Study, published
from lifesweep.replication.verdict import Estimate

_FILE = "longevity_bond_gains.csv"
_SHOCKS = ("as_printed", "as_variances")
_READINGS = {
    "paper_dollars": (
        "The as_printed gains with welfare.discounting=riskless, which follows the paper's section "
        "4.2, and welfare.leisure=actual, which is a guess. The pair was chosen with Tables 4 to 7 "
        "in view; Table 8 was held out, though its baseline rows repeat earlier ones."
    ),
    "cash_equivalent": (
        "The as_printed cash at 30 that is worth as much as the bond, which a bequest motive does "
        "not dilute, in place of gain_dollars. It is not the paper's stated measure, and was tried "
        "with Table 5 in view; nothing was held out."
    ),
    "table_6_over_4": (
        "The effect of correlated income alone, as a ratio of two published gains, under both "
        "readings of the income shocks. Nothing was fitted."
    ),
}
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
    for shocks in _SHOCKS:
        yield from _gains(shocks, shocks, _GAINS)
        yield from _retirement(shocks)
        yield from _correlation(shocks)
    converted = {column: (f"paper_{name}", scale) for column, (name, scale) in _GAINS.items()}
    yield from _gains("paper_dollars", "as_printed", converted)
    cash = _gains("cash_equivalent", "as_printed", {"gain_dollars": ("cash_equivalent", 1)})
    yield from (figure for figure in cash if figure.table == "Table 5")


def _gains(reading: str, shocks: str, columns: Mapping[str, tuple[str, int]]) -> Iterator[Figure]:
    for source, row in published(_FILE):
        table = f"Table {row['table']}"
        for column, (name, scale) in columns.items():
            ours = _gain(_case(row, shocks), name, scale)
            yield Figure(table, column, _label(row), row[column], ours, reading, source)


def _correlation(shocks: str) -> Iterator[Figure]:
    """Each gain of Table 6 over the same row's in Table 4: any conversion to dollars cancels."""

    def ratio(*rows: dict[str, str]) -> Lookup:
        def ours(results: Results) -> Estimate:
            top, base = (_gain(_case(row, shocks), "gain_dollars", 1)(results) for row in rows)
            if base.value == 0:
                raise NotComputed("the gain in Table 4 is zero")
            value = top.value / base.value
            return Estimate(value, (top.error + abs(value) * base.error) / abs(base.value))

        return ours

    rows = [row for _, row in published(_FILE)]
    plain = {_label(row): row for row in rows if row["table"] == "4"}
    for row in (row for row in rows if row["table"] == "6"):
        base = plain[_label({**row, "variant": "baseline"})]
        text = f"{float(row['gain_dollars']) / float(base['gain_dollars']):.2f}"
        reading, ours = "table_6_over_4", ratio(row, base)
        yield Figure(f"Table 6 ({shocks})", "over_table_4", _label(row), text, ours, reading)


def _case(row: Mapping[str, str], shocks: str) -> Case:
    choices: dict[str, Any] = {
        "income.shocks": shocks,
        "mortality.sex": row["sex"],
        "mortality.projection": row["projection"],
        "income.benefits": row["benefits"],
        "income.replacement": float(row["replacement"]),
        **{axis: row[axis] for axis in _ZIPPED.get(row["table"], ())},
    }
    return Case(f"bond_table_{row['table']}", choices)


def _label(row: Mapping[str, str]) -> str:
    described = ("sex", "population", "projection", "benefits", "replacement", "variant")
    return ", ".join(row[column] for column in described)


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


_BOTH = (f"income.shocks={','.join(_SHOCKS)}",)
STUDY = Study(
    "Cocco and Gomes (2012)",
    (
        Run("bond_life_expectancy", is_exact=True),
        *(Run(f"bond_table_{table}", _BOTH) for table in range(4, 9)),
        Run("bond_retirement", _BOTH),
    ),
    figures,
    _READINGS,
)
