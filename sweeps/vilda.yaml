description: One default scenario of vilda, to add axes to

settings:
  model: vilda
