"""The resolution at which a scenario's lives are simulated.

It is judged on trial lives that are always the same, so it depends neither on the seed, nor on
the number of lives, nor on which output asks.
"""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lifesweep.errors import NumericalError
from lifesweep.models.household.lives import Block
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.statistics import weighted_mean

if TYPE_CHECKING:
    from lifesweep.models.household.bellman import BellmanModel


class Accuracy(NamedTuple):
    consumption: float  # relative
    share: float


ACCURACY = {
    "draft": Accuracy(0.015, 0.1),
    "standard": Accuracy(0.003, 0.02),
    "fine": Accuracy(0.0015, 0.01),
}

_TRIAL = Block(seed=0, start=0, size=5000)
_MOST_OUTSIDE = 1e-4  # of any age's survivors: less than one trial life of ordinary weight
_MOST_RAISES = 6
_MOST_REFINEMENTS = 2
_MOST_BYTES = 2e8  # of a solve that is refined more than once
_FEWEST_SURVIVORS = 0.01  # older ages state their errors, but are not worth a finer solve
# With 2/3 of the points, an error of second order is 9/4 as large: the gap is 5/4 of the error.
# That is the likely error. The one that is stored is a bound, and wider.
_GAP_PER_ERROR = 1.25


class Fit(NamedTuple):
    model: "BellmanModel[Any]"
    outside: float  # the share of the trial lives' years that lie beyond the grid


class _Trial(NamedTuple):
    """By age."""

    survival: Array
    outside: Array  # the share of survivors
    means: Array  # of consumption, and then of each kind of wealth


def fit(model: "BellmanModel[Any]") -> Fit:
    """The same scenario on a grid that holds its lives, and is fine enough for its level."""
    return model._once(("fit", model), lambda: _fit(model))


def _fit(model: "BellmanModel[Any]") -> Fit:
    accuracy = ACCURACY[model.parameters.numerics.level]
    model, trial = _tall_enough(model)
    for done in range(_MOST_REFINEMENTS):
        if _accurate(trial, _try(model.coarser()), accuracy):
            break
        if done and model.finer().solve_cost(("profiles",)).memory_bytes > _MOST_BYTES:
            break
        model, trial = _tall_enough(model.finer())
    return Fit(model, float(np.average(trial.outside, weights=trial.survival)))


def _tall_enough(model: "BellmanModel[Any]") -> tuple["BellmanModel[Any]", _Trial]:
    for _ in range(_MOST_RAISES):
        trial = _try(model)
        if trial.outside.max() <= _MOST_OUTSIDE:
            return model, trial
        model = model.taller(16 if trial.outside.max() > 0.02 else 4)
    raise NumericalError(
        f"simulated wealth grows without bound by age {model.ages[trial.outside.argmax()]}: "
        "lower preferences.discount or the market's returns"
    )


def _try(model: "BellmanModel[Any]") -> _Trial:
    names = ["consumption", *(name for name in model.quantities if name.endswith("wealth"))]
    rows = []
    for cohort in model.simulate(_TRIAL):
        weights = cohort.weights()
        means = [weighted_mean(cohort.quantities[name], weights)[0] for name in names]
        outside = weights[cohort.outside].sum() / (weights.sum() or 1.0)
        rows.append([weights.mean(), outside, *means])
    table = np.array(rows)
    return _Trial(table[:, 0], table[:, 1], table[:, 2:])


def _accurate(trial: _Trial, rough: _Trial, accuracy: Accuracy) -> bool:
    """Each kind of wealth is judged as a share of all that the household has."""
    common = trial.survival >= _FEWEST_SURVIVORS
    means = trial.means[common]
    errors = np.abs(means - rough.means[common]) / _GAP_PER_ERROR
    return bool(
        (errors[:, 0] <= accuracy.consumption * means[:, 0]).all()
        and (errors[:, 1:] <= accuracy.share * means.sum(axis=1, keepdims=True)).all()
    )
