"""Quantiles of the present value of a life annuity's payouts, over mortality's future paths.

Seen from one age and state, the path y of link(q) is normal, with a covariance C, and

    PV(y) = sum over ages s >= K of discount^(s - K) x the chance of surviving to s along y.

Among the paths b standard deviations from the mean, the dearest has y = b C g / sqrt(g'C g), with g
the gradient of PV there. If the surface PV = constant through it were flat, PV would be higher with
probability Phi(-b). With K its curvature, the probability is (Hohenbichler and Rackwitz, 1988)

    Phi(-b) / sqrt(det(I - K phi(b) / Phi(-b)))

and b is set so that this equals 1 - confidence. Nothing is random, so prices are smooth.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, log_ndtr, ndtri, ndtri_exp

from lifesweep.errors import NumericalError
from lifesweep.mortality.process import Array, MortalityProcess

# Survival sums over ages, so it responds only to the smoothest components of a path.
_CURVED_DIRECTIONS = 24
_MOST_ITERATIONS = 300


class Quantile(NamedTuple):
    price: Array
    error: Array


class _Expansion(NamedTuple):
    """PV, and its derivatives in y relative to PV. The first axis is the state."""

    value: Array
    gradient: Array
    hazard_slope: Array
    own_curvature: Array
    tail: Array  # the share of PV that is paid after each age


def quantile_price(
    process: MortalityProcess,
    age: int,
    factors: ArrayLike,
    discount: float,
    first_payment: int,
    confidence: ArrayLike,
) -> Quantile:
    """The quantile at any states, whose last axis is the factor; `confidence` broadcasts."""
    years = slice(age - process.first_age, -1)
    mean = process.trend[years] + np.asarray(factors) @ process.exposure[years].T
    shape = np.broadcast_shapes(mean.shape[:-1], np.shape(confidence))
    if age == process.last_age:
        return Quantile(np.ones(shape), np.zeros(shape))
    mean = np.broadcast_to(mean, (*shape, mean.shape[-1])).reshape(-1, mean.shape[-1])
    target = np.broadcast_to(ndtri(confidence), shape).ravel()
    since = np.arange(age, process.last_age + 1) - max(age, first_payment)
    payouts = np.where(since >= 0, float(discount) ** since, 0)
    price, error = _quantile(process, mean, process.covariance(age), payouts, target)
    return Quantile(price.reshape(shape), error.reshape(shape))


def _quantile(
    process: MortalityProcess, mean: Array, covariance: Array, payouts: Array, target: Array
) -> tuple[Array, Array]:
    at = _expand(process, mean, payouts)
    if not covariance.any():
        return at.value, np.zeros(len(mean))
    variances, directions = np.linalg.eigh(covariance)
    root = (directions * np.sqrt(np.maximum(variances, 0)))[:, -_CURVED_DIRECTIONS:]
    rest = covariance - root @ root.T

    distance, path = target, np.zeros_like(mean)
    for _ in range(2):
        path, at = _dearest_path(process, mean, covariance, payouts, distance, path)
        spread = _spread(at.gradient, covariance)
        curvatures, remainder = _curvatures(at, spread, root, rest)
        mills = np.exp(-(distance**2) / 2 - log_ndtr(-distance)) / np.sqrt(2 * np.pi)
        bends = mills[:, None] * curvatures
        if not (bends < 0.9).all():
            raise _too_uncertain()
        log_excess = (mills * remainder - np.log1p(-bends).sum(axis=1)) / 2
        if not (log_ndtr(-target) < log_excess).all():
            raise _too_uncertain()
        previous, distance = distance, -ndtri_exp(log_ndtr(-target) - log_excess)
    price = _dearest_path(process, mean, covariance, payouts, distance, path)[1].value
    # The terms left out are of second order in the curvature.
    neglected = np.abs(distance - previous) + np.abs(curvatures).sum(axis=1) ** 2
    return price, price * spread * neglected


def _expand(process: MortalityProcess, path: Array, payouts: Array) -> _Expansion:
    hazard = slope = bend = process.hazard(path)
    if process.link == "logit":
        q = expit(path)
        slope, bend = process.power * q, process.power * q * (1 - q)
    paid = payouts[1:] * np.exp(-np.cumsum(hazard, axis=1))
    later = np.cumsum(paid[:, ::-1], axis=1)[:, ::-1]
    value = payouts[0] + later[:, 0]
    tail = later / np.maximum(value, np.finfo(float).tiny)[:, None]
    return _Expansion(value, -slope * tail, slope, -bend * tail, tail)


def _spread(gradient: Array, covariance: Array) -> Array:
    """The standard deviation of log PV, to first order; never quite zero."""
    return np.sqrt(np.maximum(np.sum(gradient @ covariance * gradient, axis=1), 1e-200))


def _dearest_path(
    process: MortalityProcess,
    mean: Array,
    covariance: Array,
    payouts: Array,
    distance: Array,
    path: Array,
) -> tuple[Array, _Expansion]:
    """Iterate y = b C g / sqrt(g'C g) from `path`, with shorter steps if it oscillates."""
    for iteration in range(_MOST_ITERATIONS):
        at = _expand(process, mean + path, payouts)
        scale = distance / _spread(at.gradient, covariance)
        step = scale[:, None] * (at.gradient @ covariance) - path
        # PV is at a maximum, so its error is of the order of the square of the step.
        if np.abs(step).max() < 1e-4 and np.abs(np.sum(step * at.gradient, axis=1)).max() < 1e-7:
            return path, at
        path = path + step / (1 + iteration // 4 / 4)
    raise _too_uncertain()


def _curvatures(at: _Expansion, spread: Array, root: Array, rest: Array) -> tuple[Array, Array]:
    """The surface's principal curvatures among the columns of `root`, and the sum of all others.

    The Hessian of PV is own_curvature on the diagonal, plus slope_u slope_v tail_max(u, v).
    """
    paid = -np.diff(at.tail, axis=1, append=0)
    exposure = np.cumsum(at.hazard_slope[:, :, None] * root, axis=1)
    hessian = (exposure * paid[:, :, None]).transpose(0, 2, 1) @ exposure
    hessian += (root.T * at.own_curvature[:, None, :]) @ root
    normal = at.gradient @ root / spread[:, None]
    along = np.eye(root.shape[1]) - normal[:, :, None] * normal[:, None, :]
    curvatures = np.linalg.eigvalsh(along @ hessian @ along)

    earlier = at.hazard_slope @ (np.triu(rest) + np.triu(rest, 1))
    remainder = at.own_curvature @ np.diag(rest) - np.sum(at.gradient * earlier, axis=1)
    return curvatures / spread[:, None], remainder / spread


def _too_uncertain() -> NumericalError:
    return NumericalError(
        "the quantile price cannot be computed reliably with mortality this uncertain: lower "
        "mortality.shock_scale or annuity.confidence"
    )
