level: standard
