# Written by `python tests/support/pinned_figures.py`. Each figure is [value, how far it may move].
break_even:
  version: 1
  scenarios:
    lump_sum:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
        household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03 annuity.mortality_share=0.75
        market.correlation=0.2 simulation.lives=2000 simulation.keep=100 break_even.parameter=annuity.loading
        break_even.benchmark.annuity.surplus=annuitized
      figures:
        break_even:
          (): [0.0493073, 0.000879]
        status:
          (): [ok, 0.0]
welfare:
  version: 1
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        wealth_forgone:
          (): [0.1235002, 4.32e-05]
        certainty_equivalent:
          (): [1.86806664, 8.07e-05]
    lump_sum:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
        household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03 annuity.mortality_share=0.75
        market.correlation=0.2 simulation.lives=2000 simulation.keep=100 break_even.parameter=annuity.loading
        break_even.benchmark.annuity.surplus=annuitized
      figures:
        wealth_forgone:
          contract=scenario: [0.2160269, 0.00054]
          contract=benchmark: [0.2047181, 0.000512]
        certainty_equivalent:
          contract=scenario: [1.686555, 0.000911]
          contract=benchmark: [1.6739498, 0.000857]
    no_annuity:
      overrides: outputs=[welfare,profiles] annuity.available=false mortality=gompertz household.age=70
        household.last_age=82 preferences.discount=0.93 market.log_stock_sd=0.2 simulation.lives=2000
      figures:
        wealth_forgone:
          (): [0.0, 1.0e-09]
        certainty_equivalent:
          (): [1.326514747, 5.01e-06]
