"""How time, memory and files grow with scenarios and with lives. Run it on an idle machine.

python benchmarks/scale.py
"""

import tempfile
from pathlib import Path

from commands import pooling_grid
from measure import LIFESWEEP, command, hardware

NO_ANNUITY = ["annuity.kind=none", "mortality=static"]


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


def lives(folder, count):
    sweep = folder / "lives.yaml"
    sweep.write_text("settings: {model: vilda, outputs: [profiles], cluster: inline}\n")
    for name, overrides in {"no annuity": NO_ANNUITY, "participating": []}.items():
        arguments = [sweep, f"simulation.lives={count}", *overrides]
        run = command(*LIFESWEEP, "run", *arguments, "--out", folder / f"{name}-{count}")
        print(f"{count:,} lives, profiles, {name}: {describe(run)}", flush=True)


if __name__ == "__main__":
    print(hardware())
    with tempfile.TemporaryDirectory() as temporary:
        for size in (10_000, 100_000):
            scenarios(Path(temporary), size)
        for size in (100_000, 1_000_000):
            lives(Path(temporary), size)
