import pytest

import lifesweep
from lifesweep.cli import main
from lifesweep.clusters.kinds import site_of
from lifesweep.errors import InputError


def test_defaults_are_filled_in_and_units_read():
    settings = site_of({"kind": "local", "memory": "2GB"}).settings.model_dump(mode="json")
    assert settings == {"kind": "local", "memory": 2e9, "workers": None, "dashboard": False}
    assert site_of(settings).settings.model_dump(mode="json") == settings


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
        site_of(settings)


@pytest.mark.parametrize("command", ["run", "plan", "submit", "doctor", "replicate"])
def test_every_command_refuses_a_mistake_before_any_work(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    sweep = [] if command in ("doctor", "replicate") else ["break_even"]
    assert main([command, *sweep, "cluster.memry=2GB"]) == 2
    assert "Did you mean cluster.memory?" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_so_does_the_python_interface(tmp_path):
    with pytest.raises(InputError, match=r"Did you mean cluster\.memory"):
        lifesweep.run("break_even", ["cluster.memry=2GB"], tmp_path / "store")
    with pytest.raises(InputError, match=r"Did you mean cluster\.memory"):
        lifesweep.solve("toy_models:Toy", ["cluster.memry=2GB"])
