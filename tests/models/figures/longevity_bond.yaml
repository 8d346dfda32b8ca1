# Written by `python tests/support/pinned_figures.py`. Each figure is [value, how far it may move].
break_even:
  version: 2
  scenarios:
    joy_of_giving:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft preferences.bequest=joy_of_giving
        preferences.bequest_weight=2 household.age=62 household.last_age=80 household.wealth=4 income.benefits=stochastic
        income.shocks=as_variances bond.premium=0.002 simulation.lives=2000 simulation.keep=100 break_even.parameter=market.rate
        break_even.benchmark.bond.available=false break_even.range=[0,0.03]
      figures:
        break_even:
          (): [0.01295034, 3.6e-05]
        status:
          (): [ok, 0.0]
welfare:
  version: 2
  scenarios:
    no_bequest:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=60 household.last_age=85 household.wealth=3
        preferences.risk_aversion=4 income.replacement=0.5 bond.volatility=0.04 mortality.shock_scale=1.5
        simulation.lives=2000 simulation.keep=100
      figures:
        consumption_gain:
          (): [0.0005589554, 2.79e-07]
        gain_dollars:
          (): [210.8943, 0.105]
        gain_share_of_wealth:
          (): [0.0110197, 5.51e-06]
        certainty_equivalent:
          (): [22566.5388, 0.226]
        cash_equivalent:
          (): [328.1204, 0.164]
        paper_gain_dollars:
          (): [353.9416, 0.177]
        paper_gain_share_of_wealth:
          (): [0.018494243, 9.25e-06]
        far_tail:
          (): [0.0, 0.0]
    joy_of_giving:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft preferences.bequest=joy_of_giving
        preferences.bequest_weight=2 household.age=62 household.last_age=80 household.wealth=4 income.benefits=stochastic
        income.shocks=as_variances bond.premium=0.002 simulation.lives=2000 simulation.keep=100 break_even.parameter=market.rate
        break_even.benchmark.bond.available=false break_even.range=[0,0.03]
      figures:
        consumption_gain:
          contract=scenario: [0.001901192, 4.75e-06]
          contract=benchmark: [0.0, 1.0e-09]
        gain_dollars:
          contract=scenario: [588.407, 1.47]
          contract=benchmark: [0.0, 2.23e-06]
        gain_share_of_wealth:
          contract=scenario: [0.02344998, 5.86e-05]
          contract=benchmark: [0.0, 1.0e-09]
        certainty_equivalent:
          contract=scenario: [22385.286, 1.12]
          contract=benchmark: [22342.808, 1.12]
        cash_equivalent:
          contract=scenario: [474.341, 1.19]
          contract=benchmark: [0.0, 2.23e-06]
        paper_gain_dollars:
          contract=scenario: [822.964, 2.06]
          contract=benchmark: [0.0, 2.23e-06]
        paper_gain_share_of_wealth:
          contract=scenario: [0.03279782, 8.2e-05]
          contract=benchmark: [0.0, 1.0e-09]
        far_tail:
          contract=scenario: [0.0, 0.0]
          contract=benchmark: [0.0, 0.0]
    altruistic:
      overrides: outputs=[welfare,profiles,solution,panel] numerics=draft preferences.bequest=altruistic
        preferences.leisure_weight=0.5 household.age=63 household.last_age=76 household.wealth=2 income.longevity_correlation=0.3
        mortality.sex=female mortality.projection=historical bond.premium=0.003 simulation.lives=2000
        simulation.keep=100
      figures:
        consumption_gain:
          (): [0.001134538, 2.84e-06]
        gain_dollars:
          (): [271.8073, 0.68]
        gain_share_of_wealth:
          (): [0.03259723, 8.15e-05]
        certainty_equivalent:
          (): [20454.846, 1.02]
        cash_equivalent:
          (): [719.568, 1.8]
        paper_gain_dollars:
          (): [338.564, 0.846]
        paper_gain_share_of_wealth:
          (): [0.0406032, 0.000102]
        far_tail:
          (): [0.0, 0.0]
