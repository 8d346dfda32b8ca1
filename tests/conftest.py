"""Settings shared by all tests."""

import os
from pathlib import Path

# Kernels stay compiled from one test run to the next, but out of the user's own cache.
os.environ.setdefault("LIFESWEEP_CACHE", str(Path(__file__).parents[1] / ".pytest_cache/kernels"))
# Commands that tests start need the toy models too.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(Path(__file__).with_name("support")), os.environ.get("PYTHONPATH")])
)
