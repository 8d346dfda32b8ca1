description: The break-even loading on a non-participating annuity, by assumed interest rate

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
  annuity.air: [0, 0.02, 0.03, 0.04, 0.06]
