description: One default scenario of pla, to add axes to

settings:
  model: pla
