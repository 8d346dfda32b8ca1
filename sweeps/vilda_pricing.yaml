description: Survival, prices and payouts, as in Figures 1 to 5 of Maurer et al. (2012)

settings:
  model: vilda
  outputs: [pricing]

zipped:
  case:
    baseline:
      mortality: baseline
    static:
      mortality: static
    figure_1:
      mortality: trend
      income.retirement_age: 65
      annuity.air: 0.04
