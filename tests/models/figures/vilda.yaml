# Written by `python tests/support/pinned_figures.py`. Each figure is [value, how far it may move].
break_even:
  version: 2
  scenarios:
    participating:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] household.age=62 household.last_age=74
        household.wealth=3 preferences.risk_aversion=3.5 annuity.air=0.04 annuity.loading=0.01 income.retirement_age=66
        income.replacement=0.5 mortality.level=-9 mortality.shock_scale=1.5 simulation.lives=2000 simulation.keep=100
        simulation.seed=3 break_even.parameter=annuity.loading break_even.benchmark.annuity.kind=non_participating
        break_even.ages=[62,65] break_even.wealth=[3,5]
      figures:
        break_even:
          age=62 wealth=3 holding=0: [0.00965533, 1.03e-05]
          age=62 wealth=5 holding=0: [0.00956618, 1.01e-05]
          age=65 wealth=3 holding=0: [0.00988371, 1.05e-05]
          age=65 wealth=5 holding=0: [0.00983858, 1.04e-05]
        status:
          age=62 wealth=3 holding=0: [ok, 0.0]
          age=62 wealth=5 holding=0: [ok, 0.0]
          age=65 wealth=3 holding=0: [ok, 0.0]
          age=65 wealth=5 holding=0: [ok, 0.0]
welfare:
  version: 2
  scenarios:
    participating:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] household.age=62 household.last_age=74
        household.wealth=3 preferences.risk_aversion=3.5 annuity.air=0.04 annuity.loading=0.01 income.retirement_age=66
        income.replacement=0.5 mortality.level=-9 mortality.shock_scale=1.5 simulation.lives=2000 simulation.keep=100
        simulation.seed=3 break_even.parameter=annuity.loading break_even.benchmark.annuity.kind=non_participating
        break_even.ages=[62,65] break_even.wealth=[3,5]
      figures:
        consumption_gain:
          contract=scenario: [0.08012134, 4.01e-05]
          contract=benchmark: [0.08021685, 4.01e-05]
        certainty_equivalent:
          contract=scenario: [0.93750296, 3.76e-05]
          contract=benchmark: [0.93758586, 3.76e-05]
        far_tail:
          contract=scenario: [0.0, 0.0]
          contract=benchmark: [0.0, 0.0]
    quantile_priced:
      overrides: outputs=[welfare,profiles,solution,panel,pricing] numerics=draft annuity.kind=non_participating
        annuity.pricing=quantile annuity.confidence=0.99 annuity.air=0.02 household.age=76 household.last_age=86
        household.wealth=5 income.retirement_age=79 income.mean_one=true market.rate=0.01 market.stock_sd=0.25
        simulation.lives=2000 simulation.keep=100
      figures:
        consumption_gain:
          (): [0.1080488, 0.00027]
        certainty_equivalent:
          (): [1.0935432, 0.000295]
        far_tail:
          (): [0.0, 0.0]
    no_annuity:
      overrides: outputs=[welfare,profiles,solution,panel] numerics=fine annuity.kind=none mortality=rh_late
        household.age=60 household.last_age=72 household.wealth=2 preferences.risk_aversion=1 preferences.discount=0.98
        income.permanent_sd=0.15 market.stock_mean=0.03 simulation.lives=2000 simulation.keep=100
      figures:
        consumption_gain:
          (): [0.0, 1.0e-09]
        certainty_equivalent:
          (): [0.850643148, 1.7e-06]
        far_tail:
          (): [0.0, 0.0]
