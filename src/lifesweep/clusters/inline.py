"""Solving in the driver's own process, for debugging."""

import sys
from collections import deque
from contextlib import redirect_stdout

from threadpoolctl import ThreadpoolController

from lifesweep.sweep.cluster import Cluster, Needs
from lifesweep.sweep.stopping import Signals
from lifesweep.sweep.task import Batch, Report, solve_batch


class InlineCluster(Cluster):
    def __init__(self, signals: Signals) -> None:
        self._signals = signals
        self._pools = ThreadpoolController()
        self._waiting: deque[Batch] = deque()
        self._unfinished: list[Report] = []

    def start(self, needs: Needs) -> None:
        pass

    def connected(self) -> int:
        return 1

    def submit(self, batch: Batch) -> None:
        self._waiting.append(batch)

    def collect(self, timeout: float) -> list[Report]:
        batch = self._waiting.popleft()
        self._unfinished = [Report(batch.number, [])]
        # One thread, as on a worker: the last bits of a BLAS sum depend on their number.
        with self._pools.limit(limits=1), redirect_stdout(sys.stderr), self._signals.at_once():
            report = solve_batch(batch, self._unfinished[0].results.append)
        self._unfinished = []
        return [report]

    def tend(self, scenarios_left: int) -> None:
        pass

    def close(self) -> list[Report]:
        return self._unfinished
