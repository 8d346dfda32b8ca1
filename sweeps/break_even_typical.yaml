description: Break-even loadings on new purchases, for a household with the typical holding of its age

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
