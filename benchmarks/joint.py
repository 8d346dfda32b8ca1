"""Random scenarios that move many keys at once: every output against a much finer solve.

    python benchmarks/joint.py --model vilda --scenarios 300 --seed 1 [--years N]

Each scenario adds a line to a file, from which a later run resumes. Delete the file when the code
changes. "covered" is the share of figures whose gap is within the stated numerical error, "or
sampling" allows one standard error more, and "accurate" is the share within the accuracy that
`standard` promises, where it promises one. A "misleading" figure is none of these and has no flag.
An "unmatched" one exists in only one of the solves. `panel` and `pricing` state no numerical
errors, so they only have to succeed.
"""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path

from threadpoolctl import threadpool_limits

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))

from joint_scenarios import COUNTS, KEYS, Settings, check, draw

HELP = {
    "years": "the longest of the short lives",
    "full_share": "the share of scenarios with a life of full length",
    "lives": "lives simulated for profiles",
    "wider": "the chance of moving each key of docs/household.md",
    "fineness": "the reference's points on each axis, over the most that the model used",
}


def arguments():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--model", choices=list(KEYS), required=True)
    parser.add_argument("--scenarios", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--file", type=Path, help="by default joint-MODEL.jsonl")
    for name, default in Settings()._asdict().items():
        flag, about = f"--{name.replace('_', '-')}", f"{HELP[name]} (default {default})"
        parser.add_argument(flag, type=type(default), default=default, help=about)
    asked = parser.parse_args()
    if asked.fineness <= 1:
        parser.error("--fineness must be above 1")
    return asked


def finished(path):
    """The lines so far. One that an interruption cut short is dropped."""
    text = path.read_text() if path.exists() else ""
    whole = text[: text.rfind("\n") + 1]
    if whole != text:
        path.write_text(whole)
    return [json.loads(line) for line in whole.splitlines()]


def run(model, scenarios, seed, settings, path):
    done = {json.dumps(line["scenario"]): line for line in finished(path)}
    for index in range(scenarios):
        overrides = draw(model, seed, index, settings)
        scenario = {"model": model, "overrides": overrides, "fineness": settings.fineness}
        if not (line := done.get(json.dumps(scenario))):
            outputs = check(model, overrides, settings)
            line = {"index": index, "scenario": scenario, "outputs": outputs}
            with path.open("a") as file:
                print(json.dumps(line), file=file)
        for output, found in line["outputs"].items():
            if "failure" in found:
                print(f"FAILED {output}, {found['failure']}\n    {described(line)}", flush=True)
        yield line


def described(line):
    return f"scenario {line['index']}: {' '.join(line['scenario']['overrides'])}"


def summarise(lines, output):
    found = [line["outputs"][output] for line in lines]
    failed, seconds = sum("failure" in x for x in found), sum(x["seconds"] for x in found)
    print(f"\n{output}: {failed} of {len(lines)} scenarios failed; {seconds:.0f} s of CPU")
    compared = [line for line in lines if "worst" in line["outputs"][output]]
    total = Counter()
    for line in compared:
        total.update({name: line["outputs"][output][name] for name in COUNTS})
    if not total["figures"]:
        return
    print(
        f"    {total['figures']:,} figures: covered {total['covered'] / total['figures']:.3%}, "
        f"or sampling {total['covered_with_sampling'] / total['figures']:.3%}, "
        f"accurate {total['accurate'] / max(total['promised'], 1):.3%} of {total['promised']:,}, "
        f"misleading {total['misleading']:,}, unmatched {total['unmatched']:,}"
    )
    line = max(compared, key=lambda line: line["outputs"][output]["worst"]["ratio"])
    if (worst := line["outputs"][output]["worst"])["ratio"]:
        print(
            "    worst: {name} {at} is {value:.6g} against {reference:.6g}, with an error of "
            "{error:.2g}: a gap {ratio:.2f} times as large".format(**worst)
        )
        print(f"    {described(line)}")


def main():
    asked = arguments()
    settings = Settings(*(getattr(asked, name) for name in Settings._fields))
    path = asked.file or Path(f"joint-{asked.model}.jsonl")
    with threadpool_limits(1):
        lines = list(run(asked.model, asked.scenarios, asked.seed, settings, path))
    for output in lines[0]["outputs"] if lines else ():
        summarise(lines, output)
    return any("failure" in found for line in lines for found in line["outputs"].values())


if __name__ == "__main__":
    sys.exit(main())
