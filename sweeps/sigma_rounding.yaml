description: How far the rounding of the last entry of Sigma moves the break-even loadings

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
  # The paper prints 0.0000006, which may stand for anything from the first value to the last.
  mortality.slope_variance: [5.5e-7, 6.0e-7, 6.5e-7]
