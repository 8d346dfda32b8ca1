"""The figures of Maurer, Mitchell, Rogalla and Kartashov (2012)."""

import math
from collections.abc import Iterator
from typing import Any

from lifesweep.replication.results import Case, NotComputed, Results
from lifesweep.replication.study import Figure, Lookup, Run, Study, published
from lifesweep.replication.verdict import STANDARD_ERRORS, Estimate

_SD, _TYPICAL, _BOTH = "stock_sd_18", "typical_holdings", "typical_holdings_sd_18"
_LATER, _LATER_SD = "payout_at_68", "payout_at_68_sd_18"
_READINGS = {
    _SD: (
        "market.stock_sd=0.18, where the paper states 0.20. It was fitted to the payout ranges of "
        "Figure 1, with mortality frozen at 65. Tables 1 to 6 were not used in the fit."
    ),
    _TYPICAL: (
        "break_even.holding=typical: the household holds the median annuities of its age, and only "
        "new purchases bear the loading. The paper does not say what is held. No number was "
        "fitted, but the reading was proposed with Table 7 in view."
    ),
    _BOTH: f"The readings {_TYPICAL} and {_SD} together. Nothing further was fitted.",
    _LATER: (
        "annuity.payout_age=68: the household buys until 67, and the payout printed for an age is "
        "cash a year later, as in the paper's equation 11. No number was fitted."
    ),
    _LATER_SD: f"The readings {_LATER} and {_SD} together. Nothing further was fitted.",
}
_LOWER_SD = ("market.stock_sd=0.18",)
_DEFERRED = ("annuity.payout_age=68",)
_PROFILES = (
    Run("profiles"),
    Run("profiles", _LOWER_SD, reading=_SD),
    Run("profiles", _DEFERRED, reading=_LATER),
    Run("profiles", _DEFERRED + _LOWER_SD, reading=_LATER_SD),
)
_BREAK_EVEN = (
    Run("break_even"),
    Run("break_even_typical", reading=_TYPICAL),
    Run("break_even_typical", _LOWER_SD, reading=_BOTH),
)
_PRICING, _REFITTED = Run("vilda_pricing"), Run("vilda_pricing", _LOWER_SD, reading=_SD)
# By the published file's name: ours, and the scale to the paper's unit.
_QUANTITIES = {
    "purchases": ("purchases", 1),
    "payments": ("payouts", 1),
    "annuity_bond_share": ("fund_bond_share", 1),
    "consumption_gain_pct": ("consumption_gain", 100),
}
_LAST_PURCHASE = 66  # which the paper's tables label 67

# Figure 1, in percent of the premium: the deferral, the age, then the 5% and 95% quantiles.
_PAYOUTS = [(0, 80, "3.8", "11.3"), (5, 65, "6.2", "11.6"), (10, 65, "6.5", "15.9")]
# Figure 2: the age reached from 20, or None for years left; then static, and low, median and high.
_SURVIVAL = [
    (70, "80", "79", "87", "93"),
    (100, "4", "0.02", "9", "45"),
    (None, "59.7", "56.7", "64.5", "73.8"),
]
# Figure 3, in percent: the buyer's age, and the confidence.
_LOADINGS = [(20, 0.9999, "32"), (20, 0.995, ">20"), (66, 0.9999, "14"), (66, 0.995, "9")]
# Figures 4 and 5: the age, then the 5% and 95% quantiles. The first is said of nearly all
# ages before 67, so their middle stands for it.
_YEARLY = [(44, "0.98", "1.02"), (105, "0.93", "1.01")]
_CUMULATED = [(67, "-11", "14"), (100, "-18", "25"), (119, "-23", "30")]
_TAILS = (0.05, 0.95)


def figures() -> Iterator[Figure]:
    for run in _PROFILES:
        for source, row in published("vilda_profiles.csv"):
            for statistic in ("q05", "mean", "q95"):
                case = f"{row['case']}, age {row['age']}, {statistic}"
                table, ours = f"Table {row['table']}", _profile(run, row, statistic)
                yield Figure(
                    table, row["quantity"], case, row[statistic], ours, run.reading, source
                )
    for run in _BREAK_EVEN:
        for source, row in published("vilda_break_even.csv"):
            case, ours = f"age {row['age']}, wealth {row['wealth']}", _break_even(run, row)
            text = row["loading_pct"]
            yield Figure("Table 7", "loading_pct", case, text, ours, run.reading, source)
    yield from _payouts()
    yield from _survival()
    yield from _loadings()
    yield from _adjustments()


