description: Welfare and life-cycle profiles in the cases of Rogalla (2014)

settings:
  model: pla
  outputs: [welfare, profiles]

axes:
  annuity.surplus: [annuitized, lump_sum]

zipped:
  case:
    A:
      market: baseline
    A_trend_only:
      mortality: trend
    B:
      market: crisis
      annuity.gir: 0.023
    C:
      market: crisis
      annuity.gir: 0
      annuity.mortality_share: 0.5
      annuity.asset_share: 0.9
