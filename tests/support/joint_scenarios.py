"""Random scenarios that move many keys at once, and each output's gap to a much finer solve.

To move a further key, add it to `KEYS`. Every key has its own stream of random numbers, so the
draws of the others stay as they were.
"""

import functools
import math
import time
import traceback
import zlib
from typing import NamedTuple
from unittest import mock

import numpy as np
import xarray as xr

from lifesweep.models.evaluate import available_outputs, evaluate
from lifesweep.models.household import accuracy
from lifesweep.sweep.kernels import compile_kernels
from lifesweep.sweep.single import compose_one


class Settings(NamedTuple):
    years: int = 12  # the longest of the short lives
    full_share: float = 0.0  # of scenarios, with a life of full length
    lives: int = 1000
    wider: float = 0.4  # the chance that each key of the wider household leaves its default
    fineness: float = 1.5  # the reference's points on each axis, over the most that the model used


def between(low, high):
    return lambda random: round(float(random.uniform(low, high)), 4)


def one_of(*values):
    return lambda random: values[random.integers(len(values))]


_COMMON = {
    "preferences.risk_aversion": lambda random: max(between(0.3, 10)(random), 1.0),
    "preferences.discount": between(0.92, 0.995),
    "mortality": one_of("cbd", "lee_carter", "rh_early", "rh_late", "gompertz", "iam_1983"),
    "mortality.shock_scale": between(0, 2),
    "mortality.trend_scale": between(0, 2),
}
_WIDER = {
    "preferences.eis": lambda random: (
        min(between(0.1, 1.7)(random), 1.5) if random.random() < 0.9 else 1
    ),
    "household.hazard_scale": between(0.5, 2),
}
_INVESTOR = {
    "preferences.bequest": one_of("joy_of_giving"),
    "household.stock_share": one_of(0, 0.3, 1, [[40, 0.9], [100, 0.1]]),
    "annuity.fee": between(0, 0.02),
}
WIDER_KEYS = {
    "vilda": {
        **_WIDER,
        **_INVESTOR,
        "annuity.fund_share": one_of(0, 0.6, [[60, 1], [90, 0]]),
        "income.stock_correlation": between(-0.5, 0.8),
    },
    "pla": {**_WIDER, **_INVESTOR},
    "longevity_bond": _WIDER,
}
KEYS = {
    "vilda": {
        **_COMMON,
        "household.wealth": between(0.5, 15),
        "annuity.kind": one_of("participating", "non_participating", "non_participating", "none"),
        "annuity.pricing": one_of("fair", "quantile"),
        "annuity.air": between(0, 0.06),
        "annuity.loading": between(0, 0.3),
        "income.replacement": between(0.2, 1),
        "income.permanent_sd": between(0, 0.2),
        "income.transitory_sd": between(0, 0.45),
        "income.mean_one": one_of(True, False),
        "market.rate": between(0, 0.04),
        "market.stock_mean": between(0.01, 0.09),
        "market.stock_sd": between(0.1, 0.4),
    },
    "pla": {
        **_COMMON,
        "household.wealth": between(0.5, 20),
        "annuity.gir": between(0, 0.06),
        "annuity.loading": between(0, 0.2),
        "annuity.surplus": one_of("annuitized", "lump_sum"),
        "annuity.mortality_share": between(0.5, 1),
        "annuity.asset_share": between(0.5, 1),
        "annuity.equity_share": between(0, 0.3),
        "income.indexation": between(0, 0.03),
        "market.log_stock_mean": between(0, 0.1),
        "market.log_stock_sd": between(0.1, 0.5),
        "market.yield_mean": between(0.02, 0.07),
        "market.yield_sd": between(0, 0.042),
        "market.correlation": between(-0.5, 0.5),
        "market.inflation": between(0, 0.04),
    },
    "longevity_bond": {
        **_COMMON,
        "household.wealth": between(0, 200_000),
        "preferences.leisure_weight": between(0.3, 1.5),
        "preferences.bequest": one_of("none", "joy_of_giving", "altruistic"),
        "preferences.bequest_weight": between(0.5, 5),
        "income.shocks": one_of("as_printed", "as_variances"),
        "income.replacement": between(0.3, 1),
        "income.benefits": one_of("fixed", "stochastic"),
        "income.longevity_correlation": between(-0.5, 0.5),
        "market.rate": between(0, 0.04),
        "bond.volatility": between(0.01, 0.06),
        "bond.premium": between(-0.003, 0.003),
    },
}
_MOVED = 0.6  # the chance that a key leaves its default
_FULL_LIFE = {"vilda": (20, 120), "pla": (65, 100), "longevity_bond": (30, 110)}
_TABULATED = (30, 110)  # the ages that every kind of mortality covers
_SEARCHES = {
    "vilda": ("annuity.loading", "{annuity.kind:participating,annuity.pricing:fair}"),
    "pla": ("annuity.loading", "{annuity.mortality_share:0.7}"),
    "longevity_bond": ("income.scale", "{bond.available:false}"),
}


