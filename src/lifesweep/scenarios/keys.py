"""The earlier home of `lifesweep.inputs.keys`."""

from lifesweep.inputs.keys import canonical, flatten, nest, show, suggest, within

__all__ = ["canonical", "flatten", "nest", "show", "suggest", "within"]
