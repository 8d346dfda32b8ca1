"""Planning, scheduling and recording a run. Private."""
