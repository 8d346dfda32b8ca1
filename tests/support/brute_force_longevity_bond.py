"""`longevity_bond` over the ages 64 to 67, by brute force. It shares no code with lifesweep.

At every state that the shocks can reach, every pair of savings and bond share on a dense grid is
tried, and at 65 both retirement choices. There is no first-order condition and no scaling by
permanent income: values are plain expected utility, by dollars of cash W.

    V(W, k, v) = max u(C, leisure) + discount E[p V(W', k', v') + (1 - p) bequest(D, k', v)]
    D = (W - C) x (1 + rate + share x (premium - volatility e))        W' = D + next year's income

With an `eis`, V / n is turned into the utility over time before it is added to u, and back after.
v is the sum of the permanent shocks to log income, up to the last working year.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

FIRST_AGE, LAST_AGE = 64, 67
# Death is likely and its rate very uncertain, so that the bond matters within four years.
A, B = (-1.9, -1.6, -1.0, -1.1), (0.08, 0.1, 0.14, 0.06)
K, DRIFT, SD = 1.0, -1.0, 5.0
RATE, PREMIUM, VOLATILITY = 0.015, 0.005, 0.15
PERMANENT_SD, TRANSITORY_SD, REPLACEMENT = 0.1, 0.15, 0.4
DISCOUNT, WORK_LEISURE = 0.98, 2 / 3
WEALTH = 130_000.0  # enough for some to retire at 65, but not all

MONEY = np.linspace(1e-3, 260_000, 521)
NORMAL, WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
WEIGHTS /= WEIGHTS.sum()


@dataclass(frozen=True)
class Problem:
    risk_aversion: float = 3.0
    benefits: str = "fixed"
    bequest: str = "none"
    bequest_weight: float = 1.0
    correlation: float = 0.0
    drift_se: float = 0.0
    cohort_effect: float = 0.0
    last_working_years: tuple[int, ...] = (65, 66)
    bond: bool = True
    eis: float | None = None
    threshold: float = 0.0
    hazard_scale: float = 1.0


class Answer(NamedTuple):
    consumption: float  # the c at which u(c) x the expected discounted years alive is the value
    annuity: float  # the fair annuity-due at the first age
    savings: float  # in the first year


def solve(problem):
    life = _Life(problem)
    cash = WEALTH + _wage(FIRST_AGE)
    later = life.later(FIRST_AGE, K, 0.0, None)
    options = life.joined(FIRST_AGE, K, life.now_utility(cash - MONEY, WORK_LEISURE), later)
    mean = options.max() / life.years(FIRST_AGE, K, 0.0)
    power = 1 - problem.risk_aversion
    consumption = (power * mean) ** (1 / power) if power else np.exp(mean)
    return Answer(consumption, life.annuity(FIRST_AGE, K, 1 / (1 + RATE)), MONEY[options.argmax()])


class _Life:
    """Functions of the state give arrays over MONEY. `stopped` is the last working age, or None."""

    def __init__(self, problem):
        self.problem = problem
        self.shares = np.linspace(0, 1, 21)[:, None] if problem.bond else np.zeros((1, 1))
        self.now = {
            leisure: self.now_utility(MONEY[:, None] - MONEY, leisure)
            for leisure in (WORK_LEISURE, 1)
        }
        # Different histories often reach the same state.
        self.worker, self.retiree = cache(self.worker), cache(self.retiree)
        self.alive, self.child, self.years = cache(self.alive), cache(self.child), cache(self.years)

    def now_utility(self, consumption, leisure):
        return self.utility(consumption, leisure, self.problem.eis and 1 - 1 / self.problem.eis)

    def joined(self, age, k, now, later):
        """V, from this year's utility and `later`. With an `eis`, both powers must be negative."""
        if self.problem.eis is None:
            return now + later
        risk, time = 1 - self.problem.risk_aversion, 1 - 1 / self.problem.eis
        n = self.years(age, k, self.problem.bequest_weight * (self.problem.bequest != "none"))
        total = now + (n - 1) * (risk * later / (n - 1)) ** (time / risk) / time
        return n * (time * np.maximum(total, -1e10) / n) ** (risk / time) / risk

    def years(self, age, k, heirs):
        """Expected and discounted, with this weight on the year of death."""
        s = self.survival(age, k) ** self.problem.hazard_scale
        later = s and WEIGHTS @ [self.years(age + 1, each, heirs) for each in self.steps(age, k)]
        return 1 + DISCOUNT * (s * later + (1 - s) * heirs)

    def utility(self, consumption, leisure, power=None):
        good = np.maximum(consumption, 1e-20) * leisure**0.9
        power = 1 - self.problem.risk_aversion if power is None else power
        return np.where(consumption > 0, good**power / power if power else np.log(good), -1e100)

    def worker(self, age, k, v):
        """By wealth before this year's wage, whose transitory shock she sees before choosing."""
        choices = [age] if age in self.problem.last_working_years else []
        choices += [None] if age < max(self.problem.last_working_years) else []
        later = np.max([self.later(age, k, v, stopped) for stopped in choices], axis=0)
        value = self.joined(age, k, self.now[WORK_LEISURE], later).max(axis=1)
        wages = _wage(age) * np.exp(v + TRANSITORY_SD * NORMAL)
        return WEIGHTS @ np.interp(MONEY + wages[:, None], MONEY, value)

    def retiree(self, age, k, v, stopped):
        """By wealth before this year's pension."""
        pension = REPLACEMENT * _wage(stopped) * np.exp(v)
        if self.problem.benefits == "stochastic":
            trend, discount = K + DRIFT * (age - FIRST_AGE), 1 / (1 + RATE)
            pension *= self.annuity(age, trend, discount) / self.annuity(age, k, discount)
        if age == LAST_AGE and self.problem.bequest == "none":
            return self.utility(MONEY + pension, 1)
        value = self.joined(age, k, self.now[1], self.later(age, k, v, stopped)).max(axis=1)
        return np.interp(MONEY + pension, MONEY, value)

    def later(self, age, k, v, stopped):
        """By savings: the discounted value of what follows, at the best bond share."""
        p, total = self.survival(age, k) ** self.problem.hazard_scale, 0.0
        for e, weight, next_k in zip(NORMAL, WEIGHTS, self.steps(age, k), strict=True):
            left = MONEY * (1 + RATE + self.shares * (PREMIUM - VOLATILITY * e))
            if self.problem.bequest != "none":
                total += weight * (1 - p) * self.bequest(left, next_k, v, stopped or age)
            if age == LAST_AGE:
                continue
            if stopped:
                living = self.retiree(age + 1, next_k, v, stopped)
            else:
                rho = self.problem.correlation
                shocks = PERMANENT_SD * (-rho * e + np.sqrt(1 - rho**2) * NORMAL)
                living = WEIGHTS @ [self.worker(age + 1, next_k, round(v + s, 9)) for s in shocks]
            total += weight * p * np.interp(left, MONEY, living)
        return DISCOUNT * total.max(axis=0)

    def bequest(self, left, k, v, last_wage_age):
        if self.problem.bequest == "joy_of_giving":
            floor = self.problem.threshold * _wage(last_wage_age) * np.exp(v)
            return self.problem.bequest_weight * self.utility(floor + left, 1)
        return self.problem.bequest_weight * np.interp(left, MONEY, self.child(k, v))

    def child(self, k, v):
        """By bequest. The child starts at the first age, and draws a pension from 65."""
        payout, total = MONEY / self.annuity(FIRST_AGE, k, 1 / (1 + RATE)), 0.0
        for year, alive in enumerate(self.alive(FIRST_AGE, k)):
            age = FIRST_AGE + year
            income, leisure = (
                (_wage(age), WORK_LEISURE) if age < 65 else (REPLACEMENT * _wage(64), 1)
            )
            total += DISCOUNT**year * alive * self.utility(income * np.exp(v) + payout, leisure)
        return total

    def steps(self, age, k):
        h = age + 1 - FIRST_AGE
        sd = np.sqrt(SD**2 + (2 * h - 1) * self.problem.drift_se**2)
        return np.round(k + DRIFT + sd * NORMAL, 9).tolist()

    def survival(self, age, k):
        log_m = A[age - FIRST_AGE] + B[age - FIRST_AGE] * k + self.problem.cohort_effect
        return np.exp(-np.exp(log_m)) if age < LAST_AGE else 0.0

    def alive(self, age, k):
        """The chance of reaching this age and each later one, averaged over future k."""
        if age == LAST_AGE:
            return np.ones(1)
        later = WEIGHTS @ [self.alive(age + 1, next_k) for next_k in self.steps(age, k)]
        return np.r_[1, self.survival(age, k) * later]

    def annuity(self, age, k, discount):
        return np.polynomial.polynomial.polyval(discount, self.alive(age, k))


def _wage(t):
    return 1477.7 * np.exp(0.530339 + 0.16818 * t - 0.0323371 * t**2 / 10 + 0.0019704 * t**3 / 100)
