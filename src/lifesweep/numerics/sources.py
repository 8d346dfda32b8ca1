"""Which source files a module depends on, found by reading its imports and running nothing."""

import ast
import os
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from importlib.util import resolve_name
from pathlib import Path

from lifesweep.numerics.cache_files import remembered

PACKAGE = Path(__file__).parents[1]
_THIS_CODE = Path(__file__).read_bytes()


def find_source(module: str, root: Path = PACKAGE.parent) -> Path | None:
    """The file of a module, if it lies under an entry of the import path."""
    base = os.path.join(root, *module.split("."))
    candidates = (os.path.join(base, "__init__.py"), f"{base}.py")
    # Comparing names keeps the class `Model` from matching model.py where case is ignored.
    return next((Path(path) for path in candidates if _exists_exactly(path)), None)


def is_built_in(module: str) -> bool:
    return module.partition(".")[0] == PACKAGE.name


def package_source(module: str) -> Path | None:
    """The file of one of this package's modules. The top one holds no numerical code."""
    return find_source(module) if module.startswith(f"{PACKAGE.name}.") else None


def dependencies(modules: Iterable[str], locate: Callable[[str], Path | None]) -> dict[str, Path]:
    """These modules and all that they import in turn, as far as `locate` finds them."""
    found: dict[str, Path] = {}
    waiting, seen = set(modules), set()
    while waiting:
        seen.add(module := waiting.pop())
        if path := locate(module):
            found[module] = path
            waiting |= set(_imports(module, path)) - seen
    return dict(sorted(found.items()))


@lru_cache(256)
def parse(source: bytes) -> ast.Module:
    return ast.parse(source)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """All but what lies within expressions, which is most of a tree."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)


def _exists_exactly(path: str) -> bool:
    return os.path.isfile(path) and os.path.basename(path) in os.listdir(os.path.dirname(path))


def _imports(module: str, path: Path) -> list[str]:
    package = module if path.name == "__init__.py" else module.rpartition(".")[0]
    source = path.read_bytes()
    inputs = _THIS_CODE, package.encode(), source
    return remembered(inputs, lambda: " ".join(_named_in(source, package))).split()


def _named_in(source: bytes, package: str) -> Iterator[str]:
    for node in _statements(parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and (package or not node.level):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            yield origin
            yield from (f"{origin}.{alias.name}" for alias in node.names)
