class: lifesweep.models.pla.model:Pla