profiles:
  version: 1
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        consumption mean:
          (mean size): [1.8853497, 0.000674]
          age=81: [1.9095172, 0.000206]
          age=82: [1.8847785, 0.000428]
          age=86: [1.786817, 0.00163]
          age=87: [1.855173, 0.00108]
        consumption quantiles:
          (mean size): [1.8912409, 0.000946]
          age=81 statistic=q25: [1.8433416, 0.000922]
          age=82 statistic=q95: [2.109848, 0.00105]
          age=84 statistic=q50: [1.7973862, 0.000899]
          age=88 statistic=q25: [1.9634415, 0.000982]
        total_income mean:
          (mean size): [1.8707272, 0.000515]
          age=82: [1.6883304, 0.000436]
          age=83: [1.7710178, 0.000365]
          age=85: [1.9738935, 0.000511]
          age=87: [2.2773347, 0.00076]
        total_income quantiles:
          (mean size): [1.8745556, 0.000937]
          age=82 statistic=q75: [1.707862, 0.000854]
          age=82 statistic=q95: [1.7621574, 0.000881]
          age=83 statistic=q75: [1.8004757, 0.0009]
          age=86 statistic=q25: [2.014393, 0.00101]
        surplus mean:
          (mean size): [0.2638985, 0.000428]
          age=81: [0.3427024, 0.000787]
          age=82: [0.3559073, 0.000628]
          age=83: [0.3520001, 0.000538]
          age=84: [0.3350212, 0.000479]
        surplus quantiles:
          (mean size): [0.2735723, 0.000137]
          age=85 statistic=q50: [0.2882933, 0.000144]
          age=85 statistic=q75: [0.4114896, 0.000206]
          age=87 statistic=q50: [0.2085098, 0.000104]
          age=88 statistic=q50: [0.13258728, 6.63e-05]
        cash mean:
          (mean size): [2.870549, 0.0017]
          age=80: [7.0, 2.3e-09]
          age=81: [2.677347, 0.00491]
          age=85: [2.108301, 0.00132]
          age=87: [2.281628, 0.00114]
        cash quantiles:
          (mean size): [2.881296, 0.00144]
          age=80 statistic=q25: [7.0, 0.0035]
          age=80 statistic=q95: [7.0, 0.0035]
          age=85 statistic=q95: [2.502369, 0.00125]
          age=88 statistic=q50: [2.642674, 0.00132]
        purchases mean:
          (mean size): [0.4596175, 0.000857]
          age=80: [4.117799, 0.00442]
          age=83: [5.3e-05, 2.16e-05]
          age=85: [0.0, 1.81e-12]
          age=88: [0.0, 1.81e-12]
        purchases quantiles:
          (mean size): [0.4598144, 0.000265]
          age=80 statistic=q95: [4.117799, 0.00206]
          age=83 statistic=q75: [0.0, 4.12e-05]
          age=85 statistic=q75: [0.0, 4.12e-05]
          age=88 statistic=q50: [0.0, 4.12e-05]
        annuity_wealth mean:
          (mean size): [2.684688, 0.00175]
          age=81: [3.786284, 0.00247]
          age=83: [3.451573, 0.00181]
          age=85: [2.743223, 0.00162]
          age=86: [2.164015, 0.00137]
        annuity_wealth quantiles:
          (mean size): [2.694948, 0.00135]
          age=80 statistic=q95: [3.862851, 0.00193]
          age=83 statistic=q05: [2.997055, 0.0015]
          age=86 statistic=q25: [1.939547, 0.00097]
          age=88 statistic=q25: [0.0, 3.31e-05]
        liquid_wealth mean:
          (mean size): [0.281346, 0.00138]
          age=81: [0.693651, 0.00245]
          age=83: [0.272411, 0.00102]
          age=87: [0.0, 6.24e-05]
          age=88: [0.0, 2.72e-10]
        liquid_wealth quantiles:
          (mean size): [0.2848032, 0.000144]
          age=80 statistic=q95: [0.94738, 0.000474]
          age=85 statistic=q75: [0.03730977, 1.87e-05]
          age=88 statistic=q50: [0.0, 3.44e-06]
          age=88 statistic=q75: [0.0, 3.44e-06]
        stock_share mean:
          (mean size): [0.0720626, 0.000403]
          age=80: [0.1969511, 0.000909]
          age=81: [0.1532682, 0.000528]
          age=84: [0.034231, 0.000383]
          age=85: [0.0085824, 0.000552]
        stock_share quantiles:
          (mean size): [0.07253996, 3.96e-05]
          age=80 statistic=q75: [0.19695106, 9.85e-05]
          age=81 statistic=q05: [0.11316119, 5.66e-05]
          age=82 statistic=q75: [0.13006292, 6.5e-05]
          age=86 statistic=q95: [0.00748056, 1.0e-05]
        bond_share mean:
          (mean size): [0.0, 1.0e-09]
          age=80: [0.0, 1.0e-09]
          age=81: [0.0, 1.0e-09]
          age=82: [0.0, 1.0e-09]
          age=86: [0.0, 1.0e-09]
        bond_share quantiles:
          (mean size): [0.0, 1.0e-05]
          age=80 statistic=q05: [0.0, 1.0e-05]
          age=82 statistic=q25: [0.0, 1.0e-05]
          age=85 statistic=q25: [0.0, 1.0e-05]
          age=86 statistic=q75: [0.0, 1.0e-05]
        annuity_share mean:
          (mean size): [0.9279374, 0.000403]
          age=80: [0.8030489, 0.000909]
          age=83: [0.929605, 0.000291]
          age=84: [0.965769, 0.000383]
          age=86: [0.9982781, 0.00016]
        annuity_share quantiles:
          (mean size): [0.9274607, 0.000464]
          age=80 statistic=q75: [0.8030489, 0.000402]
          age=83 statistic=q50: [0.9316182, 0.000466]
          age=84 statistic=q05: [0.9265546, 0.000463]
          age=85 statistic=q25: [0.9867364, 0.000493]
        mortality_gap mean:
          (mean size): [0.04819756, 1.08e-05]
          age=80: [0.0388124762229, 4.82e-11]
          age=81: [0.0414639, 4.45e-06]
          age=83: [0.046833954, 9.2e-06]
          age=86: [0.05477921, 1.8e-05]
        mortality_gap quantiles:
          (mean size): [0.04824267, 2.41e-05]
          age=81 statistic=q25: [0.04011301, 2.01e-05]
          age=81 statistic=q50: [0.04138012, 2.07e-05]
          age=85 statistic=q50: [0.05204497, 2.6e-05]
          age=86 statistic=q75: [0.05988776, 2.99e-05]
    lump_sum:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
        household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03 annuity.mortality_share=0.75
        market.correlation=0.2 simulation.lives=2000 simulation.keep=100 break_even.parameter=annuity.loading
        break_even.benchmark.annuity.surplus=annuitized
      figures:
        consumption mean:
          (mean size): [1.687091, 0.00102]
          contract=scenario age=86: [1.6875985, 0.000836]
          contract=scenario age=87: [1.6865172, 0.000858]
          contract=benchmark age=89: [1.66765, 0.00147]
          contract=benchmark age=90: [1.719027, 0.00358]
        consumption quantiles:
          (mean size): [1.688498, 0.00844]
          contract=scenario age=85 statistic=q95: [1.736236, 0.00868]
          contract=scenario age=86 statistic=q50: [1.685712, 0.00843]
          contract=scenario age=89 statistic=q75: [1.685198, 0.00843]
          contract=benchmark age=85 statistic=q05: [1.6274, 0.00814]
        total_income mean:
          (mean size): [1.669113, 0.0019]
          contract=scenario age=86: [1.6616957, 0.000495]
          contract=scenario age=88: [1.72842, 0.00194]
          contract=scenario age=91: [1.863214, 0.00121]
          contract=benchmark age=86: [1.633844, 0.00222]
        total_income quantiles:
          (mean size): [1.670162, 0.00835]
          contract=scenario age=89 statistic=q25: [1.735311, 0.00868]
          contract=scenario age=89 statistic=q75: [1.784082, 0.00892]
          contract=scenario age=91 statistic=q25: [1.827295, 0.00914]
          contract=benchmark age=88 statistic=q75: [1.785703, 0.00893]
        surplus mean:
          (mean size): [0.1556594, 0.000552]
          contract=benchmark age=84: [0.0, 1.92e-10]
          contract=benchmark age=85: [0.218982, 0.0011]
          contract=benchmark age=88: [0.1962068, 0.00082]
          contract=benchmark age=90: [0.1441319, 0.000605]
        surplus quantiles:
          (mean size): [0.1593671, 0.000797]
          contract=benchmark age=86 statistic=q75: [0.27322, 0.00137]
          contract=benchmark age=87 statistic=q05: [0.1187762, 0.000594]
          contract=benchmark age=87 statistic=q50: [0.195151, 0.000976]
          contract=benchmark age=91 statistic=q05: [0.0484327, 0.000242]
        cash mean:
          (mean size): [2.293488, 0.0039]
          contract=scenario age=86: [1.892543, 0.0014]
          contract=benchmark age=86: [1.81477, 0.00834]
          contract=benchmark age=88: [1.807792, 0.00336]
          contract=benchmark age=90: [1.958791, 0.00266]
        cash quantiles:
          (mean size): [2.29639, 0.0115]
          contract=scenario age=84 statistic=q75: [5.0, 0.025]
          contract=scenario age=85 statistic=q75: [1.927282, 0.00964]
          contract=benchmark age=87 statistic=q75: [1.824267, 0.00912]
          contract=benchmark age=90 statistic=q75: [2.00219, 0.01]
        purchases mean:
          (mean size): [0.432567, 0.00304]
          contract=scenario age=84: [3.294624, 0.00797]
          contract=scenario age=91: [0.0, 8.51e-11]
          contract=benchmark age=86: [0.0001087, 0.000163]
          contract=benchmark age=91: [0.0, 8.51e-11]
        purchases quantiles:
          (mean size): [0.433731, 0.00217]
          contract=scenario age=85 statistic=q75: [0.1790026, 0.000895]
          contract=scenario age=91 statistic=q25: [0.0, 1.04e-06]
          contract=benchmark age=86 statistic=q95: [0.0, 1.04e-06]
          contract=benchmark age=87 statistic=q50: [0.0, 1.04e-06]
        annuity_wealth mean:
          (mean size): [1.905822, 0.0053]
          contract=benchmark age=85: [2.815049, 0.00987]
          contract=benchmark age=88: [2.052445, 0.00723]
          contract=benchmark age=89: [1.605568, 0.0057]
          contract=benchmark age=90: [0.985946, 0.00216]
        annuity_wealth quantiles:
          (mean size): [1.908384, 0.00954]
          contract=scenario age=85 statistic=q75: [2.98282, 0.0149]
          contract=scenario age=89 statistic=q25: [1.308155, 0.00654]
          contract=scenario age=90 statistic=q25: [0.73662, 0.00368]
          contract=benchmark age=88 statistic=q50: [2.03883, 0.0102]
        liquid_wealth mean:
          (mean size): [0.037339, 0.00433]
          contract=scenario age=86: [0.00017697, 1.85e-05]
          contract=scenario age=91: [0.0, 2.74e-11]
          contract=benchmark age=89: [0.0117796, 0.000618]
          contract=benchmark age=90: [0.0, 2.74e-11]
        liquid_wealth quantiles:
          (mean size): [0.0375219, 0.000188]
          contract=scenario age=85 statistic=q05: [0.0, 3.2e-07]
          contract=scenario age=85 statistic=q75: [0.0, 3.2e-07]
          contract=benchmark age=87 statistic=q50: [0.0404332, 0.000202]
          contract=benchmark age=88 statistic=q25: [0.0223931, 0.000112]
        stock_share mean:
          (mean size): [0.015097, 0.00211]
          contract=scenario age=84: [0.0, 0.00244]
          contract=scenario age=86: [6.5634e-05, 6.86e-06]
          contract=scenario age=88: [0.000153, 0.00342]
          contract=benchmark age=87: [0.017434, 0.00215]
        stock_share quantiles:
          (mean size): [0.01515386, 8.08e-05]
          contract=scenario age=85 statistic=q25: [0.0, 1.0e-05]
          contract=scenario age=86 statistic=q05: [0.0, 1.0e-05]
          contract=scenario age=89 statistic=q50: [0.00672627, 3.36e-05]
          contract=benchmark age=90 statistic=q75: [0.0, 1.0e-05]
        bond_share mean:
          (mean size): [0.0, 6.89e-07]
          contract=scenario age=84: [0.0, 1.0e-09]
          contract=scenario age=86: [0.0, 1.0e-09]
          contract=benchmark age=88: [0.0, 1.0e-09]
          contract=benchmark age=90: [0.0, 1.0e-09]
        bond_share quantiles:
          (mean size): [0.0, 1.0e-05]
          contract=scenario age=84 statistic=q05: [0.0, 1.0e-05]
          contract=scenario age=88 statistic=q50: [0.0, 1.0e-05]
          contract=benchmark age=87 statistic=q75: [0.0, 1.0e-05]
          contract=benchmark age=90 statistic=q50: [0.0, 1.0e-05]
        annuity_share mean:
          (mean size): [0.984903, 0.00211]
          contract=scenario age=84: [1.0, 0.00244]
          contract=scenario age=90: [1.0, 1.0e-09]
          contract=benchmark age=84: [0.920294, 0.00393]
          contract=benchmark age=85: [0.946507, 0.0031]
        annuity_share quantiles:
          (mean size): [0.984846, 0.00492]
          contract=scenario age=85 statistic=q50: [1.0, 0.005]
          contract=benchmark age=84 statistic=q05: [0.920294, 0.0046]
          contract=benchmark age=85 statistic=q25: [0.939483, 0.0047]
          contract=benchmark age=87 statistic=q75: [0.985615, 0.00493]
        mortality_gap mean:
          (mean size): [0.06272501, 1.41e-05]
          contract=scenario age=84: [0.05336968573029, 6.23e-11]
          contract=scenario age=87: [0.06234683, 1.4e-05]
          contract=benchmark age=84: [0.05336968573029, 6.23e-11]
          contract=benchmark age=87: [0.06234683, 1.4e-05]
        mortality_gap quantiles:
          (mean size): [0.0627454, 0.000314]
          contract=scenario age=86 statistic=q50: [0.05927, 0.000296]
          contract=scenario age=86 statistic=q95: [0.0670697, 0.000335]
          contract=benchmark age=88 statistic=q05: [0.0523186, 0.000262]
          contract=benchmark age=90 statistic=q25: [0.0647674, 0.000324]
    no_annuity:
      overrides: outputs=[welfare,profiles] annuity.available=false mortality=gompertz household.age=70
        household.last_age=82 preferences.discount=0.93 market.log_stock_sd=0.2 simulation.lives=2000
      figures:
        consumption mean:
          (mean size): [1.3507539, 0.00043]
          age=72: [1.4066021, 0.000266]
          age=73: [1.3955638, 0.000322]
          age=77: [1.3443371, 0.000515]
          age=80: [1.2925636, 0.000605]
        consumption quantiles:
          (mean size): [1.3563105, 0.000678]
          age=71 statistic=q95: [1.5486403, 0.000774]
          age=72 statistic=q50: [1.3975594, 0.000699]
          age=75 statistic=q75: [1.4736441, 0.000737]
          age=79 statistic=q05: [1.0086875, 0.000504]
        total_income mean:
          (mean size): [1.0, 1.0e-09]
          age=72: [1.0, 1.0e-09]
          age=75: [1.0, 1.0e-09]
          age=77: [1.0, 1.0e-09]
          age=80: [1.0, 1.0e-09]
        total_income quantiles:
          (mean size): [1.0, 0.0005]
          age=75 statistic=q25: [1.0, 0.0005]
          age=75 statistic=q75: [1.0, 0.0005]
          age=77 statistic=q25: [1.0, 0.0005]
          age=82 statistic=q75: [1.0, 0.0005]
        surplus mean:
          (mean size): [0.0, 0.0]
          age=73: [0.0, 0.0]
          age=74: [0.0, 0.0]
          age=79: [0.0, 0.0]
          age=80: [0.0, 0.0]
        surplus quantiles:
          (mean size): [0.0, 0.0]
          age=78 statistic=q95: [0.0, 0.0]
          age=80 statistic=q75: [0.0, 0.0]
          age=81 statistic=q05: [0.0, 0.0]
          age=81 statistic=q50: [0.0, 0.0]
        cash mean:
          (mean size): [3.81997, 0.00224]
          age=71: [4.938237, 0.00173]
          age=75: [4.387283, 0.00315]
          age=80: [2.687215, 0.00212]
          age=82: [1.6242326, 0.000835]
        cash quantiles:
          (mean size): [3.84885, 0.00192]
          age=70 statistic=q75: [5.0, 0.0025]
          age=71 statistic=q75: [5.355905, 0.00268]
          age=76 statistic=q75: [4.859974, 0.00243]
          age=81 statistic=q75: [2.538439, 0.00127]
        purchases mean:
          (mean size): [0.0, 0.0]
          age=70: [0.0, 0.0]
          age=77: [0.0, 0.0]
          age=80: [0.0, 0.0]
          age=81: [0.0, 0.0]
        purchases quantiles:
          (mean size): [0.0, 0.0]
          age=71 statistic=q75: [0.0, 0.0]
          age=77 statistic=q25: [0.0, 0.0]
          age=80 statistic=q95: [0.0, 0.0]
          age=81 statistic=q50: [0.0, 0.0]
        annuity_wealth mean:
          (mean size): [0.0, 0.0]
          age=73: [0.0, 0.0]
          age=76: [0.0, 0.0]
          age=79: [0.0, 0.0]
          age=81: [0.0, 0.0]
        annuity_wealth quantiles:
          (mean size): [0.0, 0.0]
          age=71 statistic=q75: [0.0, 0.0]
          age=75 statistic=q25: [0.0, 0.0]
          age=76 statistic=q25: [0.0, 0.0]
          age=82 statistic=q50: [0.0, 0.0]
        liquid_wealth mean:
          (mean size): [2.280729, 0.00174]
          age=72: [3.390549, 0.00212]
          age=77: [2.29397, 0.00249]
          age=78: [1.941551, 0.00224]
          age=81: [0.5690168, 0.000737]
        liquid_wealth quantiles:
          (mean size): [2.302708, 0.00115]
          age=71 statistic=q05: [2.646206, 0.00132]
          age=71 statistic=q75: [3.86063, 0.00193]
          age=81 statistic=q50: [0.5400155, 0.00027]
          age=82 statistic=q25: [0.0, 2.55e-05]
        stock_share mean:
          (mean size): [0.7889884, 0.000729]
          age=70: [0.84631, 0.00129]
          age=72: [0.8210496, 0.000384]
          age=74: [0.7987, 0.0014]
          age=80: [0.7530544, 0.000925]
        stock_share quantiles:
          (mean size): [0.7885098, 0.000394]
          age=70 statistic=q75: [0.8463103, 0.000423]
          age=76 statistic=q95: [1.0, 0.0005]
          age=80 statistic=q25: [0.5995499, 0.0003]
          age=81 statistic=q05: [0.4909837, 0.000245]
        bond_share mean:
          (mean size): [0.2110116, 0.000729]
          age=70: [0.15369, 0.00129]
          age=72: [0.1789504, 0.000384]
          age=79: [0.2418044, 0.000497]
          age=81: [0.259992, 0.00045]
        bond_share quantiles:
          (mean size): [0.2114941, 0.000107]
          age=70 statistic=q05: [0.15368966, 7.68e-05]
          age=72 statistic=q25: [0.10551582, 5.28e-05]
          age=76 statistic=q75: [0.3455315, 0.000173]
          age=80 statistic=q25: [0.05917284, 2.96e-05]
        annuity_share mean:
          (mean size): [0.0, 1.0e-09]
          age=70: [0.0, 1.0e-09]
          age=76: [0.0, 1.0e-09]
          age=77: [0.0, 1.0e-09]
          age=78: [0.0, 1.0e-09]
        annuity_share quantiles:
          (mean size): [0.0, 1.0e-05]
          age=70 statistic=q75: [0.0, 1.0e-05]
          age=73 statistic=q50: [0.0, 1.0e-05]
          age=74 statistic=q05: [0.0, 1.0e-05]
          age=75 statistic=q25: [0.0, 1.0e-05]
        mortality_gap mean:
          (mean size): [0.04151125319064, 4.06e-11]
          age=70: [0.02502251121521, 4.06e-11]
          age=73: [0.03278768021072, 4.06e-11]
          age=76: [0.0422344270708, 4.06e-11]
          age=77: [0.04571368832377, 4.06e-11]
        mortality_gap quantiles:
          (mean size): [0.04151125, 2.08e-05]
          age=75 statistic=q50: [0.03891302, 1.95e-05]
          age=78 statistic=q50: [0.04933728, 2.47e-05]
          age=79 statistic=q95: [0.05308953, 2.65e-05]
          age=80 statistic=q95: [0.05695311, 2.85e-05]
