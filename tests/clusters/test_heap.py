import platform
import subprocess
import sys

import pytest

# Prints the page faults of filling and freeing 48 MB, twenty times.
CHURN = """
import resource, sys
from lifesweep.clusters.heap import keep_freed_memory

if sys.argv[1] == "kept":
    keep_freed_memory()
before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
for _ in range(20):
    blocks = [b"x" * 2**20 for _ in range(48)]
    del blocks
print(resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before)
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="the settings are glibc's")
def test_freed_memory_is_used_again_without_page_faults():
    kept, returned = (
        int(subprocess.check_output([sys.executable, "-c", CHURN, way]))
        for way in ("kept", "returned")
    )
    assert 5 * kept < returned
