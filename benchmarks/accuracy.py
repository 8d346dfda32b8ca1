"""The refinement study of `vilda`: each level against a much finer solution.

    python benchmarks/accuracy.py [CASE ...]

"used" is the largest share of the promised accuracy that any figure uses up, and "covered" the
largest ratio of a true error to the reported one. Both must stay below 1.
"""

import sys

import numpy as np
from measure import REFINED, figure

import lifesweep
from lifesweep.scenarios.compose import compose

CASES = {
    "defaults": [],
    "risk_aversion_1": ["preferences.risk_aversion=1"],
    "risk_aversion_2": ["preferences.risk_aversion=2"],
    "risk_aversion_10": ["preferences.risk_aversion=10"],
    "air_0": ["annuity.air=0"],
    "air_6": ["annuity.air=0.06"],
    "shocks_2": ["mortality.shock_scale=2"],
    "all_at_once": ["preferences.risk_aversion=10", "annuity.air=0", "mortality.shock_scale=2"],
    "rich": ["household.wealth=20"],
    "loaded": ["annuity.loading=0.5"],
}
# Break-even loadings: an absolute and a relative bound, whichever is larger. Then welfare.
PROMISED = {"draft": (5e-4, 0, 0.05), "standard": (1e-4, 0.02, 0.01), "fine": (3e-5, 0.005, 0.002)}


def break_even(overrides):
    (scenario,) = compose("break_even", overrides).scenarios
    return figure(scenario, "break_even")


def welfare(overrides):
    return lifesweep.solve("vilda", [*overrides, "outputs=[welfare]"])["welfare"]


def main(names):
    print("case, level, loadings: worst points, used, covered, welfare: used, covered")
    for name in names:
        case = CASES[name]
        loadings = break_even(case + REFINED["vilda", "break_even"]).break_even.values
        gain = welfare(case + REFINED["vilda", "welfare"]).consumption_gain.item()
        for level, (absolute, relative, share) in PROMISED.items():
            table, found = (f([*case, f"numerics={level}"]) for f in (break_even, welfare))
            miss = np.abs(table.break_even.values - loadings)
            gap = abs(found.consumption_gain.item() - gain)
            print(
                f"{name:17} {level:9} {100 * miss.max():.4f}",
                f"{np.max(miss / np.maximum(absolute, relative * loadings)):5.2f}",
                f"{np.max(miss / table.error.values):5.2f}  ",
                f"{gap / (share * gain):5.2f} {gap / found.error.item():5.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main(sys.argv[1:] or CASES)
