"""Compile every kernel afresh, and count its arithmetic instructions on vectors and on scalars.

The counts are of x86 machine code, not of instructions run: scalar ones include the ends of loops.
NUMBA_CPU_NAME=haswell NUMBA_CPU_FEATURES= shows the code for a CPU without AVX-512.
"""

import os
import re
import sys
import tempfile
import time

from numba.core.dispatcher import Dispatcher

ARITHMETIC = r"\bv?(?:add|sub|mul|div|sqrt|fn?m(?:add|sub)\d+)"


def main():
    from lifesweep.models.longevity_bond.model import LongevityBond
    from lifesweep.models.vilda.model import Vilda
    from lifesweep.numerics.kernel_cache import KernelCache

    steps = {
        "the annuity solver": Vilda._compile,
        "its simulator": Vilda._compile_simulator,
        "the rest of longevity_bond": LongevityBond._compile,
    }
    for name, step in steps.items():
        start = time.process_time()
        step()
        print(f"Compiling {name}: {time.process_time() - start:.1f} s")
    kernels = {
        f"{value.__module__.rpartition('.')[2]}.{value.__name__}": value
        for name, module in list(sys.modules.items())
        for value in (vars(module).values() if name.startswith("lifesweep.") else ())
        if isinstance(value, Dispatcher) and isinstance(value._cache, KernelCache)
    }
    for name, kernel in sorted(kernels.items()):
        code = "".join(kernel.inspect_asm().values())
        vector, scalar = (len(re.findall(ARITHMETIC + kind, code)) for kind in ("pd", "sd"))
        print(f"    {name}: {vector} vector and {scalar} scalar instructions")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        os.environ["LIFESWEEP_CACHE"] = cache
        main()
