"""Show how many scenarios of a store are done, pending and failed, and why."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lifesweep.cli.options import add_store
from lifesweep.cli.starting import loading

_MOST_LISTED = 20


def arguments(parser: ArgumentParser) -> None:
    add_store(parser)
    parser.add_argument("--verify", action="store_true", help="read and check every chunk")
    parser.add_argument(
        "--tracebacks", action="store_true", help="list every failure, with its traceback"
    )


def execute(args: Namespace) -> int:
    with loading(args):
        from lifesweep.clusters.slurm.driver.status import report
        from lifesweep.models.versions import corrections
        from lifesweep.store import status
        from lifesweep.store.groups import are_current

    found = status(args.store, args.verify, corrections)
    print(f"{found.name}: {found.counts()}")
    submitted = report(Path(args.store)) if found.done < found.total else None
    if submitted:
        print(submitted.text)
    print(f"Outputs: {', '.join(found.outputs)}")
    for name, labels in found.axes.items():
        rest = f", ... ({len(labels):,} values)" if len(labels) > _MOST_LISTED else ""
        print(f"Axis {name}: {', '.join(map(str, labels[:_MOST_LISTED]))}{rest}")
    for sentence in found.history:
        print(sentence)
    listed = found.failures if args.tracebacks else found.failures[:_MOST_LISTED]
    for failure in listed:
        where = " ".join(f"{name}={label}" for name, label in failure.labels.items())
        print(f"Failed {where or 'scenario'} on {failure.host}: {failure.error}")
        if args.tracebacks:
            print(failure.traceback)
    if len(listed) < len(found.failures):
        print(f"{len(found.failures) - len(listed):,} more failed; --tracebacks lists them all.")
    if not found.damage and not are_current(Path(args.store)):
        print(
            "xarray.open_zarr lags behind until a run ends. "
            "lifesweep.open and `lifesweep table` show everything that is done."
        )
    for sentence in found.damage[:_MOST_LISTED]:
        print(sentence)
    if len(found.damage) > _MOST_LISTED:
        print(f"{len(found.damage) - _MOST_LISTED:,} more places are damaged or missing.")
    if found.damage:
        print("Run the sweep again to mend the damage.")
    elif args.verify:
        print("Every chunk is intact.")
    return 1 if found.failed or found.damage or (submitted and submitted.stopped) else 0
