# The model's own calibration, unchanged.
