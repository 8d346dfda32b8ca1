import os

import psutil
import pytest

from lifesweep.clusters import capacity

VERSION_1 = {
    "membership": "4:memory:/job/step\n2:cpu,cpuacct:/job/step\n",
    "memory/job/memory.limit_in_bytes": "500000000",
    "memory/job/step/memory.limit_in_bytes": "9223372036854771712",
    "cpu/cpu.cfs_quota_us": "-1",
    "cpu/cpu.cfs_period_us": "100000",
    "cpu/job/cpu.cfs_quota_us": "250000",
    "cpu/job/cpu.cfs_period_us": "100000",
}
VERSION_2 = {
    "membership": "0::/job/step\n",
    "memory.max": "500000000",
    "job/step/memory.max": "max",
    "job/cpu.max": "max 100000",
    "job/step/cpu.max": "250000 100000",
}


@pytest.mark.parametrize(
    ("files", "cores", "memory"),
    [(VERSION_1, 3, 5e8), (VERSION_2, 3, 5e8), ({}, 8, psutil.virtual_memory().total)],
)
def test_the_tightest_limit_counts(tmp_path, monkeypatch, files, cores, memory):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(capacity, "_GROUPS", tmp_path)
    monkeypatch.setattr(capacity, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    assert (capacity.cores(), capacity.memory_bytes()) == (cores, memory)
