description: The examples in the text of Milevsky and Huang (2017)

settings:
  model: pooling

zipped:
  case:
    pension_10:
      market.rate: 0.03
      household.pension: 10
    pension_20:
      market.rate: 0.03
      household.pension: 20
    log_utility:
      preferences.risk_aversion: 1
      mortality.hazard: 0.025
