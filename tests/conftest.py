"""Settings shared by all tests."""

import os
from pathlib import Path

import pytest
import scipy.linalg  # noqa: F401 (its BLAS must be loaded to be limited)
import three_hosts
from threadpoolctl import threadpool_limits

# Kernels stay compiled from one test run to the next, but out of the user's own cache.
os.environ.setdefault("LIFESWEEP_CACHE", str(Path(__file__).parents[1] / ".pytest_cache/kernels"))
# Commands that tests start need the toy models too.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(Path(__file__).with_name("support")), os.environ.get("PYTHONPATH")])
)
# Test processes outnumber the cores, and idle BLAS threads spin. Commands are left to themselves.
threadpool_limits(1)


@pytest.fixture
def hosts(request, tmp_path):
    """A three-host SLURM site for this test alone. Its commands start in `tmp_path`."""
    accounting = request.node.get_closest_marker("accounting") is not None
    if reason := three_hosts.obstacle(accounting):
        (pytest.fail if os.environ.get("LIFESWEEP_REQUIRE_SLURM") else pytest.skip)(reason)
    with three_hosts.running(tmp_path, accounting) as site:
        yield site
