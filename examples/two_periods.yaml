description: The loading at which an annuity is no better than a bond

settings:
  model: two_periods:TwoPeriods
  outputs: [break_even, welfare]
  break_even.parameter: saving.loading
  break_even.benchmark:
    saving.kind: bond

axes:
  survival: [0.5, 0.8]
