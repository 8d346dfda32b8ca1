"""Solves with no sweep around them: the peers of `lifesweep run`.

python benchmarks/plain.py SCENARIOS.json OUTPUT            one plain process
python benchmarks/plain.py --multirun +risk_aversion=...    Hydra's own sweeper, on `pooling`
"""

import json
import sys
import time
from pathlib import Path

from lifesweep.clusters.heap import keep_freed_memory
from lifesweep.models.evaluate import evaluate
from lifesweep.scenarios.scenario import Scenario


def solve(scenarios, output):
    for scenario in scenarios:
        model = scenario.build()
        result = evaluate(model, [output])[output]
        model._forget()
    return result


def multirun():
    import hydra

    from lifesweep.models.pooling.model import Pooling

    @hydra.main(version_base="1.3", config_path=None)
    def job(config):
        changes = {"preferences.risk_aversion": config.risk_aversion}
        welfare = Pooling(Pooling.parameter_type().replace(changes)).welfare()
        print(welfare.to_array().values.tolist())

    job()


if __name__ == "__main__":
    if "--multirun" in sys.argv:
        multirun()
    else:
        keep_freed_memory()  # as a worker does, so that only the sweep's own cost is compared
        listed = json.loads(Path(sys.argv[1]).read_text())
        first, *others = (Scenario(*fields) for fields in listed)
        solve([first], sys.argv[2])
        start = time.perf_counter()
        last = solve(others, sys.argv[2])
        seconds = (time.perf_counter() - start) * len(listed) / len(others)
        print(json.dumps({"seconds": seconds, "last": last[sys.argv[2]].values.tolist()}))