def draw(model, seed, index, settings):
    """The overrides of one scenario."""

    def stream(name):
        return np.random.default_rng([seed, index, zlib.crc32(f"{model} {name}".encode())])

    drawn = {}
    for key, value in KEYS[model].items():
        if (random := stream(key)).random() < _MOVED:
            drawn[key] = value(random)
    drawn |= _ages(model, stream("ages"), settings, "mortality" in drawn)
    for key, value in WIDER_KEYS[model].items():
        if (random := stream(key)).random() < settings.wider:
            drawn[key] = value(random)
    drawn |= _dependent(model, drawn, stream("dependent"), settings.wider)
    drawn |= {"simulation.lives": settings.lives, "simulation.keep": 20}
    return [f"{key}={value}".replace(" ", "") for key, value in drawn.items()]


def _dependent(model, drawn, random, chance):
    """The keys that make sense only beside others."""
    more = {}
    if drawn.get("preferences.bequest") == "joy_of_giving":
        if random.random() < chance:
            more["preferences.bequest_threshold"] = between(0, 2)(random)
        if model != "longevity_bond":
            more["preferences.bequest_weight"] = between(0.5, 20)(random)
    if model != "longevity_bond" and random.random() < chance:
        first, last = drawn["household.age"], drawn["household.last_age"]
        start, end = sorted(random.integers(first, last, 2).tolist())
        more["annuity.payout_age"] = int(random.integers(first + 1, last + 1))
        more |= {"annuity.first_purchase_age": start, "annuity.last_purchase_age": end}
    return more


