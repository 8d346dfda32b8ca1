"""Whole commands beside their peers, in wall time from start to exit."""

import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import numpy as np
import plain
from measure import LIFESWEEP, Row, command, cpu_seconds

import lifesweep
from lifesweep.clusters.machine import DASK_FROM_SECONDS
from lifesweep.clusters.one_thread import ONE_THREAD
from lifesweep.models.evaluate import cost
from lifesweep.numerics import kernel_cache
from lifesweep.scenarios.compose import compose

PLAIN = [sys.executable, Path(plain.__file__).resolve()]
HYDRA_JOBS = 100
ROUNDS = 5
LONG_SECONDS = 80  # about what a long sweep takes on two workers
IMPORTS = [sys.executable, "-c", "import numba, xarray, zarr"]


def pooling_grid(scenarios):
    return [
        f"preferences.risk_aversion=range(1,11,{1000 / scenarios})",
        "household.pension=range(0,10,0.1)",
    ]


def waits(folder):
    """Medians of rounds, in each of which every command takes its turn beside the yardstick I."""
    command(*LIFESWEEP, "run", "break_even", "--out", folder / "compiled")
    kernels, rounds = _compiled(), []
    for turn in range(ROUNDS):
        store = folder / f"table-{turn}"
        run = [*LIFESWEEP, "run", "break_even", "--out", store]
        words = [IMPORTS, run, run, [*LIFESWEEP, "table", store], [*LIFESWEEP, "status", store]]
        rounds.append([command(*each) for each in words])
    yardstick, *seconds = (median(x.seconds for x in each) for each in zip(*rounds, strict=True))
    _, first, again, table, status = (process.output for process in rounds[-1])
    is_warm = _compiled() == kernels
    new = f"I = {yardstick:.2f} s; {'nothing' if is_warm else 'something'} was compiled again"
    yield Row("Run into a new store", seconds[0] / yardstick, "{:.2f} I", 3, 2, new, is_warm)
    checks = {
        "Run with nothing to solve": "Nothing to solve" in again and table in again,
        "Table": table in first,
        "Status": "1 done, 0 pending" in status,
    }
    for (work, is_right), taken in zip(checks.items(), seconds[1:], strict=True):
        yield Row(work, taken / yardstick, "{:.2f} I", 1.5, 1, f"{taken:.2f} s", is_right)


def _compiled():
    return {file: file.stat().st_mtime_ns for file in kernel_cache.folder().iterdir()}


def planning(folder):
    small, large = (
        command(*LIFESWEEP, "plan", "pooling", *pooling_grid(count), "--out", folder / "planned")
        for count in (10_000, 100_000)
    )
    tenth = f"{large.seconds / small.seconds:.1f} times as long as 10,000"
    is_right = "100,000" in large.output
    yield Row("Planning 100,000 scenarios", large.seconds, "{:.1f} s", 20, 20, tenth, is_right)


def overhead(folder):
    """Both sides solve on one process. Hydra is spared its start, and stores nothing."""
    grid = pooling_grid(10_000)
    scenarios = compose("pooling", grid).scenarios
    (solves,) = cpu_seconds(lambda: plain.solve(scenarios[::10], "welfare"), rounds=3)
    each = solves / len(scenarios[::10])
    run = [*LIFESWEEP, "run", "pooling", *grid, "cluster.workers=1", "--out"]
    ours = median(command(*run, folder / f"pooling-{turn}").seconds for turn in range(3))
    ours = ours / len(scenarios) - each
    one, many = (
        command(*PLAIN, "--multirun", f"+risk_aversion=range(1,{1 + jobs})", cwd=folder).seconds
        for jobs in (1, 1 + HYDRA_JOBS)
    )
    theirs = (many - one) / HYDRA_JOBS - each
    direct = plain.solve(scenarios[-1:], "welfare")
    stored = lifesweep.open(folder / "pooling-0")["welfare"].isel(risk_aversion=-1, pension=-1)
    same = all(np.array_equal(stored[name], direct[name], equal_nan=True) for name in direct)
    accuracy = f"closed forms; {1e3 * ours:.2f} ms a scenario against {1e3 * theirs:.0f}"
    yield Row("Sweep overhead", theirs / ours, "{:.0f} x below Hydra", 100, 300, accuracy, same)


def two_workers(folder):
    """The sweep has as many tables as fill its time, and enough to be run through Dask."""
    rates = "annuity.air=range(0,0.06,0.005)"
    column = compose("break_even", [rates, "preferences.risk_aversion=4.3"]).scenarios
    (three,) = cpu_seconds(lambda: plain.solve(column[::4], "break_even"), rounds=1)
    estimate = sum(cost(each.build(), ["break_even"]).seconds for each in column)
    steps = 1 + int(max(2 * LONG_SECONDS / (4 * three), DASK_FROM_SECONDS / estimate))
    aversions = ",".join(f"{each:.3f}" for each in np.linspace(2, 8, steps))
    grid = [f"preferences.risk_aversion={aversions}", rates]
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
    yield Row("Two workers against two processes", share, "{:.1f}%", 93, 98, accuracy, same)
