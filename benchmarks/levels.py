"""Error against CPU time for each `numerics` level, at the models' defaults.

python benchmarks/levels.py
"""

import numpy as np
from measure import REFINED, cpu_seconds, figure, hardware, scenario
from threadpoolctl import threadpool_limits

SEARCH = [
    "annuity.kind=non_participating",
    "break_even.parameter=annuity.loading",
    "break_even.benchmark.annuity.kind=participating",
]
FIGURES = [
    ("vilda", SEARCH, "break_even", "break_even"),
    ("vilda", [], "welfare", "consumption_gain"),
    ("pla", [], "welfare", "wealth_forgone"),
    ("longevity_bond", [], "welfare", "gain_dollars"),
]


def main():
    print(hardware())
    for model, settings, output, name in FIGURES:
        truth = figure(scenario(model, settings + REFINED[model, output]), output)[name].values
        for level in ("draft", "standard", "fine"):
            case = scenario(model, [*settings, f"numerics={level}"])
            (seconds,) = cpu_seconds(lambda c=case, o=output: figure(c, o), rounds=3)
            found = figure(case, output)[name].values
            miss = np.abs(found - truth if output == "break_even" else found / truth - 1).max()
            unit = " points" if output == "break_even" else "%"
            print(f"{model} {output}, {level}: {seconds:.2f} s, off by {100 * miss:.2g}{unit}")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
