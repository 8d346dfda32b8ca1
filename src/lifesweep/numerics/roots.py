"""Roots of many functions of one variable, when one costly call evaluates them all.

Every trial serves every function, or cell. Between two trials of opposite sign, a cell's root is
read from the parabola through them and a neighbouring trial. If the function is convex or concave
there, with kinks or without, the root lies between that of the chord and that of the neighbouring
secant. The search stops on this worst case; on a smooth function it is far more accurate.

A value within `noise` of zero has no sign, and is a root only if values with a sign lie close by.
Of several roots, the one nearest the start among those that the trials reveal is taken.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

OK, NO_ROOT, INDETERMINATE, FAILED = "ok", "no_root", "indeterminate", "failed"

_TURNS_BEFORE_BISECTING = 6
_MOST_TURNS = 120


class Search(NamedTuple):
    low: float
    high: float
    start: float
    step: float  # the first step; also the width from which a stretch of zeros is no single root
    absolute: float  # the tolerance is the larger of this and `relative` times the root
    relative: float
    noise: float
    spacing: float  # `no_root` needs trials this close together over the whole range

    def tolerance(self, point: float) -> float:
        return max(self.absolute, self.relative * abs(point))


class Roots(NamedTuple):
    """By cell, NaN unless the status is `ok`; then the trials, in increasing order."""

    root: Array
    uncertainty: Array
    slope: Array
    status: NDArray[np.str_]
    trials: Array
    values: Array  # by trial and cell


class _Cell(NamedTuple):
    """A verdict or, with no status, the point to try next."""

    status: str | None
    point: float = np.nan
    uncertainty: float = np.nan
    slope: float = np.nan
    bracket: tuple[float, float] | None = None


def find_roots(
    function: Callable[[float], Array], search: Search, guide: Roots | None = None
) -> Roots:
    """The root of each element of `function`, which gives NaN where it cannot be evaluated.

    `guide` is the same search on an approximation of the function, whose shape saves trials.
    A kink that the guide's trials miss can then add to a root's error, up to the guide's own.
    """
    tried = {point: function(point) for point in _first_trials(search, guide)}
    count = len(next(iter(tried.values())))
    cells, turns = [_Cell(None)] * count, [0] * count
    waiting = list(range(count))
    while True:
        trials = np.array(sorted(tried))
        values = np.array([tried[point] for point in trials])
        values[~np.isfinite(values)] = np.nan
        for cell in waiting:
            shape = None if guide is None else (guide.trials, guide.values[:, cell])
            cells[cell] = _assess(trials, values[:, cell], search, shape)
            stuck = turns[cell] >= _MOST_TURNS or cells[cell].point in tried
            if cells[cell].status is None and stuck:
                cells[cell] = _Cell(FAILED)
        waiting = [cell for cell in waiting if cells[cell].status is None]
        if not waiting:
            found = np.array([(cell.point, cell.uncertainty, cell.slope) for cell in cells]).T
            status = np.array([cell.status for cell in cells], dtype="U13")
            return Roots(found[0], found[1], found[2], status, trials, values)

        chosen = _most_useful(cells, waiting, search.start)
        turns[chosen] += 1
        point, bracket = cells[chosen].point, cells[chosen].bracket
        if bracket and turns[chosen] > _TURNS_BEFORE_BISECTING and turns[chosen] % 2:
            point = sum(bracket) / 2
        tried[point] = function(float(point))


def _first_trials(search: Search, guide: Roots | None) -> list[float]:
    if guide is not None and (guide.status == OK).any():
        below = guide.trials[guide.trials < np.nanmin(guide.root)]
        above = guide.trials[guide.trials > np.nanmax(guide.root)]
        if len(below) and len(above):
            return [float(below[-1]), float(above[0])]
    step = search.step if search.start + search.step <= search.high else -search.step
    return [search.start, search.start + step]


def _most_useful(cells: list[_Cell], waiting: list[int], start: float) -> int:
    """The longest step outwards brackets the most roots; after that, the median serves most."""
    if outside := [cell for cell in waiting if cells[cell].bracket is None]:
        return max(outside, key=lambda cell: abs(cells[cell].point - start))
    return sorted(waiting, key=lambda cell: cells[cell].point)[len(waiting) // 2]


def _assess(
    trials: Array, values: Array, search: Search, guide: tuple[Array, Array] | None
) -> _Cell:
    valid = ~np.isnan(values)
    x, y, broken = trials[valid], values[valid], trials[~valid]
    if len(x) < 2:
        fallbacks = np.linspace(search.low, search.high, 5)[[2, 1, 3]]
        untried = [point for point in fallbacks if point not in trials]
        return _Cell(None, untried[0]) if untried else _Cell(FAILED)
    if (np.abs(y) <= search.noise).any():
        return _around_zeros(x, y, search)
    crossings = np.flatnonzero((y[:-1] > 0) != (y[1:] > 0))
    if not len(crossings):
        return _explore(x, y, broken, search)
    distance = np.maximum(x[crossings] - search.start, search.start - x[crossings + 1])
    left = int(crossings[np.argmin(distance)])
    if ((x[left] < broken) & (broken < x[left + 1])).any():
        return _Cell(FAILED)
    return _refine(x, y, left, search, guide)


def _explore(x: Array, y: Array, broken: Array, search: Search) -> _Cell:
    """All values have one sign: step outwards, first on the side that is nearer to zero."""
    sides = [(0, 1, search.low, broken[broken < x[0]][-1:])]
    sides += [(-1, -2, search.high, broken[broken > x[-1]][:1])]
    for edge, inner, end, wall in sorted(sides, key=lambda side: abs(y[side[0]])):
        room = (wall[0] if len(wall) else end) - x[edge]
        if abs(room) <= (search.step if len(wall) else 0):
            continue
        stride, progress = np.inf, abs(y[inner]) - abs(y[edge])
        if progress > search.noise:
            # Overshoot the secant's root, to get a bracket.
            secant = abs(y[edge] * (x[edge] - x[inner])) / progress
            stride = max(1.3 * secant, (x[-1] - x[0]) / 2)
        if stride < abs(room):
            return _Cell(None, x[edge] + np.copysign(stride, room))
        return _Cell(None, x[edge] + room / 2 if len(wall) else end)
    if len(broken):
        return _Cell(FAILED)
    if np.ptp(y) <= 2 * search.noise:
        return _Cell(INDETERMINATE)
    widest = np.argmax(np.diff(x))
    if x[widest + 1] - x[widest] > search.spacing:
        return _Cell(None, (x[widest] + x[widest + 1]) / 2)
    return _Cell(NO_ROOT)


def _around_zeros(x: Array, y: Array, search: Search) -> _Cell:
    """Some values are zero to within the noise: find out how far that stretches."""
    zeros = np.flatnonzero(np.abs(y) <= search.noise)
    first, last = zeros[0], zeros[-1]
    width = x[last] - x[first]
    if width >= 0.99 * search.step:
        return _Cell(INDETERMINATE)
    if first == 0 and x[0] > search.low:
        return _Cell(None, max(x[0] - search.step, search.low))
    if last == len(x) - 1 and x[-1] < search.high:
        return _Cell(None, min(x[-1] + search.step, search.high))
    left, right = max(first - 1, 0), min(last + 1, len(x) - 1)
    steepness = (abs(y[left]) + abs(y[right])) / (x[right] - x[left])
    if steepness * search.step <= search.noise and x[right] - x[left] < 4 * search.step:
        return _Cell(INDETERMINATE)
    blur = min(3 * search.noise / steepness, search.step)
    margin = max(search.tolerance(x[first]) / 2, blur, width)
    if x[first] - x[left] > 1.5 * margin:
        return _Cell(None, x[first] - margin)
    if x[right] - x[last] > 1.5 * margin:
        return _Cell(None, x[last] + margin)
    slope = (y[right] - y[left]) / (x[right] - x[left])
    best = zeros[np.argmin(np.abs(y[zeros]))]
    root = np.clip(x[best] - y[best] / slope, x[left], x[right]) if slope else x[best]
    return _Cell(OK, root, max(root - x[left], x[right] - root), slope)


def _refine(
    x: Array, y: Array, left: int, search: Search, guide: tuple[Array, Array] | None
) -> _Cell:
    """The sign changes between the trials `left` and `left + 1`."""
    a, b = x[left], x[left + 1]
    # Leave out trials just beyond an end: so short a secant would carry its noise to the root.
    below = (b - a) * y[left] / (y[left] - y[left + 1])
    apart = (x <= a - below / 5) | (x == a) | (x == b) | (x >= b + (b - a - below) / 5)
    x, y, left = x[apart], y[apart], int(apart[:left].sum())
    root, bound, slope = _interpolate(x, y, left)
    tolerance, blur = search.tolerance(root), search.noise / abs(slope)
    reach = min(search.step, 1000 * max(tolerance, blur))
    if guide is not None and (guided := _follow_guide(x[left : left + 2], y[left:], *guide)):
        far = min(guided[0] - a, b - guided[0]) > reach
        anchored = a in guide[0] and b in guide[0] and b - a < 4 * search.step
        if far or (anchored and guided[1] < bound):
            root, bound, slope = guided
    # Distant points can lie on a line by accident, so two trials must be near the root.
    nearest, second = np.sort(np.abs(x - root))[:2]
    if (bound <= tolerance and nearest <= reach and second <= 2 * search.step) or b - a <= 8 * blur:
        return _Cell(OK, root, max(bound, tolerance / 10) + blur, slope)
    # Aim slightly towards the far end: that tightens the bracket, and avoids a value with no sign.
    nudge = min(max(tolerance / 2, 2 * blur), (b - a) / 4)
    return _Cell(None, root + np.copysign(nudge, (a + b) / 2 - root), bracket=(a, b))


def _interpolate(x: Array, y: Array, left: int) -> tuple[float, float, float]:
    """The root in a bracket, a bound on its error, and the slope."""
    a, b = x[left], x[left + 1]
    slope = (y[left + 1] - y[left]) / (b - a)
    chord = a - y[left] / slope
    sides = []
    for end, outer in ((left, left - 1), (left + 1, left + 2)):
        if 0 <= outer < len(x):
            secant = (y[outer] - y[end]) / (x[outer] - x[end])
            limit = x[end] - y[end] / secant if secant * slope > 0 else a + b - x[end]
            limit = min(max(limit, a), b)
            bend = (secant - slope) / (x[outer] - (a + b - x[end]))
            sides.append((abs((chord - x[end]) * (chord - x[outer])), limit, bend))
    if not sides:
        return chord, max(chord - a, b - chord), slope
    _, limit, bend = min(sides)
    root = chord
    for _ in range(3):
        root = chord - bend * (root - a) * (root - b) / slope
        root = min(max(root, min(chord, limit)), max(chord, limit))
    inflects = sides[0][2] * sides[-1][2] < 0
    limits = [side[1] for side in sides] if inflects else [limit]
    # One side can look straight by accident; the other counts for less, the nearer an end is.
    doubt = abs(max(sides)[1] - chord) * min(root - a, b - root) / (b - a)
    return root, max(doubt, *(abs(root - point) for point in (chord, *limits))), slope


def _follow_guide(
    ends: Array, y: Array, trials: Array, values: Array
) -> tuple[float, float, float] | None:
    """As `_interpolate`, on the guide plus the line that makes it exact at the bracket's ends."""
    a, b = ends
    inside = (a < trials) & (trials < b)
    if not inside.any() or np.isnan(values).any():
        return None
    offset = y[:2] - np.interp(ends, trials, values)
    points = np.r_[a, trials[inside], b]
    shifted = np.r_[y[0], values[inside] + np.interp(trials[inside], ends, offset), y[1]]
    left = int(np.flatnonzero((shifted[:-1] > 0) != (shifted[1:] > 0))[0])
    root, bound, slope = _interpolate(points, shifted, left)
    # The offset is not quite a line: allow it to bend by a quarter of its own slope.
    sag = abs(offset[1] - offset[0]) / 4 * (root - a) * (b - root) / (b - a) ** 2
    # Nor need the guide's bends be in the right place: they may be off by as much as its root.
    slip = np.abs(offset).max() * np.ptp(np.diff(shifted) / np.diff(points)) / slope
    return root, float(np.linalg.norm([bound, sag / slope, slip / slope])), slope
