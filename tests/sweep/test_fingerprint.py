import ast
import hashlib
import importlib
import sys
import types

import pytest

from lifesweep.errors import InputError
from lifesweep.models.interface import Model
from lifesweep.models.parameters import Parameters
from lifesweep.numerics.sources import dependencies, package_source
from lifesweep.sweep.fingerprint import _outline, fingerprint

FILES = {
    "own_model.py": '''"""A model."""
from lifesweep.models.interface import Model
from lifesweep.models.parameters import Parameters

class Own(Model):
    parameter_type = Parameters

    def value(self):
        """Its worth."""
        from own_helper import RATE
        return 2 * RATE  # doubled
''',
    "own_helper.py": "RATE = 0.02\n",
    "own_notes.py": "RATE = 0.02\n",
}


@pytest.mark.parametrize(
    ("file", "old", "new", "changes"),
    [
        ("own_model.py", "2 * RATE", "3 * RATE", True),
        ("own_helper.py", "0.02", "0.03", True),
        ("own_notes.py", "0.02", "0.03", False),
        ("own_model.py", "# doubled", "# twice", False),
        ("own_model.py", '"""Its worth."""', "", False),
        ("own_model.py", "2 * RATE", "(\n2*RATE)", False),
    ],
)
def test_only_code_that_the_model_uses_counts(tmp_path, monkeypatch, file, old, new, changes):
    def taken(folder, files):
        folder.mkdir()
        for name, text in files.items():
            (folder / name).write_text(text)
        monkeypatch.syspath_prepend(folder)
        try:
            return fingerprint(importlib.import_module("own_model").Own)
        finally:
            del sys.modules["own_model"]

    before = taken(tmp_path / "before", FILES)
    after = taken(tmp_path / "after", FILES | {file: FILES[file].replace(old, new)})
    assert (before != after) == changes


def test_imports_are_followed_through_the_package():
    found = dependencies(["lifesweep.mortality.states"], package_source)
    assert "lifesweep.numerics.quadrature" in found
    assert "lifesweep.models.interface" not in found


def test_every_python_release_reads_code_alike():
    code = """
class A(B, key=1):
    def f(self, x: int = 0, *rest) -> None:
        return f"{x!r:>{width}.3f} and " "more" f"{{{x=}}}", [y for y in rest if y], -1.5, b"", ...
"""
    digest = hashlib.sha256(ascii(_outline(ast.parse(code))).encode()).hexdigest()
    assert digest[:12] == "d979e2280546"


def test_a_class_from_a_notebook_is_refused(monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", types.ModuleType("__main__"))
    model = type("Mine", (Model,), {"__module__": "__main__", "parameter_type": Parameters})
    with pytest.raises(InputError, match="model=my_model:Mine"):
        fingerprint(model)
