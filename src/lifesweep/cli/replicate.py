"""Compute the papers' figures, and set them beside the published ones."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lifesweep.cli.options import add_overrides
from lifesweep.errors import InputError

if TYPE_CHECKING:
    from lifesweep.replication.results import Results
    from lifesweep.replication.study import Run, Study
    from lifesweep.scenarios.scenario import Sweep
    from lifesweep.sweep.cluster import Site


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", nargs="?", help="by default every model")
    add_overrides(parser, "KEY=VALUE for every sweep, such as numerics=fine or cluster=slurm")
    parser.add_argument(
        "--out",
        metavar="DIR",
        default="runs/replication",
        help="for the stores and the comparison; by default runs/replication",
    )


def execute(args: Namespace) -> int:
    from lifesweep.replication import writing
    from lifesweep.replication.comparison import compare
    from lifesweep.sweep.stopping import RunStopped
    from lifesweep.tables import markup

    model, overrides = args.model, args.overrides
    if model is not None and ("=" in model or model.startswith("~")):
        model, overrides = None, [model, *overrides]
    studies, folder = _studies(model), Path(args.out).expanduser()
    sweeps = _sweeps(studies, overrides, folder)
    try:
        results, failed = _run(sweeps)
    except RunStopped as error:
        print(f"lifesweep: {error}", file=sys.stderr)
        return 1

    rows = compare(studies, results)
    stem = "comparison" if model is None else f"comparison_{model}"
    table, page = folder / f"{stem}.csv", folder / f"{stem}.md"
    table.write_text(writing.as_csv(rows), encoding="utf-8")
    page.write_text(writing.as_markdown(rows, studies, overrides), encoding="utf-8")
    sys.stdout.write("\n".join(map(markup.text, writing.summaries(rows, studies, overrides))))
    print(f"Every figure is in {table} and {page}.", file=sys.stderr)
    if failed:
        print(f"lifesweep: {failed:,} of the scenarios failed. {page} says why.", file=sys.stderr)
    return 1 if failed else 0


def _studies(model: str | None) -> Mapping[str, Study]:
    from lifesweep.inputs.keys import suggest
    from lifesweep.replication.studies import STUDIES

    if model is None:
        return STUDIES
    if model not in STUDIES:
        remedy = suggest(model, STUDIES, f"Name one of {', '.join(STUDIES)}, or none for all.")
        raise InputError(f"MODEL {model!r} has no paper to replicate. {remedy}")
    return {model: STUDIES[model]}


def _sweeps(
    studies: Mapping[str, Study], overrides: Sequence[str], folder: Path
) -> dict[Path, tuple[Sweep, Site]]:
    """Every sweep by its store. A mistake in any of them is raised here, before any work."""
    from lifesweep.clusters.kinds import site_of
    from lifesweep.scenarios.compose import compose
    from lifesweep.scenarios.folders import shipped_sweeps
    from lifesweep.sweep.plan import plan_sweep

    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {folder} is a file. Name a folder.")
    if (folder / "zarr.json").exists():
        raise InputError(f"--out {folder} is a store. Name a folder to hold several stores.")
    given = _by_key(overrides)
    sweeps: dict[Path, tuple[Sweep, Site]] = {}
    needed = {run.needs for study in studies.values() for run in study.runs}
    for model, study in studies.items():
        others = needed - {run.needs for run in study.runs}
        own = {key: text for key, text in given.items() if key not in others}
        for run in study.runs:
            if run.needs and run.needs not in own:
                continue
            try:
                sweep = compose(shipped_sweeps()[run.sweep], _overrides(run, own))
                site = site_of(sweep.cluster)
            except InputError as error:
                if run.needs:  # what was given suits the runs before it, but not this reading
                    print(f"lifesweep: {run.reading} is left out: {error}", file=sys.stderr)
                    continue
                raise InputError(f"{error} (In {run.sweep}, which {model} needs.)") from None
            store = folder / f"{run.name}.zarr"
            plan_sweep(sweep, site, store)
            sweeps[store] = sweep, site
    return sweeps


def _by_key(overrides: Sequence[str]) -> dict[str, str]:
    from lifesweep.scenarios.overrides import parse_override

    given: dict[str, str] = {}
    for text in overrides:
        override = parse_override(text, lambda group: [])
        if override.key in ("model", "outputs"):
            raise InputError(f"{text}: each paper's figures decide the {override.key}. Remove it.")
        if override.action == "sweep" or override.key in given:
            raise InputError(
                f"{text}: a published figure is set beside one of ours. Give {override.key} one "
                "value, and run the command again for another."
            )
        given[override.key] = text
    return given


def _overrides(run: Run, given: Mapping[str, str]) -> list[str]:
    own = {text.partition("=")[0]: text for text in run.overrides}
    # A reading would no longer be what its name says, if its own keys gave way.
    texts = {**given, **own} if run.reading else {**own, **given}
    idle = ("numerics.", "simulation.") if run.is_exact else ()
    return [text for key, text in texts.items() if not key.startswith(idle)]


def _run(sweeps: Mapping[Path, tuple[Sweep, Site]]) -> tuple[Results, int]:
    """The results, and how many scenarios failed."""
    from lifesweep.replication.results import Results
    from lifesweep.sweep.run import run_sweep

    results, failed = Results(), 0
    for number, (store, (sweep, site)) in enumerate(sweeps.items(), 1):
        print(f"Sweep {number} of {len(sweeps)}: {store.stem}", file=sys.stderr)
        result = run_sweep(sweep, site, store)
        failed += len(result.failures)
        results.add(store.stem, store, sweep.scenarios, result.revision)
    return results, failed