profiles:
  version: 3
  scenarios:
    no_bequest:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=60 household.last_age=85 household.wealth=3
        preferences.risk_aversion=4 income.replacement=0.5 bond.volatility=0.04 mortality.shock_scale=1.5
        simulation.lives=2000 simulation.keep=100
      figures:
        income mean:
          (mean size): [26261.646, 4.35]
          age=64: [36803.558, 6.3]
          age=70: [36818.373, 6.72]
          age=72: [18417.877, 3.23]
          age=83: [18425.41, 3.27]
        income quantiles:
          (mean size): [26282.05, 26.3]
          age=63 statistic=q75: [38774.44, 38.8]
          age=66 statistic=q05: [32207.8, 32.2]
          age=70 statistic=q95: [42181.86, 42.2]
          age=80 statistic=q95: [19469.16, 19.5]
        consumption mean:
          (mean size): [26654.18, 5.03]
          age=64: [32950.655, 5.28]
          age=66: [32617.139, 5.58]
          age=74: [23334.332, 4.44]
          age=78: [22319.505, 4.6]
        consumption quantiles:
          (mean size): [26658.06, 26.7]
          age=63 statistic=q95: [34364.46, 34.4]
          age=64 statistic=q95: [34429.43, 34.4]
          age=71 statistic=q50: [23954.54, 24.0]
          age=78 statistic=q05: [20663.68, 20.7]
        wealth mean:
          (mean size): [22256.92, 15.2]
          age=64: [16544.98, 11.8]
          age=73: [41389.9, 24.0]
          age=76: [28464.65, 21.4]
          age=81: [10935.41, 13.3]
        wealth quantiles:
          (mean size): [22259.32, 22.3]
          age=62 statistic=q05: [4019.597, 4.02]
          age=62 statistic=q25: [6368.09, 6.37]
          age=63 statistic=q50: [12378.85, 12.4]
          age=84 statistic=q25: [1773.708, 1.77]
        savings mean:
          (mean size): [21864.39, 14.9]
          age=65: [24736.97, 15.4]
          age=71: [45319.87, 23.7]
          age=76: [24036.15, 19.8]
          age=82: [5510.834, 8.75]
        savings quantiles:
          (mean size): [21852.03, 21.9]
          age=66 statistic=q05: [19124.7, 19.1]
          age=71 statistic=q75: [50872.2, 50.9]
          age=75 statistic=q50: [27833.12, 27.8]
          age=76 statistic=q25: [19112.46, 19.1]
        bond_share mean:
          (mean size): [0.825414, 0.00199]
          age=61: [1.0, 0.000667]
          age=64: [0.9999987, 0.000691]
          age=65: [0.9999139, 0.000698]
          age=82: [0.52156, 0.00606]
        bond_share quantiles:
          (mean size): [0.8150049, 0.000815]
          age=60 statistic=q05: [1.0, 0.001]
          age=64 statistic=q50: [1.0, 0.001]
          age=73 statistic=q50: [0.9987728, 0.000999]
          age=80 statistic=q75: [0.9996809, 0.001]
        retired mean:
          (mean size): [0.576923076923, 1.0e-09]
          age=64: [0.0, 1.0e-09]
          age=66: [0.0, 1.0e-09]
          age=68: [0.0, 1.0e-09]
          age=73: [1.0, 1.0e-09]
        retired quantiles:
          (mean size): [0.5769231, 0.000581]
          age=60 statistic=q25: [0.0, 1.0e-05]
          age=62 statistic=q05: [0.0, 1.0e-05]
          age=65 statistic=q25: [0.0, 1.0e-05]
          age=70 statistic=q95: [0.0, 1.0e-05]
        life_expectancy mean:
          (mean size): [9.37873, 0.00248]
          age=71: [10.427585, 0.00345]
          age=73: [9.042925, 0.00304]
          age=80: [4.098139, 0.0011]
          age=81: [3.3542604, 0.00084]
        life_expectancy quantiles:
          (mean size): [9.358421, 0.00936]
          age=61 statistic=q50: [17.76938, 0.0178]
          age=63 statistic=q95: [17.62596, 0.0176]
          age=78 statistic=q75: [5.930758, 0.00593]
          age=83 statistic=q25: [1.727248, 0.00173]
    joy_of_giving:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft preferences.bequest=joy_of_giving
        preferences.bequest_weight=2 household.age=62 household.last_age=80 household.wealth=4 income.benefits=stochastic
        income.shocks=as_variances bond.premium=0.002 simulation.lives=2000 simulation.keep=100 break_even.parameter=market.rate
        break_even.benchmark.bond.available=false break_even.range=[0,0.03]
      figures:
        income mean:
          (mean size): [28547.2, 33.1]
          contract=scenario age=70: [27068.93, 44.7]
          contract=scenario age=75: [25409.06, 26.8]
          contract=benchmark age=63: [38360.67, 45.5]
          contract=benchmark age=68: [27190.35, 41.8]
        income quantiles:
          (mean size): [28824.1, 144.0]
          contract=scenario age=65 statistic=q75: [45381.5, 227.0]
          contract=scenario age=68 statistic=q05: [18601.93, 93.0]
          contract=benchmark age=71 statistic=q05: [18154.74, 90.8]
          contract=benchmark age=77 statistic=q75: [28425.8, 142.0]
        consumption mean:
          (mean size): [27325.0, 28.8]
          contract=scenario age=71: [26371.71, 31.0]
          contract=scenario age=74: [26295.03, 28.0]
          contract=benchmark age=71: [26327.62, 27.9]
          contract=benchmark age=79: [25962.48, 27.6]
        consumption quantiles:
          (mean size): [27476.4, 137.0]
          contract=scenario age=66 statistic=q95: [37507.8, 188.0]
          contract=scenario age=73 statistic=q50: [25763.2, 129.0]
          contract=scenario age=80 statistic=q05: [18613.97, 93.1]
          contract=benchmark age=76 statistic=q50: [25571.9, 128.0]
        wealth mean:
          (mean size): [29692.03, 42.5]
          contract=scenario age=71: [35591.86, 59.2]
          contract=benchmark age=62: [4.0, 2.03]
          contract=benchmark age=69: [34221.17, 54.3]
          contract=benchmark age=76: [33380.71, 42.5]
        wealth quantiles:
          (mean size): [29936.2, 150.0]
          contract=scenario age=64 statistic=q05: [8769.04, 43.8]
          contract=scenario age=64 statistic=q25: [13064.76, 65.3]
          contract=benchmark age=73 statistic=q05: [22645.9, 113.0]
          contract=benchmark age=77 statistic=q95: [45655.6, 228.0]
        savings mean:
          (mean size): [30914.24, 43.5]
          contract=scenario age=73: [33968.37, 47.5]
          contract=benchmark age=65: [31696.65, 48.8]
          contract=benchmark age=66: [32688.01, 51.1]
          contract=benchmark age=76: [32668.11, 40.4]
        savings quantiles:
          (mean size): [31159.3, 156.0]
          contract=scenario age=68 statistic=q05: [19695.03, 98.5]
          contract=scenario age=73 statistic=q75: [38397.2, 192.0]
          contract=scenario age=77 statistic=q50: [32100.5, 161.0]
          contract=scenario age=78 statistic=q25: [27916.3, 140.0]
        bond_share mean:
          (mean size): [0.493459, 0.00333]
          contract=scenario age=64: [0.99996, 0.00334]
          contract=scenario age=70: [1.0, 0.00333]
          contract=scenario age=72: [1.0, 0.00333]
          contract=scenario age=79: [1.0, 0.00334]
        bond_share quantiles:
          (mean size): [0.49346, 0.00247]
          contract=scenario age=62 statistic=q05: [1.0, 0.005]
          contract=scenario age=71 statistic=q05: [1.0, 0.005]
          contract=benchmark age=64 statistic=q50: [0.0, 1.0e-05]
          contract=benchmark age=70 statistic=q05: [0.0, 1.0e-05]
        retired mean:
          (mean size): [0.7555374, 0.000559]
          contract=scenario age=71: [1.0, 0.000808]
          contract=scenario age=74: [1.0, 1.0e-09]
          contract=scenario age=78: [1.0, 1.0e-09]
          contract=benchmark age=69: [0.883397, 0.00157]
        retired quantiles:
          (mean size): [0.736842, 0.00369]
          contract=scenario age=72 statistic=q95: [1.0, 0.005]
          contract=benchmark age=71 statistic=q25: [1.0, 0.005]
          contract=benchmark age=73 statistic=q05: [1.0, 0.005]
          contract=benchmark age=78 statistic=q25: [1.0, 0.005]
        life_expectancy mean:
          (mean size): [7.489049, 0.00425]
          contract=scenario age=73: [6.012061, 0.00357]
          contract=scenario age=77: [2.731177, 0.00154]
          contract=benchmark age=66: [11.452876, 0.0066]
          contract=benchmark age=69: [9.129407, 0.00541]
        life_expectancy quantiles:
          (mean size): [7.48429, 0.0374]
          contract=scenario age=65 statistic=q95: [12.76959, 0.0638]
          contract=scenario age=80 statistic=q75: [0.0, 7.93e-05]
          contract=benchmark age=66 statistic=q25: [11.21264, 0.0561]
          contract=benchmark age=70 statistic=q95: [8.86979, 0.0443]
    altruistic:
      overrides: outputs=[welfare,profiles,solution,panel] numerics=draft preferences.bequest=altruistic
        preferences.leisure_weight=0.5 household.age=63 household.last_age=76 household.wealth=2 income.longevity_correlation=0.3
        mortality.sex=female mortality.projection=historical bond.premium=0.003 simulation.lives=2000
        simulation.keep=100
      figures:
        income mean:
          (mean size): [31794.443, 9.22]
          age=65: [36757.338, 6.33]
          age=66: [36640.427, 6.04]
          age=68: [36780.643, 6.47]
          age=69: [36812.835, 6.55]
        income quantiles:
          (mean size): [31810.8, 159.0]
          age=64 statistic=q95: [41459.3, 207.0]
          age=66 statistic=q05: [32496.4, 162.0]
          age=68 statistic=q50: [36691.9, 183.0]
          age=73 statistic=q50: [25133.2, 126.0]
        consumption mean:
          (mean size): [30617.03, 17.0]
          age=65: [32472.28, 17.5]
          age=66: [32464.58, 17.7]
          age=70: [32395.16, 18.5]
          age=74: [28149.29, 16.0]
        consumption quantiles:
          (mean size): [30621.4, 153.0]
          age=64 statistic=q95: [33113.0, 166.0]
          age=65 statistic=q50: [32478.9, 162.0]
          age=68 statistic=q75: [33008.1, 165.0]
          age=72 statistic=q05: [26804.2, 134.0]
        wealth mean:
          (mean size): [22560.81, 21.3]
          age=65: [9004.29, 10.4]
          age=69: [27461.06, 26.1]
          age=71: [37666.7, 33.0]
          age=73: [32655.82, 29.6]
        wealth quantiles:
          (mean size): [22586.1, 113.0]
          age=64 statistic=q05: [4286.98, 21.4]
          age=64 statistic=q75: [4591.72, 23.0]
          age=75 statistic=q05: [19193.77, 96.0]
          age=76 statistic=q75: [28413.3, 142.0]
        savings mean:
          (mean size): [23738.22, 22.3]
          age=65: [13289.35, 14.7]
          age=68: [26921.98, 25.5]
          age=71: [34537.02, 30.6]
          age=75: [24616.91, 23.7]
        savings quantiles:
          (mean size): [23760.4, 119.0]
          age=66 statistic=q05: [10685.15, 53.4]
          age=68 statistic=q95: [35690.0, 178.0]
          age=70 statistic=q75: [41204.3, 206.0]
          age=71 statistic=q05: [25062.4, 125.0]
        bond_share mean:
          (mean size): [1.0, 0.00334]
          age=63: [1.0, 0.00333]
          age=65: [1.0, 0.00336]
          age=74: [1.0, 0.00333]
          age=76: [1.0, 0.00333]
        bond_share quantiles:
          (mean size): [1.0, 0.005]
          age=63 statistic=q05: [1.0, 0.005]
          age=67 statistic=q50: [1.0, 0.005]
          age=73 statistic=q75: [1.0, 0.005]
          age=76 statistic=q50: [1.0, 0.005]
        retired mean:
          (mean size): [0.428571428571, 1.0e-09]
          age=65: [0.0, 1.0e-09]
          age=66: [0.0, 1.0e-09]
          age=67: [0.0, 1.0e-09]
          age=69: [0.0, 1.0e-09]
        retired quantiles:
          (mean size): [0.428571, 0.00215]
          age=63 statistic=q05: [0.0, 1.0e-05]
          age=65 statistic=q75: [0.0, 1.0e-05]
          age=68 statistic=q50: [0.0, 1.0e-05]
          age=76 statistic=q05: [1.0, 0.005]
        life_expectancy mean:
          (mean size): [6.017935, 0.00305]
          age=68: [7.417291, 0.00379]
          age=69: [6.523408, 0.00333]
          age=73: [2.872381, 0.00146]
          age=74: [1.9326924, 0.00098]
        life_expectancy quantiles:
          (mean size): [6.01784, 0.0301]
          age=64 statistic=q95: [11.00711, 0.055]
          age=72 statistic=q25: [3.7875, 0.0189]
          age=74 statistic=q75: [1.93692, 0.00968]
          age=76 statistic=q95: [0.0, 6.52e-05]
