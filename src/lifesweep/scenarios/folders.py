"""Where sweep files, group files and stores are found."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_CHECKOUT = _PACKAGE.parents[1]
# A wheel holds conf/ and sweeps/ inside the package; a checkout holds them beside src/.
SHIPPED = _PACKAGE if (_PACKAGE / "conf").is_dir() else _CHECKOUT


def shipped_sweeps() -> dict[str, Path]:
    return {path.stem: path for path in sorted((SHIPPED / "sweeps").glob("*.yaml"))}


def own_folders(sweep_file: Path | None = None) -> list[Path]:
    """The user's folders, which may hold conf/ and the modules of models."""
    beside = [sweep_file.parent] if sweep_file and sweep_file.parent != SHIPPED / "sweeps" else []
    return list(dict.fromkeys([*beside, Path.cwd()]))


def group_files(folders: Sequence[Path]) -> dict[str, dict[str, Path]]:
    """The file of each option of each group. An earlier folder hides a later one's option."""
    groups: dict[str, dict[str, Path]] = {}
    for folder in [*folders, SHIPPED]:
        for path in sorted(folder.glob("conf/*/*.yaml")):
            groups.setdefault(path.parent.name, {}).setdefault(path.stem, path)
    return groups


def is_yaml_path(name: str) -> bool:
    return name.lower().endswith((".yaml", ".yml"))


def store_path(sweep_name: str, out: str | PathLike[str] | None) -> Path:
    """Raises InputError for a folder that holds something else, before any slower check."""
    from lifesweep.store.folder import is_store  # imports Zarr, which listing sweeps can do without

    path = Path("runs", f"{sweep_name}.zarr") if out is None else Path(out).expanduser()
    is_store(path)
    return path
