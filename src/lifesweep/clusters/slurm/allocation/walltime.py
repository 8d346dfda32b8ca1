"""Stopping just before the allocation ends, and knowing whether another like it would help.

The driver keeps the time itself, since sbatch's --signal may come up to a minute early, and does
not say that it is about the walltime.
"""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass

from lifesweep.clusters.slurm.allocation.granted import Allocation
from lifesweep.clusters.slurm.commands import Slurm
from lifesweep.sweep.stopping import Setback
from lifesweep.sweep.task import Batch, Report

_MARGIN_SHARE, _LONGEST_MARGIN_SECONDS = 1 / 12, 60.0  # to bring the store up to date
_ASK_AGAIN_SECONDS = 600.0  # an administrator can change the limit


@dataclass(eq=False)
class WalltimeReached(Exception):
    """The cause of a stop."""

    barren: bool  # no scenario ended
    oldest: str | None = None  # the id of the one that had run longest
    seconds: float = 0.0  # for which it had run
    overlong: bool = False  # it had most of a barren job, so no slow start is to blame


class Walltime:
    def __init__(self, allocation: Allocation, slurm: Slurm) -> None:
        self._allocation, self._slurm = allocation, slurm
        self._stop_at = math.inf
        self._next_question = self._length = 0.0
        self._begun: dict[int, tuple[float, str]] = {}  # by batch: when, and its first scenario
        self._any_ended = False

    def note_start(self, batch: Batch) -> None:
        self._begun[batch.number] = time.monotonic(), batch.jobs[0].scenario.id

    def note_ends(self, reports: Iterable[Report]) -> None:
        for report in reports:
            self._begun.pop(report.number, None)
            self._any_ended |= bool(report.results)

    def check(self) -> None:
        """Raise Setback, caused by WalltimeReached, when it is time."""
        if time.monotonic() > min(self._next_question, self._stop_at):
            self._ask()
        if time.monotonic() < self._stop_at:
            return
        cause = WalltimeReached(barren=not self._any_ended)
        if self._begun:
            begun, cause.oldest = min(self._begun.values())
            cause.seconds = time.monotonic() - begun
            cause.overlong = cause.barren and cause.seconds > self._length / 2
        raise Setback(f"Job {self._allocation.job} is at the end of its walltime.") from cause

    def _ask(self) -> None:
        times = self._allocation.times(self._slurm)
        now = time.monotonic()
        self._next_question = now + (_ASK_AGAIN_SECONDS if times else _LONGEST_MARGIN_SECONDS)
        if times:
            left, self._length = times
            margin = min(_MARGIN_SHARE * self._length, _LONGEST_MARGIN_SECONDS)
            self._stop_at = now + left - margin
