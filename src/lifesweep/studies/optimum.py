"""The best point of the unit cube, from figures that come a round of trials at a time.

scipy's optimisers call a function; a sweep cannot be called. So `locate` raises Unsolved with the
trials that it lacks, and is run again from the start once they are known. It then takes the same
steps, which is also how a killed search resumes.

1. A scan covers the cube.
2. From each of its best local optima, L-BFGS-B, or least squares for targets, follows slopes from
   central differences. A point and its differences are one round, and the starts share rounds.
   Targets that these descents miss are sought from distant points too.
3. The figures' numerical error is turned into one of the point: through their curvature at an
   optimum, and through their slopes at a match.
"""

import itertools
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize
from scipy.stats import qmc

Array = NDArray[Any]
Point = tuple[float, ...]
# The figures and their errors, each by point and figure. NaN where a trial has no value.
Lookup = Callable[[Sequence[Point]], tuple[Array, Array]]

# Lengths are in parts of each key's range.
_DIFFERENCE = 1e-3  # wide enough to step over a solver's noise
_WIDEST_DIFFERENCE = 0.02
_SETTLED = 1e-5  # the least error of an optimum
_RESOLVED = 1e-7  # and of a match
_PROBE = 0.05  # over which curvature is measured
FLAT = 0.1  # an error of the point beyond which it is not placed
_SAME = 0.02  # two descents that end closer than this have found one point
_STARTS, _FURTHER_STARTS = 3, 4
_ITERATIONS = 60
_ROUNDING = 1e-12  # of a figure that states no error
_MET = 1e-6  # of a target, or of the figure's spread over the scan


class Unsolved(Exception):
    def __init__(self, points: Sequence[Point]) -> None:
        self.points = list(points)


class _NoValue(Exception):
    pass


class Answer(NamedTuple):
    point: Point | None  # None if no trial has a value
    error: Array  # of the point
    status: str
    rival: Point | None = None  # another point, as good as this one


def widest_round(keys: int) -> int:
    """The trials in a round of one descent."""
    return 2 * keys + 1


def locate(lookup: Lookup, keys: int, targets: Sequence[float] | None) -> Answer:
    """Where the one figure is least, or else where the figures are nearest to their targets."""
    scan = _scan(keys)
    figures = lookup(scan)[0]
    has_value = np.isfinite(figures).all(axis=1)
    if not has_value.any():
        return Answer(None, np.full(keys, np.nan), "no_value")
    kind = _Minimum if targets is None else _Match
    goal = kind(lookup, figures[has_value], targets or ())
    costs = np.where(has_value, goal.cost(figures), np.inf)
    starts = _starts(np.array(scan), costs)
    ends = goal.descend_from(starts)
    if targets is not None and (ends[0][1] or not goal.is_met(ends[0][0])):
        ends = goal.descend_from(_with_distant(starts, np.array(scan)[has_value]))
    (point, ending), *others = ends
    if ending == "no_value":
        return Answer(point, np.full(keys, np.nan), ending)
    try:
        error, is_beaten = goal.assess(point)
    except _NoValue:
        return Answer(point, np.full(keys, np.nan), "no_value")
    apart = (p for p, _ in others if (abs(np.subtract(p, point)) > _SAME + 2 * error).any())
    rival = next((other for other in apart if goal.ties(point, other)), None)
    findings = {
        "not_converged": is_beaten or (ending == "not_converged" and not goal.is_met(point)),
        "unmet": targets is not None and not goal.is_met(point),
        "flat": (error > FLAT).any(),
        "not_unique": rival is not None,
        "on_bound": not {0.0, 1.0}.isdisjoint(point),
    }
    status = next((name for name, holds in findings.items() if holds), "ok")
    return Answer(point, error, status, rival)


@cache
def _scan(keys: int) -> list[Point]:
    count = 1 << (8 * keys - 1).bit_length()
    points = qmc.Sobol(keys, scramble=False).random(count)
    return [*map(_point, points), (1.0,) * keys]


def _starts(points: Array, costs: Array) -> list[Point]:
    """The best of the points that none of their nearest neighbours beats."""
    order = np.argsort(costs, kind="stable")
    distances = np.linalg.norm(points[:, None] - points, axis=-1)
    # Ties count, so on a line the ends have one neighbour, and other points two.
    reach = np.sort(distances)[:, 2 * points.shape[1] - 1 :][:, :1]
    ranks = np.argsort(order)
    is_best = ~((distances <= reach) & (ranks < ranks[:, None])).any(axis=1) & np.isfinite(costs)
    return [_point(points[n]) for n in order[is_best[order]][:_STARTS]]


def _with_distant(starts: list[Point], points: Array) -> list[Point]:
    """Before a target counts as unmet, it is sought from the other ends of the cube."""
    starts = list(starts)
    for _ in range(_FURTHER_STARTS):
        distances = np.linalg.norm(points[:, None] - starts, axis=-1).min(axis=1)
        starts.append(_point(points[distances.argmax()]))
    return list(dict.fromkeys(starts))


