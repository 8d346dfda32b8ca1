# Mortality neither improves nor surprises.
trend_scale: 0
shock_scale: 0
