description: Life expectancy at 67, in 2007 and 37 years on, for Table 2.2 of Cocco and Gomes (2012)

settings:
  # With no interest, the annuity factor is 1 plus the whole years of life left.
  model: pooling
  outputs: [pricing]
  market.rate: 0
  household.age: 67
  household.last_age: 110
  mortality: lee_carter
  mortality.shock_scale: 0

axes:
  mortality.trend_scale: [0, 1]  # period, and cohort

zipped:
  # k is k_2007 + 37 drift - z sd sqrt(37), where z is the quartile of a standard normal.
  case:
    male_historical_2007:
      {mortality.sex: male, mortality.projection: historical}
    male_historical_q25:
      {mortality.sex: male, mortality.projection: historical, mortality.k: -41.0075}
    male_historical_q50:
      {mortality.sex: male, mortality.projection: historical, mortality.k: -48.6427}
    male_historical_q75:
      {mortality.sex: male, mortality.projection: historical, mortality.k: -56.2780}
    male_us_ssa_2007:
      {mortality.sex: male, mortality.projection: us_ssa}
    male_us_ssa_q25:
      {mortality.sex: male, mortality.projection: us_ssa, mortality.k: -28.7854}
    male_us_ssa_q50:
      {mortality.sex: male, mortality.projection: us_ssa, mortality.k: -48.6427}
    male_us_ssa_q75:
      {mortality.sex: male, mortality.projection: us_ssa, mortality.k: -68.5001}
    male_uk_gad_2007:
      {mortality.sex: male, mortality.projection: uk_gad}
    male_uk_gad_q25:
      {mortality.sex: male, mortality.projection: uk_gad, mortality.k: -16.9987}
    male_uk_gad_q50:
      {mortality.sex: male, mortality.projection: uk_gad, mortality.k: -59.0027}
    male_uk_gad_q75:
      {mortality.sex: male, mortality.projection: uk_gad, mortality.k: -101.0068}
    female_historical_2007:
      {mortality.sex: female, mortality.projection: historical}
    female_historical_q25:
      {mortality.sex: female, mortality.projection: historical, mortality.k: -52.9957}
    female_historical_q50:
      {mortality.sex: female, mortality.projection: historical, mortality.k: -60.4463}
    female_historical_q75:
      {mortality.sex: female, mortality.projection: historical, mortality.k: -67.8969}
    female_us_ssa_2007:
      {mortality.sex: female, mortality.projection: us_ssa}
    female_us_ssa_q25:
      {mortality.sex: female, mortality.projection: us_ssa, mortality.k: -21.8051}
    female_us_ssa_q50:
      {mortality.sex: female, mortality.projection: us_ssa, mortality.k: -45.6463}
    female_us_ssa_q75:
      {mortality.sex: female, mortality.projection: us_ssa, mortality.k: -69.4874}
    female_uk_gad_2007:
      {mortality.sex: female, mortality.projection: uk_gad}
    female_uk_gad_q25:
      {mortality.sex: female, mortality.projection: uk_gad, mortality.k: -18.7413}
    female_uk_gad_q50:
      {mortality.sex: female, mortality.projection: uk_gad, mortality.k: -58.2263}
    female_uk_gad_q75:
      {mortality.sex: female, mortality.projection: uk_gad, mortality.k: -97.7112}
