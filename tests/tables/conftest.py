import shlex

import pytest

from lifesweep.cli import main


@pytest.fixture
def store(tmp_path):
    return tmp_path / "store"


@pytest.fixture
def table(store, tmp_path, monkeypatch, capsys):
    """Runs `lifesweep table` on the store, and returns what it printed and what it said."""
    monkeypatch.chdir(tmp_path)

    def command(options="", status=0):
        capsys.readouterr()
        assert main(["table", str(store), *shlex.split(options)]) == status, capsys.readouterr()
        return capsys.readouterr()

    return command
