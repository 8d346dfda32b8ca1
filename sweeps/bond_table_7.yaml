description: Table 7 of Cocco and Gomes (2012), for two cohorts under Renshaw-Haberman mortality

settings:
  model: longevity_bond
  outputs: [welfare]

axes:
  mortality.sex: [male, female]
  mortality.projection: [us_ssa, uk_gad]
  income.benefits: [fixed, stochastic]
  income.replacement: [0.68212, 0.4]

zipped:
  population:
    rh_low_income:
      mortality: rh_early
      income.scale: 1
    rh_high_income:
      mortality: rh_late
      income.scale: 1.286