solution:
  version: 1
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        value:
          (mean size): [4.386367, 0.00219]
          age=82 mortality_1=-1 mortality_2=1 cash=0.16 holding=3: [-19.636695, 0.00982]
          age=84 mortality_1=-1 mortality_2=-1 cash=20 holding=0: [-0.06630906, 3.32e-05]
          age=87 mortality_1=-2 mortality_2=-1 cash=12.5 holding=2: [-0.015063434, 7.53e-06]
          age=88 mortality_1=0 mortality_2=0 cash=0.8 holding=1: [-0.78125, 0.000391]
        certainty_equivalent:
          (mean size): [6.281351, 0.00314]
          age=81 mortality_1=-2 mortality_2=0 cash=90 holding=3: [18.536301, 0.00927]
          age=81 mortality_1=0 mortality_2=0 cash=10 holding=2: [4.45589, 0.00223]
          age=85 mortality_1=1 mortality_2=0 cash=0.32 holding=2: [0.5669423, 0.000283]
          age=87 mortality_1=0 mortality_2=-1 cash=14 holding=1.5: [8.454889, 0.00423]
        consumption:
          (mean size): [6.266073, 0.00313]
          age=81 mortality_1=1 mortality_2=0 cash=0.4 holding=0.5: [0.4, 0.0002]
          age=87 mortality_1=-2 mortality_2=0 cash=0.9 holding=1.5: [0.9, 0.00045]
          age=87 mortality_1=-1 mortality_2=0 cash=5 holding=1.5: [3.815155, 0.00191]
          age=88 mortality_1=-2 mortality_2=-1 cash=5 holding=0: [5.0, 0.0025]
        purchase:
          (mean size): [7.157178, 0.00362]
          age=81 mortality_1=1 mortality_2=0 cash=28 holding=2: [14.359297, 0.00718]
          age=85 mortality_1=-2 mortality_2=0 cash=0.56 holding=0: [0.0, 7.93e-05]
          age=86 mortality_1=-1 mortality_2=0 cash=16 holding=0: [8.088101, 0.00404]
          age=88 mortality_1=1 mortality_2=1 cash=0.36 holding=1.5: [0.0, 7.93e-05]
        stock_share:
          (mean size): [0.9999965, 0.0005]
          age=80 mortality_1=-1 mortality_2=1 cash=32 holding=1: [1.0, 0.0005]
          age=80 mortality_1=0 mortality_2=0 cash=12.5 holding=0.25: [1.0, 0.0005]
          age=83 mortality_1=1 mortality_2=-1 cash=5.6 holding=2: [1.0, 0.0005]
          age=86 mortality_1=1 mortality_2=-1 cash=16 holding=0.5: [1.0, 0.0005]
        price_level:
          (mean size): [1.1287896, 0.000564]
          age=80: [1.0, 0.0005]
          age=85: [1.1592741, 0.00058]
          age=86: [1.1940523, 0.000597]
          age=88: [1.2667701, 0.000633]
        annuity_factor:
          (mean size): [3.325349, 0.00167]
          age=81: [5.666166, 0.00283]
          age=83: [4.184492, 0.00209]
          age=85: [2.62185, 0.00131]
          age=88: [0.0, 3.8e-05]
    lump_sum:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
        household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03 annuity.mortality_share=0.75
        market.correlation=0.2 simulation.lives=2000 simulation.keep=100 break_even.parameter=annuity.loading
        break_even.benchmark.annuity.surplus=annuitized
      figures:
        value:
          (mean size): [5685.67, 28.4]
          contract=scenario age=86 mortality_1=-1 mortality_2=1 cash=0.16 holding=3: [-9934.11, 49.7]
          contract=scenario age=88 mortality_1=-1 mortality_2=-1 cash=20 holding=0: [-5.56921e-06, 3.78e-08]
          contract=scenario age=91 mortality_1=-2 mortality_2=-1 cash=12.5 holding=2: [-4.369e-08, 3.78e-08]
          contract=benchmark age=84 mortality_1=0 mortality_2=0 cash=0.8 holding=1: [-0.644339, 0.00322]
        certainty_equivalent:
          (mean size): [6.74611, 0.0337]
          contract=scenario age=85 mortality_1=0 mortality_2=0 cash=10 holding=2: [4.65148, 0.0233]
          contract=scenario age=89 mortality_1=1 mortality_2=0 cash=0.32 holding=2: [0.37204, 0.00186]
          contract=scenario age=91 mortality_1=0 mortality_2=-1 cash=14 holding=1.5: [14.0, 0.07]
          contract=benchmark age=88 mortality_1=1 mortality_2=0 cash=6.3 holding=1.5: [3.68806, 0.0184]
        consumption:
          (mean size): [6.74015, 0.0337]
          contract=scenario age=85 mortality_1=1 mortality_2=0 cash=0.4 holding=0.5: [0.4, 0.002]
          contract=scenario age=91 mortality_1=-2 mortality_2=0 cash=0.9 holding=1.5: [0.9, 0.0045]
          contract=benchmark age=86 mortality_1=1 mortality_2=-1 cash=32 holding=0.5: [8.42863, 0.0421]
          contract=benchmark age=90 mortality_1=0 mortality_2=0 cash=0.71 holding=1: [0.71, 0.00355]
        purchase:
          (mean size): [7.74871, 0.0388]
          contract=scenario age=89 mortality_1=-2 mortality_2=0 cash=0.56 holding=0: [0.0, 7.74e-05]
          contract=benchmark age=85 mortality_1=1 mortality_2=0 cash=0.36 holding=2: [0.0, 7.74e-05]
          contract=benchmark age=87 mortality_1=-1 mortality_2=0 cash=0.28 holding=1: [0.0, 7.74e-05]
          contract=benchmark age=91 mortality_1=2 mortality_2=-1 cash=12.5 holding=0.1: [0.0, 7.74e-05]
        stock_share:
          (mean size): [0.874296, 0.00437]
          contract=scenario age=85 mortality_1=0 mortality_2=0 cash=56 holding=0.5: [1.0, 0.005]
          contract=scenario age=85 mortality_1=1 mortality_2=0 cash=6.3 holding=3: [1.0, 0.005]
          contract=benchmark age=84 mortality_1=-2 mortality_2=0 cash=22 holding=2: [0.874821, 0.00437]
          contract=benchmark age=87 mortality_1=-2 mortality_2=1 cash=71 holding=0.25: [0.741995, 0.00371]
        price_level:
          (mean size): [1.080483, 0.0054]
          contract=scenario age=84: [1.0, 0.005]
          contract=scenario age=85: [1.022, 0.00511]
          contract=scenario age=90: [1.139477, 0.0057]
          contract=benchmark age=90: [1.139477, 0.0057]
        annuity_factor:
          (mean size): [2.68445, 0.0134]
          contract=scenario age=85: [4.44125, 0.0222]
          contract=scenario age=90: [0.890366, 0.00445]
          contract=benchmark age=88: [2.44294, 0.0122]
          contract=benchmark age=91: [0.0, 3.14e-05]
