# The scenarios whose figures are pinned in the files beside this one, as overrides. Lives are short,
# so that all take seconds. Add one for each new kind or output; an edited one loses its pins.

search:
  loading: >-
    outputs=[break_even] survival=0.63 wealth=40
    break_even.parameter=saving.loading break_even.benchmark.saving.kind=bond
  wealth: >-
    outputs=[break_even] survival=0.35 saving.loading=0.2 break_even.range=[10,300]
    break_even.parameter=wealth break_even.benchmark.saving.kind=bond

pooling:
  exponential: >-
    outputs=[break_even,welfare,pricing,profiles] mortality.hazard=0.07 market.rate=0.03
    preferences.risk_aversion=3.5 household.pension=4 annuity.loading=0.05 annuity.share=0.6
  gompertz: >-
    outputs=[break_even,welfare,pricing,profiles] mortality=gompertz mortality.mode=86
    mortality.makeham=0.002 preferences.risk_aversion=1 household.age=70 household.pension=2
  life_table: >-
    outputs=[break_even,welfare,pricing,profiles] mortality=iam_1983 household.age=72
    preferences.risk_aversion=4 market.rate=0.01 household.wealth=60 household.pension=5
  scaled_q: >-
    outputs=[welfare,pricing,profiles] method=scaled_q mortality=lee_carter mortality.shock_scale=0
    household.age=60 household.last_age=105 preferences.risk_aversion=1.5 market.rate=0.04

vilda:
  participating: >-
    outputs=[break_even,welfare,profiles,solution,panel] household.age=62 household.last_age=74
    household.wealth=3 preferences.risk_aversion=3.5 annuity.air=0.04 annuity.loading=0.01
    income.retirement_age=66 income.replacement=0.5 mortality.level=-9 mortality.shock_scale=1.5
    simulation.lives=2000 simulation.keep=100 simulation.seed=3
    break_even.parameter=annuity.loading break_even.benchmark.annuity.kind=non_participating
    break_even.ages=[62,65] break_even.wealth=[3,5]
  quantile_priced: >-
    outputs=[welfare,profiles,solution,panel,pricing] numerics=draft annuity.kind=non_participating
    annuity.pricing=quantile annuity.confidence=0.99 annuity.air=0.02 household.age=76
    household.last_age=86 household.wealth=5 income.retirement_age=79 income.mean_one=true
    market.rate=0.01 market.stock_sd=0.25 simulation.lives=2000 simulation.keep=100
  no_annuity: >-
    outputs=[welfare,profiles,solution,panel] numerics=fine annuity.kind=none mortality=rh_late
    household.age=60 household.last_age=72 household.wealth=2 preferences.risk_aversion=1
    preferences.discount=0.98 income.permanent_sd=0.15 market.stock_mean=0.03
    simulation.lives=2000 simulation.keep=100

pla:
  annuitized: >-
    outputs=[welfare,profiles,solution,panel] household.age=80 household.last_age=88
    household.wealth=6 preferences.risk_aversion=3 annuity.gir=0.02 annuity.equity_share=0.2
    market.inflation=0.03 income.indexation=0.01 simulation.lives=2000 simulation.keep=100
  lump_sum: >-
    outputs=[break_even,welfare,profiles,solution,panel] numerics=draft annuity.surplus=lump_sum
    household.age=84 household.last_age=91 preferences.risk_aversion=7 annuity.loading=0.03
    annuity.mortality_share=0.75 market.correlation=0.2 simulation.lives=2000 simulation.keep=100
    break_even.parameter=annuity.loading break_even.benchmark.annuity.surplus=annuitized
  no_annuity: >-
    outputs=[welfare,profiles] annuity.available=false mortality=gompertz household.age=70
    household.last_age=82 preferences.discount=0.93 market.log_stock_sd=0.2 simulation.lives=2000

longevity_bond:
  no_bequest: >-
    outputs=[welfare,profiles,solution,panel] household.age=60 household.last_age=85
    household.wealth=3 preferences.risk_aversion=4 income.replacement=0.5 bond.volatility=0.04
    mortality.shock_scale=1.5 simulation.lives=2000 simulation.keep=100
  joy_of_giving: >-
    outputs=[break_even,welfare,profiles,solution,panel] numerics=draft
    preferences.bequest=joy_of_giving preferences.bequest_weight=2 household.age=62
    household.last_age=80 household.wealth=4 income.benefits=stochastic income.shocks=as_variances
    bond.premium=0.002 simulation.lives=2000 simulation.keep=100 break_even.parameter=market.rate
    break_even.benchmark.bond.available=false break_even.range=[0,0.03]
  altruistic: >-
    outputs=[welfare,profiles,solution,panel] numerics=draft preferences.bequest=altruistic
    preferences.leisure_weight=0.5 household.age=63 household.last_age=76 household.wealth=2
    income.longevity_correlation=0.3 mortality.sex=female mortality.projection=historical
    bond.premium=0.003
    simulation.lives=2000 simulation.keep=100
