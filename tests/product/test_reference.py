"""The generated pages of the docs say what the code says."""

import runpy
from pathlib import Path

import pytest

from lifesweep.scenarios import catalogue
from lifesweep.scenarios.folders import group_files

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture(scope="module")
def pages():
    return runpy.run_path(str(DOCS / "make_reference.py"))["pages"]()


def test_they_are_up_to_date(pages):
    for name, text in pages.items():
        assert (DOCS / name).read_text("utf-8") == text, "Run: python docs/make_reference.py"


@pytest.mark.parametrize("model", group_files([])["model"])
def test_no_key_is_left_out(pages, model):
    assert not [key for key in catalogue.keys(model) if f"| `{key.name}` |" not in pages["keys.md"]]
