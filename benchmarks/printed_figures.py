"""Checks of the papers' printed figures against their own equations. No solver is used.

    python benchmarks/printed_figures.py [DAV_2004_R.csv]

The check of the pricing table needs the real table, which is not shipped.
"""

import sys
from pathlib import Path

import numpy as np

from lifesweep.models.pla.table import pricing_table
from lifesweep.replication.study import published

LOADING, SCHEMES = 0.066, ("annuitized", "lump_sum")
# Log stock mean and sd, yield mean and sd, their correlation, and inflation.
BASELINE = 0.0889, 0.253, 0.0591, 0.021, 0.0004, 0.022
CRISIS = 0.007, 0.3, 0.0386, 0.0104, -0.47, 0.016
# The market, the GIR, and the holder's shares of the mortality and the asset surplus.
PANELS = {
    "A": (BASELINE, 0.035, 0.92, 0.92),
    "B": (CRISIS, 0.023, 0.92, 0.92),
    "C": (CRISIS, 0.0, 0.5, 0.9),
}
PLA = {
    (row["panel"], row["surplus"], row["quantity"], int(row["age"])): float(row["value"])
    for _, row in published("pla_profiles.csv")
}


def static_gain():
    """Survival is in the Euler equation of a saver, and cancels in that of an annuitant."""
    printed = {
        (row["quantity"], int(row["age"])): float(row["mean"])
        for _, row in published("vilda_profiles.csv")
        if row["case"] == "static"
    }
    survival = np.prod(1 / (1 + np.exp(-10.1502416 + 0.0904819 * np.arange(80, 100))))
    at_80, at_100 = (printed["consumption_gain_pct", age] for age in (80, 100))
    implied = (100 + at_80) * survival ** (-1 / 5) - 100
    print(f"vilda, static: survival from 80 to 100 is {survival:.4f}, so a gain of {at_80}% at 80")
    print(f"  implies {implied:.0f}% at 100. The paper prints {at_100}%.")


def annuity_factors(table):
    """The reserve before the year's purchase, over the guaranteed payment, is the factor."""
    print("pla: the implied annuity factor over the table's, less 1, in percent at 75 / 85 / 95")
    for name, year in (("cohort", None), ("frozen in 2013", 2013)):
        q = pricing_table(table, year, 65, 100)
        for scheme in SCHEMES:
            for panel, (_, gir, *_) in PANELS.items():
                gaps = []
                for age in (75, 85, 95):
                    wealth, bought, income = (
                        PLA[panel, scheme, quantity, age]
                        for quantity in ("annuity_wealth", "annuity_purchases", "total_income")
                    )
                    implied = (wealth - bought / (1 + LOADING)) / (income - 1)
                    factor = np.cumprod((1 - q[age - 65 :]) / (1 + gir)).sum()
                    gaps.append(f"{100 * (implied / factor - 1):.1f}")
                print(f"  {name}, {scheme}, {panel}: {' / '.join(gaps)}")


def budget():
    """Roll mean wealth forward at mean returns, with flows and shares linear between the ages."""
    print("pla: wealth at 75 as printed, and as the printed figures at 65 and 75 can finance")
    first, second = np.random.default_rng(0).standard_normal((2, 1_000_000))
    for panel, (market, gir, mortality_share, asset_share) in PANELS.items():
        mean, sd, yield_mean, yield_sd, correlation, inflation = market
        stock = np.expm1(mean + sd * first)
        mixed = correlation * first + np.sqrt(1 - correlation**2) * second
        bond = np.maximum(yield_mean + yield_sd * mixed, 0)
        asset_surplus = asset_share * np.maximum(0.1 * stock + 0.9 * bond - gir, 0).mean()
        for scheme in SCHEMES:

            def at(quantity, age, case=(panel, scheme)):
                return np.interp(age, (65, 75), [PLA[*case, quantity, end] for end in (65, 75)])

            wealth = at("annuity_wealth", 65) + at("liquid_wealth", 65)
            for year, priced in enumerate(pricing_table(None, None, 65, 75)):
                age = 65 + year
                q = 1 / (1 + np.exp(11.2006 + 0.0374 * year - (0.106 + 0.0003 * year) * age))
                annuity = (1 + gir) * (1 + mortality_share * max(q - priced, 0)) / (1 - priced)
                shares = np.array([at(f"{x}_pct", age) for x in ("stocks", "bonds", "annuities")])
                returns = 1 + stock.mean(), 1 + bond.mean(), annuity + asset_surplus
                spent = at("consumption_real", age + 1) * (1 + inflation) ** (year + 1)
                spent += at("annuity_purchases", age + 1) * LOADING / (1 + LOADING)
                wealth = wealth * (shares @ returns) / shares.sum() + 1 - spent
            printed = at("annuity_wealth", 75) + at("liquid_wealth", 75)
            print(f"  {panel}, {scheme}: {printed:.2f}, {wealth:.2f}; gap {printed - wealth:.2f}")


if __name__ == "__main__":
    static_gain()
    budget()
    if sys.argv[1:]:
        annuity_factors(Path(sys.argv[1]))
