description: The welfare gain from each kind of annuity, by its loading

settings:
  model: vilda
  outputs: [welfare]

axes:
  annuity.kind: [participating, non_participating]
  annuity.loading: [0, 0.01, 0.05, 0.1, 0.2, 0.3]
