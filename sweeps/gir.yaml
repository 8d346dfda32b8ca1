description: What a participating life annuity is worth, by its guaranteed rate and the market

settings:
  model: pla
  outputs: [welfare]

axes:
  market: [baseline, crisis]
  annuity.gir: [0, 0.0125, 0.0175, 0.023, 0.035]
  annuity.surplus: [annuitized, lump_sum]
