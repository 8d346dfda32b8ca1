description: The break-even loading on a non-participating annuity, by risk aversion

settings:
  model: vilda
  outputs: [break_even]
  annuity.kind: non_participating
  break_even.parameter: annuity.loading
  break_even.benchmark:
    annuity.kind: participating
    annuity.loading: 0
    annuity.pricing: fair

axes:
  preferences.risk_aversion: [1, 2, 5, 8, 10]
