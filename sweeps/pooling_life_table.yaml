description: Section 4.3 of Milevsky and Huang (2017), by their approximation and exactly

settings:
  model: pooling
  outputs: [welfare, pricing]
  mortality: iam_1983

axes:
  method: [scaled_q, exact]
  mortality.sex: [male, female]
  preferences.risk_aversion: [2, 0.5]
  market.rate: [0.03, 0.015]

exclude:
  - {preferences.risk_aversion: 2, market.rate: 0.015}
