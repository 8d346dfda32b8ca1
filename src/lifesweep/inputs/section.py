"""The base of all typed configuration."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """Frozen, hashable settings that refuse unknown keys and values that are not finite."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True
    )

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A validated copy, with the values of some dotted keys changed."""
        # Sections that do not change are frozen and valid already, so the copy shares them.
        settings = {name: self.__dict__[name] for name in type(self).model_fields}
        settings |= self.model_dump(include={key.partition(".")[0] for key in changes})
        for key, value in changes.items():
            *path, name = key.split(".")
            section = settings
            for part in path:
                section = section.setdefault(part, {})
            section[name] = value
        return self.model_validate(settings)
