"""Welfare figures with their errors, solved more finely where those miss the level's accuracy."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from lifesweep.errors import NumericalError
from lifesweep.models.household.resolution import DIRECTIONS, Effort

if TYPE_CHECKING:
    from lifesweep.models.household.bellman import BellmanModel

Figures = Mapping[str, float]

_MOST_STEPS = 3
_MOST_GROWTH, _SMALL_MEMORY = 4, 3e8
_NEGLIGIBLE = 1e-5  # a gain that is this small for sure is not worth knowing to a percent
_NOTABLE = 0.2  # of the error allowed: a direction that moves a figure by less is left alone


class Estimate(NamedTuple):
    figures: Figures
    shifts: Figures  # from the coarser solution
    steps: int
    missed: bool
    far_tail: bool


def most_memory(solve: float) -> float:
    """What a refined solve may take, in bytes, given what the level's own takes."""
    return max(_MOST_GROWTH * solve, min(_MOST_GROWTH**2 * solve, _SMALL_MEMORY))


def estimate(model: "BellmanModel[Any]", measure: Callable[[Any], Figures]) -> Estimate:
    """The first figure must be a gain, as a fraction."""
    accuracy, effort = model.accuracy(), model._effort

    def apart(effort: Effort) -> Figures:
        """From a solve that is not kept."""
        other = model._alone(effort)
        try:
            return measure(other)
        finally:
            other._forget()

    def used(shifts: Figures) -> float:
        """The largest share of its allowance by which a figure moves."""
        gain = next(iter(figures))
        if abs(figures[gain]) + shifts[gain] < _NEGLIGIBLE:
            return 0.0
        shares = (shifts[name] / (accuracy * abs(x)) for name, x in figures.items() if x)
        return max((share for share in shares if share > 0), default=0.0)  # NaN is no figure

    figures, coarse = measure(model), measure(model.coarser())
    shifts, steps = _gaps(figures, coarse), 0
    far_tail = model._has_long_tail() and (
        used(_gaps(figures, apart(effort._replace(short_tails=True)))) > 1
    )
    if used(shifts) > 1:
        # To raise every direction would cost sixfold a step, and one or two hold most of the error.
        blame = {}
        for direction in model._free_directions():
            others = tuple(other for other in DIRECTIONS if other != direction)
            blame[direction] = used(_gaps(coarse, apart(effort._replace(lowered=others))))
        budget = most_memory(model.solve_cost(("welfare",)).memory_bytes)
        while used(shifts) > 1 and steps < _MOST_STEPS:
            before = effort
            for direction in sorted(blame, key=lambda name: -blame[name]):
                raised = effort._replace(raised=(*effort.raised, direction))
                memory = model._alone(raised).solve_cost(("welfare",)).memory_bytes
                if blame[direction] > _NOTABLE and memory <= budget:
                    effort, blame[direction] = raised, blame[direction] / 2
            if effort == before:
                break
            try:
                figures, coarse = apart(effort), apart(effort._replace(lowered=DIRECTIONS))
            except NumericalError:
                break  # the earlier figures stand, and their errors show the miss
            shifts, steps = _gaps(figures, coarse), steps + 1
    return Estimate(figures, shifts, steps, used(shifts) > 1, far_tail)


def _gaps(first: Figures, second: Figures) -> Figures:
    return {name: abs(figure - second[name]) for name, figure in first.items()}
