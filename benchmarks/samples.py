"""10,000 draws of 10 keys beside 10,000 crossed scenarios, in CPU time, memory and disk.

python benchmarks/samples.py
"""

import resource
import tempfile
from pathlib import Path

from measure import LIFESWEEP, command, hardware

# A model that costs nothing, so that only the sweep is measured.
MODEL = """
import pydantic, xarray, lifesweep

keys = {f"k{n}": (float, 0.0) for n in range(10)}
Parameters = pydantic.create_model("Parameters", __base__=lifesweep.Parameters, **keys)

class Sum(lifesweep.Model):
    parameter_type, outputs = Parameters, ("welfare",)

    def welfare(self):
        return xarray.Dataset({"sum": sum(getattr(self.parameters, key) for key in keys)})
"""
SWEEPS = {
    "crossed": [f"k{n}=range(0,10)" for n in range(4)],
    "drawn": ["sampled.draws=10000", *(f"sampled.keys.k{n}=uniform(0,9)" for n in range(10))],
}


def cpu_and_memory(*words):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    peak = command(*LIFESWEEP, *words).peak_bytes
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, peak / 1e6


def main():
    print(hardware())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "free.py").write_text(MODEL)
        (folder / "free.yaml").write_text("settings: {model: 'free:Sum', cluster: inline}")
        for sweep, overrides in SWEEPS.items():
            store = folder / sweep
            run = ["run", folder / "free.yaml", *overrides, "--out", store]
            steps = {"run": run, "resume": run, "table": ["table", store, "--format", "csv"]}
            for step, words in steps.items():
                print("{}, {}: {:.1f} s, {:.0f} MB".format(sweep, step, *cpu_and_memory(*words)))
            size = sum(file.stat().st_size for file in store.rglob("*") if file.is_file())
            print(f"{sweep}: {size / 1e6:.1f} MB on disk")


if __name__ == "__main__":
    main()
