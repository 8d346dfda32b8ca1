"""The nodes on which a sweep's jobs fail, and keeping further jobs off them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lifesweep.clusters.slurm.commands import Slurm

_EXCLUDE = re.compile(r"(?m)^#SBATCH.*?\s(?:--exc(?:lude?|lu)[= ]|-x ?)[\"']?([^\s\"']+)")


class Exclusions:
    """A submission keeps them in a file, one node a line, for its later drivers."""

    def __init__(self, file: Path | None = None) -> None:
        self._file = file
        self.nodes: frozenset[str] = frozenset()
        with suppress(OSError):
            self.nodes = frozenset(file.read_text().split() if file else ())

    def set(self, nodes: Iterable[str]) -> None:
        self.nodes = frozenset(nodes)
        if self._file:
            with suppress(OSError):  # then the next driver finds out for itself
                self._file.write_text("".join(f"{node}\n" for node in sorted(self.nodes)))

    def options(self, script: str) -> list[str]:
        """For sbatch."""
        return [f"--exclude={self._with_own(script)}"] if self.nodes else []

    def apply(self, slurm: Slurm, job_id: str, script: str) -> None:
        """To a job that waits, which keeps its place in the queue."""
        nodes = self._with_own(script)
        slurm.call(["scontrol", "update", f"JobId={job_id}", f"ExcNodeList={nodes}"])

    def _with_own(self, script: str) -> str:
        """The list replaces the script's own, so it must hold those nodes too."""
        return ",".join(filter(None, [own_exclusions(script), *sorted(self.nodes)]))


def own_exclusions(script: str) -> str:
    """The nodes that a script's directives exclude."""
    return "".join(_EXCLUDE.findall(script)[-1:])
