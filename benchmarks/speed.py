"""Every speed target beside its peer, with the accuracy reached. Run it on an idle machine.

    python benchmarks/speed.py [solvers] [commands] [vectors]

It exits with 1 if a figure is inaccurate or misses its floor.
"""

import sys
from pathlib import Path

import commands
import solvers
from measure import command, hardware
from threadpoolctl import threadpool_limits

PARTS = {"solvers": solvers.rows, "commands": commands.rows}


def main(parts):
    print(hardware(), flush=True)
    failed = False
    for row in (row for part in parts if part != "vectors" for row in PARTS[part]()):
        verdict = "goal met" if row.meets(row.goal) else "floor met"
        verdict = verdict if row.meets(row.floor) else "FLOOR MISSED"
        verdict = verdict if row.accurate else "INACCURATE"
        failed |= verdict.isupper()
        ratio, floor, goal = (row.unit.format(x) for x in (row.ratio, row.floor, row.goal))
        print(f"{row.work}: {ratio} (floor {floor}, goal {goal}): {verdict}")
        print(f"    {row.accuracy}", flush=True)
    if "vectors" in parts:
        print(command(sys.executable, Path(__file__).with_name("vectors.py")).output, end="")
    return failed


if __name__ == "__main__":
    with threadpool_limits(1):
        sys.exit(main(sys.argv[1:] or [*PARTS, "vectors"]))