def _point(x: Any) -> Point:
    """Rounded, so that the last bits of another machine's arithmetic make no new trial."""
    return tuple((np.clip(x, 0, 1).round(9) + 0.0).tolist())


class _Goal:
    def __init__(self, lookup: Lookup, scanned: Array, targets: Sequence[float]) -> None:
        self._lookup, self._targets = lookup, np.array(targets)
        self._spread = np.ptp(scanned, axis=0)
        self._floor = _ROUNDING * abs(scanned).max(axis=0)
        self._visited: list[Point] = []

    def cost(self, figures: Array) -> Array:
        raise NotImplementedError

    def assess(self, point: Point) -> tuple[Array, bool]:
        """The point's error, and whether one nearby is clearly better."""
        raise NotImplementedError

    def ties(self, best: Point, other: Point) -> bool:
        raise NotImplementedError

    def is_met(self, point: Point) -> bool:
        return False

    def _minimise(self, start: Point) -> bool:
        """Whether it ended before its limit."""
        raise NotImplementedError

    def cost_at(self, point: Point) -> float:
        return float(self.cost(self._at([point]))[0])

    def descend_from(self, starts: Sequence[Point]) -> list[tuple[Point, str]]:
        """The end of each descent, best first. They ask for their trials together."""
        ends, waiting = [], []
        for start in starts:
            try:
                ends.append(self._descend(start))
            except Unsolved as unsolved:
                waiting += unsolved.points
        if waiting:
            raise Unsolved(waiting)
        return sorted(ends, key=lambda end: self.cost_at(end[0]))

    def _descend(self, start: Point) -> tuple[Point, str]:
        """The best point on the way, and why the descent stopped short, if it did."""
        self._visited = [start]
        try:
            ending = "" if self._minimise(start) else "not_converged"
        except _NoValue:
            ending = "no_value"
        best = min(self._visited, key=self.cost_at)
        # Least squares stays strictly inside its bounds.
        edge = _point([round(x) if abs(x - round(x)) < _DIFFERENCE else x for x in best])
        is_as_good = self.cost(self._lookup([edge])[0])[0] <= self.cost_at(best)
        return edge if is_as_good else best, ending

    def _at(self, points: Sequence[Point]) -> Array:
        figures = self._lookup(points)[0]
        if not np.isfinite(figures).all():
            raise _NoValue
        return figures

    def _error(self, point: Point) -> Array:
        return np.maximum(self._lookup([point])[1][0], self._floor)

    def _with_slopes(self, x: Any, width: float = _DIFFERENCE) -> tuple[Array, Array]:
        """The figures, and their slopes by figure and key. At a bound, from one side."""
        point = _point(x)
        sides = [1 if u < width else -1 if u > 1 - width else 0 for u in point]
        steps = [(side, 2 * side) if side else (1, -1) for side in sides]
        near = [
            _point(point + width * step * unit)
            for unit, pair in zip(np.eye(len(point)), steps, strict=True)
            for step in pair
        ]
        here, *around = self._at([point, *near])
        self._visited.append(point)
        slopes = [
            side * (4 * one - other - 3 * here) if side else one - other
            for side, one, other in zip(sides, around[::2], around[1::2], strict=True)
        ]
        return here, np.transpose(slopes) / (2 * width)


