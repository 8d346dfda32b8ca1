description: Table 4 of Cocco and Gomes (2012), the gain from a longevity bond by projection and pension

settings:
  model: longevity_bond
  outputs: [welfare]

axes:
  mortality.sex: [male, female]
  mortality.projection: [historical, us_ssa, uk_gad]
  income.benefits: [fixed, stochastic]
  income.replacement: [0.68212, 0.4]

exclude:
  - {mortality.projection: historical, income.benefits: stochastic}
