description: The loading at which an annuity that shares mortality risk equals a participating one

settings:
  model: shared_risk:Model
  outputs: [break_even]
  break_even.parameter: annuity.loading
  break_even.benchmark:
    annuity.kind: participating
  break_even.ages: [40, 65]
  break_even.wealth: [3]

axes:
  passed_on: [0, 0.25, 0.5, 0.75]
