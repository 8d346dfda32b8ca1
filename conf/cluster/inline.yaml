# Solve in this process, for debugging.
kind: inline
memory: null  # such as 16GB; by default the machine's
