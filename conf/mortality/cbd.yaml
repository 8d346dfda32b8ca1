# The two-factor model of Cairns, Blake and Dowd, for US women.
kind: cbd
