"""The figures of Milevsky and Huang (2017)."""

from collections import Counter
from collections.abc import Iterator

from lifesweep.replication.results import Case, Results
from lifesweep.replication.study import Figure, Lookup, Run, Study, published
from lifesweep.replication.verdict import Estimate

# By the paper's quantity: our output, variable and error (none if exact), and the change of unit.
_QUANTITIES = {
    "depletion_years": ("welfare", "depletion_years", None, 1, 0),
    "initial_consumption": ("welfare", "initial_consumption", None, 1, 0),
    "marginal_value": ("welfare", "marginal_value", "marginal_value_error", 1, 0),
    "pooling_value_pct": ("welfare", "pooling_value", "error", 100, 0),
    "equivalent_wealth": ("welfare", "pooling_value", "error", 1, 1),
    "annuity_factor": ("pricing", "annuity_factor", None, 1, 0),
    "adjusted_annuity_factor": ("pricing", "adjusted_annuity_factor", None, 1, 0),
}
_TABLE_1 = ("depletion_years", "initial_consumption", "marginal_value", "pooling_value_pct")
_TABLE_2 = {1: "1.499", 2: "1.650", 5: "1.872", 10: "2.050"}  # by risk aversion
# Section 4.3: the quantity, risk aversion and rate, then men and women.
_LIFE_TABLE = [
    ("annuity_factor", 2, 0.03, "13.64645", "15.58935"),
    ("adjusted_annuity_factor", 2, 0.03, "16.81724", "18.39907"),
    ("adjusted_annuity_factor", 0.5, 0.03, "10.53740", "12.72198"),
    ("pooling_value_pct", 2, 0.03, "51.87", "39.30"),
    ("pooling_value_pct", 0.5, 0.03, "29.5", "22.54"),
    ("pooling_value_pct", 0.5, 0.015, "33.93", "26.39"),
]
_EXAMPLES = [
    ("depletion_years", "pension_10", "28.24"),
    ("depletion_years", "pension_20", "20.08"),
    ("pooling_value_pct", "log_utility", "64.9"),
]


def figures() -> Iterator[Figure]:
    rows: Counter[str] = Counter()
    for source, row in published("pooling_exponential.csv"):
        rows[row["case"]] += 1
        case = Case("pooling_exponential", {"row": f"{row['case']}{rows[row['case']]}"})
        label = f"{row['case']}, wealth {row['wealth']}, pension {row['pension']}"
        for name in _TABLE_1:
            yield Figure("Table 1", name, label, row[name], _lookup(case, name), source=source)
    for risk_aversion, text in _TABLE_2.items():
        case = Case("pooling_gompertz", {"preferences.risk_aversion": risk_aversion})
        name = "equivalent_wealth"
        yield Figure("Table 2", name, f"risk aversion {risk_aversion}", text, _lookup(case, name))
    for name, aversion, rate, *texts in _LIFE_TABLE:
        for sex, text in zip(("male", "female"), texts, strict=True):
            choices = {"preferences.risk_aversion": aversion, "market.rate": rate}
            case = Case("pooling_life_table", {**choices, "mortality.sex": sex})
            label = f"{sex}, risk aversion {aversion}, rate {rate}"
            yield Figure("Section 4.3", name, label, text, _lookup(case, name))
    for name, label, text in _EXAMPLES:
        case = Case("pooling_examples", {"case": label})
        yield Figure("Text", name, label, text, _lookup(case, name))


def _lookup(case: Case, quantity: str) -> Lookup:
    output, name, error, scale, plus = _QUANTITIES[quantity]

    def ours(results: Results) -> Estimate:
        bound = results.value(case, output, error) if error else 0.0
        return Estimate(results.value(case, output, name), bound).times(scale, plus)

    return ours


STUDY = Study(
    "Milevsky and Huang (2017)",
    (
        Run("pooling_exponential", is_exact=True),
        Run("pooling_gompertz", is_exact=True),
        Run("pooling_life_table", ("method=scaled_q",), is_exact=True),
        Run("pooling_examples", is_exact=True),
    ),
    figures,
)
