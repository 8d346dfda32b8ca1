description: An interval for the break-even loadings, from the rounding of every printed mortality parameter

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
