"""The shipped sweeps of `longevity_bond`."""

import pytest

from lifesweep.scenarios.compose import compose


def cases(sweep):
    return [scenario.build().parameters for scenario in compose(sweep, []).scenarios]


@pytest.mark.parametrize(("table", "count"), [(4, 20), (5, 24), (6, 16), (7, 32), (8, 48)])
def test_one_distinct_scenario_for_each_published_case(table, count):
    """Choosing a kind of mortality must not wipe the axes of sex and projection."""
    found = cases(f"bond_table_{table}")
    assert len(found) == len({case.model_dump_json() for case in found}) == count


@pytest.mark.parametrize(("table", "other"), [(7, 1910), (8, None)])
def test_only_the_later_cohort_earns_more(table, other):
    found = cases(f"bond_table_{table}")
    pairs = {(getattr(case.mortality, "cohort", None), case.income.scale) for case in found}
    assert pairs == {(other, 1), (1930, 1.286)}
