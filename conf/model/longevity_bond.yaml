class: lifesweep.models.longevity_bond.model:LongevityBond
