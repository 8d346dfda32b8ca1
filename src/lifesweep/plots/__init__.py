"""A store as figures. `lifesweep.plot` is the public part. Private."""
