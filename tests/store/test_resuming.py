import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from toy_store import CODES, crossed, level, run, scenario

from lifesweep import store
from lifesweep.errors import InputError
from lifesweep.store import entries


def test_only_new_values_and_outputs_are_missing(tmp_path):
    path = tmp_path / "new" / "store"
    assert len(store.Survey(path, crossed(), ["welfare"], CODES).missing) == 4
    assert not path.parent.exists()
    run(path, crossed())
    assert run(path, crossed()).missing == {}
    wider = crossed(risk_aversion=(5, 3, 2))
    assert list(run(path, wider).missing) == [s.id for s in wider[2:4]]
    assert set(run(path, wider, ["break_even", "welfare"]).missing.values()) == {("welfare",)}
    assert xr.open_zarr(path, group="welfare").risk_aversion.values.tolist() == [2, 3, 5]
    assert store.status(path).done == 6


@pytest.mark.parametrize("changed", [False, True])
def test_a_survey_is_used_only_while_the_store_is_unchanged(tmp_path, changed):
    run(tmp_path, crossed(risk_aversion=(2,)))
    asked = tmp_path, crossed(), ["break_even"], CODES
    survey = store.Survey(*asked)
    if changed:
        run(tmp_path, crossed())
    with store.Writer(*asked, survey=survey) as writer:
        assert (writer.index is survey.index) == (not changed)
        assert len(writer.missing) == store.status(tmp_path).pending == (0 if changed else 2)


def test_a_changed_setting_becomes_an_axis(tmp_path):
    assert run(tmp_path, [scenario({"numerics": "standard"})], ["welfare"]).messages == []
    changed = scenario({"numerics": "fine", "annuity.air": 0.05})
    messages = run(tmp_path, [changed], ["welfare"]).messages
    assert [m.split(" for")[0] for m in messages] == [
        "numerics was standard",
        "annuity.air was 0.03",
    ]
    gain = xr.open_zarr(tmp_path, group="welfare").gain
    assert gain.sel(numerics="standard", air=0.03) == 5.03
    assert gain.sel(numerics="fine", air=0.05) == 5.05


def test_spelling_out_a_default_changes_nothing(tmp_path):
    run(tmp_path, [scenario({})])
    writer = run(tmp_path, [scenario({"preferences.risk_aversion": 5})])
    assert (writer.missing, writer.messages, store.status(tmp_path).axes) == ({}, [], {})


def test_other_scenarios_under_the_same_labels_are_a_new_revision(tmp_path):
    def doubled(s):
        return xr.Dataset({"gain": ((), 2 * level(s), {"units": "fraction"})})

    run(tmp_path, crossed(), ["welfare"])
    edited = crossed(risk_aversion=(5, 8), salt="edited file")
    assert "revision=2" in run(tmp_path, edited, ["welfare"], welfare=doubled).messages[0]
    assert run(tmp_path, crossed(), ["welfare"]).missing == {}
    assert run(tmp_path, edited, ["welfare"]).messages == []
    gain = store.open_store(tmp_path)["welfare"].gain.sel(air=0.02)
    assert gain.sel(risk_aversion=5).values.tolist() == [5.02, 10.04]
    assert gain.scenario_status.sel(risk_aversion=8).values.tolist() == ["absent", "done"]


def test_one_scenario_under_two_labels_is_computed_once(tmp_path):
    twins = [scenario({"case": label}) for label in ("a", "b")]
    assert len(run(tmp_path, twins, ["welfare"]).missing) == 1
    assert store.open_store(tmp_path)["welfare"].gain.values.tolist() == [5.03, 5.03]


def test_a_second_result_adds_variables_and_overwrites_none(tmp_path):
    one = scenario({})
    with store.Writer(tmp_path, [one], ["diagnostics"], CODES) as writer:
        for values in {"euler": -5.0}, {"euler": -1.0, "outside": 0.5}:
            writer.record([store.save(tmp_path, one.id, {"diagnostics": xr.Dataset(values)})])
    found = xr.open_zarr(tmp_path, group="diagnostics")
    assert (found.euler, found.outside) == (-5, 0.5)


def test_failures_are_kept_and_tried_again(tmp_path):
    scenarios = crossed()
    run(tmp_path, scenarios, fail=scenarios[:1])
    (failure,) = store.status(tmp_path).failures
    assert failure.labels == {"risk_aversion": 2, "air": 0.02}
    assert (failure.error, failure.traceback) == ("ValueError: no luck", "Traceback: line 1")
    assert list(run(tmp_path, scenarios).missing) == [scenarios[0].id]
    assert store.status(tmp_path).failures == []


def test_provenance(tmp_path):
    run(tmp_path, crossed())
    row = store.provenance(tmp_path).loc[5, 0.04]
    assert row.parameters == crossed()[3].parameters
    assert (row.host, row.fingerprint, row.outputs) == ("node1", "code", ("break_even",))
    assert row.seconds >= 1.5
    assert "zarr" in row.versions


def test_other_folders_and_newer_formats_are_left_alone(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    for path in tmp_path, tmp_path / "thesis.tex", tmp_path / "thesis.tex" / "below":
        with pytest.raises(InputError, match="empty folder"):
            run(path, crossed())
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]
    with pytest.raises(InputError, match="no store"):
        store.open_store(tmp_path / "absent")

    run(tmp_path / "store", crossed())
    root = tmp_path / "store" / "zarr.json"
    root.write_text(root.read_text().replace('"lifesweep_format": 2', '"lifesweep_format": 3'))
    for attempt in store.open_store, store.status, lambda path: run(path, crossed()):
        with pytest.raises(InputError, match=r"format 3.*Upgrade"):
            attempt(root.parent)


keys = st.sampled_from(["a", "b", "a.b"])
leaves = st.none() | st.integers(2, 4) | st.lists(st.integers(2, 3), max_size=2)
trees = st.dictionaries(keys, st.recursive(leaves, lambda inner: st.dictionaries(keys, inner)))


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.tuples(trees, trees), max_size=4))
def test_configurations_survive_their_compact_form(pairs):
    given = [entries.Entry(str(n), "toy:Toy", *pair, outputs=[]) for n, pair in enumerate(pairs)]
    assert [e for record in entries.encode(given) for e in entries.decode(record)] == given
