"""What a sweep still needs, worked out without solving or writing anything."""

from pathlib import Path

from lifesweep.sweep.scenario import Sweep


class Plan:
    def describe(self) -> str:
        """The text that `lifesweep plan` prints."""
        raise NotImplementedError


def plan_sweep(sweep: Sweep, out: str | Path) -> Plan:
    raise NotImplementedError
