"""A scenario's id: a hash of its model, its parameters and the contents of its input files."""

import hashlib
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel

from lifesweep.errors import InputError
from lifesweep.inputs.keys import canonical
from lifesweep.scenarios.scenario import REREAD
from lifesweep.scenarios.schema import BENCHMARK


def short_hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:20]


class Identifier:
    """Neighbouring scenarios share most sections, so each is kept and encoded once for them."""

    def __init__(self, model: str, path_keys: Sequence[str]) -> None:
        self._model = model
        self._path_keys = path_keys
        self.digests: dict[str, str] = {}  # of the input files met so far, by path
        self._sections: dict[str, tuple[Any, str]] = {}

    def identify(
        self, parameters: BaseModel, is_reread: bool = False
    ) -> tuple[str, dict[str, Any]]:
        """The id, and the parameters as plain JSON."""
        plain = parameters.model_dump(mode="json") | ({REREAD: True} if is_reread else {})
        parts = [self._model]
        for name in sorted(plain):
            if name not in self._sections or self._sections[name][0] != plain[name]:
                content = self._with_contents(name, plain[name]) if self._path_keys else plain[name]
                self._sections[name] = plain[name], f"{name}={canonical(content)}"
            plain[name], text = self._sections[name]
            parts.append(text)
        return short_hash("\n".join(parts)), plain

    def _with_contents(self, key: str, value: Any) -> Any:
        if isinstance(value, dict):
            prefix = "" if key == BENCHMARK else key + "."
            return {name: self._with_contents(prefix + name, item) for name, item in value.items()}
        if isinstance(value, list):
            return [self._with_contents(key, item) for item in value]
        return self._digest(key, value) if key in self._path_keys and value is not None else value

    def _digest(self, key: str, path: str) -> str:
        if path not in self.digests:
            try:
                with open(path, "rb") as file:
                    self.digests[path] = hashlib.file_digest(file, "sha256").hexdigest()
            except OSError as error:
                raise InputError(
                    f"{key}={path} cannot be read: {error.strerror}. A relative path starts from "
                    "the file that holds it or, on the command line, from the current folder."
                ) from None
        return self.digests[path]
