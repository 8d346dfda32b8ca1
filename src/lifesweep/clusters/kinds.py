"""From the composed `cluster` group to its site."""

import difflib
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from lifesweep.clusters.machine import InlineSite, LocalSite
from lifesweep.clusters.site import ConfiguredSite
from lifesweep.clusters.slurm.site import SlurmSite
from lifesweep.errors import InputError

KINDS: dict[str, type[ConfiguredSite[Any]]] = {
    "local": LocalSite,
    "inline": InlineSite,
    "slurm": SlurmSite,
}


def site_of(settings: Mapping[str, Any]) -> ConfiguredSite[Any]:
    """Any mistake in the group raises InputError."""
    kind = settings.get("kind", "local")
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(f"cluster.kind={kind} is unknown. Use one of: {', '.join(KINDS)}.")
    site = KINDS[kind]
    known = list(site.settings_type.model_fields)
    for key, value in settings.items():
        if key not in known:
            close = difflib.get_close_matches(str(key), known, n=1)
            remedy = f"Did you mean cluster.{close[0]}?" if close else f"It has {', '.join(known)}."
            raise InputError(f"cluster.{key}={value} is not a setting of cluster={kind}. {remedy}")
    try:
        return site(site.settings_type.model_validate(settings))
    except ValidationError as error:
        problem = error.errors()[0]
        key, reason = str(problem["loc"][0]), problem["msg"].removeprefix("Value error, ")
        raise InputError(
            f"cluster.{key}={settings[key]} is not valid: {reason[0].lower()}{reason[1:]}."
        ) from None
