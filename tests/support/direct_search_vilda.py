"""`vilda` over a whole life, by direct search. It shares no code with lifesweep.

    python tests/support/direct_search_vilda.py CASE[,CASE ...] [DENSITY ...]

Mortality follows its trend without shocks, so the two kinds of annuity are the same. The state is
the paper's, cash W by yearly payout L, over permanent income. A table holds log X, where X^(1 -
risk aversion) / (1 - risk aversion) is the value, on a grid that is geometric in each, and is read
by local cubics. A year is solved backwards in five steps of one table each: transitory income,
permanent income, the two stock shares, the purchase, consumption. Every choice is a golden-section
search, with no derivative. Transitory income uses the trapezoid rule down to nine standard
deviations below its mean, so that no bad tail is missed.
"""

import sys
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numba import njit

GOLDEN = (np.sqrt(5) - 1) / 2
RETIREMENT_AGE, BOND, STOCK_SD = 67, 1.02, 0.20
# Without reference counts, which would take most of the time.
kernel = njit(_nrt=False, error_model="numpy", fastmath=True)


@dataclass(frozen=True)
class Problem:
    risk_aversion: float = 5.0  # not 1
    discount: float = 0.96
    air: float = 0.03
    replacement: float = 0.4
    permanent_sd: float = 0.10
    transitory_sd: float = 0.225
    stock_mean: float = 1.06
    annuities: bool = True
    first_age: int = 20
    last_age: int = 120
    top: float = 1e4  # of cash
    density: float = 12.0  # grid points for each factor of e; income nodes grow with it


class Table(NamedTuple):
    """Point i of an axis is at first x exp(i / density) - shift."""

    values: np.ndarray
    cash: tuple[float, float, float]  # first, density, shift
    payout: tuple[float, float, float]
    top: tuple[float, float]


class Year(NamedTuple):
    before_returns: Table  # next year's, by what the two accounts will then hold
    invested: Table  # by liquid savings and payout
    purchased: Table  # by all that is not consumed, and payout before the purchase
    stocks: tuple[np.ndarray, np.ndarray]
    units: float  # of payout, bought by one unit of money
    growth: float  # of the payout, apart from the fund's return
    patience: float  # the discount factor times survival
    power: float


class Choice(NamedTuple):
    log_value: float
    consumption: float
    purchase: float
    stock_share: float
    fund_stock_share: float


def consumption_gain(problem):
    """The worth of access to annuities, to one who starts with cash of 1."""
    values = [
        choose(solve(each)[problem.first_age], 1.0, 0.0).log_value
        for each in (problem, replace(problem, annuities=False))
    ]
    return np.expm1(values[0] - values[1])


def choose(year, cash, payout):
    value, outlay = _consume(year, cash, payout)
    purchase = _purchase(year, outlay, payout)[1]
    savings, payout = outlay - purchase, payout + purchase * year.units
    fund = _best_fund_share(1.0, 20, (year, savings, payout, 20))[1]
    liquid = _best_stock_share(1.0, 20, (year, savings, payout, fund))[1]
    return Choice(value, cash - outlay, purchase, liquid, fund)


def solve(problem, down_to=None):
    """The years with a choice, by age."""
    power = 1.0 - problem.risk_aversion
    log_sd = np.sqrt(np.log(1 + (STOCK_SD / problem.stock_mean) ** 2))
    normal, chances = _gauss(7)
    stocks = problem.stock_mean * np.exp(log_sd * normal - log_sd**2 / 2), chances
    normal = np.linspace(-9, 5, int(17 + problem.density))
    chances = np.exp(-(normal**2) / 2) / np.exp(-(normal**2) / 2).sum()
    wages = np.exp(problem.transitory_sd * normal), chances
    normal, chances = _gauss(int(7 + problem.density / 4))

    years, price = {}, 1.0
    for age in range(problem.last_age - 1, (down_to or problem.first_age) - 1, -1):
        later, survival = years.get(age + 1), _survival(problem, age)
        retired = age >= RETIREMENT_AGE
        # Nothing is bought in retirement, so the value has no sharp ridge there.
        density = problem.density / (2 if retired else 1)
        grid = _empty(problem, density)
        if later is None:
            liquid, payout = np.meshgrid(*_points(grid), indexing="ij")
            ahead = grid._replace(values=np.log(liquid + payout + problem.replacement))
        elif age + 1 >= RETIREMENT_AGE:
            ahead = _tabulate(_retired, grid, (later, problem.replacement))
        else:
            paid = _tabulate(_working, _empty(problem, density, least_cash=0.01), later)
            unpaid = _tabulate(_over_wages, grid, (paid, wages, power))
            growth = _profile(age + 1) / _profile(age) * np.exp(problem.permanent_sd * normal)
            ahead = _tabulate(_over_growth, grid, (unpaid, (growth, chances), power))

        decay = 1 / (1 + problem.air) if retired else 1.0
        price = retired + survival * decay * price
        units = 1 / price if problem.annuities and not retired else 0.0
        year = Year(ahead, ahead, ahead, stocks, units, decay, problem.discount * survival, power)
        # An error in a share costs only its square, so shares are found on fewer points.
        sparse = _empty(problem, density / 3, margin=2)
        fund = _tabulate(_fund_share, sparse, year)
        liquid = _tabulate(_stock_share, sparse, (year, fund))
        year = year._replace(invested=_tabulate(_invested, grid, (year, liquid, fund)))
        years[age] = year._replace(purchased=_tabulate(_purchased, grid, year))
    return years