panel:
  version: 1
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        consumption:
          (mean size): [1.912494, 0.000956]
          life=11 age=86: [1.6927472, 0.000846]
          life=51 age=87: [1.6845366, 0.000842]
          life=60 age=80: [1.9348214, 0.000967]
          life=79 age=86: [1.8389534, 0.000919]
        total_income:
          (mean size): [1.8278635, 0.000914]
          life=3 age=84: [1.8835826, 0.000942]
          life=8 age=88: [2.28224, 0.00114]
          life=22 age=80: [1.0, 0.0005]
          life=53 age=85: [2.080637, 0.00104]
        surplus:
          (mean size): [0.2903039, 0.000146]
          life=13 age=80: [0.0, 3.0e-06]
          life=55 age=82: [0.4245941, 0.000212]
          life=69 age=82: [0.2678747, 0.000134]
          life=73 age=85: [0.18760596, 9.38e-05]
        cash:
          (mean size): [3.037275, 0.00152]
          life=4 age=88: [2.554987, 0.00128]
          life=9 age=81: [3.268087, 0.00163]
          life=33 age=86: [1.840642, 0.00092]
          life=86 age=82: [2.740366, 0.00137]
        purchases:
          (mean size): [0.5602986, 0.000315]
          life=6 age=80: [4.117799, 0.00206]
          life=17 age=85: [0.0, 4.12e-05]
          life=53 age=84: [0.0, 4.12e-05]
          life=93 age=84: [0.0, 4.12e-05]
        annuity_wealth:
          (mean size): [2.939412, 0.00147]
          life=68 age=87: [1.2125677, 0.000606]
          life=81 age=82: [3.499343, 0.00175]
          life=85 age=81: [3.599686, 0.0018]
          life=91 age=87: [1.5936484, 0.000797]
        liquid_wealth:
          (mean size): [0.343858, 0.000173]
          life=10 age=80: [0.94738, 0.000474]
          life=78 age=82: [0.9560341, 0.000478]
          life=83 age=81: [0.7914159, 0.000396]
          life=92 age=81: [0.9249586, 0.000462]
        stock_share:
          (mean size): [0.08401398, 4.47e-05]
          life=3 age=85: [0.01027952, 1.0e-05]
          life=4 age=85: [0.0, 1.0e-05]
          life=32 age=84: [0.03347213, 1.67e-05]
          life=62 age=86: [0.0, 1.0e-05]
        bond_share:
          (mean size): [0.0, 1.0e-05]
          life=52 age=82: [0.0, 1.0e-05]
          life=66 age=81: [0.0, 1.0e-05]
          life=71 age=83: [0.0, 1.0e-05]
          life=76 age=84: [0.0, 1.0e-05]
        annuity_share:
          (mean size): [0.915986, 0.000458]
          life=26 age=82: [0.8906766, 0.000445]
          life=72 age=83: [0.9243587, 0.000462]
          life=78 age=84: [0.9535918, 0.000477]
          life=81 age=82: [0.8974471, 0.000449]
        mortality_gap:
          (mean size): [0.04743537, 2.37e-05]
          life=27 age=81: [0.04340715, 2.17e-05]
          life=42 age=82: [0.0410779, 2.05e-05]
          life=76 age=84: [0.04928512, 2.46e-05]
          life=76 age=86: [0.05664386, 2.83e-05]
    lump_sum:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
        household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03 annuity.mortality_share=0.75
        market.correlation=0.2 simulation.lives=2000 simulation.keep=100 break_even.parameter=annuity.loading
        break_even.benchmark.annuity.surplus=annuitized
      figures:
        consumption:
          (mean size): [1.692703, 0.00846]
          life=13 contract=benchmark age=84: [1.699599, 0.0085]
          life=62 contract=benchmark age=84: [1.699599, 0.0085]
          life=71 contract=scenario age=85: [1.70017, 0.0085]
          life=98 contract=scenario age=88: [1.690465, 0.00845]
        total_income:
          (mean size): [1.626041, 0.00813]
          life=3 contract=benchmark age=91: [2.07894, 0.0104]
          life=10 contract=scenario age=87: [1.726393, 0.00863]
          life=26 contract=scenario age=84: [1.0, 0.005]
          life=65 contract=benchmark age=86: [1.613197, 0.00807]
        surplus:
          (mean size): [0.1676188, 0.000838]
          life=15 contract=scenario age=88: [0.1708931, 0.000854]
          life=67 contract=scenario age=91: [0.1309884, 0.000655]
          life=85 contract=scenario age=90: [0.0785512, 0.000393]
          life=92 contract=benchmark age=91: [0.234729, 0.00117]
        cash:
          (mean size): [2.40871, 0.012]
          life=5 contract=benchmark age=85: [1.909723, 0.00955]
          life=10 contract=scenario age=91: [1.939153, 0.0097]
          life=41 contract=benchmark age=89: [1.870512, 0.00935]
          life=61 contract=benchmark age=86: [1.834697, 0.00917]
        purchases:
          (mean size): [0.552857, 0.00276]
          life=4 contract=scenario age=90: [0.0718785, 0.000359]
          life=7 contract=scenario age=86: [0.14116, 0.000706]
          life=20 contract=benchmark age=85: [0.000266136, 1.33e-06]
          life=65 contract=benchmark age=85: [0.000383212, 1.92e-06]
        annuity_wealth:
          (mean size): [2.134, 0.0107]
          life=50 contract=scenario age=85: [2.91823, 0.0146]
          life=60 contract=scenario age=87: [2.28481, 0.0114]
          life=71 contract=benchmark age=85: [2.77619, 0.0139]
          life=84 contract=benchmark age=84: [2.95574, 0.0148]
        liquid_wealth:
          (mean size): [0.0458762, 0.00023]
          life=7 contract=scenario age=84: [0.0, 4.12e-07]
          life=11 contract=scenario age=91: [0.0, 4.12e-07]
          life=24 contract=benchmark age=86: [0.0935032, 0.000468]
          life=97 contract=scenario age=84: [0.0, 4.12e-07]
        stock_share:
          (mean size): [0.01724537, 9.11e-05]
          life=4 contract=scenario age=86: [0.0, 1.0e-05]
          life=5 contract=scenario age=88: [0.00039774, 1.0e-05]
          life=40 contract=benchmark age=85: [0.0538065, 0.000269]
          life=74 contract=scenario age=84: [0.0, 1.0e-05]
        bond_share:
          (mean size): [0.0, 1.0e-05]
          life=62 contract=benchmark age=87: [0.0, 1.0e-05]
          life=78 contract=scenario age=88: [0.0, 1.0e-05]
          life=89 contract=scenario age=86: [0.0, 1.0e-05]
          life=95 contract=scenario age=85: [0.0, 1.0e-05]
        annuity_share:
          (mean size): [0.982755, 0.00491]
          life=32 contract=scenario age=84: [1.0, 0.005]
          life=91 contract=scenario age=85: [1.0, 0.005]
          life=96 contract=benchmark age=90: [1.0, 0.005]
          life=99 contract=benchmark age=86: [0.962826, 0.00481]
        mortality_gap:
          (mean size): [0.0616943, 0.000308]
          life=33 contract=benchmark age=85: [0.0540383, 0.00027]
          life=49 contract=scenario age=86: [0.0625822, 0.000313]
          life=95 contract=scenario age=84: [0.0533697, 0.000267]
          life=95 contract=benchmark age=84: [0.0533697, 0.000267]
