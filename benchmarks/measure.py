"""What the benchmarks share."""

import os
import platform
import subprocess
import sys
import tempfile
import threading
import time
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lifesweep.models.evaluate import evaluate
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.sweep_file import SweepFile

LIFESWEEP = [sys.executable, "-m", "lifesweep"]


def _refined(**points):
    return ["numerics=fine", "numerics.max_wealth=300"] + [
        f"numerics.{name}_points={size}" for name, size in points.items()
    ]


# Far finer than `fine`, by model and output: these stand for the converged answers.
REFINED = {
    ("vilda", "break_even"): _refined(wealth=60, holding=48, mortality=9, shock=13),
    ("vilda", "welfare"): _refined(wealth=80, holding=200, mortality=6, shock=13),
    ("pla", "welfare"): _refined(wealth=64, holding=42, mortality=7, second_mortality=3, shock=7),
    ("longevity_bond", "welfare"): _refined(wealth=400, mortality=89, shock=13),
}


class Row(NamedTuple):
    """One line of the speed table. A ratio meets a target if it is on that side of it."""

    work: str
    ratio: float
    unit: str  # a format for the ratio
    floor: float
    goal: float
    accuracy: str
    accurate: bool

    def meets(self, target):
        return self.ratio >= target if self.goal > self.floor else self.ratio <= target


class Process(NamedTuple):
    seconds: float
    peak_bytes: int  # of the largest of the process and the children that it waited for
    output: str


def scenario(model, overrides=()):
    (only,) = compose(SweepFile("benchmark", settings={"model": model}), overrides).scenarios
    return only


def figure(of, output):
    """One output, computed from scratch with its error and diagnostics."""
    return evaluate(of.build(), [output])[output]


def cpu_seconds(*works, rounds=7):
    """The median CPU time of each, taken in turns after a round that warms up."""
    times = np.empty((rounds + 1, len(works)))
    for turn, index in np.ndindex(times.shape):
        start = time.process_time()
        works[index]()
        times[turn, index] = time.process_time() - start
    return np.median(times[1:], axis=0)


def command(*arguments, watch=None, **options):
    """Run a program to its end, and take its wall time. A thread gives `watch` its process id."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, arguments)), stdout=output, stderr=output, **options
        )
        if watch:
            threading.Thread(target=watch, args=[process.pid], daemon=True).start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, status
        output.seek(0)
        text = output.read()
    if status:
        sys.exit(f"{arguments} failed:\n{text[-2000:]}")
    return Process(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), text)


def hardware():
    from llvmlite.binding import get_host_cpu_name

    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    name = next((x.split(":")[1].strip() for x in lines if "model name" in x), platform.machine())
    libraries = ", ".join(f"{n} {version(n)}" for n in ("numpy", "numba", "distributed", "zarr"))
    return (
        f"{name} ({get_host_cpu_name()}), {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}; "
        f"Python {platform.python_version()}, {libraries}"
    )
