"""Send a tiny sweep through the cluster, say which steps work, and recommend a way to run."""

from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_overrides


def arguments(parser: ArgumentParser) -> None:
    add_overrides(parser, "the cluster to try, such as cluster=slurm cluster.partition=short")


def execute(args: Namespace) -> int:
    from lifesweep.clusters.doctor import examine
    from lifesweep.scenarios.compose import compose
    from lifesweep.scenarios.sweep_file import SweepFile

    probe = SweepFile("doctor", settings={"model": "lifesweep.models.probe:Probe"})
    sweep = compose(probe, args.overrides)
    return examine(sweep, lambda line: print(line, flush=True), args.overrides)
