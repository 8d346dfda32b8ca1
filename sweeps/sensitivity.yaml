description: Which inputs drive the break-even loadings, of preferences, markets and the rounding of mortality

settings:
  model: vilda
  outputs: [break_even]
  annuity.kind: non_participating
  break_even.parameter: annuity.loading
  break_even.benchmark:
    annuity.kind: participating
    annuity.loading: 0
    annuity.pricing: fair

sampled:
  method: saltelli
  draws: 64
  keys:
    # Maurer et al. (2012) print seven decimals, so each may be off by 0.00000005 either way.
    mortality.level: uniform(-10.15024165, -10.15024155)
    mortality.slope: uniform(0.09048185, 0.09048195)
    mortality.level_drift: uniform(-0.03374975, -0.03374965)
    mortality.slope_drift: uniform(0.00032415, 0.00032425)
    mortality.level_variance: uniform(0.00197655, 0.00197665)
    mortality.covariance: uniform(-0.00002915, -0.00002905)
    mortality.slope_variance: uniform(0.00000055, 0.00000065)
    # These ranges are a judgement, around the paper's values. The indices depend on them.
    preferences.risk_aversion: uniform(2, 8)
    preferences.discount: uniform(0.94, 0.98)
    annuity.air: uniform(0.02, 0.04)
    market.rate: uniform(0.01, 0.03)
    market.stock_mean: uniform(0.05, 0.07)
    income.replacement: uniform(0.3, 0.5)
