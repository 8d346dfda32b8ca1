# Written by `python tests/support/pinned_figures.py`. Each figure is [value, how far it may move].
break_even:
  version: 2
  scenarios:
    lump_sum:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
        household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03 annuity.mortality_share=0.75
        market.correlation=0.2 simulation.lives=2000 simulation.keep=100 break_even.parameter=annuity.loading
        break_even.benchmark.annuity.surplus=annuitized
      figures:
        break_even:
          (): [0.0422407, 0.000192]
        status:
          (): [ok, 0.0]
welfare:
  version: 2
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        wealth_forgone:
          (): [0.1235002, 7.5e-05]
        certainty_equivalent:
          (): [1.86806664, 8.07e-05]
        far_tail:
          (): [0.0, 0.0]
    lump_sum:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
        household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03 annuity.mortality_share=0.75
        market.correlation=0.2 simulation.lives=2000 simulation.keep=100 break_even.parameter=annuity.loading
        break_even.benchmark.annuity.surplus=annuitized
      figures:
        wealth_forgone:
          contract=scenario: [0.2160269, 0.000724]
          contract=benchmark: [0.2047181, 0.000512]
        certainty_equivalent:
          contract=scenario: [1.686555, 0.00101]
          contract=benchmark: [1.6739498, 0.000857]
        far_tail:
          contract=scenario: [0.0, 0.0]
          contract=benchmark: [0.0, 0.0]
    no_annuity:
      overrides: outputs=[welfare,profiles] annuity.available=false mortality=gompertz household.age=70
        household.last_age=82 preferences.discount=0.93 market.log_stock_sd=0.2 simulation.lives=2000
      figures:
        wealth_forgone:
          (): [0.0, 1.0e-09]
        certainty_equivalent:
          (): [1.32651475, 1.0e-05]
        far_tail:
          (): [0.0, 0.0]
