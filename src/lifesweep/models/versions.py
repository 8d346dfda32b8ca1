"""The version of each output's results, which tells a store what it may reuse.

An output's version is 1 plus the number of corrections that name it. When a change moves an
output's figures, append a correction to its model; never edit or remove an earlier one.
Imports nothing heavy, since `status` reads it.
"""

from collections.abc import Mapping
from typing import NamedTuple


class Correction(NamedTuple):
    outputs: tuple[str, ...]  # whose figures moved
    reason: str  # a short phrase for users, who are told why their results are computed again


class History(NamedTuple):
    outputs: tuple[str, ...]
    corrections: tuple[Correction, ...] = ()  # oldest first


_GRIDS = Correction(
    ("break_even", "welfare", "profiles", "solution", "panel"),
    "grids and quadrature were too small for some states and large shocks",
)
_POLICIES = Correction(
    ("solution",), "policies were wrong at large holdings, high cash and corners, and had no errors"
)
_PROFILES = Correction(("profiles",), "its numerical errors were too small, and quantiles had none")
_EXTINCT = Correction(("pricing",), "mortality paths with no survivors swamped its means")
_RIPPLES = Correction(("solution",), "stock shares were jagged where their split hardly matters")
_SHORT_LIVES = Correction(
    ("break_even", "welfare", "profiles", "solution", "panel"),
    "the grid was too coarse for lives of under 30 years",
)
_YIELDS = Correction(
    ("break_even", "welfare", "profiles", "solution", "panel"),
    "long quadrature rules had impossible bond yields",
)

# The search alone, which a user's own model inherits.
SEARCH = "lifesweep.models.interface:Model"

HISTORIES: Mapping[str, History] = {
    SEARCH: History(
        outputs=("break_even",),
        corrections=(),
    ),
    "lifesweep.models.longevity_bond.model:LongevityBond": History(
        outputs=("break_even", "welfare", "profiles", "solution", "panel"),
        corrections=(_GRIDS, _POLICIES, _PROFILES),
    ),
    "lifesweep.models.pla.model:Pla": History(
        outputs=("break_even", "welfare", "profiles", "solution", "panel"),
        corrections=(_GRIDS, _POLICIES, _PROFILES, _SHORT_LIVES, _YIELDS),
    ),
    "lifesweep.models.pooling.model:Pooling": History(
        outputs=("break_even", "welfare", "pricing", "profiles"),
        corrections=(),
    ),
    "lifesweep.models.vilda.model:Vilda": History(
        outputs=("break_even", "welfare", "profiles", "solution", "panel", "pricing"),
        corrections=(_GRIDS, _POLICIES, _PROFILES, _EXTINCT, _RIPPLES),
    ),
}


def corrections(class_path: str) -> Mapping[str, tuple[str, ...]]:
    """By output, the reasons for its versions 2, 3, ...; empty for a class that is not built in.

    `diagnostics` describes the solve behind every other output, so each correction counts for it.
    """
    if (history := HISTORIES.get(class_path)) is None:
        return {}
    reasons = {
        output: tuple(each.reason for each in history.corrections if output in each.outputs)
        for output in history.outputs
    }
    return {**reasons, "diagnostics": tuple(each.reason for each in history.corrections)}
