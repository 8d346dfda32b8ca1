description: Table 8 of Cocco and Gomes (2012), the gain from a longevity bond by its risk premium

settings:
  model: longevity_bond
  outputs: [welfare]
  income.replacement: 0.4

axes:
  mortality.sex: [male, female]
  mortality.projection: [us_ssa, uk_gad]
  income.benefits: [fixed, stochastic]

zipped:
  population:
    lee_carter:
      mortality: lee_carter
      income.scale: 1
    rh_high_income:
      mortality: rh_late
      income.scale: 1.286
  variant:
    baseline:
      bond.volatility: 0.03
      bond.premium: 0
    negative_premium:
      bond.volatility: 0.1
      bond.premium: -0.001
    positive_premium:
      bond.volatility: 0.1
      bond.premium: 0.001
