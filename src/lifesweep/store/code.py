"""What a store is told about the code behind a model, and how it names results versions.

A version is text: the number that the model declares for an output; then `+` and a hash, for a
model whose source is the user's own; then `~` and a checksum, for a result that a merge found
to contradict another of the same version.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

FIRST = "1"
DISPUTED = "~"
# Comes with every other output, and describes the solve rather than the scenario.
DIAGNOSTICS = "diagnostics"

# Gives `Code.corrections` for a model's class path, without importing the class.
Corrections = Callable[[str], Mapping[str, Sequence[str]]]


class Defaults(NamedTuple):
    """The default of each key of one section, as plain JSON."""

    path: Sequence[str]  # to the section; empty for the top
    kind: str | None  # the section's `kind` that they hold for; None for any
    values: Mapping[str, Any]


class Code(NamedTuple):
    fingerprint: str  # of all the numerical source; recorded, and never a reason to solve again
    versions: Mapping[str, str] = MappingProxyType({})  # by output; FIRST if not listed
    # By output, why its version 2, 3, ... differs from the one before.
    corrections: Mapping[str, Sequence[str]] = MappingProxyType({})
    defaults: Sequence[Defaults] = ()  # outer sections first
    # The fingerprint that format 1 recorded for a user's model with this very source.
    former: str | None = None

    def version(self, output: str) -> str:
        return self.versions.get(output, FIRST)


def declared(version: str) -> int:
    """The model's own number in a version."""
    return int(re.split(r"[+~]", version)[0])


def source(version: str) -> str:
    """The hash of a user's source in a version; empty for a built-in model."""
    return version.partition(DISPUTED)[0].partition("+")[2]


def with_source(version: str, other: str) -> str:
    return f"{declared(version)}+{other}"
