description: How large a tontine must be, as the loading at which an insurer's annuity is no better

settings:
  model: pooling
  outputs: [break_even]
  mortality: gompertz
  mortality.mode: 87.25
  mortality.dispersion: 9.5
  household.age: 60
  market.rate: 0.03

axes:
  preferences.risk_aversion: [0.5, 2, 9]
  break_even.benchmark.annuity.pool: [5, 10, 20, 50, 100, 500, 1000, 5000]
