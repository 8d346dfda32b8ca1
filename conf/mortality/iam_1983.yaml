# The 1983 Individual Annuity Mortality Basic table, ages 5 to 115.
kind: life_table
