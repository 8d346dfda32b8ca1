"""Running a sweep: solve what the store lacks."""

from pathlib import Path
from typing import NamedTuple

from lifesweep.sweep.scenario import Sweep


class RunResult(NamedTuple):
    store: Path
    ids: list[str]  # every scenario asked for
    solved: int  # by this run
    failures: dict[str, str]  # the cause in one line, by id; the store has the traceback


def run_sweep(sweep: Sweep, out: str | Path, progress: bool = True) -> RunResult:
    """Raises InputError before any work, and RunStopped or Interrupted (sweep/stopping.py)."""
    raise NotImplementedError
