description: The insurer's annuity factors, in `solution`, at the guaranteed rates of Rogalla (2014)

settings:
  model: pla
  outputs: [solution]
  # The factors depend on neither of these, which keep the rest of the solution small.
  mortality: trend
  numerics: draft

axes:
  annuity.gir: [0, 0.023, 0.035]
