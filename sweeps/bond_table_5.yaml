description: Table 5 of Cocco and Gomes (2012), the gain from a longevity bond by bequest motive

settings:
  model: longevity_bond
  outputs: [welfare]
  income.replacement: 0.4

axes:
  mortality.sex: [male, female]
  mortality.projection: [us_ssa, uk_gad]
  income.benefits: [fixed, stochastic]

zipped:
  variant:
    baseline:
      preferences.bequest: none
    joy_of_giving:
      preferences.bequest: joy_of_giving
    altruistic:
      preferences.bequest: altruistic
