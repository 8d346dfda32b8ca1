"""Many keys moved at once. `benchmarks/joint.py` runs the same check at length."""

import joint_scenarios as joint
import pytest

SETTINGS = joint.Settings(years=6)
# An error is an estimate, and these two outputs have thousands of cells, some at a policy's kink.
LEAST_COVERAGE = {"welfare": 1.0, "break_even": 1.0, "solution": 0.98, "profiles": 0.98}


@pytest.mark.parametrize("index", [pytest.param(0, marks=pytest.mark.slow), 1])
@pytest.mark.parametrize("model", joint.KEYS)
def test_every_output_succeeds_and_its_errors_cover_a_finer_solve(model, index):
    overrides = joint.draw(model, 0, index, SETTINGS)
    report = joint.check(model, overrides, SETTINGS)

    assert {*LEAST_COVERAGE, "panel"} <= set(report)
    assert not {name: x["failure"] for name, x in report.items() if "failure" in x}, overrides
    for output, least in LEAST_COVERAGE.items():
        found = report[output]
        about = output, found["worst"], overrides
        assert found["figures"] or output == "break_even", about  # a search may have no root
        assert found["covered_with_sampling"] >= least * found["figures"], about
        assert found["misleading"] <= 0.001 * found["promised"], about


def test_an_understated_error_is_caught(monkeypatch):
    def overconfident(*tables, honest=joint._FIGURES["welfare"]):
        return (figure._replace(error=0 * figure.error) for figure in honest(*tables))

    monkeypatch.setitem(joint._FIGURES, "welfare", overconfident)
    overrides = ["household.age=62", "household.last_age=75"]
    found = joint.check("vilda", overrides, SETTINGS, ["welfare"])["welfare"]
    assert found["covered"] < found["figures"]
    assert found["worst"]["ratio"] > 1
