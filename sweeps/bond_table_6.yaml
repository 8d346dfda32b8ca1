description: Table 6 of Cocco and Gomes (2012), with income shocks that are correlated with longevity

settings:
  model: longevity_bond
  outputs: [welfare]
  income.longevity_correlation: 0.35

axes:
  mortality.sex: [male, female]
  mortality.projection: [us_ssa, uk_gad]
  income.benefits: [fixed, stochastic]
  income.replacement: [0.68212, 0.4]
