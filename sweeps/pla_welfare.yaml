description: The share of wealth that access to a participating life annuity is worth

settings:
  model: pla
  outputs: [welfare]

axes:
  annuity.surplus: [annuitized, lump_sum]