solution:
  version: 3
  scenarios:
    no_bequest:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=60 household.last_age=85 household.wealth=3
        preferences.risk_aversion=4 income.replacement=0.5 bond.volatility=0.04 mortality.shock_scale=1.5
        simulation.lives=2000 simulation.keep=100
      figures:
        value:
          (mean size): [41.770426, 0.00394]
          age=66 employment=retired mortality_1=-2 cash=0.16: [-117.19293, 0.0109]
          age=69 employment=working mortality_1=1 cash=20: [-0.61838841, 6.1e-05]
          age=76 employment=retired mortality_1=-2 cash=12.5: [-0.49071069, 4.58e-05]
          age=80 employment=retired mortality_1=0 cash=0.8: [-9.5682965, 0.000879]
        certainty_equivalent:
          (mean size): [2.51967882, 7.89e-05]
          age=63 employment=working mortality_1=-1 cash=90: [4.8195243, 0.000146]
          age=64 employment=working mortality_1=0 cash=10: [1.00355065, 3.05e-05]
          age=72 employment=retired mortality_1=-2 cash=0.32: [0.46351969, 1.53e-05]
          age=77 employment=retired mortality_1=-1 cash=14: [2.09485221, 6.71e-05]
        consumption:
          (mean size): [2.75871545, 9.81e-05]
          age=65 employment=working mortality_1=-2 cash=0.4: [0.40000001, 1.22e-05]
          age=76 employment=retired mortality_1=-1 cash=0.9: [0.56608462, 1.83e-05]
          age=76 employment=retired mortality_1=2 cash=5: [1.13361537, 3.66e-05]
          age=79 employment=retired mortality_1=-2 cash=5: [1.19910312, 3.66e-05]
        bond_share:
          (mean size): [0.473792, 0.00152]
          age=69 employment=retired mortality_1=2 cash=1.6: [1.0, 0.00022]
          age=72 employment=retired mortality_1=-2 cash=0.8: [1.0, 0.00022]
          age=73 employment=retired mortality_1=-1 cash=45: [0.1327143, 0.00022]
          age=74 employment=retired mortality_1=1 cash=1.8: [1.0, 0.00022]
        last_working_year:
          (mean size): [0.233979, 0.00122]
          age=60 employment=working mortality_1=-2 cash=0.14: [0.0, 0.00022]
          age=61 employment=working mortality_1=-1 cash=18: [0.0, 0.00022]
          age=63 employment=working mortality_1=-1 cash=28: [0.0, 0.00022]
          age=63 employment=working mortality_1=0 cash=56: [0.0, 0.00022]
        permanent_income:
          (mean size): [36856.12, 36.9]
          age=62: [37100.09, 37.1]
          age=69: [36689.62, 36.7]
          age=70: [36844.96, 36.8]
          age=80: [36844.96, 36.8]
    joy_of_giving:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft preferences.bequest=joy_of_giving
        preferences.bequest_weight=2 household.age=62 household.last_age=80 household.wealth=4 income.benefits=stochastic
        income.shocks=as_variances bond.premium=0.002 simulation.lives=2000 simulation.keep=100 break_even.parameter=market.rate
        break_even.benchmark.bond.available=false break_even.range=[0,0.03]
      figures:
        value:
          (mean size): [20.682825, 0.00433]
          contract=scenario age=67 employment=retired mortality_1=-2 cash=0.16: [-57.76785, 0.0117]
          contract=scenario age=70 employment=working mortality_1=1 cash=20: [-0.8575001, 0.000183]
          contract=scenario age=78 employment=retired mortality_1=-2 cash=12.5: [-0.18124802, 3.66e-05]
          contract=benchmark age=63 employment=working mortality_1=0 cash=0.8: [-18.962206, 0.00391]
        certainty_equivalent:
          (mean size): [2.4695418, 0.000259]
          contract=scenario age=66 employment=working mortality_1=0 cash=10: [1.2998245, 0.000134]
          contract=scenario age=74 employment=retired mortality_1=-2 cash=0.32: [0.42662963, 4.27e-05]
          contract=scenario age=79 employment=retired mortality_1=-1 cash=14: [5.0900006, 0.000537]
          contract=benchmark age=71 employment=retired mortality_1=-2 cash=6.3: [1.1799966, 0.000122]
        consumption:
          (mean size): [2.5247642, 0.000265]
          contract=scenario age=66 employment=retired mortality_1=-2 cash=0.4: [0.30554214, 3.36e-05]
          contract=scenario age=78 employment=retired mortality_1=-1 cash=0.9: [0.51597488, 5.49e-05]
          contract=benchmark age=67 employment=retired mortality_1=2 cash=32: [3.2743979, 0.000342]
          contract=benchmark age=76 employment=retired mortality_1=0 cash=0.71: [0.45458901, 4.58e-05]
        bond_share:
          (mean size): [0.4662509, 0.000568]
          contract=scenario age=76 employment=retired mortality_1=1 cash=0.28: [0.7936386, 0.000537]
          contract=benchmark age=62 employment=working mortality_1=-1 cash=18: [0.0, 0.000537]
          contract=benchmark age=64 employment=working mortality_1=-1 cash=71: [0.0, 0.000537]
          contract=benchmark age=66 employment=working mortality_1=-1 cash=5.6: [0.0, 0.000537]
        last_working_year:
          (mean size): [0.4903461, 0.000537]
          contract=scenario age=62 employment=working mortality_1=-2 cash=0.22: [0.0, 0.000537]
          contract=scenario age=64 employment=working mortality_1=1 cash=3.2: [0.0, 0.000537]
          contract=scenario age=68 employment=working mortality_1=1 cash=8: [1.0, 0.000537]
          contract=scenario age=69 employment=working mortality_1=-2 cash=32: [1.0, 0.000537]
        permanent_income:
          (mean size): [36796.7, 184.0]
          contract=scenario age=66: [36579.4, 183.0]
          contract=scenario age=80: [36845.0, 184.0]
          contract=benchmark age=64: [36758.0, 184.0]
          contract=benchmark age=69: [36689.6, 183.0]
    altruistic:
      overrides: outputs=[welfare,profiles,solution,panel] numerics=draft preferences.bequest=altruistic
        preferences.leisure_weight=0.5 household.age=63 household.last_age=76 household.wealth=2 income.longevity_correlation=0.3
        mortality.sex=female mortality.projection=historical bond.premium=0.003 simulation.lives=2000
        simulation.keep=100
      figures:
        value:
          (mean size): [14.519548, 0.00305]
          age=66 employment=working mortality_1=0 cash=4: [-12.073113, 0.00254]
          age=67 employment=retired mortality_1=-1 cash=45: [-1.0183024, 0.00022]
          age=69 employment=retired mortality_1=0 cash=36: [-1.1970034, 0.000244]
          age=70 employment=retired mortality_1=1 cash=9: [-5.814067, 0.00117]
        certainty_equivalent:
          (mean size): [1.4816432, 0.000155]
          age=64 employment=working mortality_1=1 cash=2.8: [0.82039934, 8.54e-05]
          age=65 employment=working mortality_1=-1 cash=1: [0.73633444, 7.93e-05]
          age=68 employment=retired mortality_1=0 cash=5.6: [0.96160674, 9.77e-05]
          age=70 employment=working mortality_1=-2 cash=40: [2.9060094, 0.000293]
        consumption:
          (mean size): [1.5194506, 0.000159]
          age=65 employment=working mortality_1=0 cash=6.3: [1.17094, 0.000122]
          age=69 employment=retired mortality_1=1 cash=0.28: [0.28, 3.05e-05]
          age=70 employment=retired mortality_1=-2 cash=0.71: [0.68911946, 7.32e-05]
          age=73 employment=retired mortality_1=2 cash=56: [4.4435, 0.000488]
        bond_share:
          (mean size): [1.0, 0.000537]
          age=71 employment=retired mortality_1=1 cash=16: [1.0, 0.000537]
          age=71 employment=retired mortality_1=2 cash=28: [1.0, 0.000537]
          age=75 employment=retired mortality_1=-1 cash=1.1: [1.0, 0.000537]
          age=76 employment=retired mortality_1=1 cash=2.5: [1.0, 0.000537]
        last_working_year:
          (mean size): [0.2909836, 0.000537]
          age=63 employment=working mortality_1=-2 cash=0.14: [0.0, 0.000537]
          age=64 employment=working mortality_1=-1 cash=18: [0.0, 0.000537]
          age=66 employment=working mortality_1=-1 cash=28: [1.0, 0.000537]
          age=66 employment=working mortality_1=0 cash=56: [1.0, 0.000537]
        permanent_income:
          (mean size): [36761.2, 184.0]
          age=67: [36561.5, 183.0]
          age=68: [36596.7, 183.0]
          age=73: [36845.0, 184.0]
          age=76: [36845.0, 184.0]