def _profile(run: Run, row: dict[str, str], statistic: str) -> Lookup:
    (name, scale), age = _QUANTITIES[row["quantity"]], int(row["age"])
    if run.reading in (_LATER, _LATER_SD):
        age += name == "payouts"
    elif name == "purchases":
        age = min(age, _LAST_PURCHASE)
    case = Case(run.name, {"case": row["case"]})
    return lambda r: r.statistic(case, name, age, statistic).times(scale)


def _break_even(run: Run, row: dict[str, str]) -> Lookup:
    at = {"age": int(row["age"]), "wealth": float(row["wealth"])}
    at |= {} if run.reading else {"holding": 0.0}

    def ours(results: Results) -> Estimate:
        loading = results.estimate(Case(run.name, {}), "break_even", "break_even", "error", **at)
        if math.isnan(loading.value):
            raise NotComputed("no loading in the range breaks even")
        return loading.times(100)

    return ours


def _simulated(
    contract: str, name: str, scale: float, plus: float = 0, run: Run = _PRICING, **at: Any
) -> Lookup:
    """A statistic of `pricing` whose stored error is a standard error."""

    def ours(results: Results) -> Estimate:
        case = Case(run.name, {"case": contract})
        value, error = results.estimate(case, "pricing", name, f"{name}_error", **at)
        return Estimate(value, STANDARD_ERRORS * error).times(scale, plus)

    return ours


def _payouts() -> Iterator[Figure]:
    cells = [(0, 65, 0.5, "6.9")]  # the first payout of an immediate annuity is certain
    for deferral, age, *ends in _PAYOUTS:
        cells += [(deferral, age, *end) for end in zip(_TAILS, ends, strict=True)]
    for reading, name, run in (
        ("trend", "payout", _PRICING),
        ("frozen", "payout_frozen", _PRICING),
        (_SD, "payout_frozen", _REFITTED),
    ):
        for deferral, age, quantile, text in cells:
            at = {"deferral": deferral, "age": age, "quantile": quantile}
            ours = _simulated("figure_1", name, 100, 0, run, **at)
            case = f"deferred {deferral} years, age {age}, {_label(quantile)}"
            yield Figure("Figure 1", "payout_pct", case, text, ours, reading)


def _survival() -> Iterator[Figure]:
    # The ranges in the text are set beside the 1% and 99% quantiles, which the figure draws.
    columns = [("static", 0.5), ("baseline", 0.01), ("baseline", 0.5), ("baseline", 0.99)]
    for age, *texts in _SURVIVAL:
        for (contract, quantile), text in zip(columns, texts, strict=True):
            case = "static" if contract == "static" else _label(quantile)
            if age is None:
                ours = _simulated(contract, "years_left", 1, quantile=quantile)
                yield Figure("Figure 2", "years_left", f"age 20, {case}", text, ours)
            else:
                ours = _simulated(contract, "survival", 100, age=age, quantile=quantile)
                yield Figure("Figure 2", "survival_pct", f"20 to {age}, {case}", text, ours)


def _loadings() -> Iterator[Figure]:
    def lookup(**at: Any) -> Lookup:
        case, name = Case("vilda_pricing", {"case": "baseline"}), "implied_loading"
        return lambda r: r.estimate(case, "pricing", name, f"{name}_error", **at).times(100)

    for age, confidence, text in _LOADINGS:
        ours = lookup(mortality_state="initial", age=age, confidence=confidence)
        case = f"age {age}, confidence {confidence}"
        yield Figure("Figure 3", "implied_loading_pct", case, text, ours)


def _adjustments() -> Iterator[Figure]:
    for table, quantity, name, scale, plus, rows in (
        ("Figure 4", "adjustment_factor", "adjustment_factor", 1, 0, _YEARLY),
        ("Figure 5", "adjustment_pct", "cumulated_adjustment_factor", 100, -100, _CUMULATED),
    ):
        for age, *ends in rows:
            for quantile, text in zip(_TAILS, ends, strict=True):
                ours = _simulated("baseline", name, scale, plus, age=age, quantile=quantile)
                yield Figure(table, quantity, f"age {age}, {_label(quantile)}", text, ours)


def _label(quantile: float) -> str:
    return f"q{round(100 * quantile):02}"


STUDY = Study(
    "Maurer, Mitchell, Rogalla and Kartashov (2012)",
    (*_PROFILES, *_BREAK_EVEN, _PRICING, _REFITTED),
    figures,
    _READINGS,
)
