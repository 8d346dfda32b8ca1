description: Life-cycle profiles in the three cases of Maurer et al. (2012)

settings:
  model: vilda
  outputs: [profiles, welfare]

zipped:
  case:
    static:
      mortality: static
    participating:
      annuity.kind: participating
    non_participating:
      annuity.kind: non_participating
      annuity.pricing: quantile
      annuity.confidence: 0.9999
