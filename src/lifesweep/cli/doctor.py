"""Send one tiny job through the configured cluster, and say which steps work."""

from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_overrides


def arguments(parser: ArgumentParser) -> None:
    add_overrides(parser, "the cluster to try, such as cluster=slurm cluster.partition=short")


def execute(args: Namespace) -> int:
    from lifesweep.clusters.doctor import examine
    from lifesweep.scenarios.compose import compose
    from lifesweep.scenarios.sweep_file import SweepFile

    probe = SweepFile("doctor", settings={"model": "lifesweep.models.probe:Probe"})
    return examine(compose(probe, args.overrides), lambda line: print(line, flush=True))