def _gauss(count):
    nodes, weights = np.polynomial.hermite_e.hermegauss(count)
    return nodes, weights / weights.sum()


def _survival(problem, age):
    elapsed = age - problem.first_age
    logit = -10.1502416 - 0.0337497 * elapsed + (0.0904819 + 0.0003242 * elapsed) * age
    return 1 / (1 + np.exp(logit))


def _profile(age):
    return np.exp(0.1682 * age - 0.0323 * age**2 / 10 + 0.0020 * age**3 / 100)


def _empty(problem, density, least_cash=None, margin=1):
    cash = (least_cash, density, 0.0) if least_cash else (0.1, density, 0.1)
    payout = (0.03, density, 0.03)
    axes = (cash, problem.top), (payout, problem.top / 10 * problem.annuities)
    steps = [density * np.log((margin * most + axis[2]) / axis[0]) for axis, most in axes]
    table = Table(np.empty([max(int(n) + 2, 4) for n in steps]), cash, payout, (0.0, 0.0))
    return table._replace(top=tuple(points[-1] for points in _points(table)))


def _points(table):
    axes = zip((table.cash, table.payout), table.values.shape, strict=True)
    return [first * np.exp(np.arange(size) / step) - shift for (first, step, shift), size in axes]


def _tabulate(function, like, given):
    values = np.empty_like(like.values)
    _fill(values, function, *_points(like), given)
    return like._replace(values=values)


@kernel
def _fill(values, function, cash, payouts, given):
    for i in range(len(cash)):
        for j in range(len(payouts)):
            values[i, j] = function(given, cash[i], payouts[j])


@kernel
def _cubic(x, axis, size):
    """The first of four neighbouring points, and their Lagrange weights."""
    position = max(np.log((x + axis[2]) / axis[0]) * axis[1], 0.0)
    first = min(max(int(position) - 1, 0), size - 4)
    a = position - first
    b, c, d = a - 1, a - 2, a - 3
    return first, (-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6)


@kernel
def _read(table, cash, payout):
    # Past the top, income is negligible, so X is proportional to wealth.
    scale = max(1.0, cash / table.top[0], payout / table.top[1])
    i, down = _cubic(cash / scale, table.cash, table.values.shape[0])
    j, across = _cubic(payout / scale, table.payout, table.values.shape[1])
    total = np.log(scale) if scale > 1 else 0.0
    for m in range(4):
        for n in range(4):
            total += down[m] * across[n] * table.values[i + m, j + n]
    return total


def _maximum(function):
    """A search from 0 to `high` for the maximum and its place: golden sections, then a parabola."""

    @kernel
    def search(high, steps, given):
        a, b, c, d = 0.0, (1 - GOLDEN) * high, GOLDEN * high, high
        fa, fb = function(a, given), function(b, given)
        fc, fd = function(c, given), function(d, given)
        for _ in range(steps):
            if fb >= fc:
                d, fd, c, fc = c, fc, b, fb
                b = d - GOLDEN * (d - a)
                fb = function(b, given)
            else:
                a, fa, b, fb = b, fb, c, fc
                c = a + GOLDEN * (d - a)
                fc = function(c, given)
        best = _better(_better((fa, a), (fb, b)), _better((fc, c), (fd, d)))
        if fb < fc:
            a, fa, b, fb, c, fc = b, fb, c, fc, d, fd
        left, right = (b - a) * (fb - fc), (c - b) * (fb - fa)
        if left + right > 0:
            vertex = min(max(b + ((c - b) * right - (b - a) * left) / (left + right) / 2, a), c)
            best = _better(best, (function(vertex, given), vertex))
        return best

    return search


@kernel
def _better(one, other):
    return other if other[0] > one[0] else one


