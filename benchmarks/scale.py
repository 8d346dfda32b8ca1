"""How time, memory and files grow with scenarios, lives and cores. Run it on an idle machine.

python benchmarks/scale.py
"""

import tempfile
from pathlib import Path
from statistics import median

from commands import pooling_grid
from lives import profiles
from measure import LIFESWEEP, command, hardware


def describe(process):
    return f"{process.seconds:.1f} s, {process.peak_bytes / 1e6:.0f} MB"


def scenarios(folder, count):
    store = folder / f"pooling-{count}"
    run = ["run", "pooling", *pooling_grid(count), "--out", store]
    steps = {
        "plan": ["plan", *run[1:]],
        "run": run,
        "resume": run,
        "status": ["status", store],
        "table": ["table", store, "welfare", "--format", "csv"],
    }
    for name, arguments in steps.items():
        print(f"{count:,} scenarios, {name}: {describe(command(*LIFESWEEP, *arguments))}")
    print(f"{count:,} scenarios: {len(list(store.rglob('*')))} files and folders", flush=True)


def idle_cores(folder):
    """One table, which a second core can speed up only from within."""
    for level in ("standard", "fine"):
        seconds = {1: [], 2: []}
        for turn, cores in enumerate([1, 2] * 5):
            settings = [f"numerics={level}", f"cluster.workers={cores}"]
            store = folder / f"{level}-{turn}"
            run = command(*LIFESWEEP, "run", "break_even", *settings, "--out", store)
            seconds[cores].append(run.seconds)
        one, two = map(median, seconds.values())
        print(f"One table at {level}: {one:.1f} s on one core, {two:.1f} s on two", flush=True)


if __name__ == "__main__":
    print(hardware())
    with tempfile.TemporaryDirectory() as temporary:
        for size in (10_000, 100_000):
            scenarios(Path(temporary), size)
        for size in (100_000, 1_000_000):
            for name, run in profiles(Path(temporary), size).items():
                print(f"{size:,} lives, profiles, {name}: {describe(run)}", flush=True)
        idle_cores(Path(temporary))
