"""Write commands.md and keys.md from the code:  python docs/make_reference.py"""

import inspect
import re
from argparse import Action, ArgumentParser
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

from pydantic import BaseModel, ByteSize

import lifesweep
from lifesweep.cli import COMMANDS
from lifesweep.clusters.kinds import KINDS
from lifesweep.inputs.fields import About, about
from lifesweep.inputs.keys import show
from lifesweep.models.evaluate import available_outputs
from lifesweep.scenarios import catalogue
from lifesweep.scenarios.folders import group_files, shipped_sweeps
from lifesweep.scenarios.groups import DEFAULT_OPTIONS
from lifesweep.scenarios.sweep_file import read_sweep
from lifesweep.scenarios.yaml_file import read_yaml

NOTICE = "<!-- Generated from the code by `python docs/make_reference.py`. Do not edit. -->"
SHARED = ("break_even", "simulation", "numerics")  # sections that are listed once for all models
HEADER = ("Key", "Default", "Meaning", "Unit", "Range")

Row = tuple[str, ...]


def pages() -> dict[str, str]:
    return {
        name: "\n\n".join([NOTICE, *blocks]) + "\n"
        for name, blocks in {"commands.md": commands_page(), "keys.md": keys_page()}.items()
    }


def commands_page() -> Iterator[str]:
    yield "# Commands and functions"
    yield "`lifesweep COMMAND --help` and Python's `help` say the same. [Keys](keys.md) has a page."
    yield ", ".join(f"[`{name}`](#lifesweep-{name})" for name in COMMANDS) + "; [Python](#python)."
    for name in COMMANDS:
        yield from command(name)
    yield "## Python"
    yield (
        "These, [`lifesweep.store.provenance`](store.md#opening), `lifesweep.InputError` and the "
        "base classes of [a model](own-model.md) or [a contract](own-contract.md) are public. "
        "The rest of the package is private."
    )
    for module in (lifesweep, lifesweep.plot):
        for name in module.__all__:
            if inspect.isfunction(member := getattr(module, name)):
                yield from function(f"{module.__name__}.{name}", member)


def command(name: str) -> Iterator[str]:
    module, parser = import_module(f"lifesweep.cli.{name}"), ArgumentParser(add_help=False)
    module.arguments(parser)
    actions = sorted(parser._actions, key=lambda action: bool(action.option_strings))
    usage = [spelling(each) for each in actions if each.required or not each.option_strings]
    if len(usage) < len(actions):
        usage.append("[OPTION ...]")
    yield f"## `lifesweep {name}`"
    yield escaped(module.__doc__)
    yield f"    lifesweep {name} {' '.join(usage)}"
    yield table(("Argument", "Meaning"), [(f"`{spelling(a)}`", a.help % {}) for a in actions])


def spelling(action: Action) -> str:
    value = action.metavar or "|".join(action.choices or [action.dest.upper()])
    if action.option_strings:
        return ", ".join(action.option_strings) + ("" if action.nargs == 0 else f" {value}")
    return {"?": f"[{value}]", "*": f"[{value} ...]", "+": f"{value} ..."}.get(action.nargs, value)


def function(name: str, member: Callable[..., object]) -> Iterator[str]:
    parameters = inspect.signature(member).parameters.values()
    bare = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
    yield f"### `{name}`"
    yield f"`{name}{bare}`"
    yield escaped(inspect.getdoc(member))


def keys_page() -> Iterator[str]:
    groups = group_files([])
    models = sorted(groups["model"], key=lambda model: model != DEFAULT_OPTIONS["model"])
    parts = ["Shipped sweeps", "Groups", *models, *SHARED, "mortality", "cluster"]
    yield "# Sweeps and keys"
    yield (
        "`lifesweep list` and `lifesweep list MODEL` print most of this. [Sweeps](sweeps.md) says "
        "how to set a key. Rates are fractions, and `null` leaves a key unset."
    )
    yield ", ".join(f"[{part}](#{part.lower().replace(' ', '-')})" for part in parts) + "."
    yield "## Shipped sweeps"
    sweeps = [(f"`{n}`", read_sweep(path).description) for n, path in shipped_sweeps().items()]
    yield table(("Sweep", "Gives"), sweeps)
    yield "## Groups"
    yield table(("Option", "Sets"), group_rows(groups))
    mortality = mortality_rows(models[0])
    for model in models:
        yield from model_keys(model, {row for rows in mortality.values() for row in rows})
    for section in SHARED:
        rows = {model: list(key_rows(model, section)) for model in models}
        yield f"## `{section}`"
        yield table((*HEADER, "Models"), with_owners(rows))
    yield "## `mortality`"
    yield "A model's own table has its default kind, and the defaults that differ from these."
    yield from by_kind("mortality.kind", mortality)
    yield "## `cluster`"
    sites = {kind: resolve_name(site).settings_type for kind, site in KINDS.items()}
    rows = {
        kind: [(*row[:3], row[4]) for row in section_rows("cluster", settings)]
        for kind, settings in sites.items()
    }
    yield table((*HEADER[:3], HEADER[4], "Kinds"), with_owners(rows))


