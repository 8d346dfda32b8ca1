description: The yearly fee at which a variable annuity is no better than a fixed one with no fee

settings:
  model: vilda
  outputs: [break_even]
  annuity.kind: non_participating
  annuity.air: 0.02
  break_even.parameter: annuity.fee
  break_even.benchmark:
    annuity.fund_share: 0
    annuity.fee: 0
  break_even.ages: [40, 65]
  break_even.wealth: [2, 5]

axes:
  preferences.risk_aversion: [2, 5, 8]
