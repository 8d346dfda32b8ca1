"""Results from two versions of one file never share an axis."""

import pytest

import lifesweep

TABLE = "age,q\n" + "".join(f"{age},{{q}}\n" for age in range(120)) + "120,1\n"


@pytest.mark.parametrize(
    ("name", "content", "overrides"),
    [
        ("fit.yaml", "kind: exponential\nhazard: {q}\n", ["mortality=fit.yaml"]),
        ("q.csv", TABLE, ["mortality.kind=life_table", "mortality.file=q.csv"]),
    ],
    ids=["group file", "input file"],
)
def test_an_edited_file_starts_a_revision(name, content, overrides, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(q, risk_aversion):
        (tmp_path / name).write_text(content.format(q=q))
        asked = [*overrides, f"preferences.risk_aversion={risk_aversion}", "cluster=inline"]
        return lifesweep.run("pooling", asked, "store")["welfare"]

    run(0.05, 2)
    assert "revision" not in run(0.05, 3).dims
    status = run(0.06, 4).scenario_status
    assert f"{name} has changed" in capsys.readouterr().err
    assert status.sel(revision=1).values.tolist() == ["done", "done", "absent"]
    assert status.sel(revision=2).values.tolist() == ["absent", "absent", "done"]
    assert run(0.05, 5).scenario_status.sel(revision=1, risk_aversion=5) == "done"