def group_rows(groups: dict[str, dict[str, Path]]) -> Iterator[Row]:
    for group, default in DEFAULT_OPTIONS.items():
        options = sorted(groups[group], key=lambda option: option != default)
        if group in ("model", "numerics", "cluster"):
            yield f"`{group}=`", listed(options).replace(",", " (the default),", 1)
            continue
        for option in options:
            changes = read_yaml(groups[group][option]) or {}
            sets = listed(f"{group}.{key}={show(value)}" for key, value in changes.items())
            name = f"`{group}={option}`" + " (the default)" * (option == default)
            yield name, sets or "Nothing: the model's own calibration"


def model_keys(model: str, mortality: set[Row]) -> Iterator[str]:
    model_type = catalogue.resolver_of(model).model_type
    sections = [name for name in model_type.parameter_type.model_fields if name not in SHARED]
    sections.sort(key=lambda name: name == "mortality")
    yield f"## `{model}`"
    yield (
        f"[The model]({model.replace('_', '-')}.md) has the outputs "
        f"{listed(available_outputs(model_type))}."
    )
    yield table(HEADER, [r for s in sections for r in key_rows(model, s) if r not in mortality])
    refused: dict[str, list[str]] = {}
    for key, reason in model_type.parameter_type._meaningless.items():
        refused.setdefault(reason, []).append(key)
    if refused:
        yield table(("Refused", "Because"), [(listed(k), why) for why, k in refused.items()])


def key_rows(model: str, section: str) -> Iterator[Row]:
    for key in catalogue.keys(model):
        if key.name.partition(".")[0] == section and not key.when:
            yield key_row(key.name, key.default, key.about)


def mortality_rows(model: str) -> dict[str, list[Row]]:
    return {
        kind.model_fields["kind"].default: list(section_rows("mortality", kind))
        for kind in catalogue.resolver_of(model).schema.sections["mortality"]
    }


def section_rows(prefix: str, section: type[BaseModel]) -> Iterator[Row]:
    for name, field in section.model_fields.items():
        if name == "kind":
            continue
        default, described = field.default, about(section, name)
        if name.endswith("memory"):
            default = default and ByteSize(default).human_readable().replace(".0", "")
            described = described._replace(range=described.range.replace("anything", "a size"))
        yield key_row(f"{prefix}.{name}", show(default), described)


def key_row(name: str, default: str, described: About) -> Row:
    default = re.sub(r"\d\.\d{15,}", lambda long: f"{float(long[0]):.10g}", default)
    unit = described.unit.replace("pure number", "")
    return f"`{name}`", f"`{default}`", described.description, unit, described.range


def by_kind(key: str, rows: dict[str, list[Row]]) -> Iterator[str]:
    common = [row for row in next(iter(rows.values())) if all(row in own for own in rows.values())]
    yield table(HEADER, common)
    for kind, own in rows.items():
        yield f"With `{key}={kind}`:"
        yield table(HEADER, [row for row in own if row not in common])


def with_owners(rows: dict[str, list[Row]]) -> Iterator[Row]:
    """Each row once, with those that have it. The rows of one key stay together."""
    by_key: dict[str, dict[Row, list[str]]] = {}
    for owner, own in rows.items():
        for row in own:
            by_key.setdefault(row[0], {}).setdefault(row, []).append(owner)
    for variants in by_key.values():
        for row, owners in variants.items():
            yield *row, "all" if len(owners) == len(rows) else listed(owners)


def listed(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def table(header: Sequence[str], rows: Iterable[Row]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    cells = ([escaped(cell).replace("|", r"\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def escaped(text: str) -> str:
    """Outside code, Markdown would take <name> for a tag, and a star for emphasis."""
    return re.sub(r"(`[^`]*`)|[<*]", lambda found: found[1] or "\\" + found[0], text)


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, "utf-8")
