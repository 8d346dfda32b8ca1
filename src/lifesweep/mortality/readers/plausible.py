"""Whether a table could be human mortality, and the life expectancy that it implies."""

import math
from collections.abc import Mapping
from statistics import median

_EXPECTANCIES = 5, 35  # at 65: below any recorded people's, and above any projection's
_JUMP = 6  # times both neighbours, as a misplaced decimal point gives
_MANY_LEFT = 0.05


def lightest(age: int) -> float:
    """Several times below the death rates of even the longest-lived annuitants."""
    return 4e-4 * math.exp(0.09 * (age - 60))


def expectancy(q: Mapping[int, float], age: int = 65) -> tuple[float, int | None]:
    """Years lived, with deaths in mid-year; and where the table ends, if many outlive it."""
    alive, years = 1.0, 0.0
    while age in q:
        years += alive * (1 - q[age] / 2)
        alive, age = alive * (1 - q[age]), age + 1
    return years, age if alive > _MANY_LEFT else None


def oddities(q: Mapping[int, float]) -> list[str]:
    """Phrases for whatever is unlike human mortality. `q` is by age, without missing rates."""
    found = []
    adults = {age: rate for age, rate in sorted(q.items()) if 30 <= age <= 95 and 0 < rate < 1}
    years, end = expectancy(q)
    if 65 in q and (years > _EXPECTANCIES[1] or (years < _EXPECTANCIES[0] and end is None)):
        found.append(f"life expectancy at 65 is {'at least ' * bool(end)}{years:.1f} years")
    elif adults and median(rate / lightest(age) for age, rate in adults.items()) < 1:
        found.append("its rates are far below any population's")
    rates, half = list(adults.values()), len(adults) // 2
    if half >= 10 and median(rates[half:]) < 1.01**half * median(rates[:half]):
        found.append("its rates hardly rise with age")
    for age, rate in adults.items():
        if age >= 50 and age - 1 in adults and age + 1 in adults:
            low, high = sorted((adults[age - 1], adults[age + 1]))
            if not low / _JUMP < rate < high * _JUMP:
                found.append(f"q at age {age} is {rate:.3g}, between {low:.3g} and {high:.3g}")
                break
    if (last := min((age for age in q if q[age] == 1), default=90)) < 90:
        found.append(f"nobody outlives age {last}")
    return found
