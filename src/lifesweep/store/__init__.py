"""The store: finished results in checksummed records, and Zarr groups built from them.

Private, except for `provenance`.

The driver, of which a store has one at a time:

    with Writer(path, scenarios, outputs, codes, name="first", axes=keys) as writer:
        writer.messages         # what to tell the user, such as a new axis
        writer.missing          # {scenario id: the outputs to compute}, in the order given
        writer.record(results)  # any number; they are on disk when it returns

A worker, which returns a small `Result` to the driver:

    save(path, scenario_id, outputs, seconds)    # writes `solution` and `panel` itself
    failure(scenario_id, error, traceback, seconds)

Anyone, at any time: `Survey(path, scenarios, outputs, codes)`, `open_store(path)`,
`status(path, verify)` and `provenance(path)`.

A scenario is any object with `id`, `model`, `parameters` and `choices`. `codes` has each
model's `Code`. A refusal is an `InputError`; a full disk or damaged data is a `StoreError`.
"""

from lifesweep.store.folder import FORMAT, StoreError
from lifesweep.store.health import Failure, Status, provenance, status
from lifesweep.store.results import Result, failure, save
from lifesweep.store.tree import open_store
from lifesweep.store.writer import Survey, Writer

__all__ = [
    "FORMAT",
    "Failure",
    "Result",
    "Status",
    "StoreError",
    "Survey",
    "Writer",
    "failure",
    "open_store",
    "provenance",
    "save",
    "status",
]
