# One SLURM job of several nodes, which holds the driver too. `lifesweep submit` queues it; inside
# sbatch or salloc, `lifesweep run` uses the allocation that it is in. For your own site, copy this
# to conf/cluster/NAME.yaml in your working folder, keep `kind` and the lines that you change, and
# use cluster=NAME.
kind: allocation
partition: null  # by default the site's
account: null
qos: null

nodes: null  # by default `submit` asks for 1, and `run` uses all that it has
cores: null  # of one node, with one worker each; by default 4, or all that `run` has
memory: null  # of one node, such as 16GB; by default twice the estimate, and 2 GB for the driver
walltime: "01:00:00"  # or 90m, 12h, 2d
successors: 10  # further jobs, for a sweep that outlasts the walltime

interface: null  # such as ib0

setup: []  # shell lines, such as "module load python"
extra_directives: []  # such as "--constraint=avx2"
skip_directives: []  # such as "--mem"