class _Minimum(_Goal):
    def cost(self, figures: Array) -> Array:
        return figures[:, 0]

    def ties(self, best: Point, other: Point) -> bool:
        slack = max(self._error(best)[0], _MET * self._spread[0])
        return bool(self.cost_at(other) - self.cost_at(best) <= slack)

    def _minimise(self, start: Point) -> bool:
        # A central difference does best at about the cube root of the figure's relative error.
        roughness = self._error(start)[0] / (self._spread[0] or np.inf)
        width = float(np.clip(np.cbrt(roughness) / 3, _DIFFERENCE, _WIDEST_DIFFERENCE).round(3))
        has_ended = self._follow_slopes(start, width, _PROBE)
        best = min(self._visited, key=self.cost_at)
        # Wide differences are biased in a curved valley. Where the figure is exact, that shows.
        if has_ended and self._error(best)[0] < _MET * self._spread[0]:
            return self._follow_slopes(best, _SETTLED, _DIFFERENCE)
        return has_ended

    def _follow_slopes(self, start: Point, width: float, first_step: float) -> bool:
        level, slopes = self._with_slopes(start, width)
        if abs(slopes).max() * width <= _ROUNDING * abs(level[0]):
            return True
        scale = float(abs(slopes).max()) / first_step  # L-BFGS-B's first step is the slope itself
        last = np.array(start)

        def scaled(x: Array) -> tuple[float, Array]:
            figures, slopes = self._with_slopes(x, width)
            return (figures - level)[0] / scale, slopes[0] / scale

        def stop_if_settled(x: Array) -> None:
            if abs(x - last).max() < min(width / 100, _SETTLED):
                raise StopIteration
            last[:] = x

        result = optimize.minimize(
            scaled,
            start,
            jac=True,
            method="L-BFGS-B",
            bounds=[(0, 1)] * len(start),
            callback=stop_if_settled,
            options={"maxiter": _ITERATIONS, "maxls": 8, "ftol": 1e-13, "gtol": 1e-9},
        )
        return bool(result.nit < _ITERATIONS)

    def assess(self, point: Point) -> tuple[Array, bool]:
        """A long probe overstates curvature along a bent valley, and a short one meets noise."""
        (long, beaten), (short, too) = (self._probe(point, step) for step in (_PROBE, _PROBE / 5))
        return np.maximum(long, short), beaten or too

    def _probe(self, point: Point, step: float) -> tuple[Array, bool]:
        """How far each key can move, with the others following, at a loss within the error."""
        keys, here = len(point), np.array(point)
        free = [key for key in range(keys) if point[key] not in (0, 1)]
        bound = [key for key in range(keys) if key not in free]
        centre, steps = here.copy(), step * np.eye(keys)
        centre[free] = np.clip(here[free], step, 1 - step)
        pairs = list(itertools.combinations_with_replacement(free, 2))
        moves = [steps[i] + steps[j] * (i != j) for i, j in pairs]
        inward = [here + steps[key] * (1 - 2 * here[key]) for key in bound]
        probes = [here, centre, *inward, *(centre + s * move for move in moves for s in (1, -1))]
        least, middle, *costs = self._at(list(map(_point, probes)))[:, 0]
        noise, error = self._error(point)[0], np.zeros(keys)

        for key, cost in zip(bound, costs, strict=False):
            share = noise / (cost - least) if cost > least else np.inf
            error[key] = step * max(share, np.sqrt(share))  # whether linear or quadratic
        ahead, behind = costs[len(bound) :: 2], costs[len(bound) + 1 :: 2]
        bend = {p: a + b - 2 * middle for p, a, b in zip(pairs, ahead, behind, strict=True)}
        hessian = np.zeros((keys, keys))
        for i, j in pairs:
            across = bend[i, i] if i == j else (bend[i, j] - bend[i, i] - bend[j, j]) / 2
            hessian[i, j] = hessian[j, i] = across / step**2
        if free:
            curvatures, directions = np.linalg.eigh(hessian[np.ix_(free, free)])
            # Where there is no curvature, the error comes out as the whole range.
            room = 2 * noise / np.maximum(curvatures, 2 * noise or np.finfo(float).tiny)
            error[free] = np.sqrt(directions**2 @ np.where(curvatures > 0, room, 1))
        return np.clip(error, _SETTLED, 1), bool(
            min([middle, *costs]) < least - max(noise, _MET * self._spread[0])
        )


class _Match(_Goal):
    """Least squares of the gaps, each relative to its target, or to its spread if that is 0."""

    @property
    def _scale(self) -> Array:
        return np.where(self._targets, abs(self._targets), np.where(self._spread, self._spread, 1))

    def cost(self, figures: Array) -> Array:
        return (((figures - self._targets) / self._scale) ** 2).sum(axis=1)

    def is_met(self, point: Point) -> bool:
        return bool((abs(self._at([point])[0] - self._targets) <= self._slack(point)).all())

    def ties(self, best: Point, other: Point) -> bool:
        return self.is_met(other)

    def _slack(self, point: Point) -> Array:
        least = np.maximum(_MET * np.minimum(self._scale, self._spread), _RESOLVED * self._spread)
        return np.maximum(self._error(point), least)

    def _minimise(self, start: Point) -> bool:
        if not self._with_slopes(start)[1].any():
            return True

        def gaps(x: Array) -> Array:
            return (self._with_slopes(x)[0] - self._targets) / self._scale

        def slopes(x: Array) -> Array:
            return self._with_slopes(x)[1] / self._scale[:, None]

        # It measures its first step by the start's distance from 0, so the cube is moved to 1.
        with np.errstate(all="ignore"):
            result = optimize.least_squares(
                lambda x: gaps(x - 1),
                np.add(start, 1),
                lambda x: slopes(x - 1),
                bounds=(1, 2),
                ftol=1e-8,
                xtol=_RESOLVED / 10,
                gtol=1e-15,
                max_nfev=_ITERATIONS,
            )
        return bool(result.status)

    def assess(self, point: Point) -> tuple[Array, bool]:
        """What the figures' errors would move each key by, at worst."""
        slopes = self._with_slopes(point)[1] / self._scale[:, None]
        inverse = np.linalg.pinv(slopes, rcond=1e-7)
        error = abs(inverse) @ (self._error(point) / self._scale)
        is_loose = np.diag(inverse @ slopes) < 1 - 1e-6  # it can move with no figure changing
        return np.where(is_loose, 1, np.clip(error, _RESOLVED, 1)), False
