"""One submitted sweep under random worker kills, lost jobs or nodes, and driver kills.

    python benchmarks/faults.py [--cluster slurm|allocation] [--faults 30] [--seed 1]

It starts a private SLURM site of three hosts, so it needs root. Several can run side by side.
Nobody resubmits anything: the sweep must finish by itself, and equal an undisturbed run. The model
keeps a diary of its own, outside the store, from which repeated work is counted. The seed fixes
the faults and the pauses between them.
"""

import argparse
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
import xarray as xr

import lifesweep
from lifesweep.models import parameters as common
from lifesweep.models.interface import Model
from lifesweep.store import status

HERE = Path(__file__).resolve().parent
FAULTS = {
    "slurm": ("worker kill", "job cancellation", "driver kill"),
    "allocation": ("worker kill", "node kill", "driver kill"),
}
SETTINGS = {
    "slurm": "cores=2 max_jobs=2 driver_memory=1GB driver_restarts=1000",
    "allocation": "nodes=2 cores=2 successors={faults}",
}


class Parameters(common.Parameters):
    x: int = 0


class Diarist(Model[Parameters]):
    """Takes a second while the file `slow` exists, so that faults land in mid-scenario."""

    parameter_type = Parameters
    outputs = default_outputs = ("welfare", "solution", "panel")

    def welfare(self) -> xr.Dataset:
        self._note("begun")
        if os.path.exists("slow"):
            time.sleep(1)
        return xr.Dataset({"gain": self._draws().mean()})

    def solution(self) -> xr.Dataset:
        return xr.Dataset({"value": (("age", "wealth"), self._draws())})

    def panel(self) -> xr.Dataset:
        return xr.Dataset({"consumption": (("life", "age"), self._draws().cumsum(axis=1))})

    def diagnostics(self) -> dict[str, float]:
        self._note("computed")
        return {}

    def _forget(self) -> None:
        """A worker calls this once it has written the scenario's outputs."""
        self._note("written")
        super()._forget()

    def _draws(self) -> np.ndarray:
        return np.random.default_rng(self.parameters.x).normal(size=(40, 40))

    def _note(self, event: str) -> None:
        job = os.environ.get("SLURM_JOB_ID", 0)
        with open("diary", "a") as file:
            file.write(f"{event} {self.parameters.x} {os.getpid()} {job}\n")


def diary(event: str, start: int = 0) -> list[tuple[int, ...]]:
    """The scenario, process and job of each such event, from this line on."""
    lines = [line.split() for line in Path("diary").read_text().splitlines()[start:]]
    return [tuple(map(int, line[1:])) for line in lines if line[0] == event]


def diary_length() -> int:
    return Path("diary").read_text().count("\n")


