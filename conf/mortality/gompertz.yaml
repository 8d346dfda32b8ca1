# The Gompertz-Makeham law.
kind: gompertz
