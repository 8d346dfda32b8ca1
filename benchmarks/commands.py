"""Whole commands beside their peers, in wall time from start to exit."""

import json
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import plain
from measure import LIFESWEEP, Row, command, cpu_seconds

import lifesweep
from lifesweep.clusters.processes import ONE_THREAD
from lifesweep.scenarios.compose import compose

PLAIN = [sys.executable, Path(plain.__file__).resolve()]
HYDRA_JOBS = 100


def pooling_grid(scenarios):
    return [
        f"preferences.risk_aversion=range(1,11,{1000 / scenarios})",
        "household.pension=range(0,10,0.1)",
    ]


def overhead(folder):
    """Both sides solve on one process. Hydra is spared its start, and stores nothing."""
    grid = pooling_grid(10_000)
    scenarios = compose("pooling", grid).scenarios
    (solves,) = cpu_seconds(lambda: plain.solve(scenarios[::10], "welfare"), rounds=3)
    each = solves / len(scenarios[::10])
    store = folder / "pooling"
    ours = command(*LIFESWEEP, "run", "pooling", *grid, "cluster.workers=1", "--out", store).seconds
    ours = ours / len(scenarios) - each
    one, many = (
        command(*PLAIN, "--multirun", f"+risk_aversion=range(1,{1 + jobs})", cwd=folder).seconds
        for jobs in (1, 1 + HYDRA_JOBS)
    )
    theirs = (many - one) / HYDRA_JOBS - each
    direct = plain.solve(scenarios[-1:], "welfare")
    stored = lifesweep.open(store)["welfare"].isel(risk_aversion=-1, pension=-1)
    same = all(np.array_equal(stored[name], direct[name], equal_nan=True) for name in direct)
    accuracy = f"closed forms; {1e3 * ours:.2f} ms a scenario against {1e3 * theirs:.0f}"
    return Row("Sweep overhead", theirs / ours, "{:.0f} x below Hydra", 10, 50, accuracy, same)


def two_workers(folder):
    grid = ["preferences.risk_aversion=range(2,8,0.125)", "annuity.air=range(0,0.06,0.005)"]
    scenarios, store = compose("break_even", grid).scenarios, folder / "tables"

    def quarter(which):
        file = folder / f"quarter-{which}.json"
        file.write_text(json.dumps(scenarios[which::4]))
        return command(*PLAIN, file, "break_even", env=os.environ | ONE_THREAD)

    # Half before and half after, so that a drift in the machine's speed cancels.
    with ThreadPoolExecutor(2) as pool:
        before = list(pool.map(quarter, (0, 1)))
        ours = command(*LIFESWEEP, "run", "break_even", *grid, "cluster.workers=2", "--out", store)
        after = list(pool.map(quarter, (2, 3)))
    stored = lifesweep.open(store)["break_even"].break_even.isel(risk_aversion=-1, air=-1)
    same = np.array_equal(stored, json.loads(after[1].output)["last"])
    # Each plain process starts twice, but is charged for it once.
    theirs = sum(process.seconds for process in before) / 2
    theirs += sum(json.loads(process.output)["seconds"] for process in after) / 2
    accuracy = f"{len(scenarios)} tables in {ours.seconds:.0f} s, the last equal to the bit"
    share = 100 * theirs / ours.seconds
    return Row("Two workers against two processes", share, "{:.1f}%", 90, 98, accuracy, same)


def rows():
    with tempfile.TemporaryDirectory() as folder:
        command(*LIFESWEEP, "run", "break_even", "--out", Path(folder, "compiled"))
        yield overhead(Path(folder))
        yield two_workers(Path(folder))
