"""Stop a store's driver and cancel its SLURM jobs, and no others."""

from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_store


def arguments(parser: ArgumentParser) -> None:
    add_store(parser)


def execute(args: Namespace) -> int:
    from lifesweep.clusters.slurm.driver.cancel import cancel

    print(cancel(args.store.expanduser()))
    return 0
