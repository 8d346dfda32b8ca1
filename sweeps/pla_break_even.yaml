description: The loading at which a guaranteed rate of 0 is worth as much as one of 3.5%

settings:
  model: pla
  outputs: [break_even]
  annuity.gir: 0
  break_even.parameter: annuity.loading
  break_even.benchmark:
    annuity.gir: 0.035
    annuity.loading: 0.066

axes:
  annuity.surplus: [annuitized, lump_sum]