def _ages(model, random, settings, tabulated):
    def pick(low, high):
        return int(random.integers(low, high + 1))

    first, last = _FULL_LIFE[model]
    if tabulated:
        first, last = max(first, _TABULATED[0]), min(last, _TABULATED[1])
    retirement = pick(60, 70)
    if random.random() >= settings.full_share:
        span = min(pick(max(settings.years // 2, 4), max(settings.years, 4)), last - first)
        # Anywhere in life, so that short lives meet both low and high mortality.
        first = pick(max(first, min(55, last - span)), last - span)
        last, retirement = first + span, first + pick(1, span - 2)
    ages = {"household.age": first, "household.last_age": last}
    if model == "vilda":
        ages["income.retirement_age"] = retirement
        ages["break_even.ages"] = sorted({(first + retirement) // 2, retirement - 1})
    if model == "longevity_bond":
        ages["income.earliest_retirement"] = retirement
        ages["income.latest_retirement"] = min(retirement + pick(0, 5), last - 1)
    return ages


def check(model, overrides, settings, outputs=None):
    """For each output: its CPU seconds, and either its `failure` or the tallies of its gaps."""
    kind = type(_build(model, *overrides))
    outputs = outputs or [name for name in available_outputs(kind) if name != "diagnostics"]
    compile_kernels(kind, outputs)
    report = {}
    for output in outputs:
        asked = [*overrides, *(_search(model, overrides) if output == "break_even" else ())]
        start, stage, used = time.process_time(), "scenario", []
        try:
            parameters = _build(model, *asked).parameters
            table = _output(_watched(kind, used)(parameters), output)
            report[output] = {"own_seconds": time.process_time() - start}
            if output in _FIGURES:
                stage, size = "reference", _finer(used, settings.fineness)
                figures = _FIGURES[output](model, table, _reference(kind, parameters, size, output))
                report[output] |= {"reference": size._asdict(), **_tally(figures)}
        except Exception as error:
            where = traceback.extract_tb(error.__traceback__)[-1].name
            report[output] = {"failure": f"{stage}: {type(error).__name__} in {where}: {error}"}
        report[output]["seconds"] = time.process_time() - start
    return report


@functools.lru_cache(maxsize=2)
def _build(model, *overrides):
    return compose_one(model, overrides).scenarios[0].build()


def _search(model, overrides):
    parameter, benchmark = _SEARCHES[model]
    search = [f"break_even.parameter={parameter}", f"break_even.benchmark={benchmark}"]
    return search + ["break_even.range=[0.8,1.2]"] * (parameter == "income.scale")


def _output(model, output):
    try:
        table = evaluate(model, [output])[output]
        return table if isinstance(table, xr.Dataset) else list(table)
    finally:
        model._forget()


def _watched(kind, used):
    """The model's class, noting each resolution that it solves at, its own refinements too."""

    class Watched(kind):
        def resolution(self, *levels):
            used.append(super().resolution(*levels))
            return used[-1]

        def solve_cost(self, outputs):
            before, cost = len(used), super().solve_cost(outputs)
            del used[before:]
            return cost

    return Watched


def _finer(used, fineness):
    """A resolution that exceeds all of these in every direction."""
    most = type(used[0])(*map(max, zip(*used, strict=True)))

    def more(count, least=1):
        return max(math.ceil(count * fineness), count + least)

    # Polynomials in a mortality factor converge far faster than the splines of a kinked value.
    further = max(round(2 * (fineness - 1)), 1)
    mortality = most.mortality_points
    return most._replace(
        wealth_points=more(most.wealth_points),
        holding_points=more(most.holding_points),
        mortality_points=more(mortality) | 1 if most.kinked else mortality + further,
        second_mortality_points=most.second_mortality_points + further,
        shock_points=more(most.shock_points, 2),
        tolerance=min(size.tolerance for size in used) / 4,
        values_only=False,
        headroom=most.headroom * 2 * fineness,
        bend=min(size.bend for size in used) / fineness,
    )


def _reference(kind, parameters, size, output):
    """The output from one solve at that resolution. Its own errors mean nothing."""

    class Reference(kind):
        def resolution(self, *levels):
            return size._replace(headroom=size.headroom * super().resolution(*levels).headroom)

        def coarser(self):
            # A search is guided by a cheap solve; anything else would only estimate an error.
            return kind(self.parameters).coarser() if output == "break_even" else self

        def finer(self):
            return self

    def once(model, tabulate, *rest, with_errors=accuracy.with_errors):
        table = tabulate(model)
        return with_errors(model, lambda _: table, *rest)

    if output == "break_even":
        parameters = parameters.replace({"numerics.level": "fine"})  # for the search's tolerance
    with mock.patch.object(accuracy, "with_errors", once):
        return _output(Reference(parameters), output)


class Figure(NamedTuple):
    name: str
    value: xr.DataArray
    reference: xr.DataArray
    error: xr.DataArray
    promised: xr.DataArray | float = np.nan  # the accuracy of `standard`, where it promises one
    flagged: xr.DataArray | bool = False  # whether the output says that it misses that accuracy
    sampling: xr.DataArray | float = 0.0


def _welfare(model, table, reference):
    for number, name in enumerate(n for n in table if n != "far_tail" and "error" not in n):
        error = table[f"{name}_error" if number else "error"]
        promised = (0.005 if model == "pla" else 0.01) * abs(reference[name])
        yield Figure(name, table[name], reference[name], error, promised)


def _break_even(model, table, reference):
    origin = 1.0 if table.attrs["parameter"] == "income.scale" else 0.0
    promised = np.maximum(1e-4, 0.02 * abs(reference.break_even - origin))
    yield Figure("break_even", table.break_even, reference.break_even, table.error, promised)


def _promised(name, reference):
    if name == "consumption":
        return 0.003 * reference
    return 0.02 if name.endswith("_share") else np.nan


def _solution(model, table, reference):
    for name in (name for name in table if f"{name}_error" in table):
        flagged = table[f"{name}_flag"] != 0 if f"{name}_flag" in table else False
        promised = _promised(name, reference[name])
        yield Figure(name, table[name], reference[name], table[f"{name}_error"], promised, flagged)


def _profiles(model, table, reference):
    """Both solves follow the same lives, so a gap is numerical."""
    statistics = ["mean", "q05", "q25", "q50", "q75", "q95"]
    for name in table:
        value, right = (each[name].sel(statistic=statistics) for each in (table, reference))
        error, sampling = (
            value.copy(
                data=table[name].sel(statistic=[end, *(f"{q}_{end}" for q in statistics[1:])])
            )
            for end in ("numerical_error", "standard_error")
        )
        yield Figure(name, value, right, error, _promised(name, right), sampling=sampling)


_FIGURES = {
    "welfare": _welfare,
    "break_even": _break_even,
    "solution": _solution,
    "profiles": _profiles,
}
COUNTS = {
    "figures": "exist in both solves",
    "unmatched": "exist in only one",
    "covered": "have a gap within the stated numerical error",
    "covered_with_sampling": "have a gap within that plus a standard error",
    "promised": "have a promised accuracy",
    "accurate": "meet it",
    "misleading": "miss it, with no flag, by more than the stated errors",
}


def _tally(figures):
    """`COUNTS`, and the `worst` figure: that with the largest gap over its stated errors."""
    counts, worst = dict.fromkeys(COUNTS, 0), {"ratio": 0.0}
    for name, *parts in figures:
        value, right, error, promised, flagged, sampling = (np.asarray(p, float) for p in parts)
        both, gap = np.isfinite(value) & np.isfinite(right), np.abs(value - right)
        error = np.nan_to_num(error) + 2e-7 * np.abs(right) + 1e-12  # for rounding
        stated = error + np.nan_to_num(sampling)
        found = {
            "figures": both,
            "unmatched": np.isfinite(value) != np.isfinite(right),
            "covered": gap <= error,
            "covered_with_sampling": gap <= stated,
            "promised": both & np.isfinite(promised),
            "accurate": gap <= promised + 1e-12,
            "misleading": (gap > promised) & (gap > stated) & (flagged == 0),
        }
        counts = {key: count + int(found[key].sum()) for key, count in counts.items()}
        ratio = np.where(both, gap / stated, 0)
        if ratio.max() > worst["ratio"]:
            cell = np.unravel_index(ratio.argmax(), ratio.shape)
            at = {dim: parts[0][dim][i].item() for dim, i in zip(parts[0].dims, cell, strict=True)}
            numbers = {"ratio": ratio, "value": value, "reference": right, "error": stated}
            worst = {"name": name, "at": at, **{k: float(x[cell]) for k, x in numbers.items()}}
    return {**counts, "worst": worst}