profiles:
  version: 3
  scenarios:
    participating:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] household.age=62 household.last_age=74
        household.wealth=3 preferences.risk_aversion=3.5 annuity.air=0.04 annuity.loading=0.01 income.retirement_age=66
        income.replacement=0.5 mortality.level=-9 mortality.shock_scale=1.5 simulation.lives=2000 simulation.keep=100
        simulation.seed=3 break_even.parameter=annuity.loading break_even.benchmark.annuity.kind=non_participating
        break_even.ages=[62,65] break_even.wealth=[3,5]
      figures:
        consumption mean:
          (mean size): [0.9879829, 0.000679]
          contract=scenario age=66: [0.9847478, 0.000665]
          contract=scenario age=68: [0.9920403, 0.000708]
          contract=benchmark age=63: [0.960529, 0.000415]
          contract=benchmark age=67: [0.9875241, 0.000668]
        consumption quantiles:
          (mean size): [0.9917035, 0.000992]
          contract=scenario age=65 statistic=q95: [1.259357, 0.00126]
          contract=scenario age=66 statistic=q95: [1.287626, 0.00129]
          contract=scenario age=73 statistic=q50: [0.9777795, 0.000978]
          contract=benchmark age=67 statistic=q05: [0.7148239, 0.000715]
        income mean:
          (mean size): [0.6642469, 0.000279]
          contract=scenario age=66: [0.5058633, 0.000197]
          contract=scenario age=72: [0.5058127, 0.000197]
          contract=scenario age=74: [0.5057703, 0.000197]
          contract=benchmark age=72: [0.5058127, 0.000197]
        income quantiles:
          (mean size): [0.6663998, 0.000666]
          contract=scenario age=65 statistic=q75: [1.194749, 0.00119]
          contract=scenario age=68 statistic=q05: [0.3718482, 0.000372]
          contract=scenario age=72 statistic=q95: [0.6574837, 0.000657]
          contract=benchmark age=69 statistic=q95: [0.6574837, 0.000657]
        purchases mean:
          (mean size): [0.174061, 0.00106]
          contract=scenario age=62: [1.753519, 0.00142]
          contract=scenario age=67: [0.0, 0.00129]
          contract=benchmark age=64: [0.151427, 0.00298]
          contract=benchmark age=69: [0.0, 1.91e-10]
        purchases quantiles:
          (mean size): [0.1771046, 0.00018]
          contract=scenario age=65 statistic=q25: [0.06568683, 6.57e-05]
          contract=benchmark age=63 statistic=q75: [0.2081875, 0.000208]
          contract=benchmark age=70 statistic=q75: [0.0, 4.13e-06]
          contract=benchmark age=72 statistic=q05: [0.0, 4.13e-06]
        payouts mean:
          (mean size): [0.3407884, 0.00045]
          contract=scenario age=66: [0.4787179, 0.000527]
          contract=scenario age=70: [0.4941956, 0.000642]
          contract=benchmark age=63: [0.0, 2.08e-05]
          contract=benchmark age=71: [0.4973731, 0.000652]
        payouts quantiles:
          (mean size): [0.3438314, 0.000345]
          contract=scenario age=63 statistic=q95: [0.0, 4.74e-06]
          contract=scenario age=64 statistic=q75: [0.0, 4.74e-06]
          contract=benchmark age=65 statistic=q05: [0.0, 4.74e-06]
          contract=benchmark age=73 statistic=q05: [0.2082409, 0.000208]
        cash mean:
          (mean size): [1.21542, 0.00131]
          contract=scenario age=64: [1.284303, 0.00231]
          contract=scenario age=73: [1.0054035, 0.000901]
          contract=benchmark age=69: [0.9963054, 0.000724]
          contract=benchmark age=74: [1.0103143, 0.000857]
        cash quantiles:
          (mean size): [1.219888, 0.00122]
          contract=scenario age=63 statistic=q25: [1.143987, 0.00114]
          contract=scenario age=65 statistic=q25: [0.9906859, 0.000991]
          contract=benchmark age=62 statistic=q25: [3.0, 0.003]
          contract=benchmark age=72 statistic=q50: [0.978433, 0.000978]
        liquid_wealth mean:
          (mean size): [0.0533763, 0.000571]
          contract=scenario age=67: [0.0, 0.000737]
          contract=benchmark age=63: [0.237855, 0.00169]
          contract=benchmark age=64: [0.165766, 0.00168]
          contract=benchmark age=65: [0.000153, 0.00149]
        liquid_wealth quantiles:
          (mean size): [0.05352646, 5.55e-05]
          contract=scenario age=64 statistic=q25: [0.108823, 0.000109]
          contract=scenario age=65 statistic=q25: [0.0, 2.63e-06]
          contract=benchmark age=72 statistic=q05: [0.0, 2.63e-06]
          contract=benchmark age=73 statistic=q50: [0.0, 2.63e-06]
        annuity_wealth mean:
          (mean size): [1.672877, 0.00208]
          contract=benchmark age=62: [1.736434, 0.00103]
          contract=benchmark age=67: [2.336084, 0.00299]
          contract=benchmark age=71: [1.202338, 0.0017]
          contract=benchmark age=74: [0.0, 2.88e-05]
        annuity_wealth quantiles:
          (mean size): [1.683323, 0.00168]
          contract=scenario age=65 statistic=q50: [2.749951, 0.00275]
          contract=scenario age=72 statistic=q75: [1.033297, 0.00103]
          contract=scenario age=74 statistic=q50: [0.0, 1.75e-05]
          contract=benchmark age=74 statistic=q05: [0.0, 1.75e-05]
        stock_share mean:
          (mean size): [0.760812, 0.00916]
          contract=scenario age=62: [1.0, 0.00274]
          contract=scenario age=63: [0.999997, 0.00304]
          contract=benchmark age=62: [1.0, 0.00196]
          contract=benchmark age=63: [0.999996, 0.00301]
        stock_share quantiles:
          (mean size): [0.7705098, 0.000773]
          contract=scenario age=62 statistic=q75: [1.0, 0.001]
          contract=scenario age=63 statistic=q05: [1.0, 0.001]
          contract=scenario age=64 statistic=q75: [1.0, 0.001]
          contract=benchmark age=64 statistic=q95: [1.0, 0.001]
        fund_bond_share mean:
          (mean size): [0.260115, 0.00299]
          contract=scenario age=67: [0.307437, 0.00176]
          contract=scenario age=72: [0.313702, 0.00221]
          contract=scenario age=73: [0.313912, 0.00227]
          contract=benchmark age=67: [0.307401, 0.00176]
        fund_bond_share quantiles:
          (mean size): [0.2532516, 0.000254]
          contract=scenario age=72 statistic=q75: [0.4245308, 0.000425]
          contract=benchmark age=66 statistic=q50: [0.325296, 0.000325]
          contract=benchmark age=68 statistic=q05: [0.03829502, 3.83e-05]
          contract=benchmark age=68 statistic=q50: [0.337743, 0.000338]
        consumption_without mean:
          (mean size): [0.9013947, 0.000519]
          contract=benchmark age=63: [0.938866, 0.000352]
          contract=benchmark age=66: [0.9322467, 0.000538]
          contract=benchmark age=67: [0.9220159, 0.000546]
          contract=benchmark age=68: [0.9119669, 0.000551]
        consumption_without quantiles:
          (mean size): [0.9052217, 0.000905]
          contract=scenario age=62 statistic=q50: [0.9359162, 0.000936]
          contract=benchmark age=64 statistic=q75: [1.019611, 0.00102]
          contract=benchmark age=69 statistic=q95: [1.22844, 0.00123]
          contract=benchmark age=70 statistic=q05: [0.6131801, 0.000613]
        consumption_gain mean:
          (mean size): [0.0988409, 0.000571]
          contract=scenario age=73: [0.1943522, 0.000804]
          contract=benchmark age=63: [0.0230736, 0.000426]
          contract=benchmark age=72: [0.1691406, 0.000612]
          contract=benchmark age=74: [0.2224739, 0.000787]
        consumption_gain quantiles:
          (mean size): [0.09783424, 9.78e-05]
          contract=scenario age=64 statistic=q95: [0.03334172, 3.33e-05]
          contract=scenario age=65 statistic=q95: [0.04202999, 4.2e-05]
          contract=scenario age=66 statistic=q05: [0.05372326, 5.37e-05]
          contract=benchmark age=71 statistic=q05: [0.1416169, 0.000142]
    quantile_priced:
      overrides: outputs=[welfare,profiles,solution,panel,pricing] numerics=draft annuity.kind=non_participating
        annuity.pricing=quantile annuity.confidence=0.99 annuity.air=0.02 household.age=76 household.last_age=86
        household.wealth=5 income.retirement_age=79 income.mean_one=true market.rate=0.01 market.stock_sd=0.25
        simulation.lives=2000 simulation.keep=100
      figures:
        consumption mean:
          (mean size): [1.1275022, 0.000987]
          age=78: [1.127923, 0.00103]
          age=79: [1.12359, 0.00103]
          age=83: [1.129304, 0.00102]
          age=84: [1.132507, 0.00105]
        consumption quantiles:
          (mean size): [1.130615, 0.00565]
          age=77 statistic=q25: [1.066829, 0.00533]
          age=78 statistic=q95: [1.330199, 0.00665]
          age=80 statistic=q50: [1.111051, 0.00556]
          age=86 statistic=q05: [0.879965, 0.0044]
        income mean:
          (mean size): [0.5848281, 0.000208]
          age=78: [1.0528425, 0.000647]
          age=79: [0.4197629, 0.000134]
          age=81: [0.4197674, 0.000134]
          age=82: [0.4197705, 0.000134]
        income quantiles:
          (mean size): [0.587227, 0.00294]
          age=76 statistic=q95: [1.0, 0.005]
          age=77 statistic=q50: [0.9878, 0.00494]
          age=83 statistic=q05: [0.328685, 0.00164]
          age=84 statistic=q75: [0.457922, 0.00229]
        purchases mean:
          (mean size): [0.338788, 0.00206]
          age=76: [3.299926, 0.00599]
          age=83: [0.0, 2.6e-10]
          age=85: [0.0, 2.6e-10]
          age=86: [0.0, 2.6e-10]
        purchases quantiles:
          (mean size): [0.341542, 0.00171]
          age=79 statistic=q75: [0.0, 4.85e-06]
          age=81 statistic=q75: [0.0, 4.85e-06]
          age=84 statistic=q50: [0.0, 4.85e-06]
          age=86 statistic=q75: [0.0, 4.85e-06]
        payouts mean:
          (mean size): [0.5148697, 0.000555]
          age=78: [0.0, 3.49e-05]
          age=79: [0.6972115, 0.000647]
          age=80: [0.6997115, 0.000678]
          age=83: [0.709533, 0.000772]
        payouts quantiles:
          (mean size): [0.517588, 0.00259]
          age=76 statistic=q50: [0.0, 6.94e-06]
          age=76 statistic=q75: [0.0, 6.94e-06]
          age=83 statistic=q50: [0.693602, 0.00347]
          age=86 statistic=q50: [0.701988, 0.00351]
        cash mean:
          (mean size): [1.54933, 0.0025]
          age=77: [1.620279, 0.00458]
          age=81: [1.123188, 0.00249]
          age=83: [1.129304, 0.00102]
          age=86: [1.138471, 0.00111]
        cash quantiles:
          (mean size): [1.554727, 0.00777]
          age=76 statistic=q25: [5.0, 0.025]
          age=76 statistic=q95: [5.0, 0.025]
          age=84 statistic=q50: [1.116412, 0.00558]
          age=85 statistic=q05: [0.879961, 0.0044]
        liquid_wealth mean:
          (mean size): [0.08304, 0.00124]
          age=78: [0.006551, 0.00328]
          age=83: [0.0, 1.68e-10]
          age=84: [0.0, 1.68e-10]
          age=85: [0.0, 1.68e-10]
        liquid_wealth quantiles:
          (mean size): [0.0828869, 0.000417]
          age=76 statistic=q95: [0.577638, 0.00289]
          age=81 statistic=q75: [0.0, 3.31e-06]
          age=84 statistic=q50: [0.0, 3.31e-06]
          age=86 statistic=q95: [0.0, 3.31e-06]
        annuity_wealth mean:
          (mean size): [2.401637, 0.00311]
          age=79: [3.647161, 0.00445]
          age=82: [2.290454, 0.00243]
          age=84: [1.240299, 0.0014]
          age=85: [0.6495454, 0.000781]
        annuity_wealth quantiles:
          (mean size): [2.41007, 0.0121]
          age=76 statistic=q95: [3.19952, 0.016]
          age=79 statistic=q05: [2.88521, 0.0144]
          age=84 statistic=q25: [1.057524, 0.00529]
          age=85 statistic=q75: [0.736034, 0.00368]
        stock_share mean:
          (mean size): [0.28497, 0.0221]
          age=76: [0.58119, 0.0121]
          age=77: [0.53773, 0.013]
          age=78: [0.00356, 0.0133]
          age=79: [0.0174, 0.05]
        stock_share quantiles:
          (mean size): [0.287617, 0.00144]
          age=76 statistic=q25: [0.58119, 0.00291]
          age=76 statistic=q50: [0.58119, 0.00291]
          age=77 statistic=q25: [0.473305, 0.00237]
          age=79 statistic=q50: [0.01932246, 9.66e-05]
        fund_bond_share mean:
          (mean size): [0.705962, 0.00407]
          age=78: [0.710581, 0.00453]
          age=80: [0.7115, 0.00396]
          age=81: [0.71192, 0.00372]
          age=84: [0.712924, 0.00396]
        fund_bond_share quantiles:
          (mean size): [0.705394, 0.00353]
          age=81 statistic=q25: [0.699597, 0.0035]
          age=84 statistic=q25: [0.697718, 0.00349]
          age=85 statistic=q05: [0.660169, 0.0033]
          age=85 statistic=q25: [0.696263, 0.00348]
        consumption_without mean:
          (mean size): [1.0121961, 0.00078]
          age=76: [1.0501792, 0.000531]
          age=83: [0.9934558, 0.000826]
          age=84: [0.979844, 0.00083]
          age=85: [0.9655256, 0.000833]
        consumption_without quantiles:
          (mean size): [1.014881, 0.00507]
          age=76 statistic=q05: [1.050179, 0.00525]
          age=76 statistic=q50: [1.050179, 0.00525]
          age=79 statistic=q95: [1.241794, 0.00621]
          age=81 statistic=q25: [0.924797, 0.00462]
        consumption_gain mean:
          (mean size): [0.115401, 0.00128]
          age=76: [0.068804, 0.00116]
          age=79: [0.079985, 0.0013]
          age=81: [0.102793, 0.00123]
          age=83: [0.136743, 0.00128]
        consumption_gain quantiles:
          (mean size): [0.1158609, 0.000579]
          age=76 statistic=q75: [0.0688039, 0.000344]
          age=76 statistic=q95: [0.0688039, 0.000344]
          age=77 statistic=q05: [0.06213, 0.000311]
          age=81 statistic=q50: [0.1027582, 0.000514]
    no_annuity:
      overrides: outputs=[welfare,profiles,solution,panel] numerics=fine annuity.kind=none mortality=rh_late
        household.age=60 household.last_age=72 household.wealth=2 preferences.risk_aversion=1 preferences.discount=0.98
        income.permanent_sd=0.15 market.stock_mean=0.03 simulation.lives=2000 simulation.keep=100
      figures:
        consumption mean:
          (mean size): [0.8710768, 0.000561]
          age=62: [0.9122308, 0.000436]
          age=63: [0.9122126, 0.000526]
          age=67: [0.8806722, 0.000692]
          age=70: [0.817832, 0.000661]
        consumption quantiles:
          (mean size): [0.8828979, 0.000177]
          age=61 statistic=q95: [1.1296242, 0.000226]
          age=62 statistic=q50: [0.8946603, 0.000179]
          age=65 statistic=q75: [1.0489837, 0.00021]
          age=69 statistic=q05: [0.47470557, 9.49e-05]
        income mean:
          (mean size): [0.7590852, 0.000568]
          age=62: [1.0396087, 0.000743]
          age=63: [1.043413, 0.000826]
          age=65: [1.077821, 0.00101]
          age=66: [1.087622, 0.0011]
        income quantiles:
          (mean size): [0.7725209, 0.000155]
          age=61 statistic=q95: [1.5701151, 0.000314]
          age=63 statistic=q05: [0.5620472, 0.000112]
          age=65 statistic=q50: [0.9959983, 0.000199]
          age=70 statistic=q50: [0.39559599, 7.91e-05]
        purchases mean:
          (mean size): [0.0, 0.0]
          age=60: [0.0, 0.0]
          age=67: [0.0, 0.0]
          age=70: [0.0, 0.0]
          age=71: [0.0, 0.0]
        purchases quantiles:
          (mean size): [0.0, 0.0]
          age=61 statistic=q75: [0.0, 0.0]
          age=67 statistic=q25: [0.0, 0.0]
          age=70 statistic=q95: [0.0, 0.0]
          age=71 statistic=q50: [0.0, 0.0]
        payouts mean:
          (mean size): [0.0, 0.0]
          age=62: [0.0, 0.0]
          age=64: [0.0, 0.0]
          age=67: [0.0, 0.0]
          age=71: [0.0, 0.0]
        payouts quantiles:
          (mean size): [0.0, 0.0]
          age=60 statistic=q95: [0.0, 0.0]
          age=61 statistic=q25: [0.0, 0.0]
          age=68 statistic=q05: [0.0, 0.0]
          age=72 statistic=q05: [0.0, 0.0]
        cash mean:
          (mean size): [2.152562, 0.00148]
          age=61: [2.1509162, 0.000905]
          age=65: [2.897031, 0.0022]
          age=70: [1.509966, 0.00129]
          age=72: [0.770561, 0.000641]
        cash quantiles:
          (mean size): [2.1778892, 0.000436]
          age=60 statistic=q75: [2.0, 0.0004]
          age=61 statistic=q75: [2.3638722, 0.000473]
          age=66 statistic=q75: [3.6476916, 0.00073]
          age=71 statistic=q75: [1.3411937, 0.000268]
        liquid_wealth mean:
          (mean size): [1.2814856, 0.000992]
          age=62: [1.4044134, 0.001]
          age=67: [1.831294, 0.00161]
          age=68: [1.440032, 0.00131]
          age=71: [0.3388469, 0.000353]
        liquid_wealth quantiles:
          (mean size): [1.297649, 0.00026]
          age=61 statistic=q05: [0.8102265, 0.000162]
          age=61 statistic=q75: [1.4116936, 0.000282]
          age=71 statistic=q50: [0.31609715, 6.32e-05]
          age=72 statistic=q25: [0.0, 1.23e-05]
        annuity_wealth mean:
          (mean size): [0.0, 0.0]
          age=63: [0.0, 0.0]
          age=66: [0.0, 0.0]
          age=69: [0.0, 0.0]
          age=71: [0.0, 0.0]
        annuity_wealth quantiles:
          (mean size): [0.0, 0.0]
          age=61 statistic=q75: [0.0, 0.0]
          age=65 statistic=q25: [0.0, 0.0]
          age=66 statistic=q25: [0.0, 0.0]
          age=72 statistic=q50: [0.0, 0.0]
        stock_share mean:
          (mean size): [0.7496305, 0.000601]
          age=60: [1.0, 0.00034]
          age=62: [0.9872968, 0.000443]
          age=64: [0.8539523, 0.000681]
          age=70: [0.602824, 0.000764]
        stock_share quantiles:
          (mean size): [0.7529756, 0.000151]
          age=60 statistic=q75: [1.0, 0.0002]
          age=66 statistic=q95: [0.7373521, 0.000147]
          age=70 statistic=q25: [0.49889821, 9.98e-05]
          age=71 statistic=q05: [0.42675483, 8.54e-05]
        fund_bond_share mean:
          age=62: [.nan, 0.0]
          age=65: [.nan, 0.0]
          age=68: [.nan, 0.0]
          age=71: [.nan, 0.0]
        fund_bond_share quantiles:
          age=61 statistic=q50: [.nan, 0.0]
          age=62 statistic=q95: [.nan, 0.0]
          age=68 statistic=q25: [.nan, 0.0]
          age=70 statistic=q75: [.nan, 0.0]
        consumption_without mean:
          (mean size): [0.8710768, 0.000561]
          age=67: [0.8806722, 0.000692]
          age=68: [0.861001, 0.000681]
          age=69: [0.840092, 0.000672]
          age=72: [0.770561, 0.000641]
        consumption_without quantiles:
          (mean size): [0.8828979, 0.000177]
          age=60 statistic=q25: [0.9069128, 0.000181]
          age=61 statistic=q05: [0.726246, 0.000145]
          age=67 statistic=q95: [1.4623855, 0.000292]
          age=70 statistic=q50: [0.7762285, 0.000155]
        consumption_gain mean:
          (mean size): [0.0, 1.0e-09]
          age=60: [0.0, 1.0e-09]
          age=65: [0.0, 1.0e-09]
          age=67: [0.0, 1.0e-09]
          age=71: [0.0, 1.0e-09]
        consumption_gain quantiles:
          (mean size): [0.0, 1.0e-05]
          age=61 statistic=q50: [0.0, 1.0e-05]
          age=61 statistic=q95: [0.0, 1.0e-05]
          age=62 statistic=q05: [0.0, 1.0e-05]
          age=71 statistic=q05: [0.0, 1.0e-05]
