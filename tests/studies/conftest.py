import pytest
from study_models import ISHIGAMI, SWEEP


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "curves.yaml").write_text(SWEEP)
    (tmp_path / "ishigami.yaml").write_text(ISHIGAMI)
    return tmp_path
