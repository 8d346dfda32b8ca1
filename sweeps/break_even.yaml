description: The loading at which a non-participating annuity is worth as much as a participating one

settings:
  model: vilda
  outputs: [break_even]
  annuity.kind: non_participating
  break_even.parameter: annuity.loading
  break_even.benchmark:
    annuity.kind: participating
    annuity.loading: 0
    annuity.pricing: fair