profiles:
  version: 3
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        consumption mean:
          (mean size): [1.885242, 0.00102]
          age=81: [1.9097357, 0.000476]
          age=82: [1.8852742, 0.000874]
          age=86: [1.78702, 0.00142]
          age=87: [1.852935, 0.00109]
        consumption quantiles:
          (mean size): [1.8913434, 0.000946]
          age=81 statistic=q25: [1.8434633, 0.000922]
          age=82 statistic=q95: [2.110474, 0.00106]
          age=84 statistic=q50: [1.797232, 0.000899]
          age=88 statistic=q25: [1.9639771, 0.000982]
        total_income mean:
          (mean size): [1.8707139, 0.000871]
          age=82: [1.6883099, 0.000628]
          age=83: [1.7709431, 0.0007]
          age=85: [1.9737932, 0.000914]
          age=87: [2.277207, 0.00129]
        total_income quantiles:
          (mean size): [1.8745504, 0.000937]
          age=82 statistic=q75: [1.7071829, 0.000854]
          age=82 statistic=q95: [1.762182, 0.000881]
          age=83 statistic=q75: [1.8000547, 0.0009]
          age=86 statistic=q25: [2.013809, 0.00101]
        surplus mean:
          (mean size): [0.2639139, 0.000504]
          age=81: [0.3430169, 0.000645]
          age=82: [0.355894, 0.000674]
          age=83: [0.3519653, 0.000658]
          age=84: [0.3349849, 0.000587]
        surplus quantiles:
          (mean size): [0.2735842, 0.000137]
          age=85 statistic=q50: [0.2884719, 0.000144]
          age=85 statistic=q75: [0.4118673, 0.000206]
          age=87 statistic=q50: [0.2084843, 0.000104]
          age=88 statistic=q50: [0.13270897, 6.64e-05]
        cash mean:
          (mean size): [2.868899, 0.00236]
          age=80: [7.0, 0.00263]
          age=81: [2.673674, 0.00288]
          age=85: [2.104733, 0.00215]
          age=87: [2.278876, 0.00138]
        cash quantiles:
          (mean size): [2.879933, 0.00144]
          age=80 statistic=q25: [7.0, 0.0035]
          age=80 statistic=q95: [7.0, 0.0035]
          age=85 statistic=q95: [2.499669, 0.00125]
          age=88 statistic=q50: [2.643822, 0.00132]
        purchases mean:
          (mean size): [0.4595811, 0.00077]
          age=80: [4.121578, 0.00246]
          age=83: [2.6e-05, 0.00103]
          age=85: [0.0, 0.000119]
          age=88: [0.0, 7.31e-12]
        purchases quantiles:
          (mean size): [0.459821, 0.000266]
          age=80 statistic=q95: [4.121578, 0.00206]
          age=83 statistic=q75: [0.0, 4.12e-05]
          age=85 statistic=q75: [0.0, 4.12e-05]
          age=88 statistic=q50: [0.0, 4.12e-05]
        annuity_wealth mean:
          (mean size): [2.684875, 0.00239]
          age=81: [3.78617, 0.00298]
          age=83: [3.451201, 0.00291]
          age=85: [2.742922, 0.0026]
          age=86: [2.163787, 0.00227]
        annuity_wealth quantiles:
          (mean size): [2.695312, 0.00135]
          age=80 statistic=q95: [3.866396, 0.00193]
          age=83 statistic=q05: [2.998914, 0.0015]
          age=86 statistic=q25: [1.9382958, 0.000969]
          age=88 statistic=q25: [0.0, 3.31e-05]
        liquid_wealth mean:
          (mean size): [0.279897, 0.00171]
          age=81: [0.693564, 0.0026]
          age=83: [0.270603, 0.00219]
          age=87: [0.0, 0.00087]
          age=88: [0.0, 0.000206]
        liquid_wealth quantiles:
          (mean size): [0.2833194, 0.000143]
          age=80 statistic=q95: [0.9436101, 0.000472]
          age=85 statistic=q75: [0.03150635, 1.58e-05]
          age=88 statistic=q50: [0.0, 3.36e-06]
          age=88 statistic=q75: [0.0, 3.36e-06]
        stock_share mean:
          (mean size): [0.071586, 0.00113]
          age=80: [0.196176, 0.00113]
          age=81: [0.15324, 0.00119]
          age=84: [0.033342, 0.00123]
          age=85: [0.008056, 0.00121]
        stock_share quantiles:
          (mean size): [0.07200391, 3.94e-05]
          age=80 statistic=q75: [0.19617649, 9.81e-05]
          age=81 statistic=q05: [0.11256497, 5.63e-05]
          age=82 statistic=q75: [0.12983972, 6.49e-05]
          age=86 statistic=q95: [0.00316751, 1.0e-05]
        bond_share mean:
          (mean size): [0.0, 0.000667]
          age=80: [0.0, 0.000667]
          age=81: [0.0, 0.000667]
          age=82: [0.0, 0.000667]
          age=86: [0.0, 0.000667]
        bond_share quantiles:
          (mean size): [0.0, 1.0e-05]
          age=80 statistic=q05: [0.0, 1.0e-05]
          age=82 statistic=q25: [0.0, 1.0e-05]
          age=85 statistic=q25: [0.0, 1.0e-05]
          age=86 statistic=q75: [0.0, 1.0e-05]
        annuity_share mean:
          (mean size): [0.928414, 0.00113]
          age=80: [0.803824, 0.00113]
          age=83: [0.930065, 0.00123]
          age=84: [0.966658, 0.00123]
          age=86: [0.9993423, 0.000931]
        annuity_share quantiles:
          (mean size): [0.927997, 0.000464]
          age=80 statistic=q75: [0.8038235, 0.000402]
          age=83 statistic=q50: [0.9321285, 0.000466]
          age=84 statistic=q05: [0.9274987, 0.000464]
          age=85 statistic=q25: [0.9888953, 0.000494]
        mortality_gap mean:
          (mean size): [0.04819756, 1.08e-05]
          age=80: [0.0388124762229, 4.82e-11]
          age=81: [0.0414639, 4.45e-06]
          age=83: [0.046833954, 9.2e-06]
          age=86: [0.05477921, 1.8e-05]
        mortality_gap quantiles:
          (mean size): [0.0482428, 2.41e-05]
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
          (mean size): [1.685525, 0.00273]
          contract=scenario age=86: [1.687598, 0.00244]
          contract=scenario age=87: [1.686517, 0.00279]
          contract=benchmark age=89: [1.642567, 0.00394]
          contract=benchmark age=90: [1.697953, 0.00423]
        consumption quantiles:
          (mean size): [1.686988, 0.00843]
          contract=scenario age=85 statistic=q95: [1.736236, 0.00868]
          contract=scenario age=86 statistic=q50: [1.685712, 0.00843]
          contract=scenario age=89 statistic=q75: [1.685198, 0.00843]
          contract=benchmark age=85 statistic=q05: [1.633525, 0.00817]
        total_income mean:
          (mean size): [1.664111, 0.00413]
          contract=scenario age=86: [1.661696, 0.00393]
          contract=scenario age=88: [1.72842, 0.00498]
          contract=scenario age=91: [1.86321, 0.0104]
          contract=benchmark age=86: [1.624832, 0.00164]
        total_income quantiles:
          (mean size): [1.665142, 0.00833]
          contract=scenario age=89 statistic=q25: [1.735311, 0.00868]
          contract=scenario age=89 statistic=q75: [1.784082, 0.00892]
          contract=scenario age=91 statistic=q25: [1.827295, 0.00914]
          contract=benchmark age=88 statistic=q75: [1.775094, 0.00888]
        surplus mean:
          (mean size): [0.1545113, 0.000907]
          contract=benchmark age=84: [0.0, 0.00012]
          contract=benchmark age=85: [0.2155321, 0.00055]
          contract=benchmark age=88: [0.1934105, 0.000508]
          contract=benchmark age=90: [0.1420762, 0.000401]
        surplus quantiles:
          (mean size): [0.1582036, 0.000791]
          contract=benchmark age=86 statistic=q75: [0.269558, 0.00135]
          contract=benchmark age=87 statistic=q05: [0.1170524, 0.000585]
          contract=benchmark age=87 statistic=q50: [0.1920763, 0.00096]
          contract=benchmark age=91 statistic=q05: [0.0476629, 0.000238]
        cash mean:
          (mean size): [2.292075, 0.0086]
          contract=scenario age=86: [1.89254, 0.0144]
          contract=benchmark age=86: [1.839691, 0.00344]
          contract=benchmark age=88: [1.789902, 0.00299]
          contract=benchmark age=90: [1.93478, 0.00482]
        cash quantiles:
          (mean size): [2.29513, 0.0115]
          contract=scenario age=84 statistic=q75: [5.0, 0.025]
          contract=scenario age=85 statistic=q75: [1.927282, 0.00964]
          contract=benchmark age=87 statistic=q75: [1.83303, 0.00917]
          contract=benchmark age=90 statistic=q75: [1.977717, 0.00989]
        purchases mean:
          (mean size): [0.429844, 0.007]
          contract=scenario age=84: [3.29462, 0.0176]
          contract=scenario age=91: [0.0, 0.0106]
          contract=benchmark age=86: [7.3e-05, 0.00206]
          contract=benchmark age=91: [0.0, 4.47e-07]
        purchases quantiles:
          (mean size): [0.431091, 0.00216]
          contract=scenario age=85 statistic=q75: [0.1790026, 0.000895]
          contract=scenario age=91 statistic=q25: [0.0, 9.37e-07]
          contract=benchmark age=86 statistic=q95: [7.44587e-05, 9.37e-07]
          contract=benchmark age=87 statistic=q50: [0.0, 9.37e-07]
        annuity_wealth mean:
          (mean size): [1.891814, 0.00923]
          contract=benchmark age=85: [2.775018, 0.00498]
          contract=benchmark age=88: [2.023235, 0.00418]
          contract=benchmark age=89: [1.582715, 0.00354]
          contract=benchmark age=90: [0.971915, 0.00263]
        annuity_wealth quantiles:
          (mean size): [1.894441, 0.00948]
          contract=scenario age=85 statistic=q75: [2.98282, 0.0149]
          contract=scenario age=89 statistic=q25: [1.308155, 0.00654]
          contract=scenario age=90 statistic=q25: [0.73662, 0.00368]
          contract=benchmark age=88 statistic=q50: [2.00986, 0.01]
        liquid_wealth mean:
          (mean size): [0.040617, 0.00907]
          contract=scenario age=86: [0.00018, 0.0134]
          contract=scenario age=91: [0.0, 0.00998]
          contract=benchmark age=89: [0.002425, 0.00226]
          contract=benchmark age=90: [0.0, 0.00225]
        liquid_wealth quantiles:
          (mean size): [0.0408833, 0.000205]
          contract=scenario age=85 statistic=q05: [0.0, 2.66e-07]
          contract=scenario age=85 statistic=q75: [0.0, 2.66e-07]
          contract=benchmark age=87 statistic=q50: [0.030856, 0.000154]
          contract=benchmark age=88 statistic=q25: [0.0, 2.66e-07]
        stock_share mean:
          (mean size): [0.015868, 0.00842]
          contract=scenario age=84: [0.0, 0.00821]
          contract=scenario age=86: [6.6e-05, 0.00919]
          contract=scenario age=88: [0.00015, 0.0165]
          contract=benchmark age=87: [0.014948, 0.00397]
        stock_share quantiles:
          (mean size): [0.01597226, 8.56e-05]
          contract=scenario age=85 statistic=q25: [0.0, 1.0e-05]
          contract=scenario age=86 statistic=q05: [0.0, 1.0e-05]
          contract=scenario age=89 statistic=q50: [0.00672627, 3.36e-05]
          contract=benchmark age=90 statistic=q75: [0.0, 1.0e-05]
        bond_share mean:
          (mean size): [0.0, 0.00333]
          contract=scenario age=84: [0.0, 0.00333]
          contract=scenario age=86: [0.0, 0.00333]
          contract=benchmark age=88: [0.0, 0.00333]
          contract=benchmark age=90: [0.0, 0.00333]
        bond_share quantiles:
          (mean size): [0.0, 1.0e-05]
          contract=scenario age=84 statistic=q05: [0.0, 1.0e-05]
          contract=scenario age=88 statistic=q50: [0.0, 1.0e-05]
          contract=benchmark age=87 statistic=q75: [0.0, 1.0e-05]
          contract=benchmark age=90 statistic=q50: [0.0, 1.0e-05]
        annuity_share mean:
          (mean size): [0.984132, 0.00842]
          contract=scenario age=84: [1.0, 0.00821]
          contract=scenario age=90: [1.0, 0.0175]
          contract=benchmark age=84: [0.905343, 0.00421]
          contract=benchmark age=85: [0.93627, 0.00428]
        annuity_share quantiles:
          (mean size): [0.984025, 0.00492]
          contract=scenario age=85 statistic=q50: [1.0, 0.005]
          contract=benchmark age=84 statistic=q05: [0.905343, 0.00453]
          contract=benchmark age=85 statistic=q25: [0.9279, 0.00464]
          contract=benchmark age=87 statistic=q75: [0.990204, 0.00495]
        mortality_gap mean:
          (mean size): [0.06272501, 1.41e-05]
          contract=scenario age=84: [0.05336968573029, 6.23e-11]
          contract=scenario age=87: [0.06234683, 1.4e-05]
          contract=benchmark age=84: [0.05336968573029, 6.23e-11]
          contract=benchmark age=87: [0.06234683, 1.4e-05]
        mortality_gap quantiles:
          (mean size): [0.0627452, 0.000314]
          contract=scenario age=86 statistic=q50: [0.05927, 0.000296]
          contract=scenario age=86 statistic=q95: [0.0670697, 0.000335]
          contract=benchmark age=88 statistic=q05: [0.0523186, 0.000262]
          contract=benchmark age=90 statistic=q25: [0.0647674, 0.000324]
    no_annuity:
      overrides: outputs=[welfare,profiles] annuity.available=false mortality=gompertz household.age=70
        household.last_age=82 preferences.discount=0.93 market.log_stock_sd=0.2 simulation.lives=2000
      figures:
        consumption mean:
          (mean size): [1.3507539, 0.00073]
          age=72: [1.4066021, 0.000516]
          age=73: [1.3955638, 0.000596]
          age=77: [1.3443371, 0.000847]
          age=80: [1.2925636, 0.000941]
        consumption quantiles:
          (mean size): [1.3563031, 0.000678]
          age=71 statistic=q95: [1.5484996, 0.000774]
          age=72 statistic=q50: [1.3975594, 0.000699]
          age=75 statistic=q75: [1.472923, 0.000736]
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
          (mean size): [3.81997, 0.00345]
          age=71: [4.938237, 0.00279]
          age=75: [4.387283, 0.00468]
          age=80: [2.687215, 0.0031]
          age=82: [1.624233, 0.00138]
        cash quantiles:
          (mean size): [3.848447, 0.00192]
          age=70 statistic=q75: [5.0, 0.0025]
          age=71 statistic=q75: [5.354588, 0.00268]
          age=76 statistic=q75: [4.862297, 0.00243]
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
          (mean size): [2.280729, 0.00263]
          age=72: [3.390549, 0.00309]
          age=77: [2.29397, 0.00364]
          age=78: [1.941551, 0.00318]
          age=81: [0.569017, 0.00118]
        liquid_wealth quantiles:
          (mean size): [2.302622, 0.00115]
          age=71 statistic=q05: [2.645313, 0.00132]
          age=71 statistic=q75: [3.859464, 0.00193]
          age=81 statistic=q50: [0.5400155, 0.00027]
          age=82 statistic=q25: [0.0, 2.55e-05]
        stock_share mean:
          (mean size): [0.788988, 0.00275]
          age=70: [0.84631, 0.00325]
          age=72: [0.82105, 0.00218]
          age=74: [0.7987, 0.00318]
          age=80: [0.753054, 0.00305]
        stock_share quantiles:
          (mean size): [0.7885107, 0.000394]
          age=70 statistic=q75: [0.8463103, 0.000423]
          age=76 statistic=q95: [1.0, 0.0005]
          age=80 statistic=q25: [0.5995499, 0.0003]
          age=81 statistic=q05: [0.4915053, 0.000246]
        bond_share mean:
          (mean size): [0.211012, 0.00275]
          age=70: [0.15369, 0.00325]
          age=72: [0.17895, 0.00218]
          age=79: [0.241804, 0.00208]
          age=81: [0.259992, 0.00281]
        bond_share quantiles:
          (mean size): [0.2114823, 0.000107]
          age=70 statistic=q05: [0.15368966, 7.68e-05]
          age=72 statistic=q25: [0.10567993, 5.28e-05]
          age=76 statistic=q75: [0.3458433, 0.000173]
          age=80 statistic=q25: [0.05924115, 2.96e-05]
        annuity_share mean:
          (mean size): [0.0, 0.000667]
          age=70: [0.0, 0.000667]
          age=76: [0.0, 0.000667]
          age=77: [0.0, 0.000667]
          age=78: [0.0, 0.000667]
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
  version: 3
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        value:
          (mean size): [4.386231, 0.000274]
          age=82 mortality_1=-1 mortality_2=1 cash=0.16 holding=3: [-19.636451, 0.00127]
          age=84 mortality_1=-1 mortality_2=-1 cash=20 holding=0: [-0.066212873, 4.2e-06]
          age=87 mortality_1=-2 mortality_2=-1 cash=12.5 holding=2: [-0.0150639596, 9.54e-07]
          age=88 mortality_1=0 mortality_2=0 cash=0.8 holding=1: [-0.78125, 4.88e-05]
        certainty_equivalent:
          (mean size): [6.2841534, 0.000197]
          age=81 mortality_1=-2 mortality_2=0 cash=90 holding=3: [18.5471497, 0.000586]
          age=81 mortality_1=0 mortality_2=0 cash=10 holding=2: [4.4578195, 0.000134]
          age=85 mortality_1=1 mortality_2=0 cash=0.32 holding=2: [0.56695479, 1.83e-05]
          age=87 mortality_1=0 mortality_2=-1 cash=14 holding=1.5: [8.4549456, 0.000269]
        consumption:
          (mean size): [6.2677892, 0.000216]
          age=81 mortality_1=1 mortality_2=0 cash=0.4 holding=0.5: [0.40000001, 1.22e-05]
          age=87 mortality_1=-2 mortality_2=0 cash=0.9 holding=1.5: [0.89999998, 2.75e-05]
          age=87 mortality_1=-1 mortality_2=0 cash=5 holding=1.5: [3.8151143, 0.000122]
          age=88 mortality_1=-2 mortality_2=-1 cash=5 holding=0: [5.0, 0.000159]
        purchase:
          (mean size): [7.190279, 0.00623]
          age=81 mortality_1=1 mortality_2=0 cash=28 holding=2: [14.281151, 0.00586]
          age=85 mortality_1=-2 mortality_2=0 cash=0.56 holding=0: [0.0, 0.000122]
          age=86 mortality_1=-1 mortality_2=0 cash=16 holding=0: [8.48499, 0.0117]
          age=88 mortality_1=1 mortality_2=1 cash=0.36 holding=1.5: [0.0, 7.32e-05]
        stock_share:
          (mean size): [0.99999, 0.0174]
          age=80 mortality_1=-1 mortality_2=-1 cash=36 holding=1.5: [1.0, 0.00022]
          age=81 mortality_1=2 mortality_2=-1 cash=3.6 holding=2: [1.0, 0.00022]
          age=87 mortality_1=-2 mortality_2=-1 cash=40 holding=3: [1.0, 0.1]
          age=87 mortality_1=-2 mortality_2=-1 cash=63 holding=0: [1.0, 0.1]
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
          (mean size): [5685.674, 3.53]
          contract=scenario age=86 mortality_1=-1 mortality_2=1 cash=0.16 holding=3: [-9934.108, 6.0]
          contract=scenario age=88 mortality_1=-1 mortality_2=-1 cash=20 holding=0: [-5.95352e-06, 1.12e-08]
          contract=scenario age=91 mortality_1=-2 mortality_2=-1 cash=12.5 holding=2: [-4.369067e-08,
            2.91e-11]
          contract=benchmark age=84 mortality_1=0 mortality_2=0 cash=0.8 holding=1: [-0.6443006, 0.000391]
        certainty_equivalent:
          (mean size): [6.723801, 0.00136]
          contract=scenario age=85 mortality_1=0 mortality_2=0 cash=10 holding=2: [4.619027, 0.00107]
          contract=scenario age=89 mortality_1=1 mortality_2=0 cash=0.32 holding=2: [0.37204024, 3.97e-05]
          contract=scenario age=91 mortality_1=0 mortality_2=-1 cash=14 holding=1.5: [14.0, 0.00146]
          contract=benchmark age=88 mortality_1=1 mortality_2=0 cash=6.3 holding=1.5: [3.6795094, 0.000977]
        consumption:
          (mean size): [6.721651, 0.00123]
          contract=scenario age=85 mortality_1=1 mortality_2=0 cash=0.4 holding=0.5: [0.40000001, 4.27e-05]
          contract=scenario age=91 mortality_1=-2 mortality_2=0 cash=0.9 holding=1.5: [0.89999998, 9.16e-05]
          contract=benchmark age=86 mortality_1=1 mortality_2=-1 cash=32 holding=0.5: [8.410779, 0.00215]
          contract=benchmark age=90 mortality_1=0 mortality_2=0 cash=0.71 holding=1: [0.70999998, 7.32e-05]
        purchase:
          (mean size): [7.84909, 0.0376]
          contract=scenario age=89 mortality_1=-2 mortality_2=0 cash=0.56 holding=0: [0.0, 0.000293]
          contract=benchmark age=85 mortality_1=1 mortality_2=0 cash=0.36 holding=2: [0.0, 0.000183]
          contract=benchmark age=87 mortality_1=-1 mortality_2=0 cash=0.28 holding=1: [0.0, 0.000146]
          contract=benchmark age=91 mortality_1=2 mortality_2=-1 cash=12.5 holding=0.1: [0.0, 0.00703]
        stock_share:
          (mean size): [0.84762, 0.0391]
          contract=benchmark age=84 mortality_1=-2 mortality_2=1 cash=90 holding=0.1: [0.61439, 0.0281]
          contract=benchmark age=84 mortality_1=-1 mortality_2=-1 cash=63 holding=0.1: [0.62357, 0.0281]
          contract=benchmark age=85 mortality_1=2 mortality_2=-1 cash=56 holding=3: [0.51567, 0.0141]
          contract=benchmark age=89 mortality_1=-1 mortality_2=-1 cash=28 holding=3: [0.9879, 0.15]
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
  version: 2
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        consumption:
          (mean size): [1.9125466, 0.000956]
          life=11 age=86: [1.6999739, 0.00085]
          life=51 age=87: [1.6806998, 0.00084]
          life=60 age=80: [1.9348117, 0.000967]
          life=79 age=86: [1.8312305, 0.000916]
        total_income:
          (mean size): [1.8278557, 0.000914]
          life=3 age=84: [1.8830749, 0.000942]
          life=8 age=88: [2.283341, 0.00114]
          life=22 age=80: [1.0, 0.0005]
          life=53 age=85: [2.081374, 0.00104]
        surplus:
          (mean size): [0.2903127, 0.000146]
          life=13 age=80: [0.0, 3.0e-06]
          life=55 age=82: [0.4240563, 0.000212]
          life=69 age=82: [0.2681206, 0.000134]
          life=73 age=85: [0.18813989, 9.41e-05]
        cash:
          (mean size): [3.035749, 0.00152]
          life=4 age=88: [2.556338, 0.00128]
          life=9 age=81: [3.262064, 0.00163]
          life=33 age=86: [1.8437501, 0.000922]
          life=86 age=82: [2.728917, 0.00136]
        purchases:
          (mean size): [0.5602191, 0.000315]
          life=6 age=80: [4.121578, 0.00206]
          life=17 age=85: [0.0, 4.12e-05]
          life=53 age=84: [0.0, 4.12e-05]
          life=93 age=84: [0.0, 4.12e-05]
        annuity_wealth:
          (mean size): [2.939552, 0.00147]
          life=68 age=87: [1.2127542, 0.000606]
          life=81 age=82: [3.502555, 0.00175]
          life=85 age=81: [3.60299, 0.0018]
          life=91 age=87: [1.5951113, 0.000798]
        liquid_wealth:
          (mean size): [0.3423923, 0.000172]
          life=10 age=80: [0.9436101, 0.000472]
          life=78 age=82: [0.9749844, 0.000487]
          life=83 age=81: [0.8065589, 0.000403]
          life=92 age=81: [0.923465, 0.000462]
        stock_share:
          (mean size): [0.08357064, 4.45e-05]
          life=3 age=85: [0.00831761, 1.0e-05]
          life=4 age=85: [0.00034012, 1.0e-05]
          life=32 age=84: [0.03185925, 1.59e-05]
          life=62 age=86: [0.0, 1.0e-05]
        bond_share:
          (mean size): [0.0, 1.0e-05]
          life=52 age=82: [0.0, 1.0e-05]
          life=66 age=81: [0.0, 1.0e-05]
          life=71 age=83: [0.0, 1.0e-05]
          life=76 age=84: [0.0, 1.0e-05]
        annuity_share:
          (mean size): [0.9164294, 0.000458]
          life=26 age=82: [0.8897365, 0.000445]
          life=72 age=83: [0.9251824, 0.000463]
          life=78 age=84: [0.9532322, 0.000477]
          life=81 age=82: [0.8983189, 0.000449]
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
          (mean size): [1.692535, 0.00846]
          life=13 contract=benchmark age=84: [1.699391, 0.0085]
          life=62 contract=benchmark age=84: [1.699391, 0.0085]
          life=71 contract=scenario age=85: [1.70017, 0.0085]
          life=98 contract=scenario age=88: [1.690465, 0.00845]
        total_income:
          (mean size): [1.62148, 0.00811]
          life=3 contract=benchmark age=91: [2.06274, 0.0103]
          life=10 contract=scenario age=87: [1.726393, 0.00863]
          life=26 contract=scenario age=84: [1.0, 0.005]
          life=65 contract=benchmark age=86: [1.603453, 0.00802]
        surplus:
          (mean size): [0.1664068, 0.000832]
          life=15 contract=scenario age=88: [0.1708931, 0.000854]
          life=67 contract=scenario age=91: [0.1309884, 0.000655]
          life=85 contract=scenario age=90: [0.0785512, 0.000393]
          life=92 contract=benchmark age=91: [0.231591, 0.00116]
        cash:
          (mean size): [2.40991, 0.012]
          life=5 contract=benchmark age=85: [1.961725, 0.00981]
          life=10 contract=scenario age=91: [1.939153, 0.0097]
          life=41 contract=benchmark age=89: [1.832868, 0.00916]
          life=61 contract=benchmark age=86: [1.867818, 0.00934]
        purchases:
          (mean size): [0.549352, 0.00275]
          life=4 contract=scenario age=90: [0.0718785, 0.000359]
          life=7 contract=scenario age=86: [0.14116, 0.000706]
          life=20 contract=benchmark age=85: [0.00207622, 1.04e-05]
          life=65 contract=benchmark age=85: [0.0, 1.18e-06]
        annuity_wealth:
          (mean size): [2.11851, 0.0106]
          life=50 contract=scenario age=85: [2.91823, 0.0146]
          life=60 contract=scenario age=87: [2.28481, 0.0114]
          life=71 contract=benchmark age=85: [2.73275, 0.0137]
          life=84 contract=benchmark age=84: [2.90917, 0.0145]
        liquid_wealth:
          (mean size): [0.0510058, 0.000255]
          life=7 contract=scenario age=84: [0.0, 5.56e-07]
          life=11 contract=scenario age=91: [0.0, 5.56e-07]
          life=24 contract=benchmark age=86: [0.0987402, 0.000494]
          life=97 contract=scenario age=84: [0.0, 5.56e-07]
        stock_share:
          (mean size): [0.01869617, 9.91e-05]
          life=4 contract=scenario age=86: [0.0, 1.0e-05]
          life=5 contract=scenario age=88: [0.00039774, 1.0e-05]
          life=40 contract=benchmark age=85: [0.0645309, 0.000323]
          life=74 contract=scenario age=84: [0.0, 1.0e-05]
        bond_share:
          (mean size): [0.0, 1.0e-05]
          life=62 contract=benchmark age=87: [0.0, 1.0e-05]
          life=78 contract=scenario age=88: [0.0, 1.0e-05]
          life=89 contract=scenario age=86: [0.0, 1.0e-05]
          life=95 contract=scenario age=85: [0.0, 1.0e-05]
        annuity_share:
          (mean size): [0.981304, 0.00491]
          life=32 contract=scenario age=84: [1.0, 0.005]
          life=91 contract=scenario age=85: [1.0, 0.005]
          life=96 contract=benchmark age=90: [1.0, 0.005]
          life=99 contract=benchmark age=86: [0.954675, 0.00477]
        mortality_gap:
          (mean size): [0.0616943, 0.000308]
          life=33 contract=benchmark age=85: [0.0540383, 0.00027]
          life=49 contract=scenario age=86: [0.0625822, 0.000313]
          life=95 contract=scenario age=84: [0.0533697, 0.000267]
          life=95 contract=benchmark age=84: [0.0533697, 0.000267]
