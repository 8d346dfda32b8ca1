"""Readings that depart from the defaults are described, and never swell the defaults' counts."""

from lifesweep.replication import writing
from lifesweep.replication.comparison import compare
from lifesweep.replication.results import Results
from lifesweep.replication.study import Figure, Run, Study
from lifesweep.replication.verdict import Estimate


def figures():
    for reading, ours in (("", 2.0), ("either", 2.0), ("fitted", 1.0)):
        yield Figure("Table 1", "x", "", "1.0", lambda _, x=ours: Estimate(x, 0.0), reading)


def test_a_reading_is_counted_apart():
    studies = {"toy": Study("A paper", (), figures, {"fitted": "Fitted to Table 1."})}
    rows = compare(studies, Results())
    defaults, fitted = writing.summaries(rows, studies, [])
    assert defaults.rows[-1] == ["all", "", "", "2", "0", "0", "2", "0", "0"]
    assert fitted.rows[-1] == ["all", "", "", "1", "1", "0", "0", "0", "0"]
    assert fitted.note == "Fitted to Table 1."
    assert fitted.note in writing.as_markdown(rows, studies, [])


def test_a_sweep_has_a_store_for_each_reading():
    assert [Run("a").name, Run("a", reading="b").name] == ["a", "a_b"]
