# Mortality follows its trend, with no surprises.
shock_scale: 0
