# Written by `python tests/support/pinned_figures.py`. Each figure is [value, how far it may move].
break_even:
  version: 1
  scenarios:
    exponential:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality.hazard=0.07 market.rate=0.03
        preferences.risk_aversion=3.5 household.pension=4 annuity.loading=0.05 annuity.share=0.6
      figures:
        break_even:
          (): [1.562152578169, 1.56e-09]
        status:
          (): [ok, 0.0]
    gompertz:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality=gompertz mortality.mode=86 mortality.makeham=0.002
        preferences.risk_aversion=1 household.age=70 household.pension=2
      figures:
        break_even:
          (): [0.419108886925, 1.0e-09]
        status:
          (): [ok, 0.0]
    life_table:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality=iam_1983 household.age=72 preferences.risk_aversion=4
        market.rate=0.01 household.wealth=60 household.pension=5
      figures:
        break_even:
          (): [0.621605323347, 1.0e-09]
        status:
          (): [ok, 0.0]
welfare:
  version: 1
  scenarios:
    exponential:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality.hazard=0.07 market.rate=0.03
        preferences.risk_aversion=3.5 household.pension=4 annuity.loading=0.05 annuity.share=0.6
      figures:
        pooling_value:
          (): [0.895983251442, 1.0e-09]
        marginal_value:
          (): [1.690175563392, 1.69e-09]
        depletion_years:
          (): [50.98268, 0.051]
        initial_consumption:
          (): [11.08894, 0.0111]
    gompertz:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality=gompertz mortality.mode=86 mortality.makeham=0.002
        preferences.risk_aversion=1 household.age=70 household.pension=2
      figures:
        pooling_value:
          (): [0.439555856459, 1.0e-09]
        marginal_value:
          (): [0.6658894935458, 6.66e-10]
        depletion_years:
          (): [23.76487, 0.0238]
        initial_consumption:
          (): [11.66234, 0.0117]
    life_table:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality=iam_1983 household.age=72 preferences.risk_aversion=4
        market.rate=0.01 household.wealth=60 household.pension=5
      figures:
        pooling_value:
          (): [0.719685099489, 1.0e-09]
        marginal_value:
          (): [0.9476673541475, 9.48e-10]
        depletion_years:
          (): [24.0, 0.024]
        initial_consumption:
          (): [9.301821, 0.0093]
    scaled_q:
      overrides: outputs=[welfare,pricing,profiles] method=scaled_q mortality=lee_carter mortality.shock_scale=0
        household.age=60 household.last_age=105 preferences.risk_aversion=1.5 market.rate=0.04
      figures:
        pooling_value:
          (): [0.338852011437, 1.0e-09]
        marginal_value:
          (): [.nan, 0.0]
        depletion_years:
          (): [.inf, 0.0]
        initial_consumption:
          (): [6.412981, 0.00641]
pricing:
  version: 1
  scenarios:
    exponential:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality.hazard=0.07 market.rate=0.03
        preferences.risk_aversion=3.5 household.pension=4 annuity.loading=0.05 annuity.share=0.6
      figures:
        annuity_factor:
          (): [10.0, 0.01]
        adjusted_annuity_factor:
          (): [20.0, 0.02]
        price:
          (): [10.5, 0.0105]
    gompertz:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality=gompertz mortality.mode=86 mortality.makeham=0.002
        preferences.risk_aversion=1 household.age=70 household.pension=2
      figures:
        annuity_factor:
          (): [12.01237, 0.012]
        adjusted_annuity_factor:
          (): [12.01237, 0.012]
        price:
          (): [12.01237, 0.012]
    life_table:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality=iam_1983 household.age=72 preferences.risk_aversion=4
        market.rate=0.01 household.wealth=60 household.pension=5
      figures:
        annuity_factor:
          (): [12.32987, 0.0123]
        adjusted_annuity_factor:
          (): [21.45393, 0.0215]
        price:
          (): [12.32987, 0.0123]
    scaled_q:
      overrides: outputs=[welfare,pricing,profiles] method=scaled_q mortality=lee_carter mortality.shock_scale=0
        household.age=60 household.last_age=105 preferences.risk_aversion=1.5 market.rate=0.04
      figures:
        annuity_factor:
          (): [14.14803, 0.0141]
        adjusted_annuity_factor:
          (): [15.59337, 0.0156]
        price:
          (): [14.14803, 0.0141]
