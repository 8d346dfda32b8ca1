description: The gain from annuities, and the demand for them, of those who expect to die sooner

settings:
  model: vilda
  outputs: [welfare, profiles]
  annuity.loading: 0.1

axes:
  household.hazard_scale: [0.75, 1, 1.5, 2, 3]