solution:
  version: 4
  scenarios:
    participating:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] household.age=62 household.last_age=74
        household.wealth=3 preferences.risk_aversion=3.5 annuity.air=0.04 annuity.loading=0.01 income.retirement_age=66
        income.replacement=0.5 mortality.level=-9 mortality.shock_scale=1.5 simulation.lives=2000 simulation.keep=100
        simulation.seed=3 break_even.parameter=annuity.loading break_even.benchmark.annuity.kind=non_participating
        break_even.ages=[62,65] break_even.wealth=[3,5]
      figures:
        value:
          (mean size): [9.5363092, 0.000748]
          contract=scenario age=66 mortality_1=1 mortality_2=0 cash=0.28 holding=2: [-9.8750761, 0.000781]
          contract=scenario age=70 mortality_1=0 mortality_2=0 cash=3.6 holding=0.1: [-0.95822648, 7.32e-05]
          contract=benchmark age=63 mortality_1=-2 mortality_2=0 cash=1.6 holding=1: [-1.4205779, 0.00011]
          contract=benchmark age=65 mortality_1=2 mortality_2=1 cash=7.1 holding=0: [-1.07092386, 8.54e-05]
        certainty_equivalent:
          (mean size): [4.8255863, 0.000151]
          contract=scenario age=65 mortality_1=-2 mortality_2=-1 cash=1 holding=1: [1.36756909, 4.27e-05]
          contract=scenario age=73 mortality_1=-1 mortality_2=1 cash=1.1 holding=1.5: [1.31905806, 3.97e-05]
          contract=benchmark age=63 mortality_1=2 mortality_2=0 cash=2 holding=0.25: [0.97303164, 3.05e-05]
          contract=benchmark age=74 mortality_1=0 mortality_2=-1 cash=0.4 holding=0.5: [0.40000001, 1.22e-05]
        consumption:
          (mean size): [4.8533869, 0.000164]
          contract=scenario age=65 mortality_1=-1 mortality_2=1 cash=1.6 holding=2: [1.60000002, 4.88e-05]
          contract=benchmark age=63 mortality_1=-2 mortality_2=1 cash=9 holding=0.5: [1.99538732, 6.1e-05]
          contract=benchmark age=65 mortality_1=-2 mortality_2=0 cash=0.22 holding=0.1: [0.219999999,
            6.87e-06]
          contract=benchmark age=70 mortality_1=-1 mortality_2=0 cash=9 holding=3: [4.7775688, 0.000146]
        purchase:
          (mean size): [2.938664, 0.00435]
          contract=scenario age=65 mortality_1=0 mortality_2=-1 cash=8 holding=1: [5.565876, 0.00195]
          contract=scenario age=72 mortality_1=-2 mortality_2=1 cash=3.2 holding=0: [0.0, 0.000684]
          contract=benchmark age=68 mortality_1=-1 mortality_2=1 cash=1.4 holding=1.5: [0.0, 0.000293]
          contract=benchmark age=71 mortality_1=0 mortality_2=1 cash=0.9 holding=0: [0.0, 0.000183]
        stock_share:
          (mean size): [0.47893, 0.0356]
          contract=scenario age=62 mortality_1=1 mortality_2=-1 cash=32 holding=0.1: [0.4033205, 0.000977]
          contract=scenario age=62 mortality_1=2 mortality_2=-1 cash=32 holding=2: [0.3779893, 0.000879]
          contract=scenario age=69 mortality_1=0 mortality_2=-1 cash=4 holding=2: [0.38626, 0.0562]
          contract=benchmark age=70 mortality_1=0 mortality_2=0 cash=40 holding=0.25: [0.3317434, 0.00022]
        fund_stock_share:
          (mean size): [0.484969, 0.00131]
          contract=scenario age=63 mortality_1=-2 mortality_2=1 cash=3.2 holding=0.1: [0.8048157, 0.000244]
          contract=scenario age=65 mortality_1=2 mortality_2=1 cash=1.25 holding=2: [0.3948567, 0.00022]
          contract=benchmark age=71 mortality_1=0 mortality_2=-1 cash=32 holding=2: [0.329503, 0.000293]
          contract=benchmark age=73 mortality_1=2 mortality_2=-1 cash=18 holding=2: [0.3291309, 0.00022]
        permanent_income:
          (mean size): [0.9997455, 0.001]
          contract=scenario age=64: [0.9987608, 0.000999]
          contract=scenario age=71: [0.99991, 0.001]
          contract=scenario age=72: [0.99991, 0.001]
          contract=benchmark age=69: [0.99991, 0.001]
    quantile_priced:
      overrides: outputs=[welfare,profiles,solution,panel,pricing] numerics=draft annuity.kind=non_participating
        annuity.pricing=quantile annuity.confidence=0.99 annuity.air=0.02 household.age=76 household.last_age=86
        household.wealth=5 income.retirement_age=79 income.mean_one=true market.rate=0.01 market.stock_sd=0.25
        simulation.lives=2000 simulation.keep=100
      figures:
        value:
          (mean size): [115.78531, 0.0493]
          age=78 mortality_1=-1 mortality_2=1 cash=0.16 holding=3: [-381.4799, 0.163]
          age=80 mortality_1=-1 mortality_2=-1 cash=20 holding=0: [-0.010811979, 4.58e-06]
          age=83 mortality_1=-2 mortality_2=-1 cash=12.5 holding=2: [-0.0014240727, 5.72e-07]
          age=84 mortality_1=0 mortality_2=0 cash=0.8 holding=1: [-0.721985, 0.000293]
        certainty_equivalent:
          (mean size): [5.09398, 0.000537]
          age=77 mortality_1=-2 mortality_2=0 cash=90 holding=3: [14.096238, 0.00146]
          age=77 mortality_1=0 mortality_2=0 cash=10 holding=2: [3.2328985, 0.000439]
          age=81 mortality_1=1 mortality_2=0 cash=0.32 holding=2: [0.46987268, 4.88e-05]
          age=83 mortality_1=0 mortality_2=-1 cash=14 holding=1.5: [4.9857979, 0.000537]
        consumption:
          (mean size): [5.1354973, 0.000551]
          age=77 mortality_1=1 mortality_2=0 cash=0.4 holding=0.5: [0.40000001, 4.27e-05]
          age=83 mortality_1=-2 mortality_2=0 cash=0.9 holding=1.5: [0.89999998, 9.16e-05]
          age=84 mortality_1=-2 mortality_2=-1 cash=5 holding=0: [1.9903334, 0.00022]
          age=86 mortality_1=1 mortality_2=-1 cash=32 holding=0.5: [32.0, 0.00352]
        purchase:
          (mean size): [2.782922, 0.00843]
          age=77 mortality_1=1 mortality_2=0 cash=28 holding=2: [17.45617, 0.0172]
          age=81 mortality_1=-2 mortality_2=0 cash=0.56 holding=0: [0.0, 0.000293]
          age=85 mortality_1=0 mortality_2=0 cash=9 holding=0.1: [0.0, 0.00469]
          age=85 mortality_1=1 mortality_2=0 cash=0.36 holding=2: [0.0, 0.000183]
        stock_share:
          (mean size): [0.27172, 0.0463]
          age=76 mortality_1=-1 mortality_2=0 cash=63 holding=2: [0.1999549, 0.000537]
          age=76 mortality_1=0 mortality_2=-1 cash=6.3 holding=2: [0.265316, 0.00137]
          age=79 mortality_1=1 mortality_2=1 cash=4.5 holding=0.5: [0.2515, 0.112]
          age=85 mortality_1=2 mortality_2=-1 cash=1.8 holding=0.25: [0.2632, 0.112]
        fund_stock_share:
          (mean size): [0.274406, 0.00558]
          age=76 mortality_1=0 mortality_2=1 cash=14 holding=1: [0.2113402, 0.000537]
          age=77 mortality_1=2 mortality_2=1 cash=7.1 holding=0.25: [0.2501848, 0.000537]
          age=81 mortality_1=-2 mortality_2=0 cash=0.125 holding=0.25: [0.4656663, 0.000537]
          age=82 mortality_1=-2 mortality_2=-1 cash=28 holding=0.25: [0.188315, 0.00254]
        permanent_income:
          (mean size): [1.046918, 0.00523]
          age=77: [1.025469, 0.00513]
          age=80: [1.054514, 0.00527]
          age=81: [1.054514, 0.00527]
          age=82: [1.054514, 0.00527]
    no_annuity:
      overrides: outputs=[welfare,profiles,solution,panel] numerics=fine annuity.kind=none mortality=rh_late
        household.age=60 household.last_age=72 household.wealth=2 preferences.risk_aversion=1 preferences.discount=0.98
        income.permanent_sd=0.15 market.stock_mean=0.03 simulation.lives=2000 simulation.keep=100
      figures:
        value:
          (mean size): [5.20051158, 6.22e-05]
          age=61 mortality_1=1 cash=20 holding=0: [8.89545981, 9.77e-05]
          age=63 mortality_1=-2 cash=71 holding=0: [18.07442149, 8.54e-05]
          age=66 mortality_1=-1 cash=32 holding=0: [10.22600564, 6.71e-05]
          age=72 mortality_1=2 cash=9 holding=0: [2.19722458, 1.07e-05]
        certainty_equivalent:
          (mean size): [4.21304208, 4.43e-05]
          age=61 mortality_1=-2 cash=10 holding=0: [1.59005761, 1.68e-05]
          age=64 mortality_1=-1 cash=0.71 holding=0: [0.586791813, 6.1e-06]
          age=65 mortality_1=0 cash=63 holding=0: [8.91987705, 9.16e-05]
          age=69 mortality_1=0 cash=9 holding=0: [2.6206696, 2.75e-05]
        consumption:
          (mean size): [4.33457674, 4.68e-05]
          age=61 mortality_1=-1 cash=0.8 holding=0: [0.74052501, 7.32e-05]
          age=65 mortality_1=-1 cash=5.6 holding=0: [1.26621604, 1.37e-05]
          age=67 mortality_1=2 cash=80 holding=0: [15.7897692, 0.000159]
          age=70 mortality_1=2 cash=0.9 holding=0: [0.597902358, 6.1e-06]
        purchase:
          (mean size): [0.0, 0.0016]
          age=67 mortality_1=-1 cash=0.8 holding=0: [0.0, 8.54e-05]
          age=68 mortality_1=0 cash=0.71 holding=0: [0.0, 7.32e-05]
          age=72 mortality_1=0 cash=2.8 holding=0: [0.0, 0.000293]
          age=72 mortality_1=2 cash=0.25 holding=0: [0.0, 2.75e-05]
        stock_share:
          (mean size): [0.53241, 0.0126]
          age=60 mortality_1=0 cash=4.5 holding=0: [0.8217462, 0.00011]
          age=60 mortality_1=1 cash=1.25 holding=0: [1.0, 0.00011]
          age=64 mortality_1=0 cash=1.25 holding=0: [1.0, 0.00011]
          age=71 mortality_1=2 cash=18 holding=0: [0.2741, 0.112]
        fund_stock_share:
          age=60 mortality_1=0 cash=0.2 holding=0: [.nan, 0.0]
          age=67 mortality_1=-1 cash=6.3 holding=0: [.nan, 0.0]
          age=68 mortality_1=-2 cash=3.6 holding=0: [.nan, 0.0]
          age=68 mortality_1=1 cash=8 holding=0: [.nan, 0.0]
        permanent_income:
          (mean size): [0.9965099, 0.000199]
          age=61: [0.9969945, 0.000199]
          age=64: [0.9936204, 0.000199]
          age=65: [0.9947638, 0.000199]
          age=70: [0.9972438, 0.000199]
