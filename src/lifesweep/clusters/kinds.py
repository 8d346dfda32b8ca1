"""From the composed `cluster` group to its site."""

from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Any

from pydantic import ValidationError

from lifesweep.clusters.site import ConfiguredSite
from lifesweep.errors import InputError
from lifesweep.inputs.keys import suggest

# By name, so that a run imports only the kind that it uses.
KINDS = {
    "local": "lifesweep.clusters.machine:LocalSite",
    "inline": "lifesweep.clusters.machine:InlineSite",
    "slurm": "lifesweep.clusters.slurm.site:SlurmSite",
    "allocation": "lifesweep.clusters.slurm.allocation.site:AllocationSite",
    "dask": "lifesweep.clusters.own_dask:DaskSite",
}


def site_of(settings: Mapping[str, Any]) -> ConfiguredSite[Any]:
    """Any mistake in the group raises InputError."""
    kind = settings.get("kind", "local")
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(f"cluster.kind={kind} is unknown. Use one of: {', '.join(KINDS)}.")
    site: type[ConfiguredSite[Any]] = resolve_name(KINDS[kind])
    known = list(site.settings_type.model_fields)
    for key, value in settings.items():
        if key not in known:
            keys = [f"cluster.{name}" for name in known]
            remedy = suggest(f"cluster.{key}", keys, f"It has {', '.join(known)}.")
            raise InputError(f"cluster.{key}={value} is not a setting of cluster={kind}. {remedy}")
    try:
        return site(site.settings_type.model_validate(settings))
    except ValidationError as error:
        problem = error.errors()[0]
        reason = problem["msg"].removeprefix("Value error, ")
        if not problem["loc"] or (key := str(problem["loc"][0])) not in settings:
            raise InputError(f"cluster={kind}: {reason}.") from None
        raise InputError(
            f"cluster.{key}={settings[key]} is not valid: {reason[0].lower()}{reason[1:]}."
        ) from None
