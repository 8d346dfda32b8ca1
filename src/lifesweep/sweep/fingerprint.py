"""A hash of the numerical code behind a model: blind to comments, docstrings and layout."""

import ast
import hashlib
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from lifesweep.errors import InputError
from lifesweep.models import evaluate
from lifesweep.models.interface import Model
from lifesweep.models.parameters import Parameters
from lifesweep.mortality import shipped
from lifesweep.numerics.cache_files import remembered
from lifesweep.numerics.sources import (
    PACKAGE,
    dependencies,
    find_source,
    is_built_in,
    package_source,
    parse,
)
from lifesweep.numerics.uncollected import uncollected

# A model may import these, but they compute nothing.
_PLUMBING = (
    "cli",
    "clusters",
    "errors",
    "numerics.cache_files",
    "numerics.kernel_cache",
    "plot",
    "plots",
    "replication",
    "report",
    "scenarios",
    "store",
    "sweep",
    "tables",
)
_NOT_NUMERICAL = tuple(f"{PACKAGE.name}.{name}." for name in _PLUMBING)
_INSTALLED = {"site-packages", "dist-packages"}
_THIS_CODE = Path(__file__).read_bytes()
_first_seen: dict[type, str] = {}


def fingerprint(model: type[Model[Any]]) -> str:
    """Covers the model's module, the search, and what they import from lifesweep or beside them."""
    modules, locate_own = model_modules(model), own_locator(model)

    def locate(module: str) -> Path | None:
        if f"{module}.".startswith(_NOT_NUMERICAL):
            return None
        return package_source(module) or locate_own(module)

    files = dependencies([*modules, evaluate.__name__], locate)
    tables = sorted(shipped.FOLDER.glob("*.csv")) if shipped.__name__ in files else []
    if missing := modules - files.keys():
        raise InputError(
            f"model={model.__module__}:{model.__qualname__} is defined in {min(missing)}, whose "
            "source cannot be recorded with its results. Move the class to a file of its own, "
            f"such as my_model.py, and use model=my_model:{model.__name__}."
        )
    whole = _hash_of(files, tables)
    if _first_seen.setdefault(model, whole) != whole:
        raise InputError(
            f"The source of {model.__name__} has changed since this process imported it. "
            "Restart Python, or the notebook's kernel, to use the new code."
        )
    return whole


def own_fingerprint(model: type[Model[Any]]) -> str:
    """Covers the user's own source alone, so that it outlives an upgrade of lifesweep."""
    return _hash_of(dependencies(model_modules(model), own_locator(model)))


def model_modules(model: type[Model[Any]]) -> set[str]:
    """Those that define the model, its bases and its parameters."""
    classes = (*model.__mro__, model.parameter_type)
    return {each.__module__ for each in classes if issubclass(each, Model | Parameters)}


def own_locator(model: type[Model[Any]]) -> Callable[[str], Path | None]:
    """Finds the file of a module, if it is part of the user's own source."""
    homes = {home for module in model_modules(model) if (home := _home(module))}

    def locate(module: str) -> Path | None:
        if module == "__main__":
            return _script()
        if is_built_in(module):
            return None
        # From among installed packages, only the model's own counts.
        top = module.partition(".")[0]
        roots = sorted(root for root, package in homes if package in (None, top))
        return next(filter(None, (find_source(module, root) for root in roots)), None)

    return locate


def outline_of(path: Path) -> str:
    return ascii(_outline(parse(path.read_bytes())))


def digest(parts: Iterable[tuple[str, str]]) -> str:
    """A hash of named texts. Stores hold it, so neither its form nor the outline's may change."""
    text = ", ".join(f"({name!a}, {content})" for name, content in parts)
    return hashlib.sha256(f"[{text}]".encode()).hexdigest()[:16]


def _hash_of(files: Mapping[str, Path], tables: Sequence[Path] = ()) -> str:
    """Parsing takes as long as a small solve, so it is done once for each content of the files."""
    sources = {module: path.read_bytes() for module, path in files.items()}
    data = {table.name: table.read_bytes() for table in tables}

    def compute() -> str:
        with uncollected():
            code = [(module, ascii(_outline(parse(text)))) for module, text in sources.items()]
        return digest([*code, *((name, ascii(text.split())) for name, text in data.items())])

    names = ascii([list(sources), list(data)]).encode()
    return remembered([_THIS_CODE, names, *sources.values(), *data.values()], compute)


def _script() -> Path | None:
    """The file of the running script. A notebook has none."""
    path = Path(getattr(sys.modules["__main__"], "__file__", ""))
    return path if path.is_file() else None


def _home(name: str) -> tuple[Path, str | None] | None:
    """The entry of the import path that holds a user's module, and its package if installed."""
    file, top = getattr(sys.modules.get(name), "__file__", None), name.partition(".")[0]
    if file is None or is_built_in(name):
        return None
    root = Path(file).parents[name.count(".") + (Path(file).stem == "__init__")]
    return root, top if root.name in _INSTALLED else None


def _outline(node: Any) -> Any:
    """The syntax tree as plain lists. `ast.dump` differs from one Python release to the next."""
    if isinstance(node, list):
        return [_outline(item) for item in node if not _is_blank(item)]
    if isinstance(node, ast.Constant):
        return ["Constant", node.value]
    if isinstance(node, ast.JoinedStr):
        # Releases split the text of an f-string differently, and some add empty pieces.
        pieces = [part.value if isinstance(part, ast.Constant) else part for part in node.values]
        text = "".join(piece if isinstance(piece, str) else "{}" for piece in pieces)
        return ["JoinedStr", text, [_outline(p) for p in pieces if not isinstance(p, str)]]
    if isinstance(node, ast.AST):
        # Newer releases add fields, which are empty in code that the older ones can read.
        fields = sorted((name, _outline(value)) for name, value in ast.iter_fields(node))
        return [type(node).__name__, *(field for field in fields if field[1] not in (None, []))]
    return node


def _is_blank(node: Any) -> bool:
    """Whether this is a docstring, or a placeholder that one could replace."""
    is_constant = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_constant or isinstance(node, ast.Pass)
