"""Send one tiny job through the configured cluster, and say which steps work."""

from argparse import ArgumentParser, Namespace


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "overrides",
        metavar="OVERRIDE",
        nargs="*",
        default=[],
        help="the cluster to try, such as cluster=slurm cluster.partition=short",
    )


def execute(args: Namespace) -> int:
    from lifesweep.sweep.compose import compose
    from lifesweep.sweep.doctor import examine
    from lifesweep.sweep.sweep_file import SweepFile

    probe = SweepFile("doctor", settings={"model": "lifesweep.models.probe:Probe"})
    return examine(compose(probe, args.overrides), lambda line: print(line, flush=True))
