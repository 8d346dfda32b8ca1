"""The kernel cache, in real processes that use a copy of the package with two kernels added."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lifesweep

CALLEE = """
from lifesweep.numerics.jit import inline

@inline
def step(x):
    return x + 1
"""
CALLER = """
from lifesweep.numerics.callee import step
from lifesweep.numerics.jit import kernel

@kernel
def twice(x):
    return step(step(x))
"""
SCRIPT = """
import os, sys
from lifesweep.numerics.caller import twice
from lifesweep.numerics.kernel_cache import compile_once

def fill():
    twice(0.5)
    if "die" in sys.argv:
        os.kill(os.getpid(), 9)
    twice(1)

compile_once("toy", fill)
print(twice(1.5), twice(1), "compiled", len(twice.stats.cache_misses))
"""


@pytest.fixture
def package(tmp_path):
    copy = tmp_path / "lifesweep"
    shutil.copytree(Path(lifesweep.__file__).parent / "numerics", copy / "numerics")
    (copy / "__init__.py").touch()
    (copy / "numerics/callee.py").write_text(CALLEE)
    (copy / "numerics/caller.py").write_text(CALLER)
    return tmp_path


def start(package, *arguments, **environment):
    return subprocess.Popen(
        [sys.executable, "-B", "-c", SCRIPT, *arguments],
        cwd=package,
        env=os.environ | {"LIFESWEEP_CACHE": str(package / "cache")} | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def output(process):
    return process.communicate()[0].strip()


def test_one_of_several_cold_processes_compiles(package):
    processes = [start(package) for _ in range(3)]
    assert sorted(map(output, processes)) == ["3.5 3 compiled 0"] * 2 + ["3.5 3 compiled 2"]


def test_another_callee_or_cpu_gets_its_own_kernels(package):
    assert output(start(package)) == "3.5 3 compiled 2"
    assert output(start(package, NUMBA_CPU_NAME="generic")) == "3.5 3 compiled 2"
    (package / "lifesweep/numerics/callee.py").write_text(CALLEE.replace("+ 1", "+ 2"))
    assert output(start(package)) == "5.5 5 compiled 2"


def test_a_killed_compiler_and_a_damaged_file_cost_only_their_own_work(package):
    assert output(start(package, "die")) == ""
    (first,) = package.glob("cache/*/*twice*")
    assert output(start(package)) == "3.5 3 compiled 1"
    first.write_bytes(first.read_bytes()[:-1] + b"?")
    assert output(start(package)) == "3.5 3 compiled 1"


def test_an_unusable_cache_folder_is_reported_once(package):
    (package / "cache").touch()
    printed = output(start(package))
    assert printed.count("Set LIFESWEEP_CACHE") == 1
    assert printed.endswith("3.5 3 compiled 2")