@kernel
def _after_returns(liquid_share, given):
    year, savings, payout, fund_share = given
    total = 0.0
    for node, stock in enumerate(year.stocks[0]):
        liquid = savings * (BOND + liquid_share * (stock - BOND))
        fund = payout * year.growth * (BOND + fund_share * (stock - BOND))
        value = _read(year.before_returns, liquid, fund)
        total += year.stocks[1][node] * np.exp(year.power * value)
    return np.log(total) / year.power


_best_stock_share = _maximum(_after_returns)


@kernel
def _with_fund_share(fund_share, given):
    year, savings, payout, steps = given
    return _best_stock_share(1.0, steps, (year, savings, payout, fund_share))[0]


_best_fund_share = _maximum(_with_fund_share)


@kernel
def _fund_share(year, savings, payout):
    # An empty account takes the share of a nearly empty one.
    savings, payout, steps = max(savings, 0.01), max(payout, 0.001), np.int64(2)
    return _best_fund_share(1.0, steps, (year, savings, payout, steps))[1]


@kernel
def _share(table, savings, payout):
    return min(max(_read(table, savings, payout), 0.0), 1.0)


@kernel
def _stock_share(given, savings, payout):
    year, fund = given
    state = year, max(savings, 0.01), payout, _share(fund, savings, payout)
    return _best_stock_share(1.0, np.int64(2), state)[1]


@kernel
def _invested(given, savings, payout):
    year, liquid, fund = given
    state = year, savings, payout, _share(fund, savings, payout)
    return _after_returns(_share(liquid, savings, payout), state)


@kernel
def _after_purchase(purchase, given):
    year, outlay, payout = given
    return _read(year.invested, outlay - purchase, payout + purchase * year.units)


_best_purchase = _maximum(_after_purchase)


@kernel
def _purchase(year, outlay, payout):
    if year.units == 0:
        return _read(year.invested, outlay, payout), 0.0
    return _best_purchase(outlay, np.int64(11), (year, outlay, payout))


@kernel
def _purchased(year, outlay, payout):
    return _purchase(year, outlay, payout)[0]


@kernel
def _after_outlay(outlay, given):
    year, cash, payout = given
    future = np.exp(year.power * _read(year.purchased, outlay, payout))
    return np.log((cash - outlay) ** year.power + year.patience * future) / year.power


_best_outlay = _maximum(_after_outlay)


@kernel
def _consume(year, cash, payout):
    return _best_outlay(0.999 * cash, np.int64(11), (year, cash, payout))


@kernel
def _working(year, cash, payout):
    return _consume(year, cash, payout)[0]


@kernel
def _retired(given, liquid, payout):
    year, pension = given
    return _consume(year, liquid + payout + pension, payout)[0]


@kernel
def _over_wages(given, liquid, payout):
    table, wages, power = given
    total = 0.0
    for node, wage in enumerate(wages[0]):
        total += wages[1][node] * np.exp(power * _read(table, liquid + wage, payout))
    return np.log(total) / power


@kernel
def _over_growth(given, liquid, payout):
    table, growths, power = given
    total = 0.0
    for node, growth in enumerate(growths[0]):
        value = np.log(growth) + _read(table, liquid / growth, payout / growth)
        total += growths[1][node] * np.exp(power * value)
    return np.log(total) / power


# Age, cash and payout.
STATES = ((40, 1.0, 1.0), (30, 2.0, 0.0), (50, 100.0, 3.0), (66, 5.0, 0.5), (90, 20.0, 2.0))
POLICIES = {
    "defaults": Problem(),
    "poor_stocks": Problem(stock_mean=1.01),
    "generous_pension": Problem(risk_aversion=2.0, discount=0.98, replacement=0.7),
    "patient": Problem(risk_aversion=2.5, discount=0.99, air=0.02),
}
GAINS = {
    "transitory": Problem(risk_aversion=10.0, transitory_sd=0.45),
    "permanent": Problem(risk_aversion=10.0, permanent_sd=0.2, top=1e6),
}


def main(cases, *densities):
    for case in cases.split(","):
        for density in map(float, densities or [12]):
            if case in GAINS:
                gain = consumption_gain(replace(GAINS[case], density=density))
                print(f"{case} {density:g}: {gain:.6f}", flush=True)
                continue
            years = solve(replace(POLICIES[case], density=density), down_to=min(STATES)[0])
            for age, *state in STATES:
                choice = choose(years[age], *state)._asdict()
                figures = ", ".join(f"{name} {value:.4f}" for name, value in choice.items())
                print(f"{case} {density:g} at {age} {state}: {figures}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
