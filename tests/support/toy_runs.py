"""Running sweeps of the toy model, in this process or in a driver of their own."""

import hashlib
import json
import subprocess
import sys
import time
from unittest.mock import patch

import xarray as xr
from toy_models import Parameters

from lifesweep.clusters import machine
from lifesweep.clusters.kinds import site_of
from lifesweep.scenarios.scenario import Scenario, Sweep
from lifesweep.store import open_store
from lifesweep.sweep.plan import plan_sweep
from lifesweep.sweep.run import run_sweep

INLINE = {"kind": "inline"}
ONE = {"workers": 1}
TWO = {"workers": 2}
# Toy sweeps are too short for Dask, unless they are run with one of these.
DASK_ONE, DASK_TWO = ONE | {"dask": True}, TWO | {"dask": True}


def toy_sweep(xs, cluster=INLINE, outputs=("welfare",), model="toy_models:Toy", **settings):
    """A sweep over `x`."""
    scenarios = []
    for x in map(float, xs):
        parameters = Parameters(x=x, **settings).model_dump(mode="json")
        key = hashlib.sha256(json.dumps(parameters).encode()).hexdigest()[:20]
        scenarios.append(Scenario(key, model, parameters, {"x": x}))
    axes = {"x": tuple(map(float, xs))}
    return Sweep("toy", tuple(outputs), axes, scenarios, dict(cluster))


def plan_on_site(sweep, out, **options):
    return plan_sweep(sweep, site_of(sweep.cluster), out, **options)


def run_on_site(sweep, out, **options):
    cluster = dict(sweep.cluster)
    least = 0.0 if cluster.pop("dask", False) else machine.DASK_FROM_SECONDS
    with patch.object(machine, "DASK_FROM_SECONDS", least):
        return run_sweep(sweep, site_of(cluster), out, **options)


def start_driver(folder, *arguments, before="", **settings):
    """Run a toy sweep into folder/store, from a script with no `__main__` guard."""
    (folder / "script.py").write_text(
        "from toy_runs import run_on_site, toy_sweep\n"
        f"{before}\n"
        f"print(run_on_site(toy_sweep(*{arguments!r}, **{settings!r}), 'store').solved)\n"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "script.py"], cwd=folder, **pipes)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)


def assert_same_results(first, second):
    xr.testing.assert_identical(open_store(first).load(), open_store(second).load())
