# A Dask cluster on this machine, with one process for each worker.
kind: local
workers: null  # by default one a core, as far as memory allows
memory: null  # for all workers together, such as 16GB; by default the machine's
dashboard: false
