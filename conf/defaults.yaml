# The option of each group when a sweep names none.
model: vilda
mortality: baseline
market: baseline
income: baseline
numerics: standard
cluster: local
