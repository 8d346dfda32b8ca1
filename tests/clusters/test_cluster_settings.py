import pytest

from lifesweep.clusters.kinds import validate_cluster
from lifesweep.errors import InputError


def test_defaults_are_filled_in_and_units_read():
    settings = validate_cluster({"kind": "local", "memory": "2GB"})
    assert settings == {"kind": "local", "memory": 2e9, "workers": None, "dashboard": False}
    assert validate_cluster(settings) == settings


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"kind": "cloud"}, "local, inline"),
        ({"worker": 2}, "Did you mean cluster.workers"),
        ({"workers": 0}, "cluster.workers=0"),
        ({"workers": True}, "cluster.workers=True"),
        ({"memory": 16}, "cluster.memory=16 .* such as 16GB"),
        ({"kind": "inline", "workers": 2}, "not a setting of cluster=inline"),
    ],
)
def test_mistakes_are_named(settings, message):
    with pytest.raises(InputError, match=message):
        validate_cluster(settings)
