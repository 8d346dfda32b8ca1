class: lifesweep.models.vilda.model:Vilda