def call(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def wait_for(condition: Callable[[], object], seconds: float = 300) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit(f"The sweep made no progress in {seconds} s.")
        time.sleep(0.2)


def kill(process: int) -> bool:
    """Kill a process, if it is alive and belongs to the private cluster."""
    with suppress(OSError):
        if os.environ["SLURM_CONF"].encode() in Path(f"/proc/{process}/environ").read_bytes():
            os.kill(process, signal.SIGKILL)
            return True
    return False


def strike(fault: str, rng: random.Random, spent: set[int], killed: Counter[int]) -> None:
    """Wait until a job that is not `spent` begins a scenario, and strike a little later."""
    pause = rng.uniform(0, 1.5)
    while True:
        start = diary_length()
        wait_for(lambda start=start: {job for *_, job in diary("begun", start)} - spent)
        _, worker, job = next(entry for entry in diary("begun", start) if entry[2] not in spent)
        time.sleep(pause)
        if fault == "job cancellation":
            spent.add(job)
            call("scancel", str(job))
            return
        # A scenario whose worker is killed three times is rightly taken for the cause, and fails.
        victim = [x for x, process, _ in diary("begun") if process == worker][-1]
        if fault == "worker kill" and not killed[victim] and kill(worker):
            killed[victim] += 1
            return
        with suppress(psutil.Error, IndexError):
            # A node's workers end with the process that keeps them.
            if fault == "node kill" and kill(psutil.Process(worker).ppid()):
                return
            lock = Path("store/_records/lock").read_text()
            if fault == "driver kill" and kill(int(lock.split()[1])):
                return


def stored() -> set[int]:
    states = lifesweep.open("store")["welfare"].scenario_status
    return set(states.x.values[states.values == "done"].tolist())


def experiment(cluster: str, faults: int, seed: int) -> bool:
    rng, scenarios, started = random.Random(seed), 12 * faults, time.monotonic()
    Path("sweep.yaml").write_text(
        f"settings: {{model: 'faults:Diarist'}}\naxes:\n  x: range(0, {scenarios})\n"
    )
    Path("slow").touch()
    Path("diary").touch()
    settings = ["poll_seconds=1.0", *SETTINGS[cluster].format(faults=faults).split()]
    overrides = [f"cluster={cluster}", *(f"cluster.{setting}" for setting in settings)]
    call(sys.executable, "-m", "lifesweep", "submit", "sweep.yaml", *overrides, "--out", "store")

    kinds = FAULTS[cluster]
    order = [kinds[number % len(kinds)] for number in range(faults)]
    rng.shuffle(order)
    spent: set[int] = set()
    killed: Counter[int] = Counter()
    snapshots = []
    for number, fault in enumerate(order, 1):
        strike(fault, rng, spent, killed)
        snapshots.append((stored(), diary_length()))
        print(f"{number:3} {fault}, with {len(snapshots[-1][0])} stored", file=sys.stderr)
    Path("slow").unlink()
    wait_for(lambda: not call("squeue", "--noheader"))
    seconds = time.monotonic() - started

    begun, computed, written = (
        Counter(x for x, *_ in diary(event)) for event in ("begun", "computed", "written")
    )
    found = status("store", verify=True)
    for failure in found.failures:
        print(f"Failed: {failure.labels}, {failure.error}")
    if len(written) != scenarios:
        raise SystemExit(f"The diary has {len(written)} of {scenarios} scenarios as written.")
    redone = {x for done, line in snapshots for x, *_ in diary("begun", line) if x in done}
    twice = sum(times > 1 for times in written.values())
    calm = lifesweep.run("sweep.yaml", ["cluster=inline"], "calm", progress=False)
    equal = lifesweep.open("store").load().identical(calm.load())
    rows = {
        "Faults": ", ".join(f"{order.count(fault)} {fault}s" for fault in kinds),
        "Scenarios": f"{found.done} done of {scenarios}, {found.failed} failed, in {seconds:.0f} s",
        "Equal to an undisturbed run": equal,
        "Cut short while computing": begun.total() - computed.total(),
        "Cut short while writing": computed.total() - written.total(),
        "Finished twice": twice,
        "Begun again once stored": len(redone),
    }
    for label, value in rows.items():
        print(f"{label:<29}{value}")
    return equal and not (redone or found.damage)


def main() -> int:
    parser = argparse.ArgumentParser(description="One submitted sweep under random faults.")
    parser.add_argument("--faults", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cluster", choices=FAULTS, default="slurm")
    parser.add_argument("--on-site", action="store_true", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.on_site:
        return 0 if experiment(args.cluster, args.faults, args.seed) else 1
    script = HERE.parent / "slurm/test-site.sh"
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        os.chmod(folder, 0o755)  # for munge
        os.chdir(folder)
        search_path = filter(None, [str(HERE), os.environ.get("PYTHONPATH")])
        os.environ["PYTHONPATH"] = os.pathsep.join(search_path)
        call(script, "start", "site")
        try:
            again = [sys.executable, HERE / "faults.py", *sys.argv[1:], "--on-site"]
            return subprocess.run([script, "on", "site", "login", *again]).returncode
        except KeyboardInterrupt:
            return 1
        finally:
            call(script, "stop", "site")


if __name__ == "__main__":
    raise SystemExit(main())
