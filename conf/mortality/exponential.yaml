# The same hazard at every age.
kind: exponential
