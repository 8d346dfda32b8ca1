description: Table 1 of Milevsky and Huang (2017), under exponential mortality

settings:
  model: pooling

zipped:
  # Wealth and the pension's present value add up to 100, as far as the paper's digits go.
  row:
    A1:
      preferences.risk_aversion: 2
      mortality.hazard: 0.05
      household.wealth: 100
      household.pension: 0
    A2:
      preferences.risk_aversion: 2
      mortality.hazard: 0.05
      household.wealth: 86.6667
      household.pension: 1
    A3:
      preferences.risk_aversion: 2
      mortality.hazard: 0.05
      household.wealth: 73.3333
      household.pension: 2
    A4:
      preferences.risk_aversion: 2
      mortality.hazard: 0.05
      household.wealth: 60
      household.pension: 3
    A5:
      preferences.risk_aversion: 2
      mortality.hazard: 0.05
      household.wealth: 46.6667
      household.pension: 4
    A6:
      preferences.risk_aversion: 2
      mortality.hazard: 0.05
      household.wealth: 25
      household.pension: 5.625
    A7:
      preferences.risk_aversion: 2
      mortality.hazard: 0.05
      household.wealth: 10
      household.pension: 6.75
    A8:
      preferences.risk_aversion: 2
      mortality.hazard: 0.05
      household.wealth: 1
      household.pension: 7.425
    A9:
      preferences.risk_aversion: 2
      mortality.hazard: 0.05
      household.wealth: 0
      household.pension: 7.5
    B1:
      preferences.risk_aversion: 1.25
      mortality.hazard: 0.03125
      household.wealth: 100
      household.pension: 0
    B2:
      preferences.risk_aversion: 1.25
      mortality.hazard: 0.03125
      household.wealth: 82.23
      household.pension: 1
    B3:
      preferences.risk_aversion: 1.25
      mortality.hazard: 0.03125
      household.wealth: 64.45
      household.pension: 2
    B4:
      preferences.risk_aversion: 1.25
      mortality.hazard: 0.03125
      household.wealth: 46.67
      household.pension: 3
    B5:
      preferences.risk_aversion: 1.25
      mortality.hazard: 0.03125
      household.wealth: 28.89
      household.pension: 4
    B6:
      preferences.risk_aversion: 1.25
      mortality.hazard: 0.03125
      household.wealth: 10
      household.pension: 5.063
    B7:
      preferences.risk_aversion: 1.25
      mortality.hazard: 0.03125
      household.wealth: 1
      household.pension: 5.568
    B8:
      preferences.risk_aversion: 1.25
      mortality.hazard: 0.03125
      household.wealth: 0
      household.pension: 5.625