panel:
  version: 2
  scenarios:
    participating:
      overrides: outputs=[break_even,welfare,profiles,solution,panel] household.age=62 household.last_age=74
        household.wealth=3 preferences.risk_aversion=3.5 annuity.air=0.04 annuity.loading=0.01 income.retirement_age=66
        income.replacement=0.5 mortality.level=-9 mortality.shock_scale=1.5 simulation.lives=2000 simulation.keep=100
        simulation.seed=3 break_even.parameter=annuity.loading break_even.benchmark.annuity.kind=non_participating
        break_even.ages=[62,65] break_even.wealth=[3,5]
      figures:
        consumption:
          (mean size): [0.9879616, 0.000988]
          life=15 contract=benchmark age=71: [1.156957, 0.00116]
          life=74 contract=benchmark age=72: [0.9839615, 0.000984]
          life=77 contract=scenario age=70: [1.227912, 0.00123]
          life=85 contract=scenario age=70: [1.161855, 0.00116]
        income:
          (mean size): [0.6980371, 0.000698]
          life=17 contract=benchmark age=62: [1.0, 0.001]
          life=48 contract=benchmark age=68: [0.5761371, 0.000576]
          life=57 contract=scenario age=67: [0.3895028, 0.00039]
          life=76 contract=scenario age=64: [0.9355986, 0.000936]
        purchases:
          (mean size): [0.2039483, 0.000206]
          life=4 contract=benchmark age=66: [0.0, 2.77e-06]
          life=7 contract=benchmark age=71: [0.0, 2.77e-06]
          life=25 contract=benchmark age=63: [0.0, 2.77e-06]
          life=77 contract=benchmark age=69: [0.0, 2.77e-06]
        payouts:
          (mean size): [0.3060705, 0.000308]
          life=49 contract=scenario age=71: [0.5104462, 0.00051]
          life=55 contract=benchmark age=63: [0.0, 4.59e-06]
          life=60 contract=benchmark age=70: [0.4116734, 0.000412]
          life=80 contract=benchmark age=62: [0.0, 4.59e-06]
        cash:
          (mean size): [1.255219, 0.00126]
          life=6 contract=scenario age=73: [0.9831111, 0.000983]
          life=11 contract=benchmark age=65: [2.030177, 0.00203]
          life=50 contract=benchmark age=62: [3.0, 0.003]
          life=73 contract=benchmark age=69: [0.982294, 0.000982]
        liquid_wealth:
          (mean size): [0.06330864, 6.51e-05]
          life=7 contract=benchmark age=68: [0.0, 2.51e-06]
          life=12 contract=benchmark age=71: [0.0, 2.51e-06]
          life=30 contract=benchmark age=73: [0.0, 2.51e-06]
          life=72 contract=scenario age=68: [0.0, 2.51e-06]
        annuity_wealth:
          (mean size): [1.720522, 0.00172]
          life=61 contract=benchmark age=73: [0.6758085, 0.000676]
          life=72 contract=scenario age=67: [1.697585, 0.0017]
          life=85 contract=benchmark age=71: [1.882533, 0.00188]
          life=98 contract=benchmark age=73: [0.4248616, 0.000425]
        stock_share:
          (mean size): [0.9297589, 0.00093]
          life=3 contract=benchmark age=64: [1.0, 0.001]
          life=5 contract=scenario age=63: [1.0, 0.001]
          life=40 contract=benchmark age=62: [1.0, 0.001]
          life=72 contract=benchmark age=64: [1.0, 0.001]
        fund_bond_share:
          (mean size): [0.2358022, 0.000236]
          life=33 contract=benchmark age=65: [0.2719203, 0.000272]
          life=40 contract=scenario age=67: [0.2945895, 0.000295]
          life=44 contract=scenario age=70: [0.4247888, 0.000425]
          life=90 contract=benchmark age=67: [0.3617268, 0.000362]
        consumption_without:
          (mean size): [0.9099313, 0.00091]
          life=31 contract=scenario age=67: [0.7497295, 0.00075]
          life=72 contract=benchmark age=74: [0.8268514, 0.000827]
          life=85 contract=benchmark age=72: [1.134838, 0.00113]
          life=97 contract=benchmark age=67: [0.9551591, 0.000955]
    quantile_priced:
      overrides: outputs=[welfare,profiles,solution,panel,pricing] numerics=draft annuity.kind=non_participating
        annuity.pricing=quantile annuity.confidence=0.99 annuity.air=0.02 household.age=76 household.last_age=86
        household.wealth=5 income.retirement_age=79 income.mean_one=true market.rate=0.01 market.stock_sd=0.25
        simulation.lives=2000 simulation.keep=100
      figures:
        consumption:
          (mean size): [1.148036, 0.00574]
          life=9 age=80: [1.502563, 0.00751]
          life=41 age=77: [1.197051, 0.00599]
          life=61 age=85: [1.119381, 0.0056]
          life=86 age=79: [1.187366, 0.00594]
        income:
          (mean size): [0.600955, 0.003]
          life=24 age=81: [0.438017, 0.00219]
          life=29 age=78: [1.318561, 0.00659]
          life=41 age=81: [0.446753, 0.00223]
          life=67 age=84: [0.323886, 0.00162]
        purchases:
          (mean size): [0.38924, 0.00195]
          life=4 age=86: [0.0, 3.77e-06]
          life=69 age=81: [0.0, 3.77e-06]
          life=79 age=80: [0.0, 3.77e-06]
          life=97 age=86: [0.0, 3.77e-06]
        payouts:
          (mean size): [0.51158, 0.00256]
          life=28 age=80: [0.778377, 0.00389]
          life=31 age=79: [0.720193, 0.0036]
          life=43 age=85: [1.052917, 0.00526]
          life=67 age=81: [0.613512, 0.00307]
        cash:
          (mean size): [1.632887, 0.00816]
          life=4 age=76: [5.0, 0.025]
          life=7 age=79: [1.319725, 0.0066]
          life=25 age=81: [1.103614, 0.00552]
          life=65 age=85: [1.116894, 0.00558]
        liquid_wealth:
          (mean size): [0.0956112, 0.00048]
          life=8 age=76: [0.577638, 0.00289]
          life=63 age=81: [0.0, 3.28e-06]
          life=85 age=78: [0.00754089, 3.77e-05]
          life=99 age=82: [0.0, 3.28e-06]
        annuity_wealth:
          (mean size): [2.62789, 0.0131]
          life=53 age=76: [3.19952, 0.016]
          life=68 age=77: [3.49898, 0.0175]
          life=83 age=77: [3.58393, 0.0179]
          life=93 age=76: [3.19952, 0.016]
        stock_share:
          (mean size): [0.36958, 0.00185]
          life=3 age=79: [0.0230567, 0.000115]
          life=5 age=76: [0.58119, 0.00291]
          life=39 age=77: [0.559047, 0.0028]
          life=71 age=76: [0.58119, 0.00291]
        fund_bond_share:
          (mean size): [0.709913, 0.00355]
          life=13 age=76: [0.674672, 0.00337]
          life=37 age=78: [0.704775, 0.00352]
          life=44 age=76: [0.674672, 0.00337]
          life=47 age=78: [0.734169, 0.00367]
        consumption_without:
          (mean size): [1.035054, 0.00518]
          life=16 age=85: [0.778193, 0.00389]
          life=39 age=82: [1.093348, 0.00547]
          life=52 age=79: [0.996524, 0.00498]
          life=93 age=86: [0.962315, 0.00481]
    no_annuity:
      overrides: outputs=[welfare,profiles,solution,panel] numerics=fine annuity.kind=none mortality=rh_late
        household.age=60 household.last_age=72 household.wealth=2 preferences.risk_aversion=1 preferences.discount=0.98
        income.permanent_sd=0.15 market.stock_mean=0.03 simulation.lives=2000 simulation.keep=100
      figures:
        consumption:
          (mean size): [0.8837559, 0.000177]
          life=14 age=70: [0.8730915, 0.000175]
          life=64 age=65: [1.0103259, 0.000202]
          life=72 age=70: [0.5752074, 0.000115]
          life=99 age=65: [0.6586559, 0.000132]
        income:
          (mean size): [0.7629235, 0.000153]
          life=41 age=64: [0.811245, 0.000162]
          life=48 age=67: [0.6413684, 0.000128]
          life=65 age=61: [1.2440439, 0.000249]
          life=97 age=70: [0.29045528, 5.81e-05]
        purchases:
          (mean size): [0.0, 0.0]
          life=4 age=68: [0.0, 0.0]
          life=7 age=67: [0.0, 0.0]
          life=22 age=71: [0.0, 0.0]
          life=66 age=70: [0.0, 0.0]
        payouts:
          (mean size): [0.0, 0.0]
          life=41 age=72: [0.0, 0.0]
          life=47 age=62: [0.0, 0.0]
          life=51 age=67: [0.0, 0.0]
          life=69 age=61: [0.0, 0.0]
        cash:
          (mean size): [2.2586902, 0.000452]
          life=6 age=61: [2.1002302, 0.00042]
          life=11 age=64: [2.2562807, 0.000451]
          life=43 age=60: [2.0, 0.0004]
          life=63 age=64: [2.6841073, 0.000537]
        liquid_wealth:
          (mean size): [1.3749342, 0.000276]
          life=7 age=65: [3.5649173, 0.000713]
          life=12 age=67: [4.3894997, 0.000878]
          life=27 age=63: [1.4231138, 0.000285]
          life=97 age=71: [0.5223389, 0.000104]
        annuity_wealth:
          (mean size): [0.0, 0.0]
          life=52 age=67: [0.0, 0.0]
          life=61 age=69: [0.0, 0.0]
          life=73 age=64: [0.0, 0.0]
          life=85 age=68: [0.0, 0.0]
        stock_share:
          (mean size): [0.732336, 0.000146]
          life=4 age=62: [1.0, 0.0002]
          life=5 age=66: [0.46467602, 9.29e-05]
          life=41 age=62: [1.0, 0.0002]
          life=75 age=69: [0.44499558, 8.9e-05]
        fund_bond_share:
          life=19 age=64: [.nan, 0.0]
          life=53 age=68: [.nan, 0.0]
          life=62 age=63: [.nan, 0.0]
          life=67 age=61: [.nan, 0.0]
        consumption_without:
          (mean size): [0.8837559, 0.000177]
          life=27 age=66: [0.8887288, 0.000178]
          life=62 age=66: [1.0158017, 0.000203]
          life=73 age=64: [0.7741921, 0.000155]
          life=83 age=70: [1.1385126, 0.000228]
