"""The two risky shares as they are reported: to rounding, and equal where that costs nothing.

Wherever no constraint can bind next year, only the sum of the two risky positions matters. The
spline's ripples would then pick the split, and a policy would be jagged.
"""

import numpy as np

from lifesweep.models.household.annuitant import sound
from lifesweep.models.household.portfolio import Portfolio, choose_shares
from lifesweep.numerics.quadrature import Array

_ROUNDING = 1e-14  # the share of a small account is worth little, so its search must go this far
_INDIFFERENCE = 3e-6  # for two accounts that hold all the value between them
_FAINT = 0.01  # of that, to see how much the tie-break decides
_WEIGHTS = 4  # to each doubling: points with the same weight are solved together
_NUDGE = 0.05  # in the logarithm of an account


def reported_shares(
    problem: Portfolio | None, age: int, savings: Array, holding: Array
) -> tuple[Array, Array]:
    """The shares, and how far each can move at next to no cost.

    Both run by mortality state, point, and liquid or fund.
    """
    shares = np.full((*savings.shape, 2), np.nan if problem is None else 0.5)
    if problem is None:
        return shares, shares
    problem, free = problem._replace(tolerance=_ROUNDING), shares.copy()
    weights = _tie_weights(problem, savings, holding)
    for weight in np.unique(weights):
        at = np.flatnonzero(weights == weight)
        accounts, found = (savings.take(at, 1), holding.take(at, 1)), shares.take(at, 1)
        for result, strength in ((shares, _INDIFFERENCE), (free, _FAINT * _INDIFFERENCE)):
            tied = problem._replace(indifference=float(strength * weight))
            sound(choose_shares(tied, *accounts, found), age)
            result[:, at] = found
    return shares, np.abs(shares - free)


def _tie_weights(problem: Portfolio, savings: Array, holding: Array) -> Array:
    """By point, the factor that turns the penalty from the accounts' sizes to their values.

    A large holding that cannot be spent for years is worth little at the margin, and a penalty
    in proportion to its size would overrule its share.
    """
    if not holding.all():
        return np.ones(savings.shape[1])
    middle = slice(len(savings) // 2, len(savings) // 2 + 1)
    one = problem._replace(table=problem.table[middle], returns=problem.returns[middle])
    savings, holding, more = savings[middle], holding[middle], np.exp(_NUDGE)
    shares = np.full((*savings.shape, 2), 0.5)
    value, *nudged = (
        choose_shares(one._replace(indifference=0.0), saved, held, shares)
        for saved, held in (
            (savings, holding),
            (savings * more, holding),
            (savings, holding * more),
        )
    )
    liquid, fund = (np.fmax((other - value) / _NUDGE, _ROUNDING) for other in nudged)
    weights = liquid * fund / (liquid + fund) * (savings + holding) ** 2 / (savings * holding)
    return 2 ** (np.round(np.log2(weights[0]) * _WEIGHTS) / _WEIGHTS)
