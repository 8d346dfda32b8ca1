"""Composing the options of Hydra's groups, and finding the class that `model` names."""

import importlib
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import hydra
from hydra._internal.core_plugins.file_config_source import FileConfigSource
from hydra._internal.sources_registry import SourcesRegistry
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.types import Quote, QuotedString
from hydra.errors import HydraException
from hydra.plugins.config_source import ConfigResult
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from lifesweep.errors import InputError
from lifesweep.inputs.keys import show, suggest
from lifesweep.inputs.text import read_text
from lifesweep.models.interface import Model
from lifesweep.scenarios.folders import SHIPPED, group_files, is_yaml_path
from lifesweep.scenarios.yaml_file import read_yaml

DEFAULT_OPTIONS: dict[str, str] = read_yaml(SHIPPED / "conf/defaults.yaml")


class _Source(FileConfigSource):
    """Gives Hydra group files as `read_yaml` reads them."""

    @staticmethod
    def scheme() -> str:
        return "lifesweep"

    def load_config(self, config_path: str) -> ConfigResult:
        path = Path(self.path, self._normalize_file_name(config_path))
        return ConfigResult(
            config=OmegaConf.create(read_yaml(path)),
            path=self.full_path(),
            provider=self.provider,
            header=self._get_header_dict(read_text(path)),
        )


SourcesRegistry.instance().register(_Source)


class Groups:
    """The shipped groups, and those under conf/ in the user's folders."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self.folders = folders
        self.files = group_files(folders)

    def options(self, group: str) -> list[str]:
        return list(self.files.get(group, ()))

    def is_choice(self, key: str, value: Any) -> bool:
        """Whether this setting picks an option. A model may also have a number called `income`."""
        return key in ("model", "cluster") or (key in self.files and isinstance(value, str))

    def file(self, group: str, option: Any, folder: Path) -> Path | None:
        """The file behind an option, or None for a model named by its class."""
        option = show(option)
        if is_yaml_path(option):
            return folder / os.path.expanduser(option)
        if option in self.options(group):
            return self.files[group][option]
        if group == "model" and ":" in option:
            return None
        remedy = suggest(option, self.options(group))
        raise InputError(
            f"{group}={option} is not an option. {remedy} Your own go in conf/{group}/NAME.yaml."
        )

    def compose(
        self, chosen: Mapping[str, str], files: Mapping[str, Path | None]
    ) -> dict[str, Any]:
        """The nested settings of these options."""
        named = {g: option for g, option in chosen.items() if option in self.options(g)}
        settings = self._hydra(named)
        for group, file in files.items():
            if group not in named:
                settings[group] = read_yaml(file) if file else {"class": chosen[group]}
        return settings

    def _hydra(self, chosen: Mapping[str, str]) -> Any:
        folders = [folder / "conf" for folder in [*self.folders, SHIPPED]]
        sources = [_quote(f"lifesweep://{folder}") for folder in folders if folder.is_dir()]
        overrides = [f"+{group}={_quote(option)}" for group, option in chosen.items()]
        overrides.append(f"hydra.searchpath=[{','.join(sources)}]")
        # The caller may be a Hydra application itself, and Hydra allows one at a time.
        callers, GlobalHydra.instance().hydra = GlobalHydra.instance().hydra, None
        try:
            with hydra.initialize(config_path=None, version_base="1.3"):
                return OmegaConf.to_container(hydra.compose(overrides=overrides))
        except InputError:
            raise
        except (HydraException, OmegaConfBaseException, ValueError) as error:
            options = " ".join(f"{group}={option}" for group, option in chosen.items())
            reason = str(error).strip().splitlines()[0]
            raise InputError(f"Cannot compose {options}: {reason}. Check their files.") from None
        finally:
            GlobalHydra.instance().hydra = callers

    def model_class(self, option: str, target: Any) -> type[Model[Any]]:
        module, _, name = str(target).partition(":")
        if not all(part.isidentifier() for part in [*module.split("."), name]):
            raise InputError(
                f"model={option} names no class. Write package.module:Class, on the command line "
                "or after `class:` in the model's file."
            )
        try:
            model = getattr(self._import(module), name)
        except Exception as error:
            raise InputError(
                f"model={option}: cannot import {target} ({type(error).__name__}: {error}). The "
                "module must be installed, in the current folder or beside the sweep file."
            ) from error
        if not (isinstance(model, type) and issubclass(model, Model)) or not hasattr(
            model, "parameter_type"
        ):
            raise InputError(
                f"model={option}: {target} must be a subclass of "
                "lifesweep.models.interface.Model with a `parameter_type`."
            )
        return model

    def _import(self, module: str) -> Any:
        top = module.split(".")[0]
        for folder in self.folders:
            found = (folder / f"{top}.py").is_file() or (folder / top).is_dir()
            if found and top != "lifesweep" and str(folder) not in sys.path:
                # It stays there: workers take their search path from this process.
                sys.path.append(str(folder))
        importlib.invalidate_caches()
        return importlib.import_module(module)


def _quote(text: str) -> str:
    return QuotedString(text, Quote.single).with_quotes()
