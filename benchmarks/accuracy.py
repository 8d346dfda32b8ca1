"""The refinement study of `vilda`: each level against a much finer solution.

    python benchmarks/accuracy.py [CASE ...]

"used" is the largest share of the promised accuracy that any figure uses up, and "covered" the
largest ratio of a true error to the reported one. Both must stay below 1.
"""

import sys

import numpy as np

import lifesweep
from lifesweep.models.evaluate import evaluate
from lifesweep.sweep.compose import compose

CASES = {
    "defaults": [],
    "risk_aversion_1": ["preferences.risk_aversion=1"],
    "risk_aversion_2": ["preferences.risk_aversion=2"],
    "risk_aversion_10": ["preferences.risk_aversion=10"],
    "air_0": ["annuity.air=0"],
    "air_6": ["annuity.air=0.06"],
    "shocks_2": ["mortality.shock_scale=2"],
    "all_at_once": ["preferences.risk_aversion=10", "annuity.air=0", "mortality.shock_scale=2"],
}
# Break-even loadings: an absolute and a relative bound, whichever is larger. Then welfare.
PROMISED = {"draft": (5e-4, 0, 0.05), "standard": (1e-4, 0.02, 0.01), "fine": (3e-5, 0.005, 0.002)}


def sizes(wealth, holding, mortality, second_mortality, shock):
    points = dict(locals())
    return ["numerics=fine", "numerics.max_wealth=300"] + [
        f"numerics.{name}_points={size}" for name, size in points.items()
    ]


def break_even(overrides):
    (scenario,) = compose("break_even", overrides).scenarios
    return evaluate(scenario.build(), ["break_even"])["break_even"]


def welfare(overrides):
    return lifesweep.solve("vilda", [*overrides, "outputs=[welfare]"])["welfare"]


def main(names):
    print("case, level, loadings: worst points, used, covered, welfare: used, covered")
    for name in names:
        case = CASES[name]
        loadings = break_even(case + sizes(60, 48, 9, 3, 13)).break_even.values
        gain = welfare(case + sizes(80, 150, 5, 2, 13)).consumption_gain.item()
        for level, (absolute, relative, share) in PROMISED.items():
            table, figure = (f([*case, f"numerics={level}"]) for f in (break_even, welfare))
            miss = np.abs(table.break_even.values - loadings)
            gap = abs(figure.consumption_gain.item() - gain)
            print(
                f"{name:17} {level:9} {100 * miss.max():.4f}",
                f"{np.max(miss / np.maximum(absolute, relative * loadings)):5.2f}",
                f"{np.max(miss / table.error.values):5.2f}  ",
                f"{gap / (share * gain):5.2f} {gap / figure.error.item():5.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main(sys.argv[1:] or CASES)
