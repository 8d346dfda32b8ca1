description: The value of longevity pooling in one default scenario, to add axes to

settings:
  model: pooling