profiles:
  version: 1
  scenarios:
    exponential:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality.hazard=0.07 market.rate=0.03
        preferences.risk_aversion=3.5 household.pension=4 annuity.loading=0.05 annuity.share=0.6
      figures:
        survival:
          (mean size): [0.258894, 0.000259]
          age=88: [0.1998876, 0.0002]
          age=104: [0.06521929, 6.52e-05]
          age=111: [0.03995506, 4.0e-05]
          age=120: [0.02127974, 2.13e-05]
        consumption:
          (mean size): [6.751306, 0.00675]
          age=71: [9.835006, 0.00984]
          age=90: [6.725781, 0.00673]
          age=103: [5.185924, 0.00519]
          age=116: [4.0, 0.004]
        liquid_wealth:
          (mean size): [30.96809, 0.031]
          age=70: [80.76489, 0.0808]
          age=102: [7.541106, 0.00754]
          age=104: [5.560123, 0.00556]
          age=116: [0.0, 0.000256]
        annuitised_consumption:
          (mean size): [10.62333, 0.0106]
          age=66: [14.42628, 0.0144]
          age=74: [12.29326, 0.0123]
          age=95: [9.714286, 0.00971]
          age=114: [9.714286, 0.00971]
        annuitised_liquid_wealth:
          (mean size): [5.350497, 0.00542]
          age=69: [26.22431, 0.0262]
          age=75: [10.94219, 0.0109]
          age=91: [0.0, 0.000109]
          age=104: [0.0, 0.000109]
    gompertz:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality=gompertz mortality.mode=86 mortality.makeham=0.002
        preferences.risk_aversion=1 household.age=70 household.pension=2
      figures:
        survival:
          (mean size): [0.3069724, 0.000307]
          age=93: [0.1948974, 0.000195]
          age=106: [0.004023349, 4.02e-06]
          age=109: [0.000733044, 1.37e-06]
          age=116: [1.478e-06, 1.37e-06]
        consumption:
          (mean size): [4.464409, 0.00446]
          age=76: [9.718018, 0.00972]
          age=95: [2.0, 0.002]
          age=98: [2.0, 0.002]
          age=108: [2.0, 0.002]
        liquid_wealth:
          (mean size): [17.328, 0.0175]
          age=75: [65.78967, 0.0658]
          age=107: [0.0, 0.000291]
          age=109: [0.0, 0.000291]
          age=112: [0.0, 0.000291]
        annuitised_consumption:
          (mean size): [10.32475, 0.0103]
          age=71: [10.32475, 0.0103]
          age=79: [10.32475, 0.0103]
          age=100: [10.32475, 0.0103]
          age=119: [10.32475, 0.0103]
        annuitised_liquid_wealth:
          (mean size): [0.0, 0.0]
          age=74: [0.0, 0.0]
          age=80: [0.0, 0.0]
          age=96: [0.0, 0.0]
          age=109: [0.0, 0.0]
    life_table:
      overrides: outputs=[break_even,welfare,pricing,profiles] mortality=iam_1983 household.age=72 preferences.risk_aversion=4
        market.rate=0.01 household.wealth=60 household.pension=5
      figures:
        survival:
          (mean size): [0.3033982, 0.000304]
          age=86: [0.4267649, 0.000427]
          age=95: [0.09643585, 9.64e-05]
          age=108: [0.000378843, 1.34e-06]
          age=111: [2.1719e-05, 1.34e-06]
        consumption:
          (mean size): [6.479273, 0.00648]
          age=78: [8.781365, 0.00878]
          age=97: [5.0, 0.005]
          age=100: [5.0, 0.005]
          age=110: [5.0, 0.005]
        liquid_wealth:
          (mean size): [13.04291, 0.0131]
          age=77: [41.66551, 0.0417]
          age=109: [0.0, 0.000205]
          age=111: [0.0, 0.000205]
          age=114: [0.0, 0.000205]
        annuitised_consumption:
          (mean size): [9.86623, 0.00987]
          age=73: [9.86623, 0.00987]
          age=76: [9.86623, 0.00987]
          age=81: [9.86623, 0.00987]
          age=102: [9.86623, 0.00987]
        annuitised_liquid_wealth:
          (mean size): [0.0, 0.0]
          age=76: [0.0, 0.0]
          age=82: [0.0, 0.0]
          age=98: [0.0, 0.0]
          age=111: [0.0, 0.0]
    scaled_q:
      overrides: outputs=[welfare,pricing,profiles] method=scaled_q mortality=lee_carter mortality.shock_scale=0
        household.age=60 household.last_age=105 preferences.risk_aversion=1.5 market.rate=0.04
      figures:
        survival:
          (mean size): [0.4779724, 0.000478]
          age=74: [0.7531043, 0.000753]
          age=83: [0.4802116, 0.00048]
          age=96: [0.0537934, 5.38e-05]
          age=99: [0.01463234, 1.46e-05]
        consumption:
          (mean size): [3.567655, 0.00357]
          age=66: [6.053884, 0.00605]
          age=85: [3.53328, 0.00353]
          age=88: [2.85866, 0.00286]
          age=98: [0.5870271, 0.000587]
        liquid_wealth:
          (mean size): [38.41913, 0.0384]
          age=65: [86.12557, 0.0861]
          age=97: [2.495293, 0.0025]
          age=99: [1.261102, 0.00126]
          age=102: [0.3710504, 0.000371]
        annuitised_consumption:
          (mean size): [7.068124, 0.00707]
          age=61: [7.068124, 0.00707]
          age=64: [7.068124, 0.00707]
          age=69: [7.068124, 0.00707]
          age=90: [7.068124, 0.00707]
        annuitised_liquid_wealth:
          (mean size): [0.0, 0.0]
          age=64: [0.0, 0.0]
          age=70: [0.0, 0.0]
          age=86: [0.0, 0.0]
          age=99: [0.0, 0.0]
