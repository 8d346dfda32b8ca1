"""However a table is saved it reads the same, and however it is damaged nothing crashes."""

import csv
import io
import math
from contextlib import suppress

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from lifesweep.errors import InputError
from lifesweep.mortality.readers.files import read_mortality
from lifesweep.mortality.readers.options import Options
from lifesweep.scenarios.sweep_file import read_sweep
from lifesweep.scenarios.yaml_file import read_yaml

quick = settings(max_examples=100, derandomize=True, deadline=None, database=None)
encodings = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
line_ends = st.sampled_from(["\n", "\r\n", "\r"])
TABLES = [
    "Men\nyear,age,q\n2000,60,0.01\n2000,61,0.02\n2001,60,0.01\n2001,61,0.02\n",
    "X, Death rates (period 1x1)\nYear Age Female Male Total\n2000 109 1 . 1\n2000 110+ 1 2 1\n",
    ";männlich;\n;Sterbewahrscheinlichkeit [q(x)];\n2020/22;;\n0 Jahre;0,01;e\n1 Jahr;0,02;e\n",
    "age;sex;lx\n60;m;1000\n61;m;900\n62;m;0\n",
    "age,q_male,trend_male\n60,0.01,0.02\n61,0.02,0.02\n",
    '<XTbML><Table><AxisDef id="Age"/><Values><Axis><Y t="5">0.01</Y></Axis></Values></Table>'
    "</XTbML>",
]
SWEEP = (
    "settings:\n  model: pooling\naxes:\n  a.b: [2, 5]\n  c: range(1, 3)\n"
    "zipped:\n  z:\n    one: {d: 1}\nexclude:\n  - {z: one, a.b: [2]}\n"
)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("properties") / "file.yaml"


@st.composite
def damaged(draw, texts):
    text = draw(st.sampled_from(texts))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(text)))
        patch = draw(st.text("0159.,;:-+e%#&*![]{}<>\"' \t\nqü\0", max_size=3))
        text = text[:start] + patch + text[start + draw(st.sampled_from([0, 1, 4, 20, 999])) :]
    return text


@quick
@given(
    millionths=st.lists(st.integers(1, 10**6), min_size=1, max_size=6),
    separator=st.sampled_from(",;\t|"),
    mark=st.sampled_from(".,"),
    case=st.sampled_from([str.lower, str.upper, str.title]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    extras=st.sets(st.sampled_from(["title", "footer", "blank", "padding", "sep", "margin"])),
    encoding=encodings,
    end=line_ends,
)
def test_saving_a_table_does_not_change_it(
    file, millionths, separator, mark, case, quoting, extras, encoding, end
):
    q = tuple(count / 10**6 for count in millionths)
    rows = [["age", "q"], *([str(x), f"{p:.6f}".replace(".", mark)] for x, p in enumerate(q, 60))]
    rows = [["Tafel für 2020, revised"]] * ("title" in extras) + rows
    rows += [["Source: our own, 12 May 2020"]] * ("footer" in extras)
    text = io.StringIO(f"sep={separator}{end}" * ("sep" in extras), newline="")
    text.seek(0, io.SEEK_END)
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=end)
    for row in rows:
        cells = [f" {case(cell)}\xa0" if "padding" in extras else case(cell) for cell in row]
        writer.writerows([[""] * ("margin" in extras) + cells] + [["", ""]] * ("blank" in extras))
    file.write_bytes(text.getvalue().encode(encoding))
    assert read_mortality([file], Options()).table() == (60, q)


@settings(quick, max_examples=300)
@given(damaged(TABLES))
def test_a_damaged_table_gives_probabilities_or_a_message(file, text):
    file.write_text(text, "utf-8")
    with suppress(InputError):
        data = read_mortality([file], Options(sex="male"))
        q = data.table(year=data.years[-1] or (2000 if data.trend else None)).q
        assert all(0 <= value <= 1 or math.isnan(value) for value in q)


@quick
@given(st.dictionaries(st.sampled_from("abc"), st.lists(st.floats(-9, 9))), encodings, line_ends)
def test_saving_a_sweep_file_does_not_change_it(file, axes, encoding, end):
    text = "# Für später\n" + yaml.safe_dump({"axes": axes})
    file.write_bytes(text.replace("\n", end).encode(encoding))
    assert read_yaml(file) == {"axes": axes}


@settings(quick, max_examples=300)
@given(damaged([SWEEP]))
def test_a_damaged_sweep_file_is_read_or_named(file, text):
    file.write_text(text, "utf-8")
    try:
        read_sweep(file)
    except InputError as error:
        assert file.name in str(error)
