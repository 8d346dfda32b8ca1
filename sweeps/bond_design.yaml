description: The welfare gain from a longevity bond, by its volatility and its risk premium

settings:
  model: longevity_bond
  outputs: [welfare]

axes:
  bond.volatility: [0.01, 0.03, 0.05, 0.1, 0.15]
  bond.premium: [-0.001, -0.0005, 0, 0.0005, 0.001]
