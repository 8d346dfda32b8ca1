description: Retirement in the two cohorts of Cocco and Gomes (2012), and wealth with no bond

settings:
  model: longevity_bond
  outputs: [profiles]

zipped:
  population:
    rh_low_income:
      mortality: rh_early
    rh_high_income:
      mortality: rh_late
      income.scale: 1.286
    no_bond:
      bond.available: false
