"""The command line's grammar, and the mistakes that can be made in it."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifesweep.errors import InputError
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.folders import shipped_sweeps
from lifesweep.scenarios.overrides import parse_override


def only(*overrides):
    (scenario,) = compose("break_even", overrides).scenarios
    return scenario


@pytest.mark.parametrize("name", shipped_sweeps())
def test_shipped_sweeps_compose(name):
    sweep = compose(name)
    assert len({scenario.id for scenario in sweep.scenarios}) == len(sweep.scenarios) > 0


def test_axes_are_crossed():
    sweep = compose("break_even", ["preferences.risk_aversion=2,5,8", "annuity.air=0.02,0.04"])
    assert sweep.axes == {"preferences.risk_aversion": (2, 5, 8), "annuity.air": (0.02, 0.04)}
    built = [scenario.build().parameters for scenario in sweep.scenarios]
    assert [(p.preferences.risk_aversion, p.annuity.air) for p in built] == [
        (risk_aversion, air) for risk_aversion in (2, 5, 8) for air in (0.02, 0.04)
    ]


def test_the_id_follows_the_resolved_parameters():
    same = ["preferences.risk_aversion=5", "+annuity.loading=-0.0", "cluster=inline"]
    same += ["break_even.benchmark.annuity.loading=0.0", "income.retirement_age=67.0"]
    assert only(*same).id == only().id != only("numerics=fine").id
    assert only("mortality=trend").id == only("mortality.shock_scale=0").id != only().id


def test_a_repeated_value_counts_once():
    assert len(compose("break_even", ["preferences.risk_aversion=1,1.0,2"]).scenarios) == 2


def test_a_range_gives_the_decimals_typed():
    sweep = compose("break_even", ["income.replacement=range(0.1,0.4,0.1)"])
    assert sweep.axes["income.replacement"] == (0.1, 0.2, 0.3)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.integers(-300, 300), st.integers(-20, 20).filter(bool), st.integers(1, 30))
def test_a_decimal_range_is_a_scaled_whole_one(start, step, count):
    whole = range(start, start + count * step, step)
    text = f"x=range({whole.start / 100},{whole.stop / 100},{step / 100})"
    assert list(parse_override(text, list).values) == [number / 100 for number in whole]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.sampled_from([*"10.,-()[]{}:' ~@é$", "range(", "sort(", "int(", "inf", "nan"])))
def test_any_text_is_read_or_refused(pieces):
    with contextlib.suppress(InputError):
        parse_override("x=" + "".join(pieces), lambda group: [])


def test_groups_are_swept_and_keys_beat_them():
    sweep = compose("break_even", ["numerics=glob(*,exclude=fine)", "mortality=static"])
    assert [s.parameters["numerics"]["level"] for s in sweep.scenarios] == ["draft", "standard"]
    mortality = only("mortality.trend_scale=2", "mortality=static").parameters["mortality"]
    assert (mortality["trend_scale"], mortality["shock_scale"]) == (2, 0)


@pytest.mark.parametrize(
    "override", ["break_even.benchmark.annuity.air=0.04", "break_even.benchmark={annuity.air:0.04}"]
)
def test_the_benchmark_is_extended_or_replaced(override):
    shipped = only().parameters["break_even"]["benchmark"]
    added = {"annuity.air": 0.04}
    assert only(override).parameters["break_even"]["benchmark"] == shipped | added
    assert only("~break_even.benchmark", override).parameters["break_even"]["benchmark"] == added


@pytest.mark.parametrize(
    "override", ["outputs=[break_even,panel]", "outputs=break_even,panel", "+outputs=[panel]"]
)
def test_outputs_are_a_list(override):
    assert compose("break_even", [override]).outputs == ("break_even", "panel")


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ("preferences.risk_aversoin=2", "Did you mean preferences.risk_aversion?"),
        ("air=0.02", "Did you mean annuity.air?"),
        ("annuity=0.02", "is a section"),
        ("preferences.risk_aversion=2,-1", "risk_aversion=-1 is out of range. It must be above 0"),
        ("preferences.risk_aversion=true", "true is not a number"),
        ("preferences.risk_aversion=nan", "finite"),
        ("preferences.risk_aversion=[2,5]", "write preferences.risk_aversion=2,5"),
        ("preferences.discount=0,95", "write 0.95"),
        ("annuity.loading=0,02 outputs=welfare", "point for decimals"),
        ("annuity.air=3", "for 3% write 0.03"),
        ("annuity.air=3%", "write 0.03"),
        ("annuity.air=null", "annuity.air has no value"),
        ("annuity.air=range(1,0)", "empty range"),
        ("annuity.air=range(0,1,0)", "never ends"),
        ("annuity.air=interval(0,1)", "range(START"),
        ("annuity.air=sort(range(0.01,0.04,0.01),reverse=true)", "remove sort()"),
        ("break_even.range=[0]", "too short"),
        ("annuity.air=0.02,", "Cannot read"),
        ("annuity.air", "KEY=VALUE"),
        ("annuity.air=0.02 annuity.air=0.04", "given twice"),
        ("annuity.kind=participatng", "Did you mean participating?"),
        ("annuity.loading=0,0.1", "annuity.loading cannot be an axis"),
        ("income.mean_one=1", "true or false"),
        ("income.retirement_age=66.5", "income.retirement_age=66.5"),
        ("household.age=20,70", "household.age=70"),
        ("break_even.ages=65", "break_even.ages=[65]"),
        ("break_even.wealth=[1,-2]", "break_even.wealth=[1,-2] is out of range"),
        ("break_even.benchmark.annuity.knd=none", "Did you mean annuity.kind?"),
        ("break_even.benchmark.annuity.air=true", "not a number"),
        ("numerics=fien", "Did you mean fine?"),
        ("model=nowhere.module:Model", "cannot import"),
        ("model=pathlib:Path", "subclass"),
        ("outputs=[pannel]", "Did you mean panel?"),
        ("outputs=[]", "asks for nothing"),
        ("cluster=local,inline", "whole sweep"),
        ("~annuity.air", "does not set"),
        ("simulation.seed=range(1000000000000)", "max_scenarios=1000000000000"),
        ("simulation.seed=1,2,3 max_scenarios=2", "max_scenarios=3"),
    ],
)
def test_a_mistake_gets_its_remedy(overrides, words):
    with pytest.raises(InputError) as raised:
        compose("break_even", overrides.split())
    assert words in str(raised.value)
    assert "\n" not in str(raised.value)
