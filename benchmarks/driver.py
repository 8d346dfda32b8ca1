"""One driver feeding many Dask workers over TLS, as on a cluster. Their scenarios only sleep."""

import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from measure import LIFESWEEP, Row, command
from sleeper import SECONDS

import lifesweep

WORKERS = 64
EACH = 120  # scenarios


def rows(folder):
    sweep, store, used = folder / "sleep.yaml", folder / "sleep", []
    sweep.write_text("settings: {model: 'sleeper:Sleeper'}\n")

    def watch(pid):
        with suppress(psutil.Error):
            while True:
                used.append((time.time(), sum(psutil.Process(pid).cpu_times()[:2])))
                time.sleep(0.5)

    # Forked workers share most of their memory, which the estimate does not know.
    settings = [f"number=range(0,{WORKERS * EACH})", f"cluster.workers={WORKERS}"]
    arguments = ["run", sweep, *settings, "cluster.memory=1TB", "--out", store]
    run = command(*LIFESWEEP, *arguments, watch=watch, cwd=Path(__file__).parent)
    stored = lifesweep.open(store)["welfare"]
    began, worker = stored["began"].values, stored["worker"].values
    is_whole = bool(np.isfinite(began).all()) and len(set(worker)) == WORKERS
    work, ideal = f"One driver, {WORKERS} workers", EACH * SECONDS
    whole = f"{len(began):,} scenarios in {run.seconds:.1f} s, against {ideal:.0f} s"
    share = 100 * ideal / run.seconds
    yield Row(f"{work}, from start to exit", share, "{:.1f}%", 90, 98, whole, is_whole)

    # From the last worker's first scenario until none is left to begin.
    first, last = max(began[worker == pid].min() for pid in set(worker)), began.max()
    slept = (np.clip(began + SECONDS, first, last) - np.clip(began, first, last)).sum()
    (cpu,) = np.diff(np.interp([first, last], *zip(*used, strict=True)))
    each = cpu * SECONDS / slept
    cost = (
        f"the driver spends {1e3 * each:.1f} ms of CPU on each scenario, "
        f"so by projection it could feed {SECONDS / each:.0f} such workers"
    )
    share = 100 * slept / (WORKERS * (last - first))
    yield Row(f"{work}, once all have started", share, "{:.1f}%", 90, 98, cost, is_whole)
