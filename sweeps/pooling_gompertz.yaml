description: Table 2 of Milevsky and Huang (2017), under Gompertz mortality

settings:
  model: pooling
  mortality: gompertz

axes:
  preferences.risk_aversion: [1, 2, 5, 10]
