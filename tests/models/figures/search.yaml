# Written by `python tests/support/pinned_figures.py`. Each figure is [value, how far it may move].
break_even:
  version: 1
  scenarios:
    loading:
      overrides: outputs=[break_even] survival=0.63 wealth=40 break_even.parameter=saving.loading break_even.benchmark.saving.kind=bond
      figures:
        break_even:
          (): [0.587301587302, 1.0e-09]
        status:
          (): [ok, 0.0]
    wealth:
      overrides: outputs=[break_even] survival=0.35 saving.loading=0.2 break_even.range=[10,300] break_even.parameter=wealth
        break_even.benchmark.saving.kind=bond
      figures:
        break_even:
          (): [79.85900413307, 7.99e-08]
        status:
          (): [ok, 0.0]
