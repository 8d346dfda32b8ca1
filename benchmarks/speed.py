"""The break-even table's CPU time in units of H, with the accuracy reached.

python benchmarks/speed.py
"""

import time
from pathlib import Path

import hark
import numpy as np
import pandas as pd
from accuracy import break_even
from threadpoolctl import threadpool_limits

POLICY = pd.read_csv(Path(__file__).parents[1] / "tests/data/hark_no_annuity.csv")


def timed(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def main():
    agent = hark.agent()
    rounds = [(timed(agent.solve), timed(lambda: break_even([]))) for _ in range(4)]
    yardstick, table = np.median(rounds[1:], axis=0)
    theirs = [agent.solution[row.age - 20].cFunc(row.cash) for row in POLICY.itertuples()]
    print(f"H = {yardstick:.3f} s, off by {np.abs(theirs / POLICY.consumption - 1).max():.2%}")
    miss = abs(break_even([]).break_even - break_even(["numerics=fine"]).break_even).max().item()
    print(f"break-even table: {table / yardstick:.1f} H, {100 * miss:.4f} points from fine")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
