"""The solvers and the simulator beside HARK, in CPU time on one thread."""

from collections import deque
from pathlib import Path

import hark
import numpy as np
import pandas as pd
from measure import REFINED, Row, cpu_seconds, figure, scenario

from lifesweep.models.household.lives import blocks
from lifesweep.scenarios.compose import compose

POLICY = pd.read_csv(Path(__file__).parents[1] / "tests/models/vilda/data/hark_no_annuity.csv")
NO_ANNUITY = ["annuity.kind=none", "mortality=static", "income.mean_one=true"]
WIDER = ["preferences.eis=0.5", "preferences.bequest=joy_of_giving", "income.stock_correlation=0.3"]
LIVES = 20_000


def no_annuity(agent):
    case = scenario("vilda", [*NO_ANNUITY, "numerics=draft"])
    theirs, ten = cpu_seconds(
        agent.solve, lambda: [case.build().solver().year(20) for _ in range(10)]
    )
    solver, misses = case.build().solver(), []
    for row in POLICY.itertuples():
        saved = solver.choose(row.age, np.array([row.cash]), np.zeros(1)).savings.item()
        both = row.cash - saved, agent.solution[row.age - 20].cFunc(row.cash)
        misses.append(np.abs(np.array(both) / row.consumption - 1))
    miss, harks = np.max(misses, axis=0)
    accuracy = f"consumption off by {miss:.2%}; HARK by {harks:.2%}, in H = {theirs:.3f} s"
    return Row("No-annuity solve", 10 * theirs / ten, "H / {:.1f}", 25, 50, accuracy, miss < 0.002)


def table(agent):
    """The break-even table, and the same for the wider household."""
    cases, accuracies = [], []
    for setting in ([], WIDER):
        case, converged = (
            compose("break_even", setting + more).scenarios[0]
            for more in ([], REFINED["vilda", "break_even"])
        )
        truth = figure(converged, "break_even").break_even
        miss = abs(figure(case, "break_even").break_even - truth)
        within = bool((miss <= np.maximum(1e-4, 0.02 * truth)).all())
        accuracies.append((f"off by {100 * miss.max().item():.4f} points", within))
        cases.append(lambda case=case: figure(case, "break_even"))
    yardstick, plain, wider = cpu_seconds(agent.solve, *cases)
    work = "With Epstein-Zin utility, a bequest and correlated income"
    return [
        Row("Break-even table", plain / yardstick, "{:.2f} H", 1.4, 0.5, *accuracies[0]),
        Row(work, wider / plain, "{:.2f} x", 4, 2, *accuracies[1]),
    ]


def welfare(agent, model, name, promised):
    case, refined = scenario(model), REFINED[model, "welfare"]
    yardstick, ours = cpu_seconds(agent.solve, lambda: figure(case, "welfare"))
    found, truth = (figure(c, "welfare")[name].item() for c in (case, scenario(model, refined)))
    miss = abs(found / truth - 1)
    work, accuracy = f"{model} welfare", f"off by {miss:.3%}"
    return Row(work, ours / yardstick, "{:.2f} H", 0.5, 0.25, accuracy, miss < promised)


def simulation():
    model = scenario("vilda", NO_ANNUITY).build()

    def years():
        for block in blocks(0, LIVES):
            yield from zip(range(len(hark.AGES)), model.simulate(block), strict=False)

    works = hark.simulator(LIVES), lambda: [deque(years(), 0) for _ in range(10)]
    theirs, ours = cpu_seconds(*works) / [1, 10]
    utility, alive = [], 0.0
    for year, cohort in years():
        weight = 0.96**year * cohort.survival.item()
        alive += weight * len(cohort.outside) / LIVES
        utility += [0.0] * (year == 0)
        utility[-1] += weight * cohort.quantities["consumption"] ** -4
    utility = np.concatenate(utility) / alive
    converged = figure(scenario("vilda", [*NO_ANNUITY, "numerics=fine"]), "welfare")
    value = converged.certainty_equivalent.item() ** -4
    gap, noise = abs(utility.mean() / value - 1), utility.std() / np.sqrt(LIVES) / value
    accuracy = (
        f"mean utility {gap:.2%} from the value, with a standard error of {noise:.2%}; "
        f"{1e9 * ours / LIVES / len(hark.AGES):.1f} ns a life and year"
    )
    return Row("Simulation", theirs / ours, "{:.1f} x HARK", 25, 100, accuracy, gap < 3 * noise)


def rows():
    agent = hark.agent()
    yield no_annuity(agent)
    yield from table(agent)
    yield welfare(agent, "pla", "wealth_forgone", 0.005)
    yield welfare(agent, "longevity_bond", "gain_dollars", 0.01)
    yield simulation()
