description: How much of the gain from annuities a bequest motive removes

settings:
  model: vilda
  outputs: [welfare]
  preferences.bequest: joy_of_giving

axes:
  preferences.bequest_weight: [0, 1, 10, 100]
  preferences.bequest_threshold: [0, 0.5, 2]
