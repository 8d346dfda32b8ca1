"""Reading a YAML file of settings, without the surprises of YAML 1.1.

There, 12:00:00 is 43200, 010 is 8, `no` is false and 6e-7 is text. Here the first three are text
and the last is a number, as they are on the command line.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

import yaml

from lifesweep.errors import InputError
from lifesweep.inputs.text import read_text, require_known

_INTEGER = r"[-+]?(0|[1-9](_?[0-9])*)"
_SCALARS = {
    "null": r"~|null|",
    "bool": r"true|false",
    "int": _INTEGER,
    "float": rf"({_INTEGER}(\.[0-9]*)?|[-+]?\.[0-9]+)(e[-+]?[0-9]+)?|[-+]?\.inf|\.nan",
    "merge": r"<<",
}
_READERS: dict[str, Callable[[str], Any]] = {
    "null": lambda _: None,
    "bool": lambda text: text.lower() == "true",
    "int": int,
    "float": float,
}


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {  # type: ignore[misc]
        None: [
            (f"tag:yaml.org,2002:{tag}", re.compile(rf"({pattern})\Z", re.IGNORECASE))
            for tag, pattern in _SCALARS.items()
        ]
    }

    def construct_scalar(self, node: Any) -> Any:
        return require_known(super().construct_scalar(node), self._place(node))

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        lines: dict[str, int] = {}
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{self._place(key)}: a key must be a plain name.")
            if key.value in lines:
                raise InputError(
                    f"{self._place(key)}: {key.value} is already set on line {lines[key.value]}. "
                    "Keep one of the two."
                )
            lines[key.value] = key.start_mark.line + 1
        self.flatten_mapping(node)
        # Keys stay as typed, so that a case may be called 2020 or 0.10.
        return {
            self.construct_scalar(key): self.construct_object(value, deep=True)
            for key, value in node.value
        }

    def _place(self, node: yaml.Node) -> str:
        return f"{self.name}, line {node.start_mark.line + 1}"


def read_yaml(path: Path) -> dict[str, Any]:
    """The file's mapping, of plain JSON values; empty if the file holds only comments."""
    # Text pasted from a web page or a PDF is often spaced with no-break spaces.
    text = read_text(path).replace("\xa0", " ")
    text = re.sub(r"[ \t]+$", "", text, flags=re.MULTILINE)
    try:
        loader = _Loader(text)
        loader.name = str(path)
        content = loader.get_single_data()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(
            f"{path}, line {line}: not valid YAML ({error.problem}). Indent with spaces, put a "
            "space after each colon, and quote text that holds punctuation."
        ) from None
    except InputError:
        raise
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid YAML: {str(error).splitlines()[0]}.") from None
    if content is not None and not isinstance(content, dict):
        raise InputError(f"{path} must hold lines of the form `key: value`.")
    return content or {}


def read_value(text: str, place: str) -> Any:
    """One value as a YAML file would give it; a list is in flow form, as in [1.0, 2.0]."""
    if text.startswith("["):
        try:
            loader = _Loader(text)
            loader.name = place
            return loader.get_single_data()
        except (yaml.YAMLError, ValueError, RecursionError):
            raise InputError(
                f'{place}: {text} is not a list. Write it in one cell, as in "[1.0, 2.0]".'
            ) from None
    # The loader takes a hundred times as long, and a table may have a million cells.
    for tag, pattern in _Loader.yaml_implicit_resolvers[None]:
        if (read := _READERS.get(tag.rpartition(":")[2])) and pattern.match(text):
            try:
                return read(text)
            except ValueError:  # such as .inf, which no key takes
                break
    return text


def _refuse_tag(loader: _Loader, node: yaml.Node) -> None:
    raise InputError(f"{loader._place(node)}: remove the tag {node.tag}; only plain values work.")


def _sequence(loader: _Loader, node: Any) -> list[Any]:
    return loader.construct_sequence(node, deep=True)


# PyYAML's own constructors of collections allow one that contains itself.
_Loader.add_constructor("tag:yaml.org,2002:map", _Loader.construct_mapping)
_Loader.add_constructor("tag:yaml.org,2002:seq", _sequence)
for _tag in ("binary", "timestamp", "set", "omap", "pairs"):
    _Loader.add_constructor(f"tag:yaml.org,2002:{_tag}", _refuse_tag)
