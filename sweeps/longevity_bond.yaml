description: One default scenario of longevity_bond, to add axes to

settings:
  model: longevity_bond
