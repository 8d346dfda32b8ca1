"""What a paper's replication consists of: sweeps to run, and figures to compare."""

import csv
from collections.abc import Callable, Iterator, Mapping
from importlib.resources import files
from types import MappingProxyType
from typing import NamedTuple

from lifesweep.replication.results import Results
from lifesweep.replication.verdict import Estimate

Lookup = Callable[[Results], Estimate]


class Run(NamedTuple):
    sweep: str
    overrides: tuple[str, ...] = ()
    # It has no grid and no simulation, so overrides of those pass it by.
    is_exact: bool = False
    # The reading that its overrides make, so that a sweep can be run under several.
    reading: str = ""
    # A key that only the user can give, such as a file that we may not ship. The run waits for it.
    needs: str = ""

    @property
    def name(self) -> str:
        return f"{self.sweep}_{self.reading}" if self.reading else self.sweep


class Figure(NamedTuple):
    table: str  # where the paper gives it
    quantity: str
    case: str
    published: str  # as printed
    ours: Lookup
    reading: str = ""  # ours, where the paper allows several
    source: str = ""  # FILE:LINE in published/; empty for a figure that is in no file


class Study(NamedTuple):
    paper: str
    runs: tuple[Run, ...]
    figures: Callable[[], Iterator[Figure]]
    # Departures from our defaults, by name: what each is, and which figures it was fitted to.
    # A figure with one of these as its `reading` is counted apart.
    readings: Mapping[str, str] = MappingProxyType({})


def published(name: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row of a published file, after its FILE:LINE."""
    text = (files(__package__) / "published" / name).read_text(encoding="utf-8")
    for line, row in enumerate(csv.DictReader(text.splitlines()), 2):
        yield f"{name}:{line}", row
