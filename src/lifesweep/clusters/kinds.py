"""The typed `cluster` group."""

import difflib
from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool, StrictInt, ValidationError

from lifesweep.clusters.settings import ClusterSettings
from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.errors import InputError


class InlineSettings(ClusterSettings):
    kind: Literal["inline"] = "inline"


class LocalSettings(ClusterSettings):
    kind: Literal["local"] = "local"
    workers: Annotated[StrictInt, Field(ge=1, le=4096)] | None = None
    """The most worker processes to start; by default one a core, as far as memory allows."""
    dashboard: StrictBool = False
    """Serve Dask's dashboard on the loopback address, where every user of the machine sees it."""


SETTINGS: dict[str, type[ClusterSettings]] = {
    "local": LocalSettings,
    "inline": InlineSettings,
    "slurm": SlurmSettings,
}


def validate_cluster(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The group with its defaults filled in, as plain JSON."""
    kind = settings.get("kind", "local")
    if not isinstance(kind, str) or kind not in SETTINGS:
        raise InputError(f"cluster.kind={kind} is unknown. Use one of: {', '.join(SETTINGS)}.")
    known = list(SETTINGS[kind].model_fields)
    for key, value in settings.items():
        if key not in known:
            close = difflib.get_close_matches(str(key), known, n=1)
            remedy = f"Did you mean cluster.{close[0]}?" if close else f"It has {', '.join(known)}."
            raise InputError(f"cluster.{key}={value} is not a setting of cluster={kind}. {remedy}")
    try:
        return SETTINGS[kind].model_validate(settings).model_dump(mode="json")
    except ValidationError as error:
        problem = error.errors()[0]
        key, reason = str(problem["loc"][0]), problem["msg"].removeprefix("Value error, ")
        raise InputError(
            f"cluster.{key}={settings[key]} is not valid: {reason[0].lower()}{reason[1:]}."
        ) from None
