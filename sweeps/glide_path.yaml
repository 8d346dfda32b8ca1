description: The cost of rules for the stock share, as certainty equivalents beside the best choice's

settings:
  model: vilda
  outputs: [welfare]

axes:
  preferences.risk_aversion: [2, 5, 8]

zipped:
  rule:
    chosen:
      household.stock_share: null
      annuity.fund_share: null
    hundred_minus_age:
      household.stock_share: [[20, 0.8], [100, 0]]
      annuity.fund_share: [[20, 0.8], [100, 0]]
    target_date:
      household.stock_share: [[40, 0.9], [67, 0.5], [75, 0.3]]
      annuity.fund_share: [[40, 0.9], [67, 0.5], [75, 0.3]]
    sixty_forty:
      household.stock_share: 0.6
      annuity.fund_share: 0.6
    no_stocks:
      household.stock_share: 0
      annuity.fund_share: 0
