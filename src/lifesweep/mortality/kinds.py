"""Every kind of mortality, as one type for a model's `mortality` field."""

from typing import Annotated

from pydantic import Field

from lifesweep.mortality.cbd import CBD
from lifesweep.mortality.laws import Exponential, GompertzMakeham
from lifesweep.mortality.lee_carter import LeeCarter, RenshawHaberman
from lifesweep.mortality.life_table import LifeTable

AnyMortality = Annotated[
    CBD | Exponential | GompertzMakeham | LifeTable | LeeCarter | RenshawHaberman,
    Field(discriminator="kind"),
]
