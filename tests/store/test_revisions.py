"""What a store does when the code behind it changes."""

import csv

import pytest
import xarray as xr
from toy_store import CODE, crossed, level, run, scenario

from lifesweep import store
from lifesweep.errors import InputError
from lifesweep.report.page import page
from lifesweep.store.code import Defaults
from lifesweep.tables.formats import stream

OUTPUTS = ("break_even", "welfare", "solution")
REASONS = {"welfare": ["it was half of what it should be"]}
CORRECTED = CODE._replace(versions={**CODE.versions, "welfare": "2"}, corrections=REASONS)


def doubled(s):
    return xr.Dataset({"gain": ((), 2 * level(s), {"units": "fraction"}), "steps": 3})


def own(source):
    return CODE._replace(versions={name: f"1+{source}" for name in CODE.versions})


def table(path, output, **options):
    said = []
    text = "".join(stream(path, output, "csv", say=said.append, **options))
    return list(csv.DictReader(text.splitlines())), " ".join(said)


def test_other_code_with_the_same_figures_reuses_everything(tmp_path):
    run(tmp_path, crossed(), OUTPUTS)
    writer = run(
        tmp_path, crossed(air=(0.02, 0.03, 0.04)), OUTPUTS, CODE._replace(fingerprint="new")
    )
    assert (len(writer.missing), writer.messages) == (2, [])
    assert store.provenance(tmp_path).fingerprint[2].tolist() == ["code", "new", "code"]


def test_a_correction_keeps_the_old_figures_and_reuses_other_outputs(tmp_path):
    run(tmp_path, crossed(), OUTPUTS)
    report = store.status(tmp_path, corrections=lambda model: REASONS)
    assert "`welfare` of 4 scenarios has since been corrected: it was half" in report.history[0]
    assert "corrected" in table(tmp_path, "welfare", corrections=lambda model: REASONS)[1]
    with pytest.warns(UserWarning, match="it was half"):
        store.open_store(tmp_path, lambda model: REASONS)
    assert run(tmp_path, crossed(), ["break_even"], CORRECTED).messages == []

    writer = run(tmp_path, crossed(air=[0.02]), OUTPUTS, CORRECTED, welfare=doubled)
    assert list(writer.missing.values()) == [("welfare",)] * 2
    assert "it was half" in writer.messages[0] and "revision=2" in writer.messages[0]
    one = store.open_store(tmp_path).load().sel(risk_aversion=5, air=0.02)
    assert one["welfare"].gain.values.tolist() == [5.02, 10.04]
    assert one["solution"].value.sel(age=40, cash=1).values == pytest.approx([-200.8] * 2)
    assert len(list(tmp_path.glob("_arrays/*"))) == 4
    assert run(tmp_path, crossed(air=[0.02]), OUTPUTS, CORRECTED).missing == {}


def test_tables_and_reports_show_the_newest_revision_and_say_so(tmp_path):
    run(tmp_path, crossed(), OUTPUTS)
    run(tmp_path, crossed(air=[0.02]), OUTPUTS, CORRECTED, welfare=doubled)
    rows, said = table(tmp_path, "welfare", corrections=lambda model: REASONS)
    assert [row["gain"] for row in rows] == ["4.04", "10.04"]
    assert "newest revision of `welfare`, 2" in said and "corrected" not in said
    assert len(table(tmp_path, "break_even")[0]) == 4 * 4  # not corrected, so none is hidden
    assert len(table(tmp_path, "welfare", revision=1)[0]) == 4
    assert len(table(tmp_path, "welfare", revision="all")[0]) == 6
    with pytest.raises(InputError, match="no revision 3"):
        table(tmp_path, "welfare", revision=3)
    newest, first = page(tmp_path), page(tmp_path, 1)
    assert "newest revision" in newest and "1004.0" in newest and "502.0" not in newest
    assert "502.0" in first and "1004.0" not in first


def test_what_an_old_revision_left_undone_is_not_pending_for_ever(tmp_path):
    scenarios = crossed()
    run(tmp_path, scenarios, ["welfare"], skip=scenarios[:1])
    run(tmp_path, scenarios, ["welfare"], CORRECTED)
    assert store.status(tmp_path).pending == 0


def test_lost_results_of_an_old_version_are_not_replaced_by_new_figures(tmp_path):
    run(tmp_path, crossed(), ["welfare", "solution"])
    newer = CODE._replace(versions={**CODE.versions, "solution": "2"})
    min(tmp_path.glob("_arrays/*")).unlink()
    assert run(tmp_path, crossed(), ["welfare"], newer).missing == {}
    run(tmp_path, crossed(), ["solution"], newer)
    report = store.status(tmp_path, verify=True)
    assert report.damage == [] and "revision=1 is damaged" in " ".join(report.history)


def test_a_scenario_keeps_its_results_when_a_key_is_added(tmp_path):
    run(tmp_path, crossed(), OUTPUTS)
    code = CODE._replace(
        defaults=[Defaults((), None, {}), Defaults(("annuity",), None, {"fee": 0.0})]
    )
    assert run(tmp_path, crossed(**{"annuity.fee": 0.0}), OUTPUTS, code).missing == {}
    dearer = crossed(**{"annuity.fee": 0.01})
    assert list(run(tmp_path, dearer, OUTPUTS, code).missing) == [s.id for s in dearer]
    gain = store.open_store(tmp_path)["welfare"].gain
    assert gain.fee.values.tolist() == [0, 0.01] and gain.notnull().all()


def test_two_sources_never_share_a_revision_even_in_other_outputs(tmp_path):
    run(tmp_path, [scenario({})], ["welfare"], own("a"))
    assert run(tmp_path, [scenario({})], ["solution"], own("b")).revision == 2


def test_reuse_can_be_asked_for_after_a_revision_was_begun(tmp_path):
    scenarios = crossed()
    run(tmp_path, scenarios, ["welfare"], own("a"))
    run(tmp_path, scenarios, ["welfare"], own("b"), skip=scenarios[1:])
    with store.Writer(
        tmp_path, scenarios, ["welfare"], {"toy:Toy": own("b")}, reuse=True
    ) as writer:
        assert writer.missing == {}
    assert store.status(tmp_path).pending == 0
    assert [row["gain"] for row in table(tmp_path, "welfare")[0]] == [
        "2.02",
        "2.04",
        "5.02",
        "5.04",
    ]
