# Renshaw-Haberman, for those born in the US in 1910; ages 30 to 110.
kind: renshaw_haberman
cohort: 1910
