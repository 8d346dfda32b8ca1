# Written by `python tests/support/pinned_figures.py`. Each figure is [value, how far it may move].
break_even:
  version: 4
  scenarios:
    lump_sum:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
        household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03 annuity.mortality_share=0.75
        market.correlation=0.2 simulation.lives=2000 simulation.keep=100 break_even.parameter=annuity.loading
        break_even.benchmark.annuity.surplus=annuitized
      figures:
        break_even:
          (): [0.0414852, 0.000106]
        status:
          (): [ok, 0.0]
welfare:
  version: 4
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        wealth_forgone:
          (): [0.1237286, 4.33e-05]
        certainty_equivalent:
          (): [1.86832177, 8.09e-05]
        far_tail:
          (): [0.0, 0.0]
    lump_sum:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
        household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03 annuity.mortality_share=0.75
        market.correlation=0.2 simulation.lives=2000 simulation.keep=100 break_even.parameter=annuity.loading
        break_even.benchmark.annuity.surplus=annuitized
      figures:
        wealth_forgone:
          contract=scenario: [0.2113298, 0.000528]
          contract=benchmark: [0.2049626, 0.000512]
        certainty_equivalent:
          contract=scenario: [1.6815649, 0.000888]
          contract=benchmark: [1.6740954, 0.000858]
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
  version: 5
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        consumption mean:
          (mean size): [1.8850545, 0.000549]
          age=81: [1.9101588, 0.000423]
          age=82: [1.8858244, 0.000493]
          age=86: [1.7857609, 0.000612]
          age=87: [1.850937, 0.000642]
        consumption quantiles:
          (mean size): [1.8911722, 0.000946]
          age=81 statistic=q25: [1.8436909, 0.000922]
          age=82 statistic=q95: [2.110915, 0.00106]
          age=84 statistic=q50: [1.7984147, 0.000899]
          age=88 statistic=q25: [1.9631753, 0.000982]
        total_income mean:
          (mean size): [1.8696295, 0.000457]
          age=82: [1.6874007, 0.000302]
          age=83: [1.7699403, 0.000364]
          age=85: [1.9725382, 0.000493]
          age=87: [2.275566, 0.000713]
        total_income quantiles:
          (mean size): [1.873388, 0.000937]
          age=82 statistic=q75: [1.7055259, 0.000853]
          age=82 statistic=q95: [1.7613413, 0.000881]
          age=83 statistic=q75: [1.7987473, 0.000899]
          age=86 statistic=q25: [2.012702, 0.00101]
        surplus mean:
          (mean size): [0.2635809, 0.000357]
          age=81: [0.3427764, 0.000476]
          age=82: [0.3554177, 0.0005]
          age=83: [0.351491, 0.000485]
          age=84: [0.3345309, 0.000434]
        surplus quantiles:
          (mean size): [0.2731258, 0.000137]
          age=85 statistic=q50: [0.2878886, 0.000144]
          age=85 statistic=q75: [0.4115747, 0.000206]
          age=87 statistic=q50: [0.2082773, 0.000104]
          age=88 statistic=q50: [0.13261593, 6.63e-05]
        cash mean:
          (mean size): [2.8696944, 0.000935]
          age=80: [7.0, 0.000808]
          age=81: [2.67647, 0.00108]
          age=85: [2.1052844, 0.000806]
          age=87: [2.276419, 0.000787]
        cash quantiles:
          (mean size): [2.880709, 0.00144]
          age=80 statistic=q25: [7.0, 0.0035]
          age=80 statistic=q95: [7.0, 0.0035]
          age=85 statistic=q95: [2.512959, 0.00126]
          age=88 statistic=q50: [2.641331, 0.00132]
        purchases mean:
          (mean size): [0.4589632, 0.000138]
          age=80: [4.1186885, 0.000586]
          age=83: [5.7e-06, 9.02e-05]
          age=85: [0.0, 5.53e-06]
          age=88: [0.0, 5.99e-12]
        purchases quantiles:
          (mean size): [0.4592954, 0.000265]
          age=80 statistic=q95: [4.118689, 0.00206]
          age=83 statistic=q75: [0.0, 4.12e-05]
          age=85 statistic=q75: [0.0, 4.12e-05]
          age=88 statistic=q50: [0.0, 4.12e-05]
        annuity_wealth mean:
          (mean size): [2.6815096, 0.000992]
          age=81: [3.781021, 0.0011]
          age=83: [3.446511, 0.00134]
          age=85: [2.739194, 0.00127]
          age=86: [2.160841, 0.00111]
        annuity_wealth quantiles:
          (mean size): [2.691534, 0.00135]
          age=80 statistic=q95: [3.863685, 0.00193]
          age=83 statistic=q05: [2.995775, 0.0015]
          age=86 statistic=q25: [1.9367757, 0.000968]
          age=88 statistic=q25: [0.0, 3.31e-05]
        liquid_wealth mean:
          (mean size): [0.2815874, 0.00033]
          age=81: [0.6985933, 0.000662]
          age=83: [0.2736468, 0.000551]
          age=87: [0.0, 4.18e-05]
          age=88: [0.0, 4.18e-05]
        liquid_wealth quantiles:
          (mean size): [0.2850126, 0.000144]
          age=80 statistic=q95: [0.9464819, 0.000473]
          age=85 statistic=q75: [0.03280487, 1.64e-05]
          age=88 statistic=q50: [0.0, 3.49e-06]
          age=88 statistic=q75: [0.0, 3.49e-06]
        stock_share mean:
          (mean size): [0.071969, 0.00074]
          age=80: [0.1967669, 0.000717]
          age=81: [0.1543121, 0.000771]
          age=84: [0.033744, 0.000754]
          age=85: [0.0077118, 0.000734]
        stock_share quantiles:
          (mean size): [0.07237068, 3.97e-05]
          age=80 statistic=q75: [0.19676694, 9.84e-05]
          age=81 statistic=q05: [0.11282862, 5.64e-05]
          age=82 statistic=q75: [0.13130431, 6.57e-05]
          age=86 statistic=q95: [0.00151103, 1.0e-05]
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
          (mean size): [0.928031, 0.00074]
          age=80: [0.8032331, 0.000717]
          age=83: [0.9293151, 0.000777]
          age=84: [0.966256, 0.000754]
          age=86: [0.9996941, 0.000703]
        annuity_share quantiles:
          (mean size): [0.9276261, 0.000464]
          age=80 statistic=q75: [0.8032331, 0.000402]
          age=83 statistic=q50: [0.9314356, 0.000466]
          age=84 statistic=q05: [0.92446, 0.000462]
          age=85 statistic=q25: [0.9884138, 0.000494]
        mortality_gap mean:
          (mean size): [0.04819756, 1.08e-05]
          age=80: [0.0388124762229, 4.82e-11]
          age=81: [0.0414639, 4.45e-06]
          age=83: [0.046833953, 9.2e-06]
          age=86: [0.05477921, 1.8e-05]
        mortality_gap quantiles:
          (mean size): [0.04824226, 2.41e-05]
          age=81 statistic=q25: [0.04011301, 2.01e-05]
          age=81 statistic=q50: [0.04137675, 2.07e-05]
          age=85 statistic=q50: [0.05204497, 2.6e-05]
          age=86 statistic=q75: [0.05988776, 2.99e-05]
    lump_sum:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
        household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03 annuity.mortality_share=0.75
        market.correlation=0.2 simulation.lives=2000 simulation.keep=100 break_even.parameter=annuity.loading
        break_even.benchmark.annuity.surplus=annuitized
      figures:
        consumption mean:
          (mean size): [1.685484, 0.00116]
          contract=scenario age=86: [1.691178, 0.00101]
          contract=scenario age=87: [1.684697, 0.00104]
          contract=benchmark age=89: [1.643043, 0.00131]
          contract=benchmark age=90: [1.695658, 0.00133]
        consumption quantiles:
          (mean size): [1.686947, 0.00843]
          contract=scenario age=85 statistic=q95: [1.734094, 0.00867]
          contract=scenario age=86 statistic=q50: [1.688066, 0.00844]
          contract=scenario age=89 statistic=q75: [1.695028, 0.00848]
          contract=benchmark age=85 statistic=q05: [1.632869, 0.00816]
        total_income mean:
          (mean size): [1.663634, 0.00113]
          contract=scenario age=86: [1.6627992, 0.000945]
          contract=scenario age=88: [1.729771, 0.00109]
          contract=scenario age=91: [1.844882, 0.00128]
          contract=benchmark age=86: [1.624814, 0.00111]
        total_income quantiles:
          (mean size): [1.664691, 0.00832]
          contract=scenario age=89 statistic=q25: [1.737576, 0.00869]
          contract=scenario age=89 statistic=q75: [1.788008, 0.00894]
          contract=scenario age=91 statistic=q25: [1.807842, 0.00904]
          contract=benchmark age=88 statistic=q75: [1.774721, 0.00887]
        surplus mean:
          (mean size): [0.1545676, 0.000261]
          contract=benchmark age=84: [0.0, 9.21e-05]
          contract=benchmark age=85: [0.2157772, 0.000395]
          contract=benchmark age=88: [0.1934045, 0.000328]
          contract=benchmark age=90: [0.1420705, 0.000251]
        surplus quantiles:
          (mean size): [0.1582589, 0.000791]
          contract=benchmark age=86 statistic=q75: [0.269221, 0.00135]
          contract=benchmark age=87 statistic=q05: [0.1170814, 0.000585]
          contract=benchmark age=87 statistic=q50: [0.1922947, 0.000961]
          contract=benchmark age=91 statistic=q05: [0.0477133, 0.000239]
        cash mean:
          (mean size): [2.289827, 0.00185]
          contract=scenario age=86: [1.894032, 0.00126]
          contract=benchmark age=86: [1.840202, 0.00235]
          contract=benchmark age=88: [1.784249, 0.00198]
          contract=benchmark age=90: [1.932162, 0.00161]
        cash quantiles:
          (mean size): [2.29285, 0.0115]
          contract=scenario age=84 statistic=q75: [5.0, 0.025]
          contract=scenario age=85 statistic=q75: [1.928032, 0.00964]
          contract=benchmark age=87 statistic=q75: [1.83008, 0.00915]
          contract=benchmark age=90 statistic=q75: [1.974922, 0.00987]
        purchases mean:
          (mean size): [0.429273, 0.00058]
          contract=scenario age=84: [3.297287, 0.00177]
          contract=scenario age=91: [0.0, 6.48e-05]
          contract=benchmark age=86: [2.99e-05, 0.000673]
          contract=benchmark age=91: [0.0, 1.0e-10]
        purchases quantiles:
          (mean size): [0.430488, 0.00215]
          contract=scenario age=85 statistic=q75: [0.1819086, 0.00091]
          contract=scenario age=91 statistic=q25: [0.0, 1.07e-06]
          contract=benchmark age=86 statistic=q95: [0.0, 1.07e-06]
          contract=benchmark age=87 statistic=q50: [0.0, 1.07e-06]
        annuity_wealth mean:
          (mean size): [1.892678, 0.00172]
          contract=benchmark age=85: [2.774944, 0.00289]
          contract=benchmark age=88: [2.023148, 0.00217]
          contract=benchmark age=89: [1.582649, 0.00181]
          contract=benchmark age=90: [0.97187, 0.00128]
        annuity_wealth quantiles:
          (mean size): [1.895261, 0.00948]
          contract=scenario age=85 statistic=q75: [2.98791, 0.0149]
          contract=scenario age=89 statistic=q25: [1.310395, 0.00655]
          contract=scenario age=90 statistic=q25: [0.719275, 0.0036]
          contract=benchmark age=88 statistic=q50: [2.01001, 0.0101]
        liquid_wealth mean:
          (mean size): [0.0390148, 0.000484]
          contract=scenario age=86: [0.0, 6.48e-11]
          contract=scenario age=91: [0.0, 6.48e-11]
          contract=benchmark age=89: [0.0001601, 0.000542]
          contract=benchmark age=90: [0.0, 0.000541]
        liquid_wealth quantiles:
          (mean size): [0.0392563, 0.000197]
          contract=scenario age=85 statistic=q05: [0.0, 9.17e-07]
          contract=scenario age=85 statistic=q75: [0.0, 9.17e-07]
          contract=benchmark age=87 statistic=q50: [0.0267519, 0.000134]
          contract=benchmark age=88 statistic=q25: [0.0, 9.17e-07]
        stock_share mean:
          (mean size): [0.014853, 0.00353]
          contract=scenario age=84: [0.0, 0.00333]
          contract=scenario age=86: [0.0, 0.00333]
          contract=scenario age=88: [0.0, 0.00333]
          contract=benchmark age=87: [0.012851, 0.0038]
        stock_share quantiles:
          (mean size): [0.0149169, 8.14e-05]
          contract=scenario age=85 statistic=q25: [0.0, 1.0e-05]
          contract=scenario age=86 statistic=q05: [0.0, 1.0e-05]
          contract=scenario age=89 statistic=q50: [0.0, 1.0e-05]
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
          (mean size): [0.985147, 0.00353]
          contract=scenario age=84: [1.0, 0.00333]
          contract=scenario age=90: [1.0, 0.00333]
          contract=benchmark age=84: [0.90652, 0.00374]
          contract=benchmark age=85: [0.936159, 0.00377]
        annuity_share quantiles:
          (mean size): [0.985081, 0.00493]
          contract=scenario age=85 statistic=q50: [1.0, 0.005]
          contract=benchmark age=84 statistic=q05: [0.90652, 0.00453]
          contract=benchmark age=85 statistic=q25: [0.927422, 0.00464]
          contract=benchmark age=87 statistic=q75: [0.993522, 0.00497]
        mortality_gap mean:
          (mean size): [0.06272501, 1.41e-05]
          contract=scenario age=84: [0.05336968573029, 6.23e-11]
          contract=scenario age=87: [0.06234683, 1.4e-05]
          contract=benchmark age=84: [0.05336968573029, 6.23e-11]
          contract=benchmark age=87: [0.06234683, 1.4e-05]
        mortality_gap quantiles:
          (mean size): [0.0627451, 0.000314]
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
          age=77: [1.344337, 0.000847]
          age=80: [1.2925636, 0.000941]
        consumption quantiles:
          (mean size): [1.3560705, 0.000678]
          age=71 statistic=q95: [1.5484996, 0.000774]
          age=72 statistic=q50: [1.397544, 0.000699]
          age=75 statistic=q75: [1.472923, 0.000736]
          age=79 statistic=q05: [1.0086199, 0.000504]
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
          (mean size): [3.847755, 0.00192]
          age=70 statistic=q75: [5.0, 0.0025]
          age=71 statistic=q75: [5.354588, 0.00268]
          age=76 statistic=q75: [4.859974, 0.00243]
          age=81 statistic=q75: [2.538216, 0.00127]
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
          (mean size): [2.302195, 0.00115]
          age=71 statistic=q05: [2.645313, 0.00132]
          age=71 statistic=q75: [3.859464, 0.00193]
          age=81 statistic=q50: [0.5397539, 0.00027]
          age=82 statistic=q25: [0.0, 2.55e-05]
        stock_share mean:
          (mean size): [0.788988, 0.00275]
          age=70: [0.84631, 0.00325]
          age=72: [0.82105, 0.00218]
          age=74: [0.7987, 0.00318]
          age=80: [0.753054, 0.00305]
        stock_share quantiles:
          (mean size): [0.7884022, 0.000394]
          age=70 statistic=q75: [0.8463103, 0.000423]
          age=76 statistic=q95: [1.0, 0.0005]
          age=80 statistic=q25: [0.5995499, 0.0003]
          age=81 statistic=q05: [0.4909837, 0.000245]
        bond_share mean:
          (mean size): [0.211012, 0.00275]
          age=70: [0.15369, 0.00325]
          age=72: [0.17895, 0.00218]
          age=79: [0.241804, 0.00208]
          age=81: [0.259992, 0.00281]
        bond_share quantiles:
          (mean size): [0.2114171, 0.000107]
          age=70 statistic=q05: [0.15368966, 7.68e-05]
          age=72 statistic=q25: [0.10551581, 5.28e-05]
          age=76 statistic=q75: [0.3455314, 0.000173]
          age=80 statistic=q25: [0.05917285, 2.96e-05]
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
  version: 5
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        value:
          (mean size): [4.3862252, 0.000274]
          age=82 mortality_1=-1 mortality_2=1 cash=0.16 holding=3: [-19.636434, 0.00127]
          age=84 mortality_1=-1 mortality_2=-1 cash=20 holding=0: [-0.06621376, 4.2e-06]
          age=87 mortality_1=-2 mortality_2=-1 cash=12.5 holding=2: [-0.0150639596, 9.54e-07]
          age=88 mortality_1=0 mortality_2=0 cash=0.8 holding=1: [-0.78125, 4.88e-05]
        certainty_equivalent:
          (mean size): [6.284173, 0.000197]
          age=81 mortality_1=-2 mortality_2=0 cash=90 holding=3: [18.5471935, 0.000586]
          age=81 mortality_1=0 mortality_2=0 cash=10 holding=2: [4.4578271, 0.000134]
          age=85 mortality_1=1 mortality_2=0 cash=0.32 holding=2: [0.56695515, 1.83e-05]
          age=87 mortality_1=0 mortality_2=-1 cash=14 holding=1.5: [8.4549456, 0.000269]
        consumption:
          (mean size): [6.2678078, 0.000196]
          age=81 mortality_1=1 mortality_2=0 cash=0.4 holding=0.5: [0.40000001, 1.22e-05]
          age=87 mortality_1=-2 mortality_2=0 cash=0.9 holding=1.5: [0.89999998, 2.75e-05]
          age=87 mortality_1=-1 mortality_2=0 cash=5 holding=1.5: [3.8151143, 0.000122]
          age=88 mortality_1=-2 mortality_2=-1 cash=5 holding=0: [5.0, 0.000159]
        purchase:
          (mean size): [7.188363, 0.0032]
          age=81 mortality_1=1 mortality_2=0 cash=28 holding=2: [14.26885, 0.00586]
          age=85 mortality_1=-2 mortality_2=0 cash=0.56 holding=0: [0.0, 0.000122]
          age=86 mortality_1=-1 mortality_2=0 cash=16 holding=0: [8.496729, 0.00352]
          age=88 mortality_1=1 mortality_2=1 cash=0.36 holding=1.5: [0.0, 7.32e-05]
        stock_share:
          (mean size): [1.0, 0.0174]
          age=80 mortality_1=-1 mortality_2=-1 cash=36 holding=1.5: [1.0, 0.00022]
          age=81 mortality_1=2 mortality_2=-1 cash=3.6 holding=1: [1.0, 0.00022]
          age=87 mortality_1=-2 mortality_2=-1 cash=40 holding=0.25: [1.0, 0.1]
          age=87 mortality_1=-2 mortality_2=-1 cash=56 holding=0.5: [1.0, 0.1]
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
          contract=scenario age=88 mortality_1=-1 mortality_2=-1 cash=20 holding=0: [-5.990137e-06, 3.73e-09]
          contract=scenario age=91 mortality_1=-2 mortality_2=-1 cash=12.5 holding=2: [-4.369067e-08,
            2.91e-11]
          contract=benchmark age=84 mortality_1=0 mortality_2=0 cash=0.8 holding=1: [-0.6442613, 0.000391]
        certainty_equivalent:
          (mean size): [6.7215285, 0.000706]
          contract=scenario age=85 mortality_1=0 mortality_2=0 cash=10 holding=2: [4.6116576, 0.000488]
          contract=scenario age=89 mortality_1=1 mortality_2=0 cash=0.32 holding=2: [0.37204024, 3.97e-05]
          contract=scenario age=91 mortality_1=0 mortality_2=-1 cash=14 holding=1.5: [14.0, 0.00146]
          contract=benchmark age=88 mortality_1=1 mortality_2=0 cash=6.3 holding=1.5: [3.67855, 0.000391]
        consumption:
          (mean size): [6.7198035, 0.000707]
          contract=scenario age=85 mortality_1=1 mortality_2=0 cash=0.4 holding=0.5: [0.40000001, 4.27e-05]
          contract=scenario age=91 mortality_1=-2 mortality_2=0 cash=0.9 holding=1.5: [0.89999998, 9.16e-05]
          contract=benchmark age=86 mortality_1=1 mortality_2=-1 cash=32 holding=0.5: [8.4106274, 0.000879]
          contract=benchmark age=90 mortality_1=0 mortality_2=0 cash=0.71 holding=1: [0.70999998, 7.32e-05]
        purchase:
          (mean size): [7.850181, 0.00814]
          contract=scenario age=89 mortality_1=-2 mortality_2=0 cash=0.56 holding=0: [0.0, 0.000293]
          contract=benchmark age=85 mortality_1=1 mortality_2=0 cash=0.36 holding=2: [0.0, 0.000183]
          contract=benchmark age=87 mortality_1=-1 mortality_2=0 cash=0.28 holding=1: [0.0, 0.000146]
          contract=benchmark age=91 mortality_1=2 mortality_2=-1 cash=12.5 holding=0.1: [0.0, 0.00703]
        stock_share:
          (mean size): [0.84492, 0.0231]
          contract=benchmark age=84 mortality_1=-2 mortality_2=1 cash=90 holding=1: [0.602105, 0.00195]
          contract=benchmark age=84 mortality_1=-1 mortality_2=-1 cash=63 holding=1.5: [0.604347, 0.00176]
          contract=benchmark age=85 mortality_1=2 mortality_2=-1 cash=80 holding=3: [0.5480047, 0.000879]
          contract=benchmark age=89 mortality_1=-1 mortality_2=-1 cash=56 holding=0.25: [1.0, 0.112]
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
  version: 4
  scenarios:
    annuitized:
      overrides: outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88 household.wealth=6
        preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2 market.inflation=0.03 income.indexation=0.01
        simulation.lives=2000 simulation.keep=100
      figures:
        consumption:
          (mean size): [1.9125038, 0.000956]
          life=11 age=86: [1.6880964, 0.000844]
          life=51 age=87: [1.6763074, 0.000838]
          life=60 age=80: [1.9348296, 0.000967]
          life=79 age=86: [1.8296124, 0.000915]
        total_income:
          (mean size): [1.8265655, 0.000913]
          life=3 age=84: [1.8817841, 0.000941]
          life=8 age=88: [2.282499, 0.00114]
          life=22 age=80: [1.0, 0.0005]
          life=53 age=85: [2.080652, 0.00104]
        surplus:
          (mean size): [0.2898692, 0.000145]
          life=13 age=80: [0.0, 2.99e-06]
          life=55 age=82: [0.423759, 0.000212]
          life=69 age=82: [0.2679326, 0.000134]
          life=73 age=85: [0.18756838, 9.38e-05]
        cash:
          (mean size): [3.037456, 0.00152]
          life=4 age=88: [2.555305, 0.00128]
          life=9 age=81: [3.266651, 0.00163]
          life=33 age=86: [1.8385292, 0.000919]
          life=86 age=82: [2.742478, 0.00137]
        purchases:
          (mean size): [0.5592518, 0.000315]
          life=6 age=80: [4.118689, 0.00206]
          life=17 age=85: [0.0, 4.12e-05]
          life=53 age=84: [0.0, 4.12e-05]
          life=93 age=84: [0.0, 4.12e-05]
        annuity_wealth:
          (mean size): [2.934965, 0.00147]
          life=68 age=87: [1.211904, 0.000606]
          life=81 age=82: [3.500099, 0.00175]
          life=85 age=81: [3.600464, 0.0018]
          life=91 age=87: [1.5939928, 0.000797]
        liquid_wealth:
          (mean size): [0.3451779, 0.000174]
          life=10 age=80: [0.9464819, 0.000473]
          life=78 age=82: [0.9978266, 0.000499]
          life=83 age=81: [0.8099708, 0.000405]
          life=92 age=81: [0.9314482, 0.000466]
        stock_share:
          (mean size): [0.08422734, 4.49e-05]
          life=3 age=85: [0.00816348, 1.0e-05]
          life=4 age=85: [0.0, 1.0e-05]
          life=32 age=84: [0.03175012, 1.59e-05]
          life=62 age=86: [0.0, 1.0e-05]
        bond_share:
          (mean size): [0.0, 1.0e-05]
          life=52 age=82: [0.0, 1.0e-05]
          life=66 age=81: [0.0, 1.0e-05]
          life=71 age=83: [0.0, 1.0e-05]
          life=76 age=84: [0.0, 1.0e-05]
        annuity_share:
          (mean size): [0.9157727, 0.000458]
          life=26 age=82: [0.8862954, 0.000443]
          life=72 age=83: [0.924387, 0.000462]
          life=78 age=84: [0.950722, 0.000475]
          life=81 age=82: [0.8979471, 0.000449]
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
          (mean size): [1.692498, 0.00846]
          life=13 contract=benchmark age=84: [1.699815, 0.0085]
          life=62 contract=benchmark age=84: [1.699815, 0.0085]
          life=71 contract=scenario age=85: [1.698158, 0.00849]
          life=98 contract=scenario age=88: [1.689985, 0.00845]
        total_income:
          (mean size): [1.621262, 0.00811]
          life=3 contract=benchmark age=91: [2.06315, 0.0103]
          life=10 contract=scenario age=87: [1.72859, 0.00864]
          life=26 contract=scenario age=84: [1.0, 0.005]
          life=65 contract=benchmark age=86: [1.60414, 0.00802]
        surplus:
          (mean size): [0.1664767, 0.000833]
          life=15 contract=scenario age=88: [0.1714049, 0.000857]
          life=67 contract=scenario age=91: [0.1255679, 0.000628]
          life=85 contract=scenario age=90: [0.0785303, 0.000393]
          life=92 contract=benchmark age=91: [0.231294, 0.00116]
        cash:
          (mean size): [2.4081, 0.012]
          life=5 contract=benchmark age=85: [1.957511, 0.00979]
          life=10 contract=scenario age=91: [1.925981, 0.00963]
          life=41 contract=benchmark age=89: [1.826727, 0.00913]
          life=61 contract=benchmark age=86: [1.865489, 0.00933]
        purchases:
          (mean size): [0.549176, 0.00275]
          life=4 contract=scenario age=90: [0.0547792, 0.000274]
          life=7 contract=scenario age=86: [0.1449073, 0.000725]
          life=20 contract=benchmark age=85: [0.000919172, 4.6e-06]
          life=65 contract=benchmark age=85: [0.0, 1.24e-06]
        annuity_wealth:
          (mean size): [2.11971, 0.0106]
          life=50 contract=scenario age=85: [2.92303, 0.0146]
          life=60 contract=scenario age=87: [2.27706, 0.0114]
          life=71 contract=benchmark age=85: [2.73556, 0.0137]
          life=84 contract=benchmark age=84: [2.91248, 0.0146]
        liquid_wealth:
          (mean size): [0.0494181, 0.000248]
          life=7 contract=scenario age=84: [0.0, 1.25e-06]
          life=11 contract=scenario age=91: [0.0, 1.25e-06]
          life=24 contract=benchmark age=86: [0.1028996, 0.000514]
          life=97 contract=scenario age=84: [0.0, 1.25e-06]
        stock_share:
          (mean size): [0.01778713, 9.54e-05]
          life=4 contract=scenario age=86: [0.0, 1.0e-05]
          life=5 contract=scenario age=88: [0.0, 1.0e-05]
          life=40 contract=benchmark age=85: [0.0637938, 0.000319]
          life=74 contract=scenario age=84: [0.0, 1.0e-05]
        bond_share:
          (mean size): [0.0, 1.0e-05]
          life=62 contract=benchmark age=87: [0.0, 1.0e-05]
          life=78 contract=scenario age=88: [0.0, 1.0e-05]
          life=89 contract=scenario age=86: [0.0, 1.0e-05]
          life=95 contract=scenario age=85: [0.0, 1.0e-05]
        annuity_share:
          (mean size): [0.982213, 0.00491]
          life=32 contract=scenario age=84: [1.0, 0.005]
          life=91 contract=scenario age=85: [1.0, 0.005]
          life=96 contract=benchmark age=90: [1.0, 0.005]
          life=99 contract=benchmark age=86: [0.9564, 0.00478]
        mortality_gap:
          (mean size): [0.0616943, 0.000308]
          life=33 contract=benchmark age=85: [0.0540383, 0.00027]
          life=49 contract=scenario age=86: [0.0625822, 0.000313]
          life=95 contract=scenario age=84: [0.0533697, 0.000267]
          life=95 contract=benchmark age=84: [0.0533697, 0.000267]