pricing:
  version: 2
  scenarios:
    quantile_priced:
      overrides: outputs=[welfare,profiles,solution,panel,pricing] numerics=draft annuity.kind=non_participating
        annuity.pricing=quantile annuity.confidence=0.99 annuity.air=0.02 household.age=76 household.last_age=86
        household.wealth=5 income.retirement_age=79 income.mean_one=true market.rate=0.01 market.stock_sd=0.25
        simulation.lives=2000 simulation.keep=100
      figures:
        fair_price:
          (mean size): [4.300757223608, 4.92e-09]
          mortality_state=initial age=78: [5.946059429942, 4.92e-09]
          mortality_state=initial age=83: [3.500216637936, 4.92e-09]
          mortality_state=initial age=86: [1.0, 4.92e-09]
          mortality_state=trend age=76: [5.519866564355, 4.92e-09]
        implied_loading:
          (mean size): [0.0286398363, 3.15e-07]
          mortality_state=initial age=76 confidence=0.99: [0.0313828501, 4.24e-07]
          mortality_state=initial age=77 confidence=0.9999: [0.039006968, 3.01e-07]
          mortality_state=trend age=76 confidence=0.99: [0.0313828501, 4.24e-07]
          mortality_state=trend age=77 confidence=0.995: [0.0275306609, 3.12e-07]
        survival:
          (mean size): [0.79625953, 1.33e-05]
          age=80 quantile=0.05: [0.837193514, 7.35e-06]
          age=82 quantile=0.75: [0.765245928, 8.47e-06]
          age=82 quantile=0.95: [0.77369481, 1.27e-05]
          age=86 quantile=0.25: [0.56204313, 2.16e-05]
        survival_mean:
          (mean size): [0.79652024, 5.75e-06]
          age=76: [1.0, 8.02e-10]
          age=82: [0.758852594, 6.53e-06]
          age=83: [0.71415359, 8.43e-06]
          age=85: [0.62230184, 1.25e-05]
        years_left:
          (mean size): [7.7592807, 0.000131]
          quantile=0.05: [7.6158953, 0.000144]
          quantile=0.5: [7.7632151, 7.44e-05]
          quantile=0.75: [7.82145428, 7.69e-05]
          quantile=0.95: [7.9002931, 0.000114]
        years_left_mean:
          (): [7.76172264, 6.08e-05]
        adjustment_factor:
          (mean size): [0.986413962, 6.94e-06]
          age=78 quantile=0.99: [1.01771977, 2.08e-05]
          age=83 quantile=0.5: [0.980347625, 2.99e-06]
          age=85 quantile=0.05: [0.978337712, 1.78e-06]
          age=85 quantile=0.5: [0.980374783, 1.16e-06]
        adjustment_factor_mean:
          (mean size): [0.986303457, 3.01e-06]
          age=78: [1.000123939, 5.1e-06]
          age=81: [0.980402918, 3.36e-06]
          age=82: [0.980392002, 2.9e-06]
          age=84: [0.980414069, 1.7e-06]
        cumulated_adjustment_factor:
          (mean size): [1.00090247, 2.06e-05]
          age=77 quantile=0.01: [0.98094555, 2.18e-05]
          age=81 quantile=0.05: [0.977171, 2.24e-05]
          age=85 quantile=0.5: [0.99967812, 1.38e-05]
          age=86 quantile=0.5: [0.99967812, 1.38e-05]
        cumulated_adjustment_factor_mean:
          (mean size): [1.000210123, 8.9e-06]
          age=77: [1.000025857, 5.96e-06]
          age=78: [1.000150582, 7.89e-06]
          age=79: [1.000211944, 8.93e-06]
          age=82: [1.0002666, 1.07e-05]
        payout:
          (mean size): [0.17627601, 5.91e-05]
          deferral=0 age=80 quantile=0.25: [0.14885418, 1.59e-05]
          deferral=0 age=84 quantile=0.95: [0.2593757, 0.000105]
          deferral=0 age=84 quantile=0.99: [0.3144132, 0.000197]
          deferral=0 age=86 quantile=0.75: [0.20777457, 6.55e-05]
        payout_mean:
          (mean size): [0.16882861, 2.49e-05]
          deferral=0 age=81: [0.16505198, 1.98e-05]
          deferral=0 age=83: [0.16982631, 2.92e-05]
          deferral=0 age=84: [0.17242521, 3.33e-05]
          deferral=0 age=86: [0.17761544, 4.1e-05]
        payout_frozen:
          (mean size): [0.17668453, 5.93e-05]
          deferral=0 age=82 quantile=0.95: [0.23181685, 6.4e-05]
          deferral=0 age=84 quantile=0.05: [0.10936159, 3.82e-05]
          deferral=0 age=85 quantile=0.01: [0.08970418, 5.59e-05]
          deferral=0 age=85 quantile=0.75: [0.20357726, 5.03e-05]
        payout_frozen_mean:
          (mean size): [0.16921986, 2.49e-05]
          deferral=0 age=79: [0.160835976005, 1.0e-09]
          deferral=0 age=80: [0.16313815, 1.4e-05]
          deferral=0 age=82: [0.16781873, 2.48e-05]
          deferral=0 age=83: [0.17021988, 2.92e-05]
