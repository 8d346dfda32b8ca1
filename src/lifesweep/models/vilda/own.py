"""The household of `vilda`, with a contract of the user's own. Both classes are public."""

from typing import Any, Literal

from lifesweep.errors import InputError
from lifesweep.models.household.bellman import BellmanModel
from lifesweep.models.household.contract import Contract
from lifesweep.models.vilda.model import Vilda
from lifesweep.models.vilda.parameters import Annuity, Parameters


class _Annuity(Annuity):
    kind: Literal["own", "participating", "non_participating", "none"] = "own"  # type: ignore[assignment]
    """The model's own contract, a built-in one to compare it with, or no annuity."""


class AnnuityParameters(Parameters):
    """The keys of `vilda`. A subclass adds those of its contract."""

    annuity: _Annuity = _Annuity()


class AnnuityModel(Vilda):
    """A subclass names its `contract`, and its `parameter_type` if that has further keys."""

    parameter_type = AnnuityParameters
    outputs = BellmanModel.outputs

    def __init__(self, parameters: Any) -> None:
        if not (isinstance(self.contract, type) and issubclass(self.contract, Contract)):
            raise InputError(
                f"{type(self).__name__} needs `contract`: a subclass of lifesweep.Contract"
            )
        if missing := sorted(self.contract.__abstractmethods__):
            raise InputError(f"{self.contract.__name__} needs the methods {', '.join(missing)}")
        if not isinstance(parameters, AnnuityParameters):
            raise InputError(
                f"{type(self).__name__}.parameter_type must extend lifesweep.AnnuityParameters"
            )
        super().__init__(parameters)

    @classmethod
    def _tiny(cls, changes: Any) -> Any:
        """A user's contract need not suit a life this short."""
        return Vilda._tiny(changes)