panel:
  version: 2
  scenarios:
    no_bequest:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=60 household.last_age=85 household.wealth=3
        preferences.risk_aversion=4 income.replacement=0.5 bond.volatility=0.04 mortality.shock_scale=1.5
        simulation.lives=2000 simulation.keep=100
      figures:
        income:
          (mean size): [27844.69, 27.8]
          life=17 age=74: [18474.14, 18.5]
          life=46 age=65: [30795.73, 30.8]
          life=54 age=72: [17497.18, 17.5]
          life=74 age=64: [42435.94, 42.4]
        consumption:
          (mean size): [27676.37, 27.7]
          life=15 age=82: [20551.13, 20.6]
          life=73 age=73: [23368.93, 23.4]
          life=76 age=61: [33575.57, 33.6]
          life=86 age=65: [33189.32, 33.2]
        wealth:
          (mean size): [23335.84, 23.3]
          life=14 age=65: [16706.35, 16.7]
          life=71 age=65: [16242.43, 16.2]
          life=75 age=69: [43495.44, 43.5]
          life=79 age=60: [3.0, 0.222]
        savings:
          (mean size): [23504.15, 23.5]
          life=0 age=75: [29312.48, 29.3]
          life=36 age=66: [24854.66, 24.9]
          life=59 age=65: [23349.43, 23.3]
          life=68 age=82: [5456.646, 5.46]
        bond_share:
          (mean size): [0.8880324, 0.000888]
          life=33 age=67: [0.9999913, 0.001]
          life=42 age=74: [0.7487283, 0.000749]
          life=45 age=79: [0.4369419, 0.000437]
          life=48 age=78: [0.9994546, 0.000999]
        retired:
          (mean size): [0.4942803, 0.000499]
          life=6 age=78: [1.0, 0.001]
          life=44 age=69: [0.0, 1.0e-05]
          life=44 age=79: [1.0, 0.001]
          life=54 age=68: [0.0, 1.0e-05]
        life_expectancy:
          (mean size): [10.41322, 0.0104]
          life=40 age=60: [18.5042, 0.0185]
          life=69 age=84: [0.9351017, 0.000935]
          life=78 age=76: [6.906568, 0.00691]
          life=87 age=61: [17.67958, 0.0177]
    joy_of_giving:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft preferences.bequest=joy_of_giving
        preferences.bequest_weight=2 household.age=62 household.last_age=80 household.wealth=4 income.benefits=stochastic
        income.shocks=as_variances bond.premium=0.002 simulation.lives=2000 simulation.keep=100 break_even.parameter=market.rate
        break_even.benchmark.bond.available=false break_even.range=[0,0.03]
      figures:
        income:
          (mean size): [28597.0, 143.0]
          life=28 contract=scenario age=75: [28498.8, 142.0]
          life=34 contract=scenario age=67: [22732.4, 114.0]
          life=46 contract=benchmark age=67: [31824.4, 159.0]
          life=77 contract=scenario age=62: [37100.1, 186.0]
        consumption:
          (mean size): [27128.0, 136.0]
          life=10 contract=scenario age=78: [18603.46, 93.0]
          life=46 contract=scenario age=69: [30976.0, 155.0]
          life=70 contract=scenario age=69: [24904.5, 125.0]
          life=99 contract=scenario age=69: [21525.6, 108.0]
        wealth:
          (mean size): [28682.0, 143.0]
          life=44 contract=benchmark age=74: [45014.4, 225.0]
          life=61 contract=benchmark age=76: [28837.1, 144.0]
          life=65 contract=benchmark age=68: [38820.7, 194.0]
          life=91 contract=benchmark age=80: [23508.8, 118.0]
        savings:
          (mean size): [30151.0, 151.0]
          life=43 contract=benchmark age=63: [21412.4, 107.0]
          life=85 contract=scenario age=73: [34701.7, 174.0]
          life=89 contract=scenario age=78: [25402.8, 127.0]
          life=94 contract=scenario age=62: [10326.29, 51.6]
        bond_share:
          (mean size): [0.495086, 0.00248]
          life=42 contract=benchmark age=77: [0.0, 1.0e-05]
          life=52 contract=benchmark age=71: [0.0, 1.0e-05]
          life=57 contract=benchmark age=65: [0.0, 1.0e-05]
          life=62 contract=scenario age=73: [1.0, 0.005]
        retired:
          (mean size): [0.730977, 0.00366]
          life=4 contract=benchmark age=62: [0.0, 1.0e-05]
          life=26 contract=benchmark age=73: [1.0, 0.005]
          life=27 contract=scenario age=64: [0.0, 1.0e-05]
          life=74 contract=benchmark age=64: [0.0, 1.0e-05]
        life_expectancy:
          (mean size): [7.99544, 0.04]
          life=23 contract=benchmark age=70: [7.67983, 0.0384]
          life=44 contract=scenario age=71: [8.01499, 0.0401]
          life=52 contract=benchmark age=63: [14.09469, 0.0705]
          life=78 contract=benchmark age=75: [4.45702, 0.0223]
    altruistic:
      overrides: outputs=[welfare,profiles,solution,panel] numerics=draft preferences.bequest=altruistic
        preferences.leisure_weight=0.5 household.age=63 household.last_age=76 household.wealth=2 income.longevity_correlation=0.3
        mortality.sex=female mortality.projection=historical bond.premium=0.003 simulation.lives=2000
        simulation.keep=100
      figures:
        income:
          (mean size): [31974.6, 160.0]
          life=37 age=67: [37301.8, 187.0]
          life=44 age=74: [26036.8, 130.0]
          life=59 age=73: [24702.2, 124.0]
          life=99 age=64: [35746.3, 179.0]
        consumption:
          (mean size): [30673.2, 153.0]
          life=13 age=73: [28865.4, 144.0]
          life=59 age=64: [32057.8, 160.0]
          life=66 age=75: [28267.5, 141.0]
          life=90 age=75: [29050.9, 145.0]
        wealth:
          (mean size): [22591.5, 113.0]
          life=56 age=75: [30282.2, 151.0]
          life=60 age=66: [10269.39, 51.3]
          life=78 age=63: [2.0, 0.245]
          life=82 age=68: [17597.21, 88.0]
        savings:
          (mean size): [23892.8, 119.0]
          life=0 age=70: [37912.4, 190.0]
          life=29 age=71: [40154.3, 201.0]
          life=55 age=65: [9752.54, 48.8]
          life=76 age=72: [34134.8, 171.0]
        bond_share:
          (mean size): [1.0, 0.005]
          life=54 age=67: [1.0, 0.005]
          life=67 age=70: [1.0, 0.005]
          life=73 age=64: [1.0, 0.005]
          life=78 age=71: [1.0, 0.005]
        retired:
          (mean size): [0.416048, 0.00209]
          life=5 age=73: [1.0, 0.005]
          life=35 age=72: [1.0, 0.005]
          life=36 age=64: [0.0, 1.0e-05]
          life=96 age=64: [0.0, 1.0e-05]
        life_expectancy:
          (mean size): [6.12368, 0.0306]
          life=31 age=71: [4.7226, 0.0236]
          life=56 age=64: [11.01504, 0.0551]
          life=62 age=72: [3.82021, 0.0191]
          life=67 age=66: [9.15098, 0.0458]
