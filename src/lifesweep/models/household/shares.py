"""The two risky shares as they are reported: to rounding, and equal where that costs nothing.

Wherever no constraint can bind next year, only the sum of the two risky positions matters. The
spline's ripples would then pick the split, and a policy would be jagged.
"""

import numpy as np

from lifesweep.models.household.annuitant import sound
from lifesweep.models.household.portfolio import EXCESS, FUND_EXCESS, Portfolio, choose_shares
from lifesweep.numerics.quadrature import Array

_ROUNDING = 1e-14  # the share of a small account is worth little, so its search must go this far
_INDIFFERENCE = 3e-6  # for two accounts that hold all the value between them
_STRENGTHS = (150, 1, 0.01)  # multiples of that, to see how much the tie-break decides
_SLIGHT = 0.5  # a split hardly matters if the strongest tie-break closes this much of it
_WEIGHTS = 8  # to each doubling: points with the same weight are solved together
_NUDGE = 0.05  # in the logarithm of an account


def reported_shares(
    problem: Portfolio | None, age: int, savings: Array, holding: Array
) -> tuple[Array, Array]:
    """The shares, and how far each can move at next to no cost.

    The accounts run by mortality state, rising cash and holding; the results also by account.
    """
    shape = *savings.shape, 2
    if problem is None:
        return np.full(shape, np.nan), np.full(shape, np.nan)
    problem = problem._replace(tolerance=_ROUNDING)
    savings, holding = savings.reshape(shape[0], -1), holding.reshape(shape[0], -1)
    shares = np.full((len(_STRENGTHS), *savings.shape, 2), 0.5)
    if not (problem.returns[..., EXCESS].any() and problem.returns[..., FUND_EXCESS].any()):
        sound(choose_shares(problem, savings, holding, shares[0]), age)  # there is no split
        return shares[0].reshape(shape), np.zeros(shape)
    weights = _tie_weights(problem, savings, holding)
    for weight in np.unique(weights):
        at = np.flatnonzero(weights == weight)
        accounts, found = (savings.take(at, 1), holding.take(at, 1)), shares[0].take(at, 1)
        for result, strength in zip(shares, _STRENGTHS, strict=True):
            tied = problem._replace(indifference=float(strength * _INDIFFERENCE * weight))
            sound(choose_shares(tied, *accounts, found), age)
            result[:, at] = found
    firm, usual, free = shares.reshape(-1, *shape)
    reported = _without_ripples(usual, firm, savings.reshape(shape[:-1]))
    return reported, np.maximum(np.abs(reported - free), np.abs(usual - free))


def _without_ripples(usual: Array, firm: Array, savings: Array) -> Array:
    """Where the split hardly matters, let the shares only draw together as cash rises.

    It matters through the chance that a constraint binds, which more cash makes smaller. Where
    that chance ends the value's curvature jumps, and a spline overshoots to the opposite split.
    `firm` are the shares under a stronger tie-break, which shows how little the split matters.
    """
    gap, closed = (part[..., 1] - part[..., 0] for part in (usual, usual - firm))
    # While one share has yet to leave its limit, the other's fall must widen the gap.
    limited = np.logical_and.accumulate(usual >= 1, axis=1).any(axis=-1)
    slight = (np.abs(closed) > _SLIGHT * np.abs(gap)) & ~limited
    slight[:, 1:] &= savings[:, 1:] < 2 * savings[:, :-1]  # else the state before is no guide
    kept = gap.copy()
    for n in range(1, gap.shape[1]):
        before = kept[:, n - 1]
        within = np.clip(gap[:, n], np.minimum(before, 0), np.maximum(before, 0))
        kept[:, n] = np.where(slight[:, n], within, gap[:, n])
    along = (gap - kept) / np.where(slight, closed, 1)
    return np.clip(usual + along[..., None] * (firm - usual), 0, 1)


def _tie_weights(problem: Portfolio, savings: Array, holding: Array) -> Array:
    """By point, the factor that turns the penalty from the accounts' sizes to their values.

    A large holding that cannot be spent for years is worth little at the margin, and a penalty
    in proportion to its size would overrule its share.
    """
    if not holding.all():
        return np.ones(savings.shape[1])
    middle = slice(len(savings) // 2, len(savings) // 2 + 1)
    one = problem._replace(table=problem.table[middle], returns=problem.returns[middle])
    if problem.heirs is not None:
        one = one._replace(heirs=problem.heirs._replace(share=problem.heirs.share[middle]))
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
