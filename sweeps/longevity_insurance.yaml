description: A fixed annuity bought at 65, paying from the next year or only from 75, 85 or 90

settings:
  model: vilda
  outputs: [welfare]
  household.age: 65
  household.wealth: 6
  income.retirement_age: 66
  annuity.kind: non_participating
  annuity.last_purchase_age: 65
  annuity.fund_share: 0
  annuity.air: 0.02

axes:
  annuity.loading: [0, 0.1, 0.2]
  annuity.payout_age: [66, 75, 85, 90]
