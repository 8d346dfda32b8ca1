"""Every speed target beside its peer, with the accuracy reached. Run it on an idle machine.

It exits with 1 if a figure is inaccurate or misses what it must reach.
"""

import argparse
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import commands
import driver
import lives
from measure import command, hardware
from threadpoolctl import threadpool_limits


def solvers(folder):
    return import_module("solvers").rows()  # only these rows need HARK


def vectors(folder):
    print(command(sys.executable, Path(__file__).with_name("vectors.py")).output, end="")
    return ()


PARTS = {
    "waits": commands.waits,
    "lives": lives.rows,  # before this process grows: a child's peak memory starts at its parent's
    "solvers": solvers,
    "overhead": commands.overhead,
    "workers": commands.two_workers,
    "driver": driver.rows,
    "planning": commands.planning,
}
ON_REQUEST = {"vectors": vectors}


def show(row):
    """Returns whether the row is accurate, and reaches what it must."""
    targets = {"must": row.floor} | ({"goal": row.goal} if row.goal != row.floor else {})
    verdicts = (
        f"{name} {row.unit.format(target)}: {'reached' if row.meets(target) else 'MISSED'}"
        for name, target in targets.items()
    )
    print(f"{row.work}: {row.unit.format(row.ratio)} ({'; '.join(verdicts)})")
    print(f"    {'' if row.accurate else 'INACCURATE: '}{row.accuracy}", flush=True)
    return row.accurate and row.meets(row.floor)


def main():
    known = PARTS | ON_REQUEST
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(known)}")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := [part for part in parts if part not in known]:
        parser.error(f"there is no part {unknown[0]}. Choose from: {', '.join(known)}")
    print(hardware(), flush=True)
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        passed = [
            show(row)
            for part in sorted(parts, key=list(known).index)
            for row in known[part](Path(folder))
        ]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
