import pytest

from lifesweep.errors import InputError
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.yaml_file import read_yaml

TOY = "settings:\n  model: toy_models:Toy\n"
STUDY = f"""# Étude
{TOY}  simulation:
    seed: 7
axes:
  x: range(1, 4)
zipped:
  case:
    low: {{y: -1, bonus: "0.2"}}
    2020: {{y: 1, numerics: fine}}
exclude:
  - {{x: [1, 2.0], case: low}}
"""


@pytest.fixture
def write(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "study.yaml").write_bytes(text.encode(encoding))
        return tmp_path / "study.yaml"

    return write


def values(sweep, *keys):
    return [tuple(scenario.parameters[key] for key in keys) for scenario in sweep.scenarios]


def test_axes_are_crossed_zipped_and_excluded(write):
    sweep = compose(write(STUDY))
    assert (sweep.name, sweep.axes) == ("study", {"x": (1, 2, 3), "case": ("low", "2020")})
    assert values(sweep, "x", "y", "bonus") == [(1, 1, 0.1), (2, 1, 0.1), (3, -1, 0.2), (3, 1, 0.1)]
    last = sweep.scenarios[-1]
    assert last.parameters["numerics"] == {"level": "fine"}
    assert last.parameters["simulation"] == {"lives": 10, "keep": None, "seed": 7}
    assert (last.choices["x"], last.choices["case"]) == (3, "2020")


def test_the_command_line_replaces_an_axis(write):
    assert values(compose(write(STUDY), ["x=9"]), "x", "y") == [(9, -1), (9, 1)]
    assert values(compose(write(STUDY), ["case=low"]), "x", "y") == [(3, -1)]
    assert values(compose(write(STUDY), ["x=3", "y=5"]), "y", "bonus") == [(5, 0.2), (5, 0.1)]
    with pytest.raises(InputError, match="every scenario"):
        compose(write(STUDY), ["x=1", "case=low"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_is_the_same_sweep(write, encoding):
    assert compose(write(STUDY.replace("\n", "\t\r\n"), encoding)) == compose(write(STUDY))


def test_a_label_in_an_unknown_code_page_is_refused(write):
    with pytest.raises(InputError, match=r"line 10.*UTF-8"):
        compose(write(STUDY.replace("low", "été"), "cp1252"))


def test_scalars_are_read_as_on_the_command_line(write):
    read = read_yaml(write("a: [12:00:00, 010, no, 2020-01-01, 6e-7, .5, 1_000, TRUE, null]"))
    assert read["a"] == ["12:00:00", "010", "no", "2020-01-01", 6e-7, 0.5, 1000, True, None]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        ("- a", "key: value"),
        ("a: &a [*a]", "not valid YAML"),
        ("a: !!python/object/apply:os.getcwd []", "not valid YAML"),
        (TOY + "\tx: 1", "line 3"),
        (TOY + "  x: 1\n  x: 2", "line 4: x is already set on line 3"),
        (TOY + "  fault.kind: hang\n  fault: {kind: none}", "fault.kind is set twice"),
        (TOY + "  x: 3%", "write 0.03"),
        (TOY + "  x: 0,95", "point for decimals"),
        (TOY + "  x: yes", "not a number"),
        (TOY + "  x: [1, 2]", "under `axes:`"),
        (TOY + "axis: {x: [1]}", "Did you mean axes?"),
        (TOY + "axes: {x: []}", "is empty"),
        (TOY + "axes: {x: [0,02, 0,04]}", "point for decimals"),
        (TOY + "axes: {x: 1}", "Write a list"),
        (TOY + "  x: 1\naxes: {x: [2]}", "both settings and axes"),
        (TOY + "axes: {x: [2]}\nzipped: {case: {a: {x: 1}}}", "x is set by both"),
        (TOY + "zipped: {x: {a: {y: 1}}}", "Rename the axis"),
        (TOY + "zipped: {case: {x: [1, 2]}}", "case=x must hold"),
        (TOY + "axes: {x: [1, 2]}\nexclude: [{x: 3}]", "x=3"),
        (TOY + "axes: {x: [1, 2]}\nexclude: [{z: 1}]", "names z"),
        (TOY + "  outputs: break_even\nzipped: {c: {a: {loading: 1}}}", "cannot be an axis"),
    ],
)
def test_a_mistake_gets_its_remedy(write, text, words):
    with pytest.raises(InputError) as raised:
        compose(write(text))
    assert words in str(raised.value)


def test_an_unknown_sweep_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean break_even"):
        compose("breakeven")
