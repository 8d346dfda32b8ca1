"""The fingerprint that a store of format 1 holds for a user's model.

It was one hash over the user's modules and lifesweep's. To tell whether the user's part has
changed, it is taken again over their present source and a record of lifesweep's part as it was.

former.json.xz is that record, and never changes. It has `modules`, with the outline and the imports
of each numerical module at commit 27eef0c, and `tables`, with the words of each shipped table.
"""

import json
import lzma
from pathlib import Path
from typing import Any

from lifesweep.models.interface import Model
from lifesweep.numerics.sources import _imports
from lifesweep.sweep.fingerprint import digest, model_modules, outline_of, own_locator

_RECORD = Path(__file__).with_name("former.json.xz")
_SEARCH, _SHIPPED = "lifesweep.models.evaluate", "lifesweep.mortality.shipped"


def former_fingerprint(model: type[Model[Any]]) -> str:
    record = json.loads(lzma.decompress(_RECORD.read_bytes()))
    locate = own_locator(model)
    outlines: dict[str, str] = {}
    # A base class whose module has since been renamed is reached through the recorded imports.
    waiting = [*model_modules(model), _SEARCH]
    while waiting:
        module = waiting.pop()
        if module in outlines:
            continue
        if recorded := record["modules"].get(module):
            outlines[module] = recorded["outline"]
            waiting += recorded["imports"]
        elif path := locate(module):
            outlines[module] = outline_of(path)
            waiting += _imports(module, path)
    tables = record["tables"].items() if _SHIPPED in outlines else ()
    return digest([*sorted(outlines.items()), *tables])
