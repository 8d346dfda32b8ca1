description: What a household with the typical holding would pay, on all its annuities, to be rid of the risk

settings:
  model: vilda
  outputs: [break_even]
  annuity.kind: non_participating
  break_even.parameter: annuity.loading
  break_even.benchmark:
    annuity.kind: participating
    annuity.loading: 0
    annuity.pricing: fair
  break_even.holding: typical
  break_even.charge: all
