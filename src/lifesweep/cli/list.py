"""List the shipped sweeps, the models and the options of each group, or one model's keys."""

from argparse import ArgumentParser, Namespace


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="MODEL", nargs="?", help="list this model's keys, units and ranges"
    )


def execute(args: Namespace) -> int:
    from lifesweep.scenarios import catalogue

    print(catalogue.model_keys(args.model) if args.model else catalogue.overview())
    return 0
