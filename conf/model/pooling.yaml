class: lifesweep.models.pooling.model:Pooling
